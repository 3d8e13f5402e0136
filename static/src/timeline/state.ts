// Everything at one moment that is not the lanes: tables, locks and variables.

import { breakable, icon, rich } from "../controls";
import { type Child, classes, h } from "../dom";
import type { Snapshot } from "../engine/types";
import { say, t } from "../i18n";
import { badge, nameOf } from "./badge";
import { drawTables } from "./tables";

const MOST_LOCKS = 30;

/** Up to this many tables are all shown. */
const FEW_TABLES = 3;

export interface StateOptions {
  /** The tables to put first. Of many, the rest are folded. */
  relevant: string[];
  everyVersion?: boolean;
  unfolded?: boolean;
}

export function drawState(state: Snapshot, start: Snapshot, options: StateOptions): Child {
  const { relevant, everyVersion = false, unfolded } = options;
  const hasDraft = state.tables.some((table) =>
    table.rows.some((row) => row.versions.some((version) => version.uncommitted_by !== null)),
  );
  const key = hasDraft && !everyVersion && h("p", { class: "state-key" }, t("timeline-key-uncommitted"));
  const first = relevant.flatMap((name) => state.tables.filter((table) => table.name === name));
  const rest = state.tables.filter((table) => !first.includes(table));
  const tables = drawTables({ ...state, tables: [...first, ...rest] }, start, everyVersion);
  const folded = tables.length > FEW_TABLES ? tables.splice(first.length || FEW_TABLES) : [];
  const summary = h("summary", {}, t("timeline-other-tables", { count: folded.length }));
  const others = folded.length > 0 && h("details", { class: "other-tables", open: unfolded }, summary, folded);
  return [
    tables.length > 0 && panel(t("timeline-data"), tables, key, others),
    state.locks.length > 0 && panel(t("timeline-locks"), drawLocks(state)),
    state.clients.some((view) => view.variables.length) && panel(t("timeline-variables"), drawVariables(state)),
  ];
}

function panel(title: string, ...content: Child[]): HTMLElement {
  return h("div", { class: "state-panel" }, h("p", { class: "eyebrow" }, title), content);
}

function drawLocks(state: Snapshot): HTMLElement {
  const shown = [...state.locks].sort((a, b) => Number(a.granted) - Number(b.granted)).slice(0, MOST_LOCKS);
  shown.sort((a, b) => a.client - b.client);
  const items = shown.map((lock) =>
    h(
      "li",
      { class: classes(!lock.granted && "awaited"), "data-client": lock.client },
      badge(lock.client, nameOf(state, lock.client)),
      icon(lock.granted ? "lock" : "clock"),
      h(
        "span",
        {},
        rich(say(lock.target)).map(breakable),
        " ",
        h(
          "span",
          { class: "lock-mode" },
          t(lock.exclusive ? "timeline-exclusive" : "timeline-shared"),
          !lock.granted && `, ${t("timeline-awaited")}`,
        ),
      ),
    ),
  );
  const more = state.locks.length - shown.length;
  return h("ul", { class: "locks" }, items, more > 0 && h("li", {}, t("timeline-more-locks", { count: more })));
}

function drawVariables(state: Snapshot): Child {
  return state.clients.map(
    (view, client) =>
      view.variables.length > 0 &&
      h(
        "div",
        { class: "variables" },
        badge(client, view.name),
        h("dl", {}, ...view.variables.map(([name, value]) => h("div", {}, h("dt", {}, name), h("dd", {}, value)))),
      ),
  );
}
