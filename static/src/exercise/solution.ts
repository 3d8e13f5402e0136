// The author's solution, opened beside the student's answer.

import { button, iconButton, notice } from "../controls";
import { announce, type Child, fill, h } from "../dom";
import type { Answer } from "../engine/types";
import { t } from "../i18n";
import type { ExerciseRecord } from "./record";

export class SolutionPanel {
  readonly element = h("div", { class: "solution", hidden: true, tabindex: -1, role: "group" });
  /** Holds the question asked before the first look, and any failure to fetch. */
  readonly prompt = h("div", { class: "solution-prompt" });
  readonly button = button("quiet solution-button", () => this.toggle(), t("widget-solution"));

  constructor(
    private readonly section: HTMLElement,
    private readonly record: ExerciseRecord,
    private readonly draw: (solution: Answer) => Child | Promise<Child>,
  ) {
    this.element.setAttribute("aria-label", t("widget-solution"));
    this.button.setAttribute("aria-expanded", "false");
  }

  private toggle(): void {
    if (!this.element.hidden) this.close();
    else if (this.record.solutionCounts) this.ask();
    else void this.open();
  }

  private ask(): void {
    const yes = button("small", () => this.open(), t("widget-solution-confirm"));
    const no = button("small quiet", () => this.close(), t("widget-solution-cancel"));
    fill(this.prompt, notice("", h("p", {}, t("widget-solution-warning")), h("div", { class: "actions" }, yes, no)));
    announce(t("widget-solution-warning"));
    yes.focus();
  }

  private async open(): Promise<void> {
    const response = await this.record.solution();
    if (response.status !== "done") {
      const message = response.message ?? t("widget-solution-offline");
      fill(this.prompt, notice("warn", message));
      announce(message);
      this.button.focus();
      return;
    }
    const { solution } = response.reply;
    const explanation = h("div", { class: "prose compact" });
    explanation.innerHTML = response.reply.explanation;
    const close = iconButton("cross", t("widget-solution-close"), () => this.close());
    const head = h("div", { class: "solution-head" }, h("p", { class: "eyebrow" }, t("widget-solution-title")), close);
    fill(this.element, head, solution && (await this.draw(solution)), explanation);
    this.setOpen(true);
    this.element.focus({ preventScroll: true });
    this.element.scrollIntoView({ block: "nearest" });
  }

  private close(): void {
    this.setOpen(false);
    this.button.focus();
  }

  private setOpen(open: boolean): void {
    fill(this.prompt);
    this.element.hidden = !open;
    this.section.toggleAttribute("data-solution", open);
    this.button.setAttribute("aria-expanded", String(open));
  }
}
