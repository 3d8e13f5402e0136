// The top of a client's lane: how it stands now and, when the student is the scheduler, its buttons.

import { button, enable, icon, labelled, rich } from "../controls";
import { fill, h } from "../dom";
import type { ClientView, Move, Snapshot } from "../engine/types";
import { say, t } from "../i18n";
import { badge, namesOf } from "./badge";

export interface Scheduler {
  /** How many failures one run may hold. */
  failures: number;
  move(move: Move): void;
}

export class LaneHead {
  readonly element: HTMLElement;
  private readonly standing = h("div", { class: "lane-standing" });
  private readonly next = h("p", { class: "lane-next" });
  private readonly step: HTMLElement;
  private readonly fail: HTMLElement;

  constructor(
    private readonly client: number,
    name: string,
    scheduler?: Scheduler,
  ) {
    const move = (fail: boolean) => () => scheduler?.move({ client, fail });
    this.step = button("small step", move(false), t("timeline-step"), " ", name);
    this.fail = button("small danger fail", move(true), icon("bolt"), h("span", {}, t("timeline-fail")));
    labelled(this.fail, t("timeline-fail-of", { client: name }));
    this.element = h(
      "div",
      { class: "lane-head", "data-client": client },
      scheduler && h("div", { class: "lane-buttons" }, this.step, scheduler.failures > 0 && this.fail),
      this.standing,
      scheduler && this.next,
    );
  }

  show(state: Snapshot, allows: (move: Move) => boolean): void {
    const view = state.clients[this.client];
    if (!view) return;
    enable(this.step, allows({ client: this.client, fail: false }));
    enable(this.fail, allows({ client: this.client, fail: true }));
    fill(this.standing, badge(this.client, view.name), standing(view, state));
    fill(this.next, rich(view.next ? t("timeline-next", { step: view.next.message }) : t("timeline-finished")));
    this.next.title = view.next ? say(view.next.message) : "";
  }
}

export function standing(view: ClientView, state: Snapshot): HTMLElement[] {
  const chip = (tone: string, text: string) => h("span", { class: `chip ${tone}` }, text);
  const chips = [
    view.depth !== 0 && !view.failed && chip("open", t("timeline-open", { depth: view.depth })),
    view.failed && chip("bad", t("timeline-open-failed", { depth: view.depth })),
    ...view.savepoints.map((name) => chip("savepoint", name)),
    view.waits_for.length > 0 && chip("warn", t("timeline-waits", { clients: namesOf(state, view.waits_for) })),
    view.error && chip("bad", t("timeline-ended-in-error")),
  ].filter((each) => each instanceof HTMLElement);
  return chips.length ? chips : [chip("", t("timeline-idle"))];
}
