// What has been typed in the lab: each console's statements, and the order in which they were sent.

import type { Move, Setup, Trace } from "../engine/types";

export interface Session {
  setup: Setup;
  /** In the order of typing. The engine puts off those of a client that waits. */
  moves: Move[];
}

function withCode({ setup }: Session, client: number, change: (code: string) => string): Setup {
  const clients = setup.clients.map((each, at) => (at === client ? { ...each, code: change(each.code) } : each));
  return { ...setup, clients };
}

export function typeInto(session: Session, client: number, sql: string): Session {
  // A semicolon on the line of a comment would be part of the comment.
  const ending = /--|#/.test(sql.split("\n").at(-1) ?? "") ? "\n;" : sql.endsWith(";") ? "" : ";";
  return { ...session, setup: withCode(session, client, (code) => `${code}${sql}${ending}\n`) };
}

/** Adds the moves that the engine made beyond the session's own, to run what was typed. */
export function withPlayed(session: Session, { frames }: Trace): Session {
  const unplayed = [...session.moves];
  const extra = frames.flatMap(({ move }) => {
    const at = unplayed.findIndex((own) => own.client === move?.client);
    if (at >= 0) unplayed.splice(at, 1);
    return move && at < 0 ? [move] : [];
  });
  return { ...session, moves: [...session.moves, ...extra] };
}

/** The session before its last statement. Only one with a line per move can tell. */
export function withoutLast(session: Session): Session | undefined {
  const last = session.moves.at(-1);
  const lines = session.setup.clients[last?.client ?? -1]?.code.trimEnd().split("\n");
  if (!last || lines?.length !== session.moves.filter((move) => move.client === last.client).length) return undefined;
  const setup = withCode(session, last.client, (code) => code.replace(/.*\n?$/, ""));
  return { setup, moves: session.moves.slice(0, -1) };
}

export function cleared({ setup }: Session): Session {
  return { setup: { ...setup, clients: setup.clients.map((client) => ({ ...client, code: "" })) }, moves: [] };
}
