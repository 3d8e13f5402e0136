// `order`: the student builds a program from given lines, by clicking, dragging or keyboard.

import { enable, icon, iconButton } from "../../controls";
import { announce, type Child, fill, h, uniqueId } from "../../dom";
import { Syntax } from "../../editor/syntax";
import { t } from "../../i18n";
import { codeLines } from "../../timeline/listing";
import type { CreateForm } from "../form";
import { otherSources, runView, solutionListing } from "../program";

const SLOT = "...";

export const create: CreateForm<"order"> = async ({ task: { code, lines }, draft, changed }) => {
  const { stage } = code;
  const syntax = await Syntax.load(stage.language);
  const frame = stage.program.text.trimEnd().split("\n");
  const slot = frame.findIndex((line) => line.trim() === SLOT);
  const program = h("div", { class: "listing whole order-program" });
  const pool = h("ul", { class: "order-pool", "aria-labelledby": uniqueId() });
  let chosen: number[] = [];
  let dragged: number | undefined;

  function assemble(order: number[]): string {
    const indent = frame[slot]?.replace(SLOT, "") ?? "";
    const text = [...frame];
    text.splice(slot, 1, ...order.map((index) => indent + lines[index]));
    return syntax.reindent(text.join("\n"), slot + 1, slot + order.length);
  }

  /** Moves a line to a place in the program, or with no place back to the pool. */
  function place(index: number, at: number | undefined, focus: string): void {
    chosen = chosen.filter((each) => each !== index);
    if (at !== undefined) chosen.splice(Math.max(at, 0), 0, index);
    draw();
    changed();
    element.querySelector<HTMLElement>(focus)?.focus({ preventScroll: true });
    const position = chosen.indexOf(index) + 1;
    announce(t(position ? "widget-order-placed" : "widget-order-removed", { line: lines[index] ?? "", position }));
  }

  function draggable(index: number): Record<string, unknown> {
    const ondragstart = (event: DragEvent): void => {
      dragged = index;
      event.dataTransfer?.setData("text/plain", lines[index] ?? "");
    };
    return { draggable: "true", "data-index": index, ondragstart, ondragend: () => endDrag() };
  }

  function chosenLine(index: number, at: number, text: Child): HTMLElement {
    const name = (key: string): string => t(key, { line: lines[index] ?? "" });
    const own = (part: number): string => `.order-line[data-index="${index}"] button:nth-of-type(${part})`;
    const up = iconButton("up", name("widget-order-up"), () => place(index, at - 1, own(1)));
    const down = iconButton("down", name("widget-order-down"), () => place(index, at + 1, own(2)));
    const out = iconButton("cross", name("widget-order-remove"), () => place(index, undefined, poolButton(index)));
    enable(up, at > 0);
    enable(down, at < chosen.length - 1);
    const onkeydown = (event: KeyboardEvent): void => {
      const control = { ArrowUp: up, ArrowDown: down, Delete: out }[event.key];
      if (control) event.preventDefault();
      control?.click();
    };
    return h("li", { class: "order-line", onkeydown, ...draggable(index) }, text, h("span", {}, up, down, out));
  }

  function poolLine(index: number, following: number | undefined): HTMLElement {
    const next = following === undefined ? `.order-line[data-index="${index}"] button` : poolButton(following);
    const onclick = () => place(index, chosen.length, next);
    const text = h("span", {}, syntax.highlight(lines[index] ?? "")[0]?.pieces);
    return h("li", draggable(index), h("button", { type: "button", onclick }, icon("plus"), text));
  }

  function draw(): void {
    const coloured = codeLines(syntax, assemble(chosen));
    const own = chosen.map((index, at) => chosenLine(index, at, coloured[slot + at]));
    const gap = own.length ? h("ol", {}, own) : h("p", { class: "order-gap" }, t("widget-order-gap"));
    fill(program, coloured.slice(0, slot), gap, frame.length > 1 && coloured.slice(slot + chosen.length));
    const free = [...lines.keys()].filter((index) => !chosen.includes(index));
    fill(pool, ...free.map((index, at) => poolLine(index, free[at + 1] ?? free[at - 1])));
  }

  /** The chosen lines, but the dragged one, and how many of them are above the pointer. */
  function dropPoint(event: DragEvent): [Element[], number] {
    const rows = [...program.querySelectorAll(`.order-line:not([data-index="${dragged}"])`)];
    const middle = (row: Element): number => row.getBoundingClientRect().top + row.clientHeight / 2;
    return [rows, rows.filter((row) => middle(row) < event.clientY).length];
  }

  function clearDropMark(): void {
    program.querySelector("[data-drop]")?.removeAttribute("data-drop");
  }

  function endDrag(): void {
    dragged = undefined;
    clearDropMark();
  }

  for (const target of [program, pool]) {
    target.addEventListener("dragover", (event: Event) => {
      if (dragged === undefined) return;
      event.preventDefault();
      clearDropMark();
      const [rows, at] = dropPoint(event as DragEvent);
      if (target === program) (rows[at] ?? rows.at(-1))?.setAttribute("data-drop", rows[at] ? "above" : "below");
    });
    target.addEventListener("drop", (event: Event) => {
      if (dragged === undefined) return;
      event.preventDefault();
      const at = target === program ? dropPoint(event as DragEvent)[1] : undefined;
      place(dragged, at, `[data-index="${dragged}"] button`);
      endDrag();
    });
  }

  function restore(order: number[] = []): void {
    chosen = [...new Set(order)].filter((index) => index in lines);
    draw();
  }

  const help = h("p", { class: "help", id: pool.getAttribute("aria-labelledby") }, t("widget-order-help"));
  const element = h("div", { class: "order" }, h("div", { class: "pane" }, program), help, pool);
  restore(draft);
  return {
    element,
    footer: otherSources(syntax, stage),
    answer: () => [...chosen],
    restore,
    refuses: () => (chosen.length ? undefined : t("widget-order-empty")),
    judged: ({ run, passed }) =>
      run && runView(syntax, stage, run, t(passed ? "widget-sample-run" : "widget-counterexample")),
    solution: (order) => solutionListing(syntax, assemble(order), assemble(chosen)),
  };
};

function poolButton(index: number): string {
  return `.order-pool [data-index="${index}"] button`;
}
