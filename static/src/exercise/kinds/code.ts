// `code`: the student fixes or writes a method.

import { button } from "../../controls";
import { fill, h } from "../../dom";
import { worstSeverity } from "../../editor/finding-view";
import { CheckedEditor } from "../../editor/findings";
import { Syntax } from "../../editor/syntax";
import { check } from "../../engine/engine";
import type { Report } from "../../engine/types";
import { t } from "../../i18n";
import type { CreateForm } from "../form";
import { otherSources, runView, solutionListing } from "../program";

export const create: CreateForm<"code"> = async ({ task: { stage }, whole, draft, changed }) => {
  const syntax = await Syntax.load(stage.language);
  const starter = stage.program.text;
  const toggle = button("quiet findings-button", () => showFindings(list.hidden === true));
  const rows = Math.min(Math.max(starter.trimEnd().split("\n").length + 2, 8), 32);
  const { editor, list } = new CheckedEditor(
    { text: draft ?? starter, syntax, label: t("widget-your-code"), rows, onChange: changed },
    (text) => check(stage.language, text, whole),
    countFindings,
  );

  function countFindings(reports: Report[]): void {
    const worst = worstSeverity(reports);
    toggle.hidden = !worst;
    const count = worst && h("span", { class: `tag ${worst}` }, String(reports.length));
    fill(toggle, t("widget-findings"), " ", count);
  }

  function showFindings(open: boolean): void {
    list.hidden = !open;
    toggle.setAttribute("aria-expanded", String(open));
  }

  showFindings(false);
  countFindings([]);
  return {
    element: h("div", { class: "code-form" }, editor.element),
    tools: toggle,
    footer: [list, otherSources(syntax, stage)],
    answer: () => editor.text,
    restore(text = starter) {
      editor.text = text;
    },
    locate: ({ source, line }) => (source === stage.program.name ? () => editor.goTo(line) : undefined),
    judged({ run, passed, findings }) {
      if (findings.some((report) => report.blocks && report.rule !== "syntax")) showFindings(true);
      return run && runView(syntax, stage, run, t(passed ? "widget-sample-run" : "widget-counterexample"));
    },
    solution: (text) => solutionListing(syntax, text, editor.text),
  };
};
