import { h } from "../dom";
import type { Snapshot } from "../engine/types";

/** A client's letter in its colour. */
export function badge(client: number, name: string): HTMLElement {
  return h("span", { class: "client-badge", "data-client": client }, name);
}

export function nameOf(state: Snapshot, client: number): string {
  return state.clients[client]?.name ?? "?";
}

export function namesOf(state: Snapshot, clients: number[]): string {
  return clients.map((client) => nameOf(state, client)).join(", ");
}
