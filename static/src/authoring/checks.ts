// Asks the server about the text as it stands: first the quick reading, then the full proof.

import { fill, h, slotOf } from "../dom";
import type { ErrorReply, PreviewReply, ProblemView } from "../engine/types";
import { t } from "../i18n";
import type { Preview } from "./preview";

interface Typed {
  folder: string;
  file: string;
  text: string;
}

class Refusal extends Error {}

export class Checks {
  private readonly status: HTMLElement;
  private readonly list: HTMLElement;
  private running: AbortController | undefined;

  constructor(
    widget: HTMLElement,
    private readonly preview: Preview,
  ) {
    this.status = slotOf(widget, "status");
    this.list = slotOf(widget, "problems");
  }

  cancel(): void {
    this.running?.abort();
    this.status.removeAttribute("data-sound");
  }

  async run(typed: Typed): Promise<void> {
    this.cancel();
    this.running = new AbortController();
    const { signal } = this.running;
    try {
      const read = await ask("preview", typed, signal);
      this.preview.show(read.lesson);
      if (read.problems.length > 0) return this.show(read.problems);
      fill(this.status, t("authoring-checking"));
      this.show((await ask("check", typed, signal)).problems);
    } catch (error) {
      if (!signal.aborted) fill(this.status, error instanceof Refusal ? error.message : t("authoring-unreachable"));
    }
  }

  private show(problems: ProblemView[]): void {
    const count = problems.length;
    fill(this.status, count > 0 ? t("authoring-problems", { count }) : t("authoring-sound"));
    this.status.toggleAttribute("data-sound", count === 0);
    fill(this.list, problems.map(item));
  }
}

async function ask(what: "preview" | "check", typed: Typed, signal: AbortSignal): Promise<PreviewReply> {
  const response = await fetch(`/api/authoring/${what}`, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(typed),
    signal,
  });
  const reply = await response.json();
  if (!response.ok) throw new Refusal((reply as ErrorReply).error.message);
  return reply;
}

function item({ file, editable, line, message }: ProblemView): HTMLElement {
  const place = `${file}:${line}`;
  const words = h("span");
  words.innerHTML = message;
  return h("li", {}, editable ? h("button", { name: "open", value: place }, place) : h("b", {}, place), " ", words);
}
