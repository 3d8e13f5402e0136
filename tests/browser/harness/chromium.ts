// The machine's own Chromium: Playwright's is never downloaded.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** The headless shell is the same browser with no windows, and runs the tests in three quarters of the time. */
const NAMES = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"];

/** The path in an environment variable, or else the first of these programs that is installed. */
export function findBrowser(variable: string, names: string[]): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const onPath = names.flatMap((name) => folders.map((f) => join(f, name)));
  const path = process.env[variable] || onPath.find((each) => existsSync(each));
  if (!path) throw new Error(`${names[0]} is not installed: run scripts/setup --test, or set ${variable} to its path`);
  return path;
}

export const launchOptions = {
  executablePath: findBrowser("CHROMIUM", NAMES),
  args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"],
};
