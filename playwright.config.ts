import { defineConfig } from "@playwright/test";
import { launchOptions } from "./tests/browser/harness/chromium";

export default defineConfig({
  testDir: "tests/browser",
  // One browser, and a server beside it, are all that two cores carry.
  workers: 1,
  timeout: 90_000,
  expect: { timeout: 20_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: "list",
  use: {
    launchOptions,
    locale: "ru-RU",
    reducedMotion: "reduce",
    viewport: { width: 1440, height: 900 },
    screenshot: "only-on-failure",
  },
});
