// A link that holds a whole state: `#v1.` and then base64url of the deflated JSON `{setup, moves, shown}`.
// It is self-contained, so it outlives any change to the course. Links in the wild rely on this format.

import { button, icon, notice } from "../controls";
import { announce, fill, h } from "../dom";
import type { Client, Move, Setup, Source } from "../engine/types";
import { t } from "../i18n";
import { MOST_CLIENTS } from "./settings";

export interface Shared {
  setup: Setup;
  moves: Move[];
  shown: string[];
}

const PREFIX = "#v1.";
const MOST_BYTES = 1024 * 1024;

export async function encode({ setup, moves, shown }: Shared): Promise<string> {
  const json = new Blob([JSON.stringify({ setup, moves, shown })]);
  const packed = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  return PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** `undefined` when the address holds no state, and `"damaged"` when it cannot be read. */
async function decode(hash: string): Promise<Shared | "damaged" | undefined> {
  if (!/^#v\d+\./.test(hash)) return undefined;
  try {
    const base64 = hash.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/");
    const packed = new Blob([Uint8Array.from(atob(base64), (char) => char.charCodeAt(0))]);
    const stream = packed.stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(limit(MOST_BYTES));
    const state: Shared = await new Response(stream).json();
    return hash.startsWith(PREFIX) && isSound(state) ? state : "damaged";
  } catch {
    return "damaged";
  }
}

function limit(bytes: number): TransformStream<Uint8Array, Uint8Array> {
  let left = bytes;
  return new TransformStream({
    transform(chunk, output) {
      left -= chunk.length;
      if (left < 0) output.error(new RangeError("the link holds too much"));
      else output.enqueue(chunk);
    },
  });
}

/** Checks what the page itself reads; the engine checks the rest. Throws on a missing part. */
function isSound({ setup, moves, shown }: Shared): boolean {
  const isText = (value: unknown): boolean => typeof value === "string";
  return (
    ["bsl", "php", "sql"].includes(setup.language) &&
    Object.keys(setup.base).every(isText) &&
    setup.clients.length > 0 &&
    setup.clients.length <= MOST_CLIENTS &&
    setup.clients.every((client: Client) => isText(client.name) && isText(client.code)) &&
    setup.sources.every((source: Source) => isText(source.name) && isText(source.text) && isText(source.owner ?? "")) &&
    moves.every((move) => move.client in setup.clients && Number.isInteger(move.client)) &&
    shown.every(isText)
  );
}

/** Keeps the state in the address, so that a reload loses nothing. */
export async function remember(state: Shared): Promise<void> {
  history.replaceState(null, "", location.pathname + (await encode(state)));
}

/** A button that copies the link. Over plain HTTP there is no clipboard, so the link is also shown. */
export function shareControl(state: () => Shared): { button: HTMLElement; output: HTMLElement } {
  const output = h("div", { class: "share" });
  async function share(): Promise<void> {
    await remember(state());
    const field = h("input", { readonly: true, value: location.href, "aria-label": t("playground-link") });
    const copied = await navigator.clipboard?.writeText(location.href).then(
      () => true,
      () => false,
    );
    const message = t(copied ? "playground-link-copied" : "playground-link-copy");
    fill(output, field, h("p", { class: "help" }, message));
    field.select();
    announce(message);
  }
  return { button: button("quiet", share, icon("link"), t("playground-share")), output };
}

/** Opens the state in the address, now and whenever another link is pasted over it. */
export async function followAddress(open: (state: Shared | undefined) => Promise<void>, problem: HTMLElement) {
  async function follow(first: boolean): Promise<void> {
    const state = await decode(location.hash);
    fill(problem, state === "damaged" && notice("warn", t("playground-link-damaged")));
    const sound = state === "damaged" ? undefined : state;
    if (sound || first) await open(sound);
  }
  addEventListener("hashchange", () => follow(false));
  await follow(true);
}
