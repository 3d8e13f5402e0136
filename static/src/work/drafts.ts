// An exercise's unfinished answer: kept here at once, and on the server when typing pauses.

import { debounce } from "../dom";
import type { Answer, Draft, Lang, NewDraft } from "../engine/types";
import { exercisePath } from "./api";
import { deliver, post } from "./outbox";
import { keys, load, save } from "./storage";

const deliverSoon = debounce(1_000, deliver);

/** With the version of the exercise that it answers. */
type LocalDraft = Draft & { version?: string };

export class Drafts {
  private readonly key: string;
  private latest: Draft | undefined;

  constructor(
    private readonly exercise: string,
    private readonly version: string,
    private readonly lang: Lang,
    onServer: Draft | null,
  ) {
    this.key = `draft:${exercise}:${lang}`;
    const here = load<LocalDraft>(this.key);
    // Only code means the same after an edit of the exercise. The server carries the other kinds over.
    const fits = here && (here.version === version || "code" in here.answer);
    this.latest = fits && here.edited_at > (onServer?.edited_at ?? 0) ? here : (onServer ?? undefined);
  }

  get answer(): Answer | undefined {
    return this.latest?.answer;
  }

  /** The student began this exercise in the other language, whose code is different. */
  get existsOnlyElsewhere(): boolean {
    return !this.latest && keys(`draft:${this.exercise}:`).some((key) => key !== this.key);
  }

  keep(answer: Answer): void {
    if (JSON.stringify(answer) === JSON.stringify(this.answer)) return;
    // Another device's clock may be ahead of this one.
    this.latest = { answer, edited_at: Math.max(Date.now(), (this.latest?.edited_at ?? 0) + 1) };
    const draft = { ...this.latest, version: this.version };
    save(this.key, draft satisfies LocalDraft);
    const body: NewDraft = { lang: this.lang, ...draft };
    post(this.key, { method: "PUT", path: exercisePath(this.exercise, "draft"), body });
    deliverSoon();
  }
}
