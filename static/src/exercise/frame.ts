// What every kind of exercise shares: the buttons, grading, the verdict and its delivery to the server.

import { button, engineFault, icon, notice, rich, submitButton } from "../controls";
import { announce, type Child, fill, h, onSubmitKey } from "../dom";
import { grade } from "../engine/engine";
import type { Answer, Answers, ExerciseData, Kind, Submitted, Verdict } from "../engine/types";
import { t } from "../i18n";
import type { Response } from "../work/api";
import type { Form } from "./form";
import type { ExerciseRecord } from "./record";
import { SolutionPanel } from "./solution";
import { verdictSummary, verdictView } from "./verdict";

/** A verdict that takes longer than this is said to be on its way. */
const PATIENCE_MS = 200;

export class Frame<K extends Kind> {
  readonly element: HTMLElement;
  private readonly result = h("div", { class: "result-area" });
  private readonly delivery = h("div", { class: "delivery", role: "status" });
  private readonly afterword = h("div", { class: "afterword" });
  private readonly check = submitButton(t("widget-check"), () => this.submit());
  private readonly resetButton = button("quiet reset-button", () => this.reset(), t("widget-reset"));
  /** The answer that the last reset put aside, until the student changes something. */
  private discarded: Answers[K] | undefined;
  private restoring = false;
  /** The answer that is being graded or whose verdict is shown. */
  private submitted: Answer | undefined;

  constructor(
    section: HTMLElement,
    private readonly data: ExerciseData,
    private readonly record: ExerciseRecord,
    private readonly kind: K,
    private readonly form: Form<K>,
  ) {
    const solution = new SolutionPanel(section, record, (answer) => form.solution(answer[kind] as Answers[K]));
    const elsewhere = kind === "code" && record.drafts?.existsOnlyElsewhere;
    if (elsewhere) fill(this.delivery, h("p", { class: "help" }, t("widget-draft-elsewhere")));
    this.element = h(
      "div",
      { class: "workbench" },
      h(
        "div",
        { class: "workbench-main" },
        form.element,
        h("div", { class: "actions workbench-actions" }, this.check, this.resetButton, solution.button, form.tools),
        solution.prompt,
        this.result,
        this.delivery,
        form.footer,
      ),
      solution.element,
    );
    // A timeline needs the exercise's whole width.
    section.append(this.afterword);
    onSubmitKey(this.element, () => this.submit());
  }

  changed(): void {
    this.record.drafts?.keep(this.answer());
    this.result.toggleAttribute("data-stale", true);
    if (!this.restoring) this.putAside(undefined);
  }

  async submit(): Promise<void> {
    if (this.check.hasAttribute("aria-busy")) return;
    const refusal = this.form.refuses?.();
    if (refusal) {
      fill(this.result, notice("", refusal));
      announce(refusal);
      return;
    }
    const answer = this.answer();
    this.submitted = answer;
    this.check.setAttribute("aria-busy", "true");
    fill(this.delivery);
    const slow = setTimeout(() => fill(this.delivery, h("p", { class: "help" }, t("widget-grading"))), PATIENCE_MS);
    const verdict = await grade(this.data.task, answer).catch((error) => void fill(this.result, engineFault(error)));
    clearTimeout(slow);
    fill(this.delivery);
    if (verdict?.outcome !== "refused") {
      if (verdict) this.record.assume(verdict);
      this.record.attempt(answer, (response) => this.submitted === answer && this.delivered(response, verdict));
    }
    if (verdict) await this.show(verdict);
    this.check.removeAttribute("aria-busy");
  }

  private answer(): Answer {
    const answer: Partial<Answers> = { [this.kind]: this.form.answer() };
    return answer as Answer;
  }

  private async show(verdict: Verdict): Promise<void> {
    const { next } = this.data;
    const view = verdictView(verdict, (place) => this.form.locate?.(place));
    const onward = verdict.passed && next && h("a", { class: "button onward", href: next.url });
    if (onward) {
      fill(onward, h("span", {}, rich(t("widget-next", { title: next.title }))), icon("forward"));
      view.append(onward);
    }
    const afterword: Child = await Promise.resolve(this.form.judged(verdict)).catch(() => undefined);
    fill(this.result, view);
    fill(this.afterword, afterword);
    this.result.toggleAttribute("data-stale", JSON.stringify(this.submitted) !== JSON.stringify(this.answer()));
    const calm = matchMedia("(prefers-reduced-motion: reduce)").matches;
    view.scrollIntoView({ block: "nearest", behavior: calm ? "instant" : "smooth" });
    announce(verdictSummary(verdict));
  }

  private delivered(response: Response<Submitted>, ours: Verdict | undefined): void {
    const state = response.status === "later" && !response.message ? "offline" : response.status;
    if (this.delivery.getAttribute("data-state") === state && this.delivery.hasChildNodes()) return;
    const wasHeld = this.delivery.hasChildNodes();
    this.delivery.setAttribute("data-state", state);
    if (response.status === "refused") {
      fill(this.delivery, notice("warn", t("widget-not-recorded", { reason: response.message })));
    } else if (response.status === "later") {
      const reason = response.message ?? t(ours ? "widget-offline" : "widget-offline-ungraded");
      fill(this.delivery, notice("warn", reason, " ", t("widget-will-send")));
    } else {
      const { verdict, version } = response.reply;
      const outdated = version !== this.data.version && notice("warn", t("widget-outdated"));
      fill(this.delivery, outdated || (wasHeld && h("p", { class: "help" }, t("widget-delivered"))));
      // The server's verdict is the one that counts.
      if (verdict.outcome !== ours?.outcome) void this.show(verdict);
    }
  }

  private async reset(): Promise<void> {
    const before = this.form.answer();
    const target: Answers[K] | undefined = this.discarded;
    this.restoring = true;
    await this.form.restore(target);
    this.changed();
    this.restoring = false;
    const lostNothing = JSON.stringify(before) === JSON.stringify(this.form.answer());
    this.putAside(target === undefined && !lostNothing ? before : undefined);
    this.submitted = undefined;
    for (const area of [this.result, this.afterword, this.delivery]) fill(area);
    announce(t(target === undefined ? "widget-reset-done" : "widget-reset-undone"));
  }

  private putAside(answer: Answers[K] | undefined): void {
    this.discarded = answer;
    this.resetButton.textContent = t(answer === undefined ? "widget-reset" : "widget-undo-reset");
  }
}
