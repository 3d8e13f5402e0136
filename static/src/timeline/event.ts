// One event in a lane, in as few lines as will tell it.

import { breakable, type Icon, icon, rich } from "../controls";
import { type Child, classes, h } from "../dom";
import type { EventKind, Rows, Snapshot, TraceEvent } from "../engine/types";
import { say, t } from "../i18n";
import { nameOf } from "./badge";
import { isPassedOn, type Row } from "./rows";

const MOST_RESULT_ROWS = 8;
/** A wider table does not fit a lane. */
const MOST_RESULT_COLUMNS = 3;

const ICONS: Record<EventKind, Icon> = {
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

export function drawEvent(row: Row, state: Snapshot): HTMLElement {
  const { event, earlier, injected, before, after } = row;
  const [was, now] = [before[event.client], after[event.client]];
  const words = briefWords(row);
  const depth = now?.depth ?? 0;
  // A statement that waited is reported twice: when it is sent, and when it is answered.
  const sql = was?.blocked && earlier?.sql === event.sql ? null : event.sql;
  const nested = !event.sql && depth > 1 && depth > (was?.depth ?? 0);
  const lasting = event.kind === "commit" && depth === 0 && !was?.failed;
  return h(
    "div",
    { class: classes("event", lasting && "lasting"), "data-kind": event.kind },
    h("span", { class: "event-icon" }, icon(injected ? "bolt" : ICONS[event.kind])),
    h(
      "div",
      { class: "event-body" },
      h("span", { class: "visually-hidden" }, `${nameOf(state, event.client)}: `),
      sql && h("code", { class: "event-sql", title: sql }, sql),
      words !== sql && h("span", { class: "event-words" }, wording(event, words)),
      nested && h("span", { class: "event-note" }, t("timeline-depth", { depth })),
      now?.failed && !was?.failed && h("span", { class: "event-note bad" }, t("timeline-failed")),
      event.rows && briefResult(event.rows, words),
    ),
  );
}

/** What a program printed or logged is shown exactly as it is. */
export function wording({ kind }: TraceEvent, words: string): Child {
  return kind === "output" || kind === "log" ? words : rich(words).map(breakable);
}

/** An error's text is told once, and not again where it is passed on or ends the client. */
function briefWords({ event, lastError }: Row): string {
  const words = say(event.message);
  const text = event.message.args?.text;
  if (text === undefined || typeof text === "number" || !lastError || !isPassedOn(event)) return words;
  const [own, told] = [say(text), say(lastError.message)];
  // The platform puts the name of the method that failed before the text.
  return told.includes(own.split(": ").at(-1) ?? own) ? words.replace(`: ${own}`, "") : words;
}

function briefResult(result: Rows, words: string): Child {
  const { columns, rows } = result;
  if (rows.length === 1 && columns.length === 1 && words.endsWith(`: ${rows[0]?.[0]}`)) return undefined;
  if (rows.length > 1 && columns.length <= MOST_RESULT_COLUMNS) return resultTable(result);
  const isNamed = (value: string): boolean => columns.length > 1 && words.split(/[«»“”]/).includes(value);
  const field = (value: string, column: number): Child =>
    value && !isNamed(value) && h("span", {}, h("span", { class: "muted" }, columns[column]), " ", value, " ");
  return [
    rows.slice(0, MOST_RESULT_ROWS).map((values) => h("span", { class: "event-row" }, values.map(field))),
    moreRows(rows),
  ];
}

function moreRows(rows: Rows["rows"]): Child {
  const count = rows.length - MOST_RESULT_ROWS;
  return count > 0 && h("span", { class: "event-note" }, t("timeline-more-rows", { count }));
}

export function resultTable({ columns, rows }: Rows): Child {
  if (rows.length === 0) return undefined;
  const line = (tag: "th" | "td", cells: string[]) => h("tr", {}, ...cells.map((cell) => h(tag, {}, cell)));
  return [
    h(
      "table",
      { class: "result" },
      h("thead", {}, line("th", columns)),
      h("tbody", {}, ...rows.slice(0, MOST_RESULT_ROWS).map((row) => line("td", row))),
    ),
    moreRows(rows),
  ];
}
