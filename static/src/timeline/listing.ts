// Code that is shown, not edited, with the lines that a run is at.

import { scroller } from "../controls";
import { type Child, classes, h, reveal } from "../dom";
import type { ColouredLine, Syntax } from "../editor/syntax";
import type { Setup, Source } from "../engine/types";
import { t } from "../i18n";
import { badge } from "./badge";
import { type LineMark, markAttributes } from "./marks";

/** Clients whose lines are no longer than this stand side by side even in a narrow column. */
const BRIEF_LINE = 29;
const MARK_ATTRIBUTES = ["data-taken", "data-client", "data-next", "data-next-client"];

export function codeLine(line: ColouredLine, tag: "div" | "label" = "div", ...before: Child[]): HTMLElement {
  const element = h(tag, { class: "code-line", "data-line": line.number }, before, line.pieces);
  element.style.setProperty("--indent", String(line.indent));
  return element;
}

export function codeLines(syntax: Syntax, text: string): HTMLElement[] {
  return syntax.highlight(text.trimEnd()).map((line) => codeLine(line));
}

export function sourceTitle(source: Source): string {
  return source.owner ?? (/^answer\./.test(source.name) ? t("widget-program") : source.name);
}

/** A titled box around code or an editor. */
export function pane(title: Child, ...content: Child[]): HTMLElement {
  return h("div", { class: "pane" }, h("div", { class: "pane-title" }, title), content);
}

export function clientTitle(client: number, name: string): Child {
  return [h("span", { "aria-hidden": "true" }, badge(client, name)), t("widget-client", { client: name })];
}

/** The clients' code, and under it one of the shown sources at a time. */
export class Listing {
  readonly element: HTMLElement;
  private readonly boxes = new Map<string, HTMLElement>();
  private readonly tabs = new Map<string, HTMLElement>();
  private marked: Element[] = [];

  constructor(syntax: Syntax, { clients, sources }: Pick<Setup, "clients" | "sources">, shown: string[]) {
    const box = (name: string, label: string, text: string): HTMLElement => {
      const element = scroller("listing", label, h("div", {}, codeLines(syntax, text)));
      this.boxes.set(name, element);
      return element;
    };
    const files = sources.filter((source) => shown.includes(source.name) && source.text.trim());
    for (const file of files) {
      const onclick = () => this.open(file.name);
      this.tabs.set(file.name, h("button", { type: "button", onclick }, sourceTitle(file)));
    }
    const scripts = clients.map(({ name, code }, client) =>
      pane(clientTitle(client, name), box(name, t("widget-client", { client: name }), code)),
    );
    const brief = clients.every(({ code }) => code.split("\n").every((line) => line.length <= BRIEF_LINE));
    const [only] = files.length === 1 ? files : [];
    this.element = h(
      "div",
      { class: "listings" },
      files.length > 0 &&
        pane(
          only ? sourceTitle(only) : [...this.tabs.values()],
          files.map((file) => box(file.name, sourceTitle(file), file.text)),
        ),
      h("div", { class: classes("scripts", brief && "brief") }, scripts),
    );
    if (files[0]) this.open(files[0].name);
  }

  readonly isShown = (source: string): boolean => this.boxes.has(source);

  mark(marks: LineMark[]): void {
    for (const line of this.marked) for (const name of MARK_ATTRIBUTES) line.removeAttribute(name);
    this.marked = [];
    // The first mark matters most, so it is revealed last.
    for (const { source, line } of [...marks].reverse()) {
      const box = this.boxes.get(source);
      const element = box?.querySelector(`[data-line="${line}"]`);
      if (!box || !element) continue;
      const own = marks.filter((mark) => mark.source === source && mark.line === line);
      for (const [name, value] of Object.entries(markAttributes(own))) element.setAttribute(name, value);
      this.marked.push(element);
      if (this.tabs.has(source)) this.open(source);
      reveal(box, element, 42);
    }
  }

  private open(source: string): void {
    for (const [name, tab] of this.tabs) {
      tab.setAttribute("aria-pressed", String(name === source));
      this.boxes.get(name)?.toggleAttribute("hidden", name !== source);
    }
  }
}
