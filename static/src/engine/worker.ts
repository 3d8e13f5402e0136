// Runs the engine off the page's thread. The first message is the compiled module; each later one is a
// request. A trap is reported as the worker's error, and the page starts a new worker.

import init, { handle } from "txlab-wasm";

/** `duration` is the milliseconds spent in the engine. */
export type WorkerMessage = "ready" | "received" | { json: string; duration: number };

const send = (message: WorkerMessage): void => postMessage(message);

addEventListener("message", ({ data }: MessageEvent<WebAssembly.Module | string>) => {
  if (typeof data !== "string") {
    init({ module_or_path: data }).then(() => send("ready"), reportError);
    return;
  }
  send("received");
  const start = performance.now();
  const json = handle(data);
  send({ json, duration: performance.now() - start });
});
