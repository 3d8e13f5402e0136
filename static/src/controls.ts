// The small controls that every widget shares.

import { type Child, classes, h, svg, uniqueId } from "./dom";
import { t } from "./i18n";

/** Outlines on a grid of 20. */
const ICONS = {
  back: "M12 5l-5 5 5 5",
  forward: "M8 5l5 5-5 5",
  first: "M14 5l-5 5 5 5M5.5 5v10",
  last: "M6 5l5 5-5 5M14.5 5v10",
  play: "M6.5 4.5v11l9-5.5z",
  pause: "M7 5v10M13 5v10",
  up: "M5 12l5-5 5 5",
  down: "M5 8l5 5 5-5",
  plus: "M10 5v10M5 10h10",
  cross: "M5.5 5.5l9 9M14.5 5.5l-9 9",
  tick: "M4.5 10.5l3.5 3.5 7.5-8",
  dash: "M6 10h8",
  bolt: "M11 2.5L4.5 11.5h5l-.5 6 6.5-9h-5z",
  link: "M8.5 11.5l3-3M9 6l1.5-1.5a3.5 3.5 0 015 5L14 11M11 14l-1.5 1.5a3.5 3.5 0 01-5-5L6 9",
  begin: "M10 4v11M6 11l4 4 4-4",
  rollback: "M7.5 4L4 7.5 7.5 11M4 7.5h7.5a4.25 4.25 0 010 8.5H8",
  flag: "M5.5 17V3.5M5.5 4.5h9.5l-2 3.25 2 3.25H5.5",
  eye: "M2.5 10s2.7-5 7.5-5 7.5 5 7.5 5-2.7 5-7.5 5-7.5-5-7.5-5zM10 9a1 1 0 100 2 1 1 0 000-2z",
  pen: "M4 16l.8-3.6 8.4-8.4L16 6.8l-8.4 8.4z",
  lock: "M5 9h10v7.5H5zM7 9V6.5a3 3 0 016 0V9",
  clock: "M10 3a7 7 0 100 14 7 7 0 000-14zM10 6.5V10l2.5 1.5",
  alert: "M10 4v7.5M10 15.5v.1",
  outside: "M6 14l8-8M7.5 6H14v6.5",
  speech: "M4 4.5h12v8.5H9l-3 3v-3H4z",
  lines: "M4.5 6h11M4.5 10h11M4.5 14h7",
  stop: "M6 6h8v8H6z",
} as const;

export type Icon = keyof typeof ICONS;

export function icon(name: Icon): SVGElement {
  return svg("svg", { class: "icon", viewBox: "0 0 20 20", "aria-hidden": "true" }, svg("path", { d: ICONS[name] }));
}

/** A button that does nothing while it is switched off by {@link enable}. */
export function button(style: string, action: () => void, ...content: Child[]): HTMLButtonElement {
  const element = h("button", { type: "button", class: classes("button", style) }, content);
  element.addEventListener("click", () => element.getAttribute("aria-disabled") !== "true" && action());
  return element;
}

export function iconButton(name: Icon, label: string, action: () => void): HTMLButtonElement {
  return labelled(button("quiet icon-only", action, icon(name)), label);
}

export function labelled<E extends HTMLElement>(element: E, label: string): E {
  element.setAttribute("aria-label", label);
  element.title = label;
  return element;
}

/** Unlike `disabled`, this leaves the focus where it is. */
export function enable(control: HTMLElement, enabled: boolean): void {
  control.setAttribute("aria-disabled", String(!enabled));
}

/** The main button of a widget, which Ctrl+Enter also presses. */
export function submitButton(label: string, action: () => void): HTMLButtonElement {
  const keys = /Mac|iPad/.test(navigator.userAgent) ? "⌘ Enter" : "Ctrl+Enter";
  const element = button("primary", action, label, h("span", { class: "shortcut", "aria-hidden": "true" }, keys));
  element.setAttribute("aria-keyshortcuts", "Control+Enter Meta+Enter");
  return element;
}

export function select(
  label: string,
  options: [value: string, text: string][],
  chosen: string,
  onChange: (value: string) => void,
): HTMLElement {
  const id = uniqueId();
  const list = h(
    "select",
    { id, onchange: () => onChange(list.value) },
    options.map(([value, text]) => h("option", { value, selected: value === chosen }, text)),
  ) as HTMLSelectElement;
  return h("div", { class: "picker" }, h("label", { for: id }, label), list);
}

/** A box that scrolls, and so must be reachable by keyboard. */
export function scroller(className: string, label: string, ...content: Child[]): HTMLElement {
  return h("div", { class: className, tabindex: 0, role: "group", "aria-label": label }, content);
}

export function notice(tone: "good" | "bad" | "warn" | "", ...content: Child[]): HTMLElement {
  return h("div", { class: classes("notice", tone) }, content);
}

/** What to show when a request to the engine is rejected. */
export function engineFault(error: unknown): HTMLElement {
  console.warn(error);
  return notice("warn", t("widget-engine-fault"));
}

/** Words where backticks mark code, a fence marks a block of it, and two stars mark emphasis. */
export function rich(text: string): Child[] {
  return text.split(/(```\w*\n[\s\S]*?```|`[^`\n]+`|\*\*[^*\n]+\*\*)/).map((part, index) => {
    if (index % 2 === 0) return part;
    if (part.startsWith("```")) return h("code", { class: "block" }, part.slice(part.indexOf("\n") + 1, -3).trimEnd());
    return part.startsWith("`") ? h("code", {}, part.slice(1, -1)) : h("strong", {}, rich(part.slice(2, -2)));
  });
}

const MOST_WRAP_POINTS = 20;

/** Lets a long dotted name wrap at its dots. */
export function breakable(text: Child): Child {
  if (typeof text !== "string") return text;
  const parts = text.split(/(?<=\p{L}\.)(?=\p{L})/u);
  return parts.length > MOST_WRAP_POINTS ? text : parts.map((part, index) => [index > 0 && h("wbr"), part]);
}

/** Radio buttons drawn as one strip, for a choice that takes one click. */
export function switcher(
  label: string,
  options: [value: string, text: string][],
  onChange: (value: string) => void,
): { element: HTMLElement; set(value: string): void } {
  const name = uniqueId();
  const inputs = options.map(([value]) => h("input", { type: "radio", name, value, onchange: () => onChange(value) }));
  const labels = options.map(([, text], index) => h("label", {}, inputs[index], h("span", {}, text)));
  return {
    element: h("fieldset", { class: "switcher" }, h("legend", {}, label), h("div", {}, labels)),
    set(value) {
      for (const input of inputs) input.checked = input.value === value;
    },
  };
}
