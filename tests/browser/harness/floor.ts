// What the oldest supported browsers have, by MDN's compatibility data.

import { createRequire } from "node:module";
import type { CompatData, Identifier } from "@mdn/browser-compat-data";
import type { BrowserContext } from "@playwright/test";
import { FLOOR } from "../../../static/floor.mjs";

export const MDN: CompatData = createRequire(import.meta.url)("@mdn/browser-compat-data");

/** Whether every browser of the floor has a feature. */
export function floorHas(feature: Identifier): boolean {
  const version = (text: string | false): number => (text ? Number.parseFloat(text.replace("≤", "")) : Number.NaN);
  return Object.entries(FLOOR).every(([browser, floor]) =>
    [feature.__compat?.support[browser as keyof typeof FLOOR] ?? []].flat().some((support) => {
      const isPlain = !support.flags && !support.alternative_name && !support.prefix;
      return (
        isPlain && version(support.version_added) <= floor && !(version(support.version_removed ?? false) <= floor)
      );
    }),
  );
}

export function partsOf(feature: Identifier | undefined): [name: string, part: Identifier][] {
  return Object.entries(feature ?? {}).filter((entry): entry is [string, Identifier] => entry[0] !== "__compat");
}

/** Global objects, each with its members that the floor lacks, and whether it lacks the object itself. */
const NEWER = [...partsOf(MDN.api), ...partsOf(MDN.javascript.builtins)]
  .map(([name, feature]) => ({
    name,
    whole: Boolean(feature.__compat) && !floorHas(feature),
    members: partsOf(feature).flatMap(([member, part]) => (floorHas(part) ? [] : member.replace(/_static$/, ""))),
  }))
  .filter(({ whole, members }) => whole || members.length > 0);

/**
 * Takes from every page the objects and methods that the floor lacks. Whatever calls one then fails its own test,
 * be it txlab's code or a library's.
 */
export async function lowerToFloor(context: BrowserContext): Promise<void> {
  await context.addInitScript((newer) => {
    for (const { name, whole, members } of newer) {
      const owner = name === "Window" ? window : !whole && Reflect.get(window, name);
      for (const holder of [owner, owner?.prototype].filter((each) => Object(each) === each)) {
        for (const member of members) Reflect.deleteProperty(holder, member);
      }
      if (whole) Reflect.deleteProperty(window, name);
    }
  }, NEWER);
}
