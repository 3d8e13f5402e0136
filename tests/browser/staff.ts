// Steps that need an instructor's rights.

import type { Page } from "@playwright/test";
import { expect, PASSWORD, type Site } from "./harness";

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
