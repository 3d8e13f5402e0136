// A verdict: the win conditions, ticked, and for the first unmet one what happened.

import { icon, rich } from "../controls";
import { type Child, h } from "../dom";
import type { Condition, Place, Verdict } from "../engine/types";
import { say, t } from "../i18n";

type Outcome = Verdict["outcome"];

const HEADLINES: Record<Outcome, string> = {
  passed: "widget-passed",
  failed: "widget-failed",
  unsupported: "widget-unsupported",
  out_of_budget: "widget-out-of-budget",
  refused: "widget-refused",
  broken: "widget-broken",
};

const REMARKS: Partial<Record<Outcome, string>> = {
  unsupported: "widget-unsupported-remark",
  out_of_budget: "widget-out-of-budget-remark",
  broken: "widget-broken-remark",
};

export function verdictView(verdict: Verdict, locate: (place: Place) => (() => void) | undefined): HTMLElement {
  const first = firstUnmet(verdict);
  const tone = verdict.passed ? "good" : verdict.outcome === "failed" ? "bad" : "warn";
  // Feedback about one option or line stands beside it, in the form.
  const feedback = verdict.feedback.filter((each) => each.about === null);
  const remark = remarkOf(verdict);
  return h(
    "div",
    { class: `verdict ${tone}`, "data-outcome": verdict.outcome },
    h(
      "div",
      { class: "verdict-head" },
      h("span", { class: "verdict-sign" }, icon(verdict.passed ? "tick" : tone === "bad" ? "cross" : "alert")),
      h("p", {}, h("strong", {}, t(HEADLINES[verdict.outcome])), remark && h("span", {}, " ", remark)),
    ),
    feedback.map(({ text }) => h("p", { class: "feedback" }, rich(text))),
    h(
      "ul",
      { class: "conditions" },
      verdict.conditions.map((each) => conditionView(each, each === first, each.place && locate(each.place))),
    ),
  );
}

/** What a screen reader says when the verdict appears. */
export function verdictSummary(verdict: Verdict): string {
  const first = firstUnmet(verdict);
  const story = first ? [t("widget-not-met-named", { text: say(first.text) }), ...first.details.map(say)] : [];
  const parts = [t(HEADLINES[verdict.outcome]), remarkOf(verdict), ...story, ...verdict.feedback.map((f) => f.text)];
  return parts.filter(Boolean).join(" ").replaceAll("`", "");
}

function firstUnmet({ conditions }: Verdict): Condition | undefined {
  return conditions.find((each) => each.met === false) ?? conditions.find((each) => each.details.length > 0);
}

function remarkOf({ outcome, survived }: Verdict): string | undefined {
  if (survived?.scenarios) {
    // A lone client has one order of steps per scenario, which is not worth a mention.
    const interleavings = survived.interleavings > survived.scenarios ? survived.interleavings : 0;
    return t("widget-survived", { ...survived, interleavings });
  }
  const key = REMARKS[outcome];
  return key && t(key);
}

function conditionView(condition: Condition, isFirst: boolean, goTo: (() => void) | null | undefined): HTMLElement {
  const { met, place } = condition;
  const state = met === null ? "widget-not-judged" : met ? "widget-met" : "widget-not-met";
  const details: Child = condition.details.length > 0 && [
    condition.details.map((text) => h("p", {}, rich(say(text)))),
    place &&
      goTo &&
      h("button", { type: "button", class: "line-link", onclick: goTo }, t("widget-go-to-line", { line: place.line })),
  ];
  return h(
    "li",
    { class: details && isFirst && "told", "data-met": String(met), "data-condition": condition.id },
    icon(met === null ? "dash" : met ? "tick" : "cross"),
    h(
      "div",
      {},
      h("span", { class: "visually-hidden" }, t(state), " "),
      rich(say(condition.text)),
      details && isFirst && h("div", { class: "condition-story" }, details),
      details && !isFirst && h("details", { class: "condition-more" }, h("summary", {}, t("widget-why")), details),
    ),
  );
}
