// The whole run in miniature, under the slider: time goes right, and each client has a track.

import { classes, h } from "../dom";
import { commitsImplicitly, type Row } from "./rows";

/** Beyond this many events, their dots would merge into a line. */
const MOST_DOTS = 80;

interface Stretch {
  /** What the style sheet draws. Empty while the client is idle. */
  look: string;
  from: number;
  to: number;
}

/** `steps` holds each frame's rows. The first frame is the start, and takes no time. */
export function drawOverview(steps: Row[][], clients: number): HTMLElement[] {
  const last = Math.max(steps.length - 1, 1);
  const timed = steps.slice(1).flatMap((rows, step) => {
    const at = (index: number): number => (step + index / rows.length) / last;
    return rows.map((row, index) => ({ row, from: at(index), to: at(index + 1) }));
  });
  return Array.from({ length: clients }, (_, client) => {
    const stretches: Stretch[] = [];
    const dots: Stretch[] = [];
    for (const { row, from, to } of timed) {
      const [look, previous] = [lookOf(row, client), stretches.at(-1)];
      if (previous?.look === look && continues(row, client)) previous.to = to;
      else stretches.push({ look, from, to });
      const { kind, client: actor } = row.event;
      if (actor !== client || kind === "end" || (timed.length > MOST_DOTS && kind !== "error")) continue;
      dots.push({ look: classes("dot", kind === "error" && "failed"), from, to });
    }
    const marks = [...stretches, ...dots].filter(({ look }) => look).map(place);
    return h("div", { class: "overview-track", "data-client": client }, marks);
  });
}

function continues({ before, event }: Row, client: number): boolean {
  const was = before[client];
  return Boolean(was?.depth || was?.blocked) && !(event.client === client && commitsImplicitly(event));
}

function lookOf({ before, after }: Row, client: number): string {
  const [was, now] = [before[client], after[client]];
  if (now?.blocked) return "stretch waiting";
  if (!was?.depth && !now?.depth) return "";
  return classes("stretch", (now?.depth ? now.failed : was?.failed) && "failed");
}

function place({ look, from, to }: Stretch): HTMLElement {
  const element = h("span", { class: look });
  element.style.left = `${from * 100}%`;
  element.style.width = `${(to - from) * 100}%`;
  return element;
}
