// The course's own answers, with the verdicts that the native engine gives them.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Answer, Task, Verdict } from "../../../static/src/engine/types";
import { BINARY, ROOT, type Site } from "./site";

export interface KnownAnswer {
  exercise: string;
  /** `null` for an exercise of a final test. */
  url: string | null;
  lang: "ru" | "en";
  path: string;
  solution: boolean;
  task: Task;
  answer: Answer;
  verdict: Verdict;
}

let cache: KnownAnswer[] | undefined;

/** Those of the built-in course. Grading them all takes a while, so it is done once. */
export function knownAnswers(): KnownAnswer[] {
  cache ??= execFileSync(BINARY, ["course", "answers"], { encoding: "utf8", maxBuffer: 2 ** 29 })
    .split("\n")
    .filter(Boolean)
    .map((line): KnownAnswer => JSON.parse(line));
  return cache;
}

/** The answers of `tests/runaway/EXERCISE/`, which try to take all the time or all the memory. */
export function runawayAnswers(): { exercise: string; name: string; code: string }[] {
  const root = join(ROOT, "tests/runaway");
  const folders = readdirSync(root, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  return folders.flatMap(({ name: exercise }) =>
    readdirSync(join(root, exercise)).map((name) => ({
      exercise,
      name,
      code: readFileSync(join(root, exercise, name), "utf8"),
    })),
  );
}

/** Asks as a guest of its own, so that the test's student has not seen the solution. */
export async function solutionOf(site: Site, exercise: string): Promise<Answer> {
  const response = await fetch(`${site.url}/api/exercises/${exercise}/solution`, {
    method: "POST",
    headers: { "Content-Type": "application/json", Origin: site.url },
    body: JSON.stringify({ lang: "ru" }),
  });
  if (!response.ok) throw new Error(`no solution of ${exercise}: ${await response.text()}`);
  return (await response.json()).solution;
}

export function miniCode(name: string): string {
  return readFileSync(join(ROOT, "tests/course/mini/01-mini-transfer/mini-code", `${name}.bsl`), "utf8");
}
