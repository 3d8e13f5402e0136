// One finding in words: what is wrong, the path that leads there, and what to do.

import { button, rich } from "../controls";
import { type Child, h } from "../dom";
import type { Report } from "../engine/types";
import { say, t } from "../i18n";

export interface FindingActions {
  goTo(line: number): void;
  fix?(report: Report): void;
}

/** The worst first. */
export const SEVERITIES = ["error", "warning", "style"] as const;

const SEVERITY_NAMES = {
  error: "widget-severity-error",
  warning: "widget-severity-warning",
  style: "widget-severity-style",
};
/** These come from the parser and from the analysis itself, so they have no page. */
const NOT_RULES = ["syntax", "analysis-limit"];

export function worstSeverity(reports: Report[]): Report["severity"] | undefined {
  return SEVERITIES.find((severity) => reports.some((report) => report.severity === severity));
}

export function severityTag(severity: Report["severity"], ...extra: Child[]): HTMLElement {
  return h("span", { class: `tag ${severity}` }, t(SEVERITY_NAMES[severity]), extra);
}

function lineLink(line: number, goTo: (line: number) => void): HTMLElement {
  return h("button", { type: "button", class: "line-link", onclick: () => goTo(line) }, t("widget-line", { line }));
}

export function findingView(report: Report, { goTo, fix }: FindingActions): HTMLElement {
  const steps = report.path.map((step) =>
    h("li", {}, h("span", {}, lineLink(step.range.start.line, goTo), " ", rich(say(step.message)))),
  );
  const page = `/rules/${encodeURIComponent(report.rule)}`;
  return h(
    "div",
    { class: "finding", "data-rule": report.rule },
    h(
      "div",
      { class: "finding-head" },
      severityTag(report.severity),
      lineLink(report.range.start.line, goTo),
      !NOT_RULES.includes(report.rule) && h("a", { href: page, target: "_blank" }, t("widget-about-rule")),
    ),
    h("p", {}, rich(say(report.message))),
    steps.length > 0 && h("ol", { class: "finding-path", "aria-label": t("widget-path") }, steps),
    report.fix && fix && button("small", () => fix(report), t("widget-fix", { title: report.fix.title })),
  );
}
