// The picture of a run. Time goes down; each client has a lane. A transaction is a band with a rail per
// level, a held lock is a line on the band's right, and a wait is a dotted line with an arrow to its cause.

import { icon } from "../controls";
import { type Child, classes, h } from "../dom";
import type { Frame, Snapshot, TraceEvent } from "../engine/types";
import { t } from "../i18n";
import { drawEvent } from "./event";
import { commitsImplicitly, type Lane, type Row } from "./rows";

const MOST_RAILS = 4;

/** One element per frame, or `undefined` for a frame in which nothing happens. */
export function drawFrames(frames: Frame[], steps: Row[][]): (HTMLElement | undefined)[] {
  return steps.map((rows, index) => {
    const state = frames[index]?.state;
    if (!state || rows.length === 0) return undefined;
    return h(
      "li",
      { class: "frame" },
      h("span", { class: "frame-number", "aria-hidden": "true" }, index > 0 && String(index)),
      rows.map((row) => h("div", { class: "lane-row" }, drawRow(row, state))),
    );
  });
}

function drawRow(row: Row, state: Snapshot): HTMLElement[] {
  const { event } = row;
  const blockers = event.kind === "wait" ? (row.after[event.client]?.waitsFor ?? []) : [];
  return row.after.map((after, client) => {
    const before = row.before[client] ?? after;
    const own = client === event.client;
    const closes = before.depth > 0 && after.depth <= 0;
    const anew = own && commitsImplicitly(event) && after.depth > 0;
    const style = classes("lane", after.blocked && "waiting", own && "acting", closes && "closes", anew && "anew");
    const cell = h(
      "div",
      { class: style, "data-client": client },
      band(before, after, own ? event : undefined),
      lockLine(before, after),
      own ? drawEvent(row, state) : waitArrow(client, after, event.client, blockers),
    );
    cell.style.setProperty("--depth", String(Math.min(Math.max(before.depth, after.depth), MOST_RAILS)));
    return cell;
  });
}

/** How a line that may begin or end in this row is cut. */
function ends(before: boolean, after: boolean): string {
  return classes(!before && "opens", !after && "closes");
}

function band(before: Lane, after: Lane, event?: TraceEvent): Child {
  const depth = Math.min(Math.max(before.depth, after.depth), MOST_RAILS);
  if (depth === 0) return undefined;
  const failed = after.failed || (before.failed && after.depth < before.depth);
  const rails = Array.from({ length: depth }, (_, level) =>
    h("span", { class: classes("rail", ends(before.depth > level, after.depth > level)) }),
  );
  const implicit = event && commitsImplicitly(event);
  const style = classes(
    "band",
    ends(before.depth > 0, after.depth > 0),
    failed && "failed",
    (implicit || event?.kind === "commit") && "committed",
    implicit && after.depth > 0 && "opens",
  );
  return h("span", { class: style }, rails);
}

function lockLine(before: Lane, after: Lane): Child {
  if (!before.holdsLock && !after.holdsLock) return undefined;
  const style = classes("lock-line", ends(before.holdsLock, after.holdsLock));
  return h("span", { class: style }, !before.holdsLock && icon("lock"));
}

/** The part of the arrow from a waiting client to its blockers that crosses this lane. */
function waitArrow(client: number, lane: Lane, waiter: number, blockers: number[]): Child {
  const reaches = (blocker: number) => (blocker - client) * (client - waiter) >= 0;
  if (!blockers.some(reaches)) return undefined;
  const arrives = blockers.includes(client);
  return h(
    "span",
    { class: classes("wait-arrow", client < waiter ? "leftward" : "rightward", arrives && "arrives") },
    arrives && lane.holdsLock && h("span", { "aria-hidden": "true" }, t("timeline-holds")),
  );
}
