// Steps that the tests of the site's pages share.

import type { Page } from "@playwright/test";
import { expect, expectAccessible, expectNoSidewaysScroll, PASSWORD, type Site } from "./harness";
import { layoutFaults } from "./harness/layout";

/** Opens a new site's one-time link, and leaves the page signed in as its administrator. */
export async function becomeAdmin(page: Page, site: Site, login = "admin"): Promise<void> {
  await expect.poll(() => site.setupUrl).not.toBe("");
  await page.goto(site.setupUrl);
  await page.locator("main [name=name]").fill(login);
  await page.locator("main [name=login]").fill(login);
  await page.locator("main [name=password]").fill(PASSWORD);
  await page.keyboard.press("Enter");
  await expect(page.locator("body")).not.toHaveAttribute("data-user", "");
}

/** Checks the page wide and light, then narrow and dark. */
export async function inspect(page: Page): Promise<void> {
  await page.waitForLoadState();
  await expectAccessible(page);
  await page.setViewportSize({ width: 390, height: 800 });
  await page.emulateMedia({ colorScheme: "dark" });
  await expectNoSidewaysScroll(page);
  expect.soft(await layoutFaults(page.locator("body")), page.url()).toEqual([]);
  await expectAccessible(page);
  await page.setViewportSize({ width: 1440, height: 900 });
  await page.emulateMedia({ colorScheme: "light" });
}
