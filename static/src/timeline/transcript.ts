// The text form of a run: everything that the picture shows, in sentences.

import { h } from "../dom";
import type { Frame, Snapshot } from "../engine/types";
import { say, t } from "../i18n";
import { nameOf, namesOf } from "./badge";
import { wording } from "./event";
import type { Row } from "./rows";

/** Each frame's sentences. */
export function transcribe(frames: Frame[], steps: Row[][]): string[][] {
  return steps.map((rows, index) => {
    const state = frames[index]?.state;
    return state ? rows.map((row) => sentence(row, state)) : [];
  });
}

function sentence({ event, injected, before, after }: Row, state: Snapshot): string {
  const [was, now] = [before[event.client], after[event.client]];
  const words = h("p", {}, wording(event, say(event.message))).textContent;
  const notes = [
    injected && t("timeline-injected"),
    event.place && t("timeline-place", { ...event.place }),
    now && now.depth !== was?.depth && (now.depth ? t("timeline-depth", { depth: now.depth }) : t("timeline-idle")),
    now?.failed && !was?.failed && t("timeline-failed"),
    now?.waitsFor.length && t("timeline-waits", { clients: namesOf(state, now.waitsFor) }),
  ].filter(Boolean);
  const parts = new Set([event.sql, words, event.rows?.rows.map((row) => `(${row.join(", ")})`).join(" ")]);
  const story = [...parts].filter(Boolean).join(" → ");
  return `${nameOf(state, event.client)}: ${story}${notes.length ? ` [${notes.join("; ")}]` : ""}`;
}
