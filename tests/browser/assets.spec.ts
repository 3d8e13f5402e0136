import type { Page } from "@playwright/test";
import { expect, test, widgetsReady } from "./harness";
import { codeOf } from "./harness/exercise";

/** Keeps every script from the page until the returned function is called. */
async function holdScripts(page: Page): Promise<() => void> {
  let release = (): void => undefined;
  const released = new Promise<void>((resolve) => {
    release = resolve;
  });
  await page.route("**/*.js", (route) => released.then(() => route.continue()));
  return release;
}

test("assets come precompressed under hashed names, and from this origin only", async ({ page, site }) => {
  const responses: [string, Record<string, string>][] = [];
  page.on("response", (response) => responses.push([response.url(), response.headers()]));
  await page.goto("/lessons/mini-transfer");
  await widgetsReady(page);

  const assets = responses.filter(([url]) => url.includes("/assets/"));
  expect(responses.filter(([url]) => !url.startsWith(site.url))).toEqual([]);
  expect(assets.some(([url]) => url.endsWith(".wasm"))).toBe(true);
  for (const [url, headers] of assets) {
    expect(url).toMatch(/\.\w{8,}\.\w+$/);
    expect(headers, url).toMatchObject({
      "content-encoding": "br",
      "cache-control": expect.stringContaining("immutable"),
    });
  }
});

test("a lesson can be read, and its code written, while the engine is still on its way", async ({ page }) => {
  await page.route("**/*.wasm", () => undefined);
  await page.goto("/lessons/mini-transfer");
  await expect(page.locator("h1")).toBeVisible();
  await page.locator("#mini-code").scrollIntoViewIfNeeded();
  await expect(page.locator("#mini-code .cm-content")).toContainText("Процедура");
});

test("an answer begun before the scripts arrive is carried into the widget", async ({ page }) => {
  const releaseScripts = await holdScripts(page);
  await page.goto("/lessons/mini-transfer", { waitUntil: "commit" });
  await page.locator("#mini-code textarea").fill("// начато");
  await page.locator("#mini-predict .field input").fill("95");
  await page.locator('#mini-review [value="5"]').check();
  await page.locator('#mini-order [name="place"]').nth(2).fill("1");
  await page.locator('#mini-quiz [name="option"]').nth(1).check();
  releaseScripts();
  await widgetsReady(page);

  expect(await codeOf(page.locator("#mini-code"))).toBe("// начато");
  await expect(page.locator("#mini-predict .field input")).toHaveValue("95");
  await expect(page.locator("#mini-review :checked")).toHaveValue("5");
  await expect(page.locator("#mini-order .order-line")).toHaveAttribute("data-index", "2");
  await expect(page.locator("#mini-quiz .option input").nth(1)).toBeChecked();
});

for (const width of [1440, 390]) {
  test(`nothing on the screen moves when the widgets wake, at ${width} px`, async ({ page }) => {
    await page.setViewportSize({ width, height: 900 });
    for (const place of ["", "#mini-break", "#mini-code", "#mini-quiz"]) {
      await page.goto("about:blank");
      const releaseScripts = await holdScripts(page);
      await page.goto(`/lessons/mini-transfer${place}`, { waitUntil: "commit" });
      await expect(page.locator(".site-footer")).toBeAttached();
      await expect(page.locator(".lesson-bar")).toHaveCSS("position", "sticky");
      await page.locator(place || "h1").evaluate((target) => target.scrollIntoView());
      const onScreen = () =>
        page
          .locator(".lesson > *")
          .evaluateAll((blocks) =>
            blocks.map((block) => Math.round(block.getBoundingClientRect().top)).filter((top) => top >= 0 && top < 900),
          );
      const asleep = await onScreen();
      releaseScripts();
      await widgetsReady(page);
      const moves = (await onScreen()).map((top, index) => Math.abs(top - (asleep[index] ?? 900)));
      expect.soft(moves, place).toHaveLength(asleep.length);
      expect.soft(Math.max(...moves), place).toBeLessThanOrEqual(2);
      await page.unrouteAll();
    }
  });
}
