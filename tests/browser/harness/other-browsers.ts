// Old builds of Chromium from npm, and the machine's own Firefox.

import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { brotliDecompressSync } from "node:zlib";
import { chromium, type Page, test } from "@playwright/test";
import { launch } from "puppeteer-core";
import { findBrowser, launchOptions } from "./chromium";
import { ROOT } from "./site";

/** What Playwright's and Puppeteer's pages do alike. */
export type Tab = Pick<Page, "goto" | "evaluate" | "click" | "focus" | "keyboard" | "mouse">;

const viewport = { width: 1366, height: 768 };

/** The packages' own code would unpack every version to the same place. */
function unpack(name: string): string {
  const folder = join(ROOT, "node_modules/.cache");
  const path = join(folder, name);
  if (!existsSync(path)) {
    const packed = readFileSync(join(ROOT, "node_modules", name, "bin/chromium.br"));
    mkdirSync(folder, { recursive: true });
    writeFileSync(`${path}.part`, brotliDecompressSync(packed), { mode: 0o755 });
    renameSync(`${path}.part`, path);
  }
  return path;
}

export async function inOldChromium(version: 108 | 109, faults: string[], act: (page: Page) => Promise<void>) {
  test.skip(process.platform !== "linux" || process.arch !== "x64", "these builds are for Linux on x86-64");
  const browser = await chromium.launch({ ...launchOptions, executablePath: unpack(`chromium-${version}`) });
  try {
    if (!browser.version().startsWith(`${version}.`)) throw new Error(`this is Chromium ${browser.version()}`);
    const page = await browser.newPage({ viewport, locale: "ru-RU" });
    page.on("pageerror", (error) => faults.push(String(error)));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    await act(page);
  } finally {
    await browser.close();
  }
}

/** Playwright drives only a Firefox of its own making, so Puppeteer drives this one. */
export async function inFirefox(faults: string[], act: (tab: Tab) => Promise<void>) {
  const browser = await launch({
    browser: "firefox",
    executablePath: findBrowser("FIREFOX", ["firefox-esr", "firefox"]),
    extraPrefsFirefox: { "intl.accept_languages": "ru", "ui.prefersReducedMotion": 1 },
    defaultViewport: viewport,
    timeout: 120_000,
  });
  try {
    const page = await browser.newPage();
    page.on("pageerror", (error) => faults.push(String(error)));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    await act(page as unknown as Tab);
  } finally {
    await browser.close();
  }
}
