// An exercise's unfinished answer: kept here at once, and on the server when typing pauses.

import { debounce } from "../dom";
import type { Answer } from "../engine/types";
import { type Draft, exercisePath } from "./api";
import { deliver, post } from "./outbox";
import { keys, load, save } from "./storage";

const deliverSoon = debounce(1_000, deliver);

export class Drafts {
  private readonly key: string;
  private latest: Draft | undefined;

  constructor(
    private readonly exercise: string,
    private readonly lang: string,
    onServer: Draft | null,
  ) {
    this.key = `draft:${exercise}:${lang}`;
    const here = load<Draft>(this.key);
    this.latest = here && here.edited_at > (onServer?.edited_at ?? 0) ? here : (onServer ?? undefined);
  }

  get answer(): Answer | undefined {
    return this.latest?.answer;
  }

  /** The student began this exercise in the other language, whose code is different. */
  get existsOnlyElsewhere(): boolean {
    return !this.latest && keys(`draft:${this.exercise}:`).length > 0;
  }

  keep(answer: Answer): void {
    if (JSON.stringify(answer) === JSON.stringify(this.answer)) return;
    // Another device's clock may be ahead of this one.
    this.latest = { answer, edited_at: Math.max(Date.now(), (this.latest?.edited_at ?? 0) + 1) };
    save(this.key, this.latest);
    const body = { lang: this.lang, ...this.latest };
    post(this.key, { method: "PUT", path: exercisePath(this.exercise, "draft"), body });
    deliverSoon();
  }
}
