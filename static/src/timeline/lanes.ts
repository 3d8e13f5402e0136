// The picture of a run. Time goes down; each client has a lane. A transaction is a band with a rail per
// level, a held lock is a line on the band's right, and a wait is a dotted line with an arrow to its cause.

import { type Icon, icon, rich } from "../controls";
import { type Child, classes, h } from "../dom";
import type { EventKind, Frame, Rows, Snapshot, TraceEvent } from "../engine/types";
import { say, t } from "../i18n";
import { nameOf } from "./badge";
import { type Lane, layOut, type Row } from "./rows";

const MOST_RAILS = 4;
const MOST_RESULT_ROWS = 8;

const EVENT_ICONS: Record<EventKind, Icon> = {
  begin: "begin",
  commit: "tick",
  rollback: "rollback",
  savepoint: "flag",
  read: "eye",
  write: "pen",
  lock: "lock",
  wait: "clock",
  error: "alert",
  external: "outside",
  output: "speech",
  log: "lines",
  end: "stop",
};

/** One element per frame, or `undefined` for a frame in which nothing happens. */
export function drawFrames(frames: Frame[]): (HTMLElement | undefined)[] {
  return layOut(frames).map((rows, index) => {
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
    const cell = h(
      "div",
      {
        class: classes(
          "lane",
          after.waitsFor.length > 0 && (after.depth > 0 || after.holdsLock || own || before.depth > 0) && "waiting",
          blockers.includes(client) && "blocking",
        ),
        "data-client": client,
      },
      band(before, after, own ? event : undefined),
      lockLine(before, after),
      own ? drawEvent(row, state) : waitArrow(client, event.client, blockers),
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
  const style = classes("band", ends(before.depth > 0, after.depth > 0), failed && "failed");
  return h("span", { class: style, "data-ending": after.depth === 0 && event?.kind }, rails);
}

function lockLine(before: Lane, after: Lane): Child {
  if (!before.holdsLock && !after.holdsLock) return undefined;
  const style = classes("lock-line", ends(before.holdsLock, after.holdsLock));
  return h("span", { class: style }, !before.holdsLock && icon("lock"));
}

/** The part of the arrow from a waiting client to its blockers that crosses this lane. */
function waitArrow(client: number, waiter: number, blockers: number[]): Child {
  const reaches = (blocker: number) => (blocker - client) * (client - waiter) >= 0;
  if (!blockers.some(reaches)) return undefined;
  const arrives = blockers.includes(client);
  return h("span", { class: classes("wait-arrow", client < waiter ? "leftward" : "rightward", arrives && "arrives") });
}

function drawEvent({ event, injected, before, after }: Row, state: Snapshot): HTMLElement {
  const words = say(event.message);
  const depth = after[event.client]?.depth ?? 0;
  const nested = depth > 1 && depth > (before[event.client]?.depth ?? 0);
  const doomed = after[event.client]?.failed && !before[event.client]?.failed;
  return h(
    "div",
    { class: "event", "data-kind": event.kind },
    h("span", { class: "event-icon" }, icon(injected ? "bolt" : EVENT_ICONS[event.kind])),
    h(
      "div",
      { class: "event-body" },
      h("span", { class: "visually-hidden" }, `${nameOf(state, event.client)}: `),
      event.sql && h("code", { class: "event-sql" }, event.sql),
      words !== event.sql && h("span", { class: "event-words" }, rich(words)),
      nested && h("span", { class: "event-note" }, t("timeline-depth", { depth })),
      doomed && h("span", { class: "event-note bad" }, t("timeline-failed")),
      event.rows && resultTable(event.rows),
    ),
  );
}

export function resultTable({ columns, rows }: Rows): Child {
  if (rows.length === 0) return undefined;
  const line = (tag: "th" | "td", cells: string[]) => h("tr", {}, ...cells.map((cell) => h(tag, {}, cell)));
  const more = rows.length - MOST_RESULT_ROWS;
  return [
    h(
      "table",
      { class: "result" },
      h("thead", {}, line("th", columns)),
      h("tbody", {}, ...rows.slice(0, MOST_RESULT_ROWS).map((row) => line("td", row))),
    ),
    more > 0 && h("span", { class: "event-note" }, t("timeline-more-rows", { count: more })),
  ];
}
