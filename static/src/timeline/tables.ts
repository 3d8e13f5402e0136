// The tables at one moment: what is committed, what a client has written but not committed, and the
// older versions that someone still reads.

import { breakable, scroller } from "../controls";
import { type Child, classes, h } from "../dom";
import type { Snapshot, VersionView } from "../engine/types";
import { t } from "../i18n";
import { badge, nameOf } from "./badge";

const MOST_ROWS = 50;

/** With `everyVersion`, or once someone reads an old version, each version has its own line and its readers. */
export function drawTables(state: Snapshot, start: Snapshot, everyVersion: boolean): HTMLElement[] {
  return state.tables.map((table) => {
    const rows = table.rows.slice(0, MOST_ROWS).map((row) => row.versions);
    const detailed = everyVersion || rows.some((versions) => committed(versions).length > 1);
    const initial = start.tables.find((each) => each.name === table.name);
    const origins = originsOf(rows.map(storedValues), initial?.rows.map((row) => storedValues(row.versions)) ?? []);
    const width = table.columns.length + Number(detailed);
    const remark = (text: string) => h("tbody", {}, h("tr", {}, h("td", { colspan: width, class: "muted" }, text)));
    const head = [...table.columns, ...(detailed ? [t("timeline-seen-by")] : [])];
    const body = rows.map((versions, index) =>
      h("tbody", {}, detailed ? versionLines(state, versions) : mergedLine(state, versions, origins[index])),
    );
    return scroller(
      "data-table",
      table.name,
      h(
        "table",
        {},
        h("caption", {}, breakable(table.name)),
        h("thead", {}, h("tr", {}, ...head.map((column) => h("th", { scope: "col" }, column)))),
        body,
        rows.length === 0 && remark(t("timeline-no-rows")),
        table.rows.length > MOST_ROWS && remark(t("timeline-more-rows", { count: table.rows.length - MOST_ROWS })),
      ),
    );
  });
}

function committed(versions: VersionView[]): VersionView[] {
  return versions.filter((version) => version.uncommitted_by === null);
}

type Values = string[] | undefined;

function storedValues(versions: VersionView[]): Values {
  return committed(versions).at(-1)?.values ?? undefined;
}

/**
 * What each row held at the start, or nothing for a new one. Rows have no identity here, so equal rows are
 * paired first, and then those that begin alike and differ in the fewest columns.
 */
function originsOf(rows: Values[], initial: Values[]): Values[] {
  const unpaired = initial.filter((values) => values !== undefined);
  const origins: Values[] = [];
  const width = unpaired[0]?.length ?? 0;
  for (let allowed = 0; allowed <= Math.max(width - 1, 1); allowed++) {
    for (const [index, values] of rows.entries()) {
      if (!values || origins[index]) continue;
      const at = unpaired.findIndex(
        (old) =>
          (width === 1 || old[0] === values[0]) &&
          values.filter((value, column) => value !== old[column]).length <= allowed,
      );
      if (at >= 0) [origins[index]] = unpaired.splice(at, 1);
    }
  }
  return origins;
}

function hidden(text: string): HTMLElement {
  return h("span", { class: "visually-hidden" }, ` ${text} `);
}

/** One line: the committed values, each followed by the uncommitted one that would replace it. */
function mergedLine(state: Snapshot, versions: VersionView[], original: Values): Child {
  const stored = storedValues(versions);
  const draft = versions.filter((version) => version.uncommitted_by !== null).at(-1);
  const values = stored ?? draft?.values;
  if (!values) return undefined;
  const writer = draft?.uncommitted_by ?? undefined;
  const name = writer === undefined ? "" : nameOf(state, writer);
  const author = writer === undefined ? undefined : () => badge(writer, name);
  const whole = draft && (!stored ? "inserted" : !draft.values && "deleted");
  const isNew = stored && !original;

  const cells = values.map((value, column) => {
    const [next, was] = [draft?.values?.[column] ?? value, original?.[column] ?? value];
    return h(
      "td",
      {},
      whole && column === 0 && [author?.(), hidden(t(whole === "inserted" ? "timeline-inserted" : "timeline-deleted"))],
      isNew && column === 0 && hidden(`${t("timeline-new-row")}:`),
      h("span", { class: classes("value", was !== value && "changed") }, value),
      next !== value && h("span", { class: "draft" }, hidden(t("timeline-uncommitted")), author?.(), next),
      next === value && was !== value && h("span", { class: "was" }, " ", t("timeline-was", { value: was || "—" })),
    );
  });
  return h("tr", { class: classes(whole, isNew && "new"), "data-client": writer }, cells);
}

function versionLines(state: Snapshot, versions: VersionView[]): Child {
  const current = committed(versions).at(-1);
  return versions.map((version, index) => {
    const writer = version.uncommitted_by;
    const values = version.values ?? versions[index - 1]?.values;
    if (!values) return undefined;
    const notes = [
      !version.values && t("timeline-deleted-version"),
      writer !== null && t("timeline-uncommitted-by", { client: nameOf(state, writer) }),
      writer === null && version !== current && t("timeline-old-version"),
    ].filter(Boolean);
    const style = classes(writer !== null ? "inserted" : version !== current && "old", !version.values && "deleted");
    return h(
      "tr",
      { class: style, "data-client": writer },
      values.map((value) => h("td", {}, h("span", { class: "value" }, value))),
      h(
        "td",
        { class: "readers" },
        version.seen_by.map((client) => badge(client, nameOf(state, client))),
        notes.length > 0 && h("span", { class: "was" }, " ", notes.join(", ")),
      ),
    );
  });
}
