// Finds what a style sheet uses and the floor lacks.

import type { Identifier } from "@mdn/browser-compat-data";
import { type CssNode, parse, type WalkContext, walk } from "css-tree";
import { floorHas, MDN, partsOf } from "./floor";

/** A page loses only polish where these are ignored. */
const OPTIONAL = ["break-after", "field-sizing", "scrollbar-width", "text-size-adjust", "text-wrap"];

const { css } = MDN;

/** The data files functions under their types, at any depth. */
const FUNCTIONS = new Map<string, Identifier>();
const levels = [css.types];
for (const level of levels) {
  for (const [name, part] of partsOf(level)) {
    if (!FUNCTIONS.has(name)) FUNCTIONS.set(name, part);
    levels.push(part);
  }
}

/** The data has one entry for each of these families of units. */
const UNIT_FAMILIES: [RegExp, string][] = [
  [/^dv/, "viewport_percentage_units_dynamic"],
  [/^lv/, "viewport_percentage_units_large"],
  [/^sv/, "viewport_percentage_units_small"],
  [/^cq/, "container_query_length_units"],
];

/** The feature that a node uses. */
function featureOf(node: CssNode, { declaration, rule }: WalkContext): [string, Identifier | undefined] | undefined {
  const property = css.properties?.[declaration?.property ?? ""];
  switch (node.type) {
    case "Atrule":
      return rule ? ["nesting", css.selectors?.nesting] : [`@${node.name}`, css["at-rules"]?.[node.name]];
    case "Rule":
      return rule ? ["nesting", css.selectors?.nesting] : undefined;
    case "Feature":
      return [`(${node.name})`, css["at-rules"]?.[node.kind]?.[node.name]];
    case "PseudoClassSelector":
    case "PseudoElementSelector":
      return [`:${node.name}`, css.selectors?.[node.name]];
    case "Declaration":
      return [node.property, css.properties?.[node.property]];
    case "Identifier":
      return [`${declaration?.property}: ${node.name}`, property?.[node.name]];
    case "Operator":
      return node.value.trim() === "/" ? [`${declaration?.property}: /`, property?.alt_text] : undefined;
    case "Function":
      return [`${node.name}()`, property?.[node.name] ?? FUNCTIONS.get(node.name)];
    case "Dimension":
      return [
        node.unit,
        css.types?.length?.[UNIT_FAMILIES.find(([family]) => family.test(node.unit))?.[1] ?? node.unit],
      ];
    default:
      return undefined;
  }
}

/** As `line: feature`. What stands inside `@supports` is the author's to judge. */
export function beyondFloor(sheet: string): string[] {
  const found: string[] = [];
  walk(parse(sheet, { positions: true, parseCustomProperty: true }), function (node) {
    if (node.type === "Atrule" && node.name === "supports") return walk.skip;
    if (node.type === "Declaration" && OPTIONAL.includes(node.property)) return walk.skip;
    const line = node.loc?.start.line;
    if (node.type === "Raw") found.push(`${line}: cannot be parsed`);
    const [name = "", feature] = featureOf(node, this) ?? [];
    // A name with a vendor's prefix is meant for that vendor alone.
    if (feature?.__compat && !/^:?-(webkit|moz)-/.test(name) && !floorHas(feature)) found.push(`${line}: ${name}`);
    return undefined;
  });
  return found;
}
