// The course's own answers, with the verdicts that the native engine gives them.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Answer, Task, Verdict } from "../../../static/src/engine/types";
import { BINARY, ROOT } from "./site";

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

const cache = new Map<string, KnownAnswer[]>();

/** Those of a folder of tracks, or else of the built-in course. */
export function knownAnswers(folder = ""): KnownAnswer[] {
  const args = ["course", "answers", ...(folder ? ["--lessons", join(ROOT, folder)] : [])];
  const read = () =>
    execFileSync(BINARY, args, { encoding: "utf8", maxBuffer: 2 ** 29 })
      .split("\n")
      .filter(Boolean);
  const answers = cache.get(folder) ?? read().map((line): KnownAnswer => JSON.parse(line));
  cache.set(folder, answers);
  return answers;
}

export function miniSolution(exercise: string): KnownAnswer {
  const found = knownAnswers("tests/course").find(
    (each) => each.exercise === exercise && each.solution && each.lang === "ru",
  );
  if (!found) throw new Error(`the miniature course has no ${exercise}`);
  return found;
}

export function miniCode(name: string): string {
  return readFileSync(join(ROOT, "tests/course/mini/01-mini-transfer/mini-code", `${name}.bsl`), "utf8");
}
