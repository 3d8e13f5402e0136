// The same catalogue that the server reads, in the page's language.

import { FluentBundle, FluentResource } from "@fluent/bundle";
import type { Lang, Message } from "./engine/types";

export type { Message };

export const lang: Lang = document.documentElement.lang === "en" ? "en" : "ru";

const bundle = new FluentBundle(lang, { useIsolating: false });

export async function loadCatalogue(): Promise<void> {
  const response = await fetch(document.querySelector("script[data-messages]")?.getAttribute("data-messages") ?? "");
  if (!response.ok) throw new Error(`the catalogue answered ${response.status}`);
  bundle.addResource(new FluentResource(await response.text()));
}

/** The wording of a message. An unknown key is returned as it is. */
export function t(key: string, args: Message["args"] = {}): string {
  const pattern = bundle.getMessage(key)?.value;
  if (!pattern) return key;
  const worded = Object.entries(args).map(([name, value]) => [name, typeof value === "object" ? say(value) : value]);
  return bundle.formatPattern(pattern, Object.fromEntries(worded), []);
}

/** The wording of the engine's message, or an author's own words. */
export function say(text: Message | string): string {
  return typeof text === "string" ? text : t(text.key, text.args);
}
