// Which lines of the code a moment of a run is at.

import type { Frame, Place, Trace } from "../engine/types";

export interface LineMark extends Place {
  client: number;
  /** `done` and `failed`: the step just taken. `next`: the one that the client is paused before. */
  kind: "done" | "failed" | "next";
  name: string;
}

/** The marks of one frame, the step just taken first. A call into a source that is not shown marks its caller. */
export function marksAt({ frames }: Trace, position: number, isShown: (source: string) => boolean): LineMark[] {
  const frame = frames[position];
  if (!frame) return [];
  const mark = (from: Frame | undefined, client: number, kind: LineMark["kind"]): LineMark[] => {
    const view = from?.state.clients[client];
    const place = view?.next?.stack.find((each) => isShown(each.source));
    return view && place ? [{ ...place, client, kind, name: view.name }] : [];
  };
  const mover = frame.move?.client;
  const failed = frame.events.find((event) => event.client === mover && event.kind !== "begin")?.kind === "error";
  return [
    ...(mover === undefined ? [] : mark(frames[position - 1], mover, failed ? "failed" : "done")),
    ...frame.state.clients.flatMap((_, client) => mark(frame, client, "next")),
  ];
}

/** What the style sheet draws one line's marks from. */
export function markAttributes(marks: LineMark[]): Record<string, string> {
  const taken = marks.find((mark) => mark.kind !== "next");
  const paused = marks.filter((mark) => mark.kind === "next");
  return {
    ...(taken && { "data-taken": taken.kind, "data-client": String(taken.client) }),
    ...(paused[0] && {
      "data-next": paused.map((mark) => mark.name).join(""),
      "data-next-client": paused.length > 1 ? "several" : String(paused[0].client),
    }),
  };
}
