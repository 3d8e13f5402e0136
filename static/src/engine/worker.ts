// Runs the engine off the page's thread. The first message is the compiled module; each later one is a
// request. A trap is left uncaught: the page sees the error and starts a new worker.

import init, { handle } from "txlab-wasm";

export interface WorkerReply {
  json: string;
  /** Milliseconds spent in the engine. */
  duration: number;
}

let ready: Promise<unknown> | undefined;

addEventListener("message", ({ data }: MessageEvent<WebAssembly.Module | string>) => {
  if (typeof data === "string") ready?.then(() => answer(data)).catch(reportError);
  else ready = init({ module_or_path: data });
});

function answer(request: string): void {
  const start = performance.now();
  const json = handle(request);
  postMessage({ json, duration: performance.now() - start } satisfies WorkerReply);
}
