// Which tables a run is about. A base may hold many that it never touches.

import type { Frame, TableView } from "../engine/types";

/** The names of the tables that these frames write to, and then of those that their events mention. */
export function relevantTables(frames: Frame[]): string[] {
  const content = ({ rows }: TableView): string =>
    JSON.stringify(rows.map(({ versions }) => versions.map((version) => version.values)));
  const initial = new Map(frames[0]?.state.tables.map((table) => [table.name, content(table)]));
  const written = new Set<string>();
  for (const table of frames.flatMap(({ state }) => state.tables)) {
    if (!written.has(table.name) && content(table) !== initial.get(table.name)) written.add(table.name);
  }
  const told = JSON.stringify(frames.flatMap(({ events }) => events.map(({ sql, message }) => [sql, message.args])));
  const names = [...new Set([...initial.keys(), ...written])];
  return [
    ...names.filter((name) => written.has(name)),
    ...names.filter((name) => !written.has(name) && told.includes(name)),
  ];
}
