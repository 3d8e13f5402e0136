// A run that can be stepped through: lanes, and beside them the data at the chosen moment.

import { button, notice, rich, scroller } from "../controls";
import { announce, type Child, fill, h, reveal } from "../dom";
import type { Halt, Move, Snapshot, Trace } from "../engine/types";
import { say, t } from "../i18n";
import { foldLongSteps } from "./fold";
import { LaneHead, type Scheduler } from "./lane-head";
import { drawFrames } from "./lanes";
import type { Listing } from "./listing";
import { marksAt } from "./marks";
import { drawOverview } from "./overview";
import { relevantTables } from "./relevance";
import { layOut, type Row } from "./rows";
import { drawState } from "./state";
import { transcribe } from "./transcript";
import { Transport } from "./transport";

export interface TimelineOptions {
  /** The code to show inside the timeline. */
  listing?: Listing;
  /** Makes the student the scheduler. A move follows the moment on show, in the place of any later ones. */
  scheduler?: Scheduler;
  /** A whole run of the same code, which tells the tables that matter before any step is taken. */
  outlook?: Trace;
  /** Gives every version of a row its own line. */
  everyVersion?: boolean;
  /** What to say while there are no steps. */
  invitation?: string;
  /** Called whenever another moment is shown. */
  onShow?(trace: Trace, position: number): void;
  /** Called when the student, and not the caller, chose the moment. */
  onSeek?(): void;
  tools?: Child;
}

export class Timeline {
  readonly element: HTMLElement;
  private trace: Trace = { frames: [], halt: null };
  private position = 0;
  private heads: LaneHead[] = [];
  private names = "";
  private rows: Row[][] = [];
  private relevant: string[] = [];
  private sentences: string[][] = [];
  private drawn: (HTMLElement | undefined)[] = [];
  private asText = false;

  private readonly transport = new Transport((position) => this.seek(position));
  private readonly headRow = h("div", { class: "lane-heads" });
  private readonly steps = scroller("timeline-steps", t("timeline-steps"));
  private readonly state = h("div", { class: "timeline-state" });
  private readonly halt = h("div", { class: "timeline-halt" });
  private readonly clock = h("span", { class: "timeline-clock" });
  private readonly textToggle = button("quiet small", () => this.toggleText(), t("timeline-as-text"));

  constructor(private readonly options: TimelineOptions = {}) {
    this.textToggle.setAttribute("aria-pressed", "false");
    const tools = h("div", { class: "timeline-tools" }, this.clock, options.tools, this.textToggle);
    this.element = h(
      "div",
      { class: "timeline", role: "group", "aria-label": t("timeline-name"), "data-scheduler": !!options.scheduler },
      h(
        "div",
        { class: options.listing ? "timeline-grid with-code" : "timeline-grid" },
        h("div", { class: "timeline-bar" }, this.transport.element, tools),
        options.listing && h("div", { class: "timeline-code" }, options.listing.element),
        h("div", { class: "timeline-lanes" }, this.headRow, this.steps, this.halt),
        this.state,
      ),
    );
    // Nothing can be scrolled into view until the timeline is on the page, and a new width moves everything.
    new ResizeObserver(() => this.revealStep()).observe(this.headRow);
  }

  /** The moves that lead to the moment on show. */
  get moves(): Move[] {
    return this.trace.frames.slice(1, this.position + 1).flatMap((frame) => frame.move ?? []);
  }

  /** No client can move at the moment on show. */
  get isOver(): boolean {
    return this.trace.frames[this.position]?.state.clients.every((view) => !view.next || view.waits_for.length) ?? true;
  }

  /** Whether a move can be made at the moment on show. */
  allows({ client, fail }: Move): boolean {
    const { frames, halt } = this.trace;
    const view = frames[this.position]?.state.clients[client];
    if (!view?.next || view.waits_for.length || (halt && this.position === frames.length - 1)) return false;
    const failures = this.moves.filter((move) => move.fail).length;
    return !fail || (view.next.fallible && failures < (this.options.scheduler?.failures ?? 0));
  }

