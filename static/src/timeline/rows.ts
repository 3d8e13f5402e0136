// Lays a trace out in rows: one per event, with every client's lane as it is just before and after it.

import type { ClientView, Frame, Snapshot, TraceEvent } from "../engine/types";

export interface Lane {
  depth: number;
  failed: boolean;
  holdsLock: boolean;
  waitsFor: number[];
  /** It waits in the middle of a step, and not merely for its turn to start. */
  blocked: boolean;
}

export interface Row {
  event: TraceEvent;
  /** The student or the grader made this step fail. */
  injected: boolean;
  /** The same client's previous event, and its latest error. */
  earlier: TraceEvent | undefined;
  lastError: TraceEvent | undefined;
  before: Lane[];
  after: Lane[];
}

const IDLE: Lane = { depth: 0, failed: false, holdsLock: false, waitsFor: [], blocked: false };

/** Each frame's rows. */
export function layOut(frames: Frame[]): Row[][] {
  const [latest, errors] = [new Map<number, TraceEvent>(), new Map<number, TraceEvent>()];
  const withBlocked = (lane: Lane, client: number): Lane => ({ ...lane, blocked: latest.get(client)?.kind === "wait" });
  return frames.map((frame, index) => {
    const previous = frames[index - 1];
    const last = lanesOf(frame.state);
    let lanes = (previous ? lanesOf(previous.state) : last.map(() => IDLE)).map(withBlocked);
    const events = eventsOf(frame, previous?.state.clients ?? []);
    const injected = frame.move?.fail && events.find((e) => e.kind === "error" && e.client === frame.move?.client);
    return events.map((event, at) => {
      const before = lanes;
      const rest = events.slice(at + 1);
      const [earlier, lastError] = [latest.get(event.client), errors.get(event.client)];
      latest.set(event.client, event);
      if (event.kind === "error" && !isPassedOn(event)) errors.set(event.client, event);
      // A snapshot is exact, but comes only at the frame's end. Until then the events' kinds tell.
      lanes = before.map((lane, client) => {
        const settled = last[client] ?? lane;
        const own = rest.filter((later) => later.client === client);
        if (client === event.client) return own.length ? apply(lane, event, own, settled) : settled;
        return rest.length ? lane : settled;
      });
      lanes = lanes.map(withBlocked);
      return { event, injected: event === injected, earlier, lastError, before, after: lanes };
    });
  });
}

/** The event only hands on an error that an earlier one told of. */
export function isPassedOn({ kind, message }: TraceEvent): boolean {
  return kind === "end" || message.key === "vm-event-raised-again";
}

/** The server committed the open transaction before it ran this statement. */
export function commitsImplicitly({ message }: TraceEvent): boolean {
  return message.key === "sql-after-implicit-commit";
}

/** A step that reports nothing still gets a row, in the words that announced it. */
function eventsOf({ move, events }: Frame, earlier: ClientView[]): TraceEvent[] {
  const step = move && earlier[move.client]?.next;
  if (events.length || !step) return events;
  return [
    { client: move.client, kind: "read", message: step.message, place: step.stack[0] ?? null, sql: null, rows: null },
  ];
}

function lanesOf({ clients, locks }: Snapshot): Lane[] {
  return clients.map((view, client) => ({
    depth: Math.max(view.depth, 0),
    failed: view.failed,
    holdsLock: locks.some((lock) => lock.client === client && lock.granted),
    waitsFor: view.waits_for,
    blocked: false,
  }));
}

function apply(lane: Lane, event: TraceEvent, later: TraceEvent[], settled: Lane): Lane {
  const running = { ...lane, waitsFor: [] };
  if (commitsImplicitly(event)) return { ...IDLE, depth: event.kind === "begin" ? 1 : 0 };
  switch (event.kind) {
    case "begin":
      return { ...running, depth: lane.depth + 1 };
    case "commit":
    case "rollback": {
      const reopens = later.some((each) => each.kind === "begin");
      const depth = Math.max(lane.depth - 1, reopens ? 0 : settled.depth);
      return depth === 0 ? IDLE : { ...running, depth, failed: settled.failed };
    }
    case "savepoint": {
      const movesAgain = later.some((each) => ["begin", "commit", "rollback", "savepoint"].includes(each.kind));
      return movesAgain ? running : { ...running, depth: settled.depth, failed: lane.failed && settled.failed };
    }
    case "error":
      return { ...running, failed: lane.failed || settled.failed };
    case "lock":
    case "write":
      return { ...running, holdsLock: lane.holdsLock || settled.holdsLock };
    case "wait":
      return { ...lane, waitsFor: settled.waitsFor };
    default:
      return running;
  }
}
