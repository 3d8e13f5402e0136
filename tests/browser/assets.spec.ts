import { expect, test, widgetsReady } from "./harness";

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
