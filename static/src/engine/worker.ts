// Runs the engine off the page's thread. The first message is the compiled module; each later one is a
// request. A trap is reported as the worker's error, and the page starts a new worker.

import init, { handle } from "txlab-wasm";

/** `duration` is the milliseconds spent in the engine, and `bytes` the size that its memory has reached. */
export type WorkerMessage = "ready" | "received" | { json: string; duration: number; bytes: number };

const send = (message: WorkerMessage): void => postMessage(message);

let memory: WebAssembly.Memory | undefined;

async function start(module: WebAssembly.Module): Promise<void> {
  ({ memory } = await init({ module_or_path: module }));
  send("ready");
}

addEventListener("message", ({ data }: MessageEvent<WebAssembly.Module | string>) => {
  if (typeof data !== "string") {
    start(data).catch(reportError);
    return;
  }
  send("received");
  const began = performance.now();
  const json = handle(data);
  send({ json, duration: performance.now() - began, bytes: memory?.buffer.byteLength ?? 0 });
});
