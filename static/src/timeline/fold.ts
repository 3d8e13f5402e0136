// A loop can report more events than a page can draw, or anyone would read.

import type { Row } from "./rows";

const MOST_ROWS = 2_000;
/** Counted in the events' JSON, so that long texts leave room for fewer rows. */
const MOST_CHARACTERS = 500_000;

/** Each frame's rows. If they are too many, the longest steps keep their two ends, and say how much is left out. */
export function foldLongSteps(steps: Row[][]): Row[][] {
  const events = steps.flat().map(({ event }) => event);
  const room = Math.min(MOST_ROWS, (events.length * MOST_CHARACTERS) / JSON.stringify(events).length);
  const share = fairShare(
    steps.map((rows) => rows.length),
    room,
  );
  const end = Math.max(Math.floor((share - 1) / 2), 1);
  return steps.map((rows) => {
    const hidden = rows.length > Math.max(share, 2 * end + 1) ? rows.slice(end, -end) : [];
    const [first, last] = [hidden[0], hidden.at(-1)];
    if (!first || !last) return rows;
    const message = { key: "timeline-more-events", args: { count: hidden.length } };
    const event = { client: first.event.client, kind: "log", message, place: null, sql: null, rows: null } as const;
    return [...rows.slice(0, end), { ...first, event, injected: false, after: last.after }, ...rows.slice(-end)];
  });
}

/** The most rows that one step may keep, once the shorter steps have had all of theirs. */
function fairShare(lengths: number[], room: number): number {
  let left = room;
  for (const [index, length] of lengths.sort((a, b) => a - b).entries()) {
    const share = Math.floor(left / (lengths.length - index));
    if (length > share) return share;
    left -= length;
  }
  return room;
}
