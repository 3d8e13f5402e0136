// The styles and scripts ask no more than the oldest supported browsers have.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test as pure } from "@playwright/test";
import { ROOT, test } from "./harness";
import { beyondFloor } from "./harness/floor-css";

pure("the style sheets use nothing that the floor lacks", () => {
  const folder = join(ROOT, "static/css");
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".css"));
  const found = files.flatMap((file) =>
    beyondFloor(readFileSync(join(folder, file), "utf8")).map((fault) => `${file}:${fault}`),
  );
  expect(files.length).toBeGreaterThan(0);
  expect(found).toEqual([]);
});

pure("each kind of newer CSS is noticed", () => {
  const samples = {
    "light-dark()": "a { --ink: light-dark(red, blue) }",
    "color-mix()": "a { color: color-mix(in srgb, red, blue) }",
    ":has": "a:has(b) { color: red }",
    nesting: "a { & b { color: red } }",
    "grid-template-rows: subgrid": "a { grid-template-rows: subgrid }",
    "content: /": 'a::before { content: "x" / "" }',
    "mask-image": "a { mask-image: none }",
    "cannot be parsed": "a { b { color: red } }",
    lh: "a { height: 2lh }",
    "(scripting)": "@media (scripting: enabled) { a { color: red } }",
    "@starting-style": "@starting-style { a { color: red } }",
  };
  for (const [feature, sheet] of Object.entries(samples)) expect(beyondFloor(sheet)).toEqual([`1: ${feature}`]);
  expect(beyondFloor("@supports selector(:has(a)) { a:has(b) { color: red } }")).toEqual([]);
});

test("the tests' pages have no object or method that the floor lacks", async ({ page }) => {
  await page.goto("/");
  const newer = ["[].toSorted", "Object.groupBy", "AbortSignal.any", "document.body.showPopover", "window.navigation"];
  for (const name of [...newer, "new Map().keys().map"])
    expect(await page.evaluate(`typeof ${name}`), name).toBe("undefined");
  expect(await page.evaluate("typeof [].findLast")).toBe("function");
});
