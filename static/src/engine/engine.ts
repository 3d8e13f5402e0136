// The engine's three requests. A language's module is fetched when it is first asked for.

import { EngineHost } from "./host";
import type { Answer, Language, Move, Report, Request, Setup, Task, Trace, Verdict } from "./types";

const hosts = new Map<string, EngineHost>();
const rehearsed = new Set<EngineHost>();

function hostOf(language: Language): EngineHost {
  const files = ENGINE_FILES[language];
  const host = hosts.get(files.wasm) ?? new EngineHost(files);
  hosts.set(files.wasm, host);
  return host;
}

async function ask<Reply>(language: Language, request: Request): Promise<Reply> {
  // JSON.stringify escapes half of a surrogate pair, which the engine's reader would refuse.
  const json = JSON.stringify(request, (_, value) => (typeof value === "string" ? wellFormed(value) : value));
  const reply: { ok: Reply } | { error: string } = JSON.parse(await hostOf(language).ask(json));
  if ("error" in reply) throw new Error(reply.error);
  return reply.ok;
}

export function wellFormed(text: string): string {
  return text.replace(/\p{Surrogate}/gu, "\uFFFD");
}

export function warm(language: Language): void {
  hostOf(language).warm();
}

/** Grades one starter per module, unseen: the browser optimises only code that has already run. */
export function rehearse(task: Task): void {
  const host = hostOf(languageOf(task));
  if (!task.code || rehearsed.has(host)) return;
  rehearsed.add(host);
  grade(task, { code: task.code.stage.program.text }).catch(() => undefined);
}

export function check(language: Language, source: string, task: Task | null = null): Promise<Report[]> {
  return ask(language, { check: { language, source, task } });
}

export function grade(task: Task, answer: Answer): Promise<Verdict> {
  return ask(languageOf(task), { grade: { task, answer } });
}

export function play(setup: Setup, moves: Move[], finish: boolean): Promise<Trace> {
  return ask(setup.language, { play: { setup, moves, finish } });
}

/** Any module grades a quiz, so it takes one that the page needs anyway. */
export function languageOf(task: Task): Language {
  const stage = (task.code ?? task.order?.code ?? task.break ?? task.predict)?.stage;
  return stage?.language ?? task.review?.language ?? pageLanguage();
}

function pageLanguage(): Language {
  for (const data of document.querySelectorAll('[data-widget] > script[type="application/json"]')) {
    const language = /"language":"(bsl|php|sql)"/.exec(data.textContent ?? "")?.[1];
    if (language) return language as Language;
  }
  return "sql";
}
