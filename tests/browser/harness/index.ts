// What every browser test imports: `test` with txlab's fixtures, `expect`, and a few steps.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { type BrowserContext, type BrowserContextOptions, test as base, expect, type Page } from "@playwright/test";
import type axe from "axe-core";
import { lowerToFloor } from "./floor";
import { MINI_COURSE, Site } from "./site";

export { BINARY, MINI_COURSE, ROOT, Site } from "./site";
export { expect };

interface Fixtures {
  /** Starts a server of the test's own, with these arguments of `txlab serve`. */
  startSite(args?: string[]): Promise<Site>;
  /** A page in another browser, which shares no cookie or storage with the first. */
  newBrowser(options?: BrowserContextOptions): Promise<Page>;
  /** Uncaught errors and violations of the Content-Security-Policy. Any that is left fails the test. */
  faults: string[];
}

interface SharedFixtures {
  /** The miniature course. Tests share it, each as a new guest; relative addresses lead here. */
  site: Site;
  /** The built-in course. */
  courseSite: Site;
}

async function serve(args: string[], use: (site: Site) => Promise<void>): Promise<void> {
  const site = new Site(args);
  await use(await site.start()).finally(() => site.dispose());
}

async function prepare(context: BrowserContext, faults: string[]): Promise<void> {
  await lowerToFloor(context);
  context.on("weberror", (fault) => faults.push(String(fault.error().stack ?? fault.error())));
  context.on("console", (message) => /Content.Security.Policy/.test(message.text()) && faults.push(message.text()));
}

export const test = base.extend<Fixtures, SharedFixtures>({
  site: [({ browserName: _ }, use) => serve(MINI_COURSE, use), { scope: "worker" }],
  courseSite: [({ browserName: _ }, use) => serve([], use), { scope: "worker" }],
  baseURL: ({ site }, use) => use(site.url),

  faults: [
    async ({ context }, use) => {
      const faults: string[] = [];
      await prepare(context, faults);
      await use(faults);
      expect(faults, "errors in the page").toEqual([]);
    },
    { auto: true },
  ],

  async startSite({ browserName: _ }, use) {
    const sites: Site[] = [];
    await use((args = MINI_COURSE) => {
      const site = new Site(args);
      sites.push(site);
      return site.start();
    });
    for (const site of sites) await site.dispose();
  },

  async newBrowser({ browser, faults }, use) {
    const contexts: BrowserContext[] = [];
    await use(async (options) => {
      const context = await browser.newContext(options);
      contexts.push(context);
      await prepare(context, faults);
      return context.newPage();
    });
    for (const context of contexts) await context.close();
  },
});

/** Wakes every widget, as a reader's first move does, and waits for them all. */
export async function widgetsReady(page: Page): Promise<void> {
  await page.waitForLoadState();
  await page.evaluate(() => dispatchEvent(new Event("pointermove")));
  await expect(page.locator("[data-widget]:not([data-ready])")).toHaveCount(0);
}

const AXE_SOURCE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");

export async function expectAccessible(page: Page): Promise<void> {
  // Loading axe takes as long as running it, so a page that is checked twice gets it once.
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(AXE_SOURCE);
  const violations = await page.evaluate(async () => {
    const inPage = (window as unknown as { axe: typeof axe }).axe;
    return (await inPage.run({ resultTypes: ["violations"] })).violations;
  });
  const found = violations.flatMap(({ id, nodes }) =>
    nodes.map((node) => `${id} at ${node.target}: ${node.failureSummary}`),
  );
  expect(found, `axe-core on ${page.url()}`).toEqual([]);
}

export async function expectNoSidewaysScroll(page: Page): Promise<void> {
  const excess = await page.evaluate(() => document.documentElement.scrollWidth - document.documentElement.clientWidth);
  expect(excess, `pixels beyond the screen on ${page.url()}`).toBe(0);
}

export const PASSWORD = "correct horse battery";

export async function register(page: Page, site: Site, login: string): Promise<void> {
  await page.goto(`${site.url}/register`);
  await page.locator("main [name=name]").fill(login);
  await submitCredentials(page, login);
}

export async function signIn(page: Page, site: Site, login: string): Promise<void> {
  await page.goto(`${site.url}/sign-in`);
  await submitCredentials(page, login);
}

async function submitCredentials(page: Page, login: string): Promise<void> {
  await page.locator("main [name=login]").fill(login);
  await page.locator("main [name=password]").fill(PASSWORD);
  await page.keyboard.press("Enter");
  await expect(page.locator("body")).not.toHaveAttribute("data-user", "");
}
