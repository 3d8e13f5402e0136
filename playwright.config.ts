import { defineConfig } from "@playwright/test";
import { launchOptions } from "./tests/browser/harness/chromium";

export default defineConfig({
  testDir: "tests/browser",
  // The whole course takes one worker about as long as the rest takes the other.
  workers: 2,
  timeout: 180_000,
  expect: { timeout: 30_000 },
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
