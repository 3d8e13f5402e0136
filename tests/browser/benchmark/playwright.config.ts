// `npm run benchmark`: measures the release binary. The figures are printed, never asserted.

import { resolve } from "node:path";
import { defineConfig } from "@playwright/test";
import tests from "../../../playwright.config";

const root = resolve(import.meta.dirname, "../../..");
process.env.TXLAB_BINARY ??= resolve(root, process.env.CARGO_TARGET_DIR ?? "target", "release/txlab");

export default defineConfig(tests, { testDir: ".", testMatch: "*.bench.ts", timeout: 900_000, workers: 1 });
