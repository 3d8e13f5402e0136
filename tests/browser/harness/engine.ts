// The WASM modules that a server ships, asked directly, in Chromium.

import type { Page } from "@playwright/test";
import type { Language, Task } from "../../../static/src/engine/types";
import type { Site } from "./site";

export const LANGUAGES = ["bsl", "sql", "php"] as const;

export type EngineFiles = Record<Language, { worker: string; wasm: string }>;

/** Finds the modules' addresses by following the imports of the page's script. */
export async function engineFiles(page: Page, site: Site): Promise<EngineFiles> {
  await page.goto(site.url);
  const scripts = new Set([await page.locator("script[data-messages]").getAttribute("src")]);
  for (const script of scripts) {
    const text = await (await page.request.get(site.url + script)).text();
    for (const [, name] of text.matchAll(/"\.\/([\w.-]+\.js)"/g)) scripts.add(`/assets/${name}`);
    const found = [...text.matchAll(/(bsl|php|sql):\{worker:"(.*?)",wasm:"(.*?)"/g)];
    if (found.length) return Object.fromEntries(found.map(([, name, worker, wasm]) => [name, { worker, wasm }]));
  }
  throw new Error("no script names the engine's modules");
}

export function languageOf(task: Task): Language {
  return (
    (task.code ?? task.order?.code ?? task.break ?? task.predict)?.stage.language ?? task.review?.language ?? "sql"
  );
}

/**
 * Sends requests, in order, to one new worker. `duration` is the engine's own time in milliseconds.
 * The `earlier` ones go first and are followed by a pause, as while a student types.
 */
export function askEngine(page: Page, files: EngineFiles[Language], requests: object[], earlier: object[] = []) {
  const encode = (some: object[]) => some.map((request) => JSON.stringify(request));
  return page.evaluate(
    async ({ files, requests, earlier }) => {
      const worker = new Worker(files.worker, { type: "module" });
      const ask = (message: unknown) =>
        new Promise<{ json: string; duration: number }>((resolve, reject) => {
          worker.onmessage = ({ data }) => data !== "received" && resolve(data);
          worker.onerror = (event) => reject(new Error(event.message));
          worker.postMessage(message);
        });
      await ask(await WebAssembly.compileStreaming(fetch(files.wasm)));
      for (const request of earlier) await ask(request);
      if (earlier.length) await new Promise((resume) => setTimeout(resume, 1000));
      const replies = [];
      for (const request of requests) replies.push(await ask(request));
      worker.terminate();
      return replies;
    },
    { files, requests: encode(requests), earlier: encode(earlier) },
  );
}
