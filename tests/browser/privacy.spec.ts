// What a shared computer remembers after a sign-out.

import { expect, MINI_COURSE, test } from "./harness";
import { launchOptions } from "./harness/chromium";

// Playwright and the headless shell each turn off the very cache that would bring the page back.
test.use({
  launchOptions: {
    ...launchOptions,
    args: [...launchOptions.args, "--enable-bfcache"],
    ignoreDefaultArgs: ["--disable-back-forward-cache"],
  },
});

test("Back after signing out does not show a private page", async ({ page, startSite }) => {
  const site = await startSite(MINI_COURSE);
  await page.request.post(site.setupUrl, { form: { login: "boss", password: "a long password" } });
  await page.goto(`${site.url}/admin`);
  await expect(page.locator("main")).toContainText("boss");

  await page.locator('form[action="/sign-out"]').evaluate((form: HTMLFormElement) => form.submit());
  await page.waitForURL((url) => url.pathname !== "/admin");
  await page.goBack({ waitUntil: "commit" });
  await expect(page).toHaveURL(/\/sign-in/);
  await expect(page.locator("body")).not.toContainText("boss");
});
