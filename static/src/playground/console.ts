// One SQL console of the lab: what was typed, what the server answered, and a prompt.

import { button, icon, labelled, scroller } from "../controls";
import { type Child, fill, h } from "../dom";
import type { Frame, TraceEvent } from "../engine/types";
import { say, t } from "../i18n";
import { resultTable, wording } from "../timeline/event";
import { standing } from "../timeline/lane-head";
import { clientTitle } from "../timeline/listing";

const LONGEST_INPUT = 4_000;
const SHORTCUTS = ["BEGIN", "COMMIT", "ROLLBACK"];

export class Console {
  readonly element: HTMLElement;
  private readonly title = h("div", { class: "pane-title" });
  private readonly problem = h("div", { role: "alert" });
  private readonly log: HTMLElement;
  private readonly input: HTMLTextAreaElement;
  private typed: string[] = [];
  /** How far back in `typed` the arrows have gone. */
  private recalled = 0;

  /** `execute` gives the reason when it does not take the statements. */
  constructor(
    private readonly client: number,
    private readonly name: string,
    example: string,
    private readonly execute: (sql: string) => Promise<Child>,
  ) {
    this.log = scroller("console-log", t("playground-console", { client: name }));
    this.input = h("textarea", {
      rows: 1,
      maxlength: LONGEST_INPUT,
      placeholder: example,
      spellcheck: "false",
      autocapitalize: "off",
      "aria-label": t("playground-statement", { client: name }),
      onkeydown: (event) => this.pressed(event),
    });
    const run = labelled(
      button("small", () => this.enter(), icon("play")),
      t("playground-execute", { client: name }),
    );
    const keys = SHORTCUTS.map((word) => button("quiet small", () => this.send(word), word));
    this.element = h(
      "div",
      { class: "pane console", "data-client": client },
      this.title,
      this.log,
      this.problem,
      h("div", { class: "console-prompt" }, this.input, run),
      h("div", { class: "console-keys" }, keys),
    );
  }

  /** Shows the console as it was after these frames. */
  show(frames: Frame[]): void {
    const state = frames.at(-1)?.state;
    const view = state?.clients[this.client];
    fill(this.title, clientTitle(this.client, this.name), view && standing(view, state));
    const events = frames.flatMap((frame) => frame.events).filter((event) => event.client === this.client);
    fill(this.log, ...events.map((event, index) => entry(event, events[index - 1])));
    this.log.scrollTop = this.log.scrollHeight;
    this.typed = [...new Set(events.flatMap((event) => event.sql ?? []).reverse())];
  }

  focus(): void {
    this.input.focus();
  }

  private pressed(event: KeyboardEvent): void {
    const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    const untouched = this.input.value === (this.typed[this.recalled - 1] ?? "");
    if (event.key === "Enter" && !event.shiftKey && !event.isComposing) {
      void this.enter();
    } else if (direction && untouched) {
      this.recalled = Math.min(Math.max(this.recalled + direction, 0), this.typed.length);
      this.input.value = this.typed[this.recalled - 1] ?? "";
    } else {
      return;
    }
    event.preventDefault();
  }

  private async enter(): Promise<void> {
    const sql = this.input.value.trim();
    if (!sql) return;
    this.input.value = "";
    this.recalled = 0;
    if (!(await this.send(sql))) this.input.value ||= sql;
  }

  private async send(sql: string): Promise<boolean> {
    const refusal = await this.execute(sql);
    fill(this.problem, refusal);
    return !refusal;
  }
}

function entry(event: TraceEvent, previous: TraceEvent | undefined): Child {
  // A statement that waited is reported twice: when it is sent, and when it is answered.
  const resumed = previous?.kind === "wait" && previous.sql === event.sql;
  const table = event.rows && resultTable(event.rows);
  return [
    event.sql && !resumed && h("p", { class: "statement" }, event.sql),
    h("div", { class: "reply", "data-kind": event.kind }, table || wording(event, say(event.message))),
  ];
}
