// What the kinds that run a program share.

import { rich, scroller } from "../controls";
import { type Child, h } from "../dom";
import type { Syntax } from "../editor/syntax";
import { play } from "../engine/engine";
import type { Run, Stage } from "../engine/types";
import { t } from "../i18n";
import { codeLines, Listing, sourceTitle } from "../timeline/listing";
import { Timeline } from "../timeline/timeline";

export function shownNames(stage: Stage): string[] {
  return [stage.program.name, ...stage.shown];
}

/** A run on a timeline of its own, with its code. */
export async function runView(syntax: Syntax, stage: Stage, run: Run, heading: string): Promise<HTMLElement> {
  const timeline = new Timeline({ listing: new Listing(syntax, run.setup, shownNames(stage)) });
  timeline.load(await play(run.setup, run.moves, false));
  const title = h("p", { class: "run-title" }, h("strong", {}, heading), run.title && [" · ", rich(run.title)]);
  return h("div", { class: "run" }, title, timeline.element);
}

/** The code that the student's program works with, folded. */
export function otherSources(syntax: Syntax, stage: Stage): Child {
  return stage.sources
    .filter((source) => stage.shown.includes(source.name))
    .map((source) =>
      h(
        "details",
        { class: "pane other-source" },
        h("summary", { class: "pane-title" }, sourceTitle(source), h("span", {}, t("widget-read-only"))),
        scroller("listing", sourceTitle(source), h("div", {}, codeLines(syntax, source.text))),
      ),
    );
}

/** The solution's code, with the lines that the student's lacks marked. */
export function solutionListing(syntax: Syntax, solution: string, own: string): Child {
  const plain = (line: string): string => line.replace(/\s+/g, "").toLowerCase();
  const written = own.split("\n").map(plain);
  const texts = solution.split("\n").map(plain);
  const lines = codeLines(syntax, solution);
  for (const [index, line] of lines.entries()) {
    const at = written.indexOf(texts[index] ?? "");
    if (at >= 0) written.splice(at, 1);
    line.classList.toggle("added", at < 0 && texts[index] !== "");
  }
  return h("div", { class: "pane" }, scroller("listing whole", t("widget-solution-title"), h("div", {}, lines)));
}
