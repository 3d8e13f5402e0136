// `review`: the student marks the faulty lines of a module.

import { rich } from "../../controls";
import { fill, h, uniqueId } from "../../dom";
import { Syntax } from "../../editor/syntax";
import { grade } from "../../engine/engine";
import { t } from "../../i18n";
import { codeLine } from "../../timeline/listing";
import type { CreateForm } from "../form";

const JUMPS: Record<string, number> = {
  ArrowDown: 1,
  ArrowUp: -1,
  PageDown: 10,
  PageUp: -10,
  End: Number.POSITIVE_INFINITY,
  Home: Number.NEGATIVE_INFINITY,
};

export const create: CreateForm<"review"> = async ({ task: { language, text }, whole, draft, changed }) => {
  const syntax = await Syntax.load(language);
  const texts = text.trimEnd().split("\n");
  const boxes = new Map<number, HTMLInputElement>();
  const notes = new Map<number, HTMLElement>();
  const count = h("span", { class: "help review-count" });
  const answer = (): number[] => [...boxes].flatMap(([line, box]) => (box.checked ? [line] : []));

  const lines = syntax.highlight(text.trimEnd()).map((coloured) => {
    const line = coloured.number;
    if (coloured.pieces.length === 0) return codeLine(coloured);
    const box = h("input", { type: "checkbox", value: line, tabindex: boxes.size ? -1 : 0, onfocus: () => rove(line) });
    box.addEventListener("change", () => {
      showMarks();
      changed();
    });
    boxes.set(line, box);
    notes.set(line, h("div", { class: "line-note" }));
    const number = h("span", { class: "visually-hidden" }, t("widget-line", { line }), ": ");
    return [codeLine(coloured, "label", box, h("span", { class: "review-focus" }), number), notes.get(line)];
  });

  function showMarks(): void {
    for (const box of boxes.values()) box.parentElement?.classList.toggle("marked", box.checked);
    fill(count, t("widget-marked", { count: answer().length }));
  }

  /** The module is one stop for Tab, and the arrows move inside it. */
  function rove(current: number): void {
    for (const [line, box] of boxes) box.tabIndex = line === current ? 0 : -1;
  }

  function onkeydown(event: KeyboardEvent): void {
    const jump = JUMPS[event.key];
    if (jump === undefined) return;
    event.preventDefault();
    const all = [...boxes.values()];
    const at = all.findIndex((box) => box.tabIndex === 0);
    all[Math.min(Math.max(at + jump, 0), all.length - 1)]?.focus();
  }

  function restore(marks: number[] = []): void {
    for (const [line, box] of boxes) box.checked = marks.includes(line);
    for (const note of notes.values()) fill(note);
    showMarks();
  }

  restore(draft);
  const help = h("div", { class: "pane-title review-help", id: uniqueId() }, t("widget-review-help"));
  const listing = h("div", { class: "listing whole review", role: "group", "aria-labelledby": help.id, onkeydown });
  fill(listing, h("div", {}, lines));
  return {
    element: h("div", { class: "pane" }, help, listing),
    tools: count,
    answer,
    restore,
    judged({ feedback }) {
      restore(answer());
      for (const { about, text } of feedback) notes.get(about ?? 0)?.append(h("p", {}, rich(text)));
      return undefined;
    },
    async solution(marks) {
      const { feedback } = await grade(whole, { review: marks });
      const item = (line: number, text: string) =>
        h(
          "li",
          {},
          h("strong", {}, t("widget-line", { line }), ": "),
          h("code", {}, texts[line - 1]?.trim()),
          h("p", {}, rich(text)),
        );
      return h("ul", { class: "solution-faults" }, ...feedback.map(({ about, text }) => item(about ?? 0, text)));
    },
  };
};
