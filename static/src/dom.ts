// Building elements. Text only ever becomes text nodes.

export type Child = Node | string | false | null | undefined | Child[];

type Listeners = { [Type in keyof HTMLElementEventMap as `on${Type}`]?: (event: HTMLElementEventMap[Type]) => void };
type Attributes = Listeners & Record<string, unknown>;

/** An element. `onclick` and the like are listeners; an attribute that is `false` or absent is left out. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return assemble(document.createElement(tag), attributes, children);
}

export function svg(tag: string, attributes: Attributes = {}, ...children: Child[]): SVGElement {
  return assemble(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function assemble<E extends Element>(element: E, attributes: Attributes, children: Child[]): E {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value as EventListener);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : String(value));
  }
  fill(element, children);
  return element;
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...nodes(children));
}

function nodes(child: Child): (Node | string)[] {
  return Array.isArray(child) ? child.flatMap(nodes) : child ? [child] : [];
}

export function classes(...names: (string | false | null | undefined)[]): string {
  return names.filter(Boolean).join(" ");
}

/** The data that the server put in a widget. */
export function dataOf<T>(widget: Element): T {
  return JSON.parse(widget.querySelector(':scope > script[type="application/json"]')?.textContent ?? "null") as T;
}

/** The part of a widget that its script may replace. */
export function slotOf(widget: HTMLElement, name: string): HTMLElement {
  const slot = widget.querySelector<HTMLElement>(`[data-slot="${name}"]`);
  return slot ?? widget.appendChild(h("div", { "data-slot": name }));
}

/** Puts a widget in the place of the server's markup. Whatever is on the screen below it stays still. */
export function takeOver(slot: HTMLElement, ...children: Child[]): void {
  const { bottom, height } = slot.getBoundingClientRect();
  fill(slot, children);
  const growth = slot.getBoundingClientRect().bottom - bottom;
  if (bottom <= 0) scrollBy({ top: growth, behavior: "instant" });
  else if (growth < 0 && bottom + growth < innerHeight) {
    slot.style.minHeight = `${Math.min(height, height + innerHeight - bottom)}px`;
  }
}

let lastId = 0;

export function uniqueId(): string {
  return `widget-${++lastId}`;
}

/** Calls `action` once calls have paused for `delay` milliseconds. */
export function debounce(delay: number, action: () => void): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(action, delay);
  };
}

/** Tells screen readers of a change that happened away from the focus. */
export function announce(text: string): void {
  const region =
    document.getElementById("announcer") ??
    document.body.appendChild(h("div", { id: "announcer", class: "visually-hidden", "aria-live": "polite" }));
  // A new node is read out even when its words are the same as the last one's.
  fill(region, h("p", {}, text));
}

/** Scrolls a box, and never the page, until `child` is in view. */
export function reveal(box: HTMLElement, child: Element, margin = 8): void {
  const [outer, inner] = [box.getBoundingClientRect(), child.getBoundingClientRect()];
  const above = inner.top - margin - outer.top;
  const below = inner.bottom + margin - (outer.top + box.clientHeight);
  if (above < 0) box.scrollTop += above;
  else if (below > 0) box.scrollTop += Math.min(above, below);
}

/** Runs `action` on Ctrl+Enter or Cmd+Enter inside an element. Enter is the same key in every layout. */
export function onSubmitKey(element: HTMLElement, action: () => void): void {
  element.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    if (!event.repeat) action();
  });
}
