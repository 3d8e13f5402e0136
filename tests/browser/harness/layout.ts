// Finds text drawn over text, and text or controls that are cut off or covered.

import { expect, type Locator } from "@playwright/test";

/** A phone, a tablet, an office laptop and a desktop. */
export const SCREENS = [
  { width: 390, height: 844 },
  { width: 1024, height: 768 },
  { width: 1366, height: 768 },
  { width: 1920, height: 1080 },
];

/** Checks each element on each screen, and leaves the page at the size that it had. */
export async function expectSoundLayout(scope: Locator, moment: string, screens = SCREENS): Promise<void> {
  const page = scope.page();
  const before = page.viewportSize();
  for (const screen of screens) {
    await page.setViewportSize(screen);
    expect.soft(await layoutFaults(scope), `${moment}, at ${screen.width} px`).toEqual([]);
  }
  if (before) await page.setViewportSize(before);
}

/** Scrolls through each element, half a screen at a time, and says what is wrong at any stop. */
export function layoutFaults(scope: Locator): Promise<string[]> {
  return scope.evaluateAll(findFaults);
}

/** Runs in the page, and so holds everything that it uses. */
async function findFaults(roots: Element[]): Promise<string[]> {
  /** These are opaque, and meant to lie over other things. */
  const OVERLAYS = ".lesson-bar, .menu-items, .cm-gutters, .cm-tooltip, .editor-help, .anomalies th";
  const CONTROLS = "button, input, select, textarea, summary, a.button";
  /** Pixels that rounding may account for. */
  const SLACK = 1.5;

  type Box = { left: number; right: number; top: number; bottom: number };
  const faults = new Set<string>();
  const width = ({ left, right }: Box): number => right - left;
  const height = ({ top, bottom }: Box): number => bottom - top;
  const isSeen = (box: Box): boolean => width(box) > SLACK && height(box) > SLACK;
  const common = (a: Box, b: Box): Box => ({
    left: Math.max(a.left, b.left),
    right: Math.min(a.right, b.right),
    top: Math.max(a.top, b.top),
    bottom: Math.min(a.bottom, b.bottom),
  });
  const isShown = (element: Element): boolean =>
    element.checkVisibility({ visibilityProperty: true }) && !element.closest(".visually-hidden, .stacking thead");
  const nameOf = (element: Element): string => {
    const words = (element.textContent?.trim() || element.getAttribute("aria-label") || "").slice(0, 30);
    return `“${words}” in .${element.closest("[class]")?.classList[0]}`;
  };

  /** What the boxes around `inner` leave of it. It is `lost` if no scrolling or ellipsis accounts for the rest. */
  function clip(inner: Box, from: Element | null): { box: Box; lost: boolean } {
    let [box, lost, excused] = [inner, false, false];
    for (let outer = from; outer; outer = outer.parentElement) {
      const { overflowX, textOverflow, webkitLineClamp } = getComputedStyle(outer);
      if (overflowX === "visible") continue;
      excused ||= ["auto", "scroll"].includes(overflowX) || textOverflow === "ellipsis" || webkitLineClamp !== "none";
      const left = common(box, outer.getBoundingClientRect());
      lost ||= !excused && (width(left) < width(box) - SLACK || height(left) < height(box) - SLACK);
      box = left;
    }
    const offPage = box.left < -SLACK || box.right > document.documentElement.clientWidth + SLACK;
    return { box, lost: lost || (isSeen(box) && offPage) };
  }

  function textsOf(root: Element): { element: Element; range: Range }[] {
    const texts = [];
    for (const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT); walker.nextNode(); ) {
      const { parentElement: element, textContent } = walker.currentNode;
      if (!element || !textContent?.trim() || !isShown(element)) continue;
      const range = document.createRange();
      // Spaces may hang past the end of a line.
      range.setStart(walker.currentNode, textContent.search(/\S/));
      range.setEnd(walker.currentNode, textContent.trimEnd().length);
      texts.push({ element, range });
    }
    return texts;
  }

  function checkTexts(texts: ReturnType<typeof textsOf>): void {
    const lines = [];
    for (const { element, range } of texts) {
      for (const { left, right, top, bottom } of range.getClientRects()) {
        if (bottom < 0 || top > innerHeight) continue;
        // A font's box is taller than its letters, and tight lines share the spare part.
        const spare = (bottom - top) / 5;
        const { box, lost } = clip({ left, right, top: top + spare, bottom: bottom - spare }, element);
        if (lost) faults.add(`text cut off: ${nameOf(element)}`);
        if (isSeen(box)) lines.push({ element, range, box, layer: element.closest(OVERLAYS) });
      }
    }
    for (const [index, a] of lines.entries()) {
      // A line that ends in an ellipsis is reported twice, so a text is not compared with itself.
      const b = lines
        .slice(index + 1)
        .find(({ range, layer, box }) => range !== a.range && layer === a.layer && isSeen(common(a.box, box)));
      if (b) faults.add(`text over text: ${nameOf(a.element)} and ${nameOf(b.element)}`);
    }
  }

  function checkControl(control: Element): void {
    const { box, lost } = clip(control.getBoundingClientRect(), control.parentElement);
    const spills = control.matches("button, summary, a") && control.scrollWidth > control.clientWidth + SLACK;
    if (lost || spills) faults.add(`control cut off: ${nameOf(control)}`);
    const top = isSeen(box) && document.elementFromPoint(box.left + width(box) / 2, box.top + height(box) / 2);
    if (top && !control.contains(top) && !top.contains(control) && !top.closest(OVERLAYS)) {
      faults.add(`control covered: ${nameOf(control)} by ${nameOf(top)}`);
    }
  }

  // The editor measures itself in the frame after a change of size.
  for (let frames = 0; frames < 2; frames++) await new Promise(requestAnimationFrame);
  for (const root of roots) {
    const texts = textsOf(root);
    const controls = [...root.querySelectorAll(CONTROLS)].filter(isShown);
    const { top, bottom } = root.getBoundingClientRect();
    const [start, end] = [scrollY + top, scrollY + bottom];
    for (let stop = start; stop < end; stop += innerHeight / 2) {
      scrollTo({ top: stop, behavior: "instant" });
      checkTexts(texts);
      controls.forEach(checkControl);
    }
  }
  return [...faults];
}
