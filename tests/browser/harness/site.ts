// A txlab server on a free port of this machine, with data of its own.

import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

export const ROOT = resolve(import.meta.dirname, "../../..");
export const BINARY =
  process.env.TXLAB_BINARY ?? resolve(ROOT, process.env.CARGO_TARGET_DIR ?? "target", "debug/txlab");

/** Serves only the miniature course, so that a test does not depend on the real lessons. */
export const MINI_COURSE = ["--lessons", join(ROOT, "tests/course"), "--no-built-in"];

export class Site {
  /** Such as `http://127.0.0.1:40123`. A restart keeps it. */
  url = "";
  /** The one-time link that makes the first administrator. */
  setupUrl = "";
  readonly data = mkdtempSync(join(tmpdir(), "txlab-test-"));
  private process: ChildProcess | undefined;

  constructor(private readonly args: string[]) {}

  async start(): Promise<this> {
    const address = this.url ? new URL(this.url).host : "127.0.0.1:0";
    const server = spawn(BINARY, ["serve", "--listen", address, "--data", this.data, ...this.args]);
    this.process = server;
    let [output, log] = ["", ""];
    server.stderr.on("data", (chunk) => {
      log = (log + chunk).slice(-4000);
    });
    await new Promise<void>((started, failed) => {
      server.on("error", failed);
      server.on("close", () => failed(new Error(`txlab did not start:\n${log}`)));
      server.stdout.on("data", (chunk) => {
        output += chunk;
        this.setupUrl = /http\S+\/setup\/\S+/.exec(output)?.[0] ?? "";
        this.url = /is at (http\S+)\s/.exec(output)?.[1] ?? this.url;
        if (/is at http\S+\s/.test(output)) started();
      });
    });
    return this;
  }

  /** Kills the server, and keeps its data. */
  async stop(): Promise<void> {
    const server = this.process;
    this.process = undefined;
    if (server?.kill("SIGKILL")) await once(server, "exit");
  }

  async dispose(): Promise<void> {
    await this.stop();
    rmSync(this.data, { recursive: true, force: true });
  }
}
