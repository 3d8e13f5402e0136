// Keeps one module's worker alive, and gives it one request at a time.

import type { WorkerMessage } from "./worker";

/** An idle worker acknowledges at once, so silence means that it is gone. */
const ACKNOWLEDGE_MS = 3_000;
/** The engine limits its own work by steps. This is only for a fault in it. */
const REPLY_MS = 60_000;
/** A module's memory never shrinks, so a worker that runaway code has swollen is let go. */
const MOST_KEPT_BYTES = 96 * 2 ** 20;

export class EngineHost {
  private module: WebAssembly.Module | undefined;
  private worker: Worker | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly files: { worker: string; wasm: string }) {}

  /** Loads the engine ahead of need. A failure shows on the first request. */
  warm(): void {
    this.enqueue(() => this.start()).catch(() => this.stop());
  }

  /** Sends a request; if the worker dies, once more to a new one. */
  ask(request: string): Promise<string> {
    return this.enqueue(() => this.askOnce(request).catch(() => this.askOnce(request)));
  }

  private enqueue<T>(job: () => Promise<T>): Promise<T> {
    const result = this.queue.then(job);
    this.queue = result.catch(() => undefined);
    return result;
  }

  private async askOnce(request: string): Promise<string> {
    try {
      const reply = await exchange(await this.start(), request, ACKNOWLEDGE_MS);
      if (typeof reply === "string") throw new Error(`the worker said "${reply}" in place of a reply`);
      performance.measure("engine", { end: performance.now(), duration: Math.min(reply.duration, performance.now()) });
      performance.clearMeasures("engine");
      if (reply.bytes > MOST_KEPT_BYTES) this.stop();
      return reply.json;
    } catch (error) {
      this.stop();
      throw error;
    }
  }

  private async start(): Promise<Worker> {
    if (this.worker) return this.worker;
    // The page keeps the compiled module, so that a restart needs no network.
    this.module ??= await WebAssembly.compileStreaming(fetch(this.files.wasm));
    this.worker = new Worker(this.files.worker, { type: "module" });
    await exchange(this.worker, this.module, REPLY_MS);
    return this.worker;
  }

  private stop(): void {
    this.worker?.terminate();
    this.worker = undefined;
  }
}

function exchange(worker: Worker, message: unknown, patience: number): Promise<WorkerMessage> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  return new Promise<WorkerMessage>((resolve, reject) => {
    const wait = (delay: number): void => {
      clearTimeout(timer);
      timer = setTimeout(() => reject(new Error("the engine does not answer")), delay);
    };
    worker.onmessage = ({ data }: MessageEvent<WorkerMessage>) =>
      data === "received" ? wait(REPLY_MS) : resolve(data);
    worker.onerror = (event) => {
      event.preventDefault();
      reject(new Error(event.message || "the worker could not be loaded"));
    };
    wait(patience);
    worker.postMessage(message);
  }).finally(() => clearTimeout(timer));
}