  /** Shows a run, at its end. */
  load(trace: Trace): void {
    this.trace = trace;
    this.rows = foldLongSteps(layOut(trace.frames));
    this.sentences = transcribe(trace.frames, this.rows);
    this.relevant = relevantTables([...(this.options.outlook?.frames ?? []), ...trace.frames]);
    this.transport.load(drawOverview(this.rows, trace.frames[0]?.state.clients.length ?? 0));
    this.element.toggleAttribute("data-empty", trace.frames.length === 0);
    this.drawHeads(trace.frames[0]?.state);
    fill(this.halt, trace.halt && haltNotice(trace.halt));
    this.drawSteps();
    this.show(Math.max(trace.frames.length - 1, 0));
  }

  /** Reads out what the last step did. */
  announceStep(): void {
    const step = t("timeline-step-of", { position: this.position, last: this.trace.frames.length - 1 });
    announce([step, ...(this.sentences[this.position] ?? [])].join(". "));
  }

  private seek(position: number): void {
    this.show(position);
    this.announceStep();
    this.options.onSeek?.();
  }

  private drawHeads(state: Snapshot | undefined): void {
    const names = state?.clients.map((view) => view.name) ?? [];
    // The buttons stay the same elements, so that the focus stays on them from step to step.
    if (names.join() === this.names) return;
    this.names = names.join();
    this.heads = names.map((name, client) => new LaneHead(client, name, this.options.scheduler));
    fill(this.headRow, ...this.heads.map((head) => head.element));
    this.element.style.setProperty("--lanes", String(names.length));
    this.element.setAttribute("data-lanes", String(names.length));
  }

  private drawSteps(): void {
    const paragraphs = (sentences: string[], value: number) =>
      sentences.length ? h("li", { value }, ...sentences.map((sentence) => h("p", {}, sentence))) : undefined;
    this.drawn = this.asText ? this.sentences.map(paragraphs) : drawFrames(this.trace.frames, this.rows);
    for (const [position, element] of this.drawn.entries()) {
      // The slider and the buttons do the same by keyboard.
      element?.addEventListener("click", () => getSelection()?.isCollapsed && this.transport.seek(position));
    }
    const invitation = this.options.invitation ?? t("timeline-no-steps");
    const list = h("ol", { class: this.asText ? "transcript" : "frames" }, this.drawn);
    fill(this.steps, this.drawn.some(Boolean) ? list : h("p", { class: "timeline-invitation" }, invitation));
  }

  private toggleText(): void {
    this.asText = !this.asText;
    this.textToggle.setAttribute("aria-pressed", String(this.asText));
    this.drawSteps();
    this.show(this.position);
  }

  private show(position: number): void {
    this.position = position;
    const { frames } = this.trace;
    const last = Math.max(frames.length - 1, 0);
    const [start, state] = [frames[0]?.state, frames[position]?.state];
    this.transport.show(position, last);
    if (start && state) {
      for (const head of this.heads) head.show(state, (move) => this.allows(move));
      const { everyVersion } = this.options;
      const unfolded = this.state.querySelector("details")?.open;
      fill(this.state, drawState(state, start, { relevant: this.relevant, everyVersion, unfolded }));
      this.clock.textContent = frames.at(-1)?.state.clock ? t("timeline-clock", { seconds: state.clock }) : "";
    }
    for (const [index, element] of this.drawn.entries()) {
      element?.classList.toggle("future", index > position);
      element?.setAttribute("aria-current", index === position ? "step" : "false");
    }
    this.revealStep();
    this.options.onShow?.(this.trace, position);
  }

  private revealStep(): void {
    const current = this.drawn[this.position];
    if (current) reveal(this.steps, current, 24);
    else this.steps.scrollTop = 0;
    const { listing } = this.options;
    listing?.mark(marksAt(this.trace, this.position, listing.isShown));
  }
}

const HALTS = {
  syntax: "timeline-halt-syntax",
  unsupported: "timeline-halt-unsupported",
  budget: "timeline-halt-budget",
  setup: "timeline-halt-setup",
};

export function haltNotice({ kind, message, place }: Halt): HTMLElement {
  return notice(
    kind === "syntax" ? "bad" : "warn",
    h("strong", {}, t(HALTS[kind])),
    " ",
    rich(say(message)),
    place && ` (${t("timeline-place", { ...place })})`,
  );
}
