// Requests to the server: see `docs/http-api.md`.

import type { ErrorReply } from "../engine/types";

const TIMEOUT_MS = 20_000;

export interface Request {
  method: "POST" | "PUT";
  path: string;
  body: object;
}

export type Response<Reply> =
  | { status: "done"; reply: Reply }
  /** Sending it again would not help. */
  | { status: "refused"; message: string }
  /** The server cannot take it now. With no message, it was not reached. */
  | { status: "later"; message?: string; retryAfter?: number };

export function exercisePath(id: string, part: "draft" | "hints" | "solution"): string {
  return `/api/exercises/${encodeURIComponent(id)}/${part}`;
}

export async function send<Reply>({ method, path, body }: Request): Promise<Response<Reply>> {
  try {
    const response = await fetch(path, {
      method,
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(body),
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    // A proxy's own page is not JSON, and so counts as an unreachable server.
    const reply = await response.json();
    if (response.ok) return { status: "done", reply };
    const { message } = (reply as ErrorReply).error;
    if (response.status < 500 && ![401, 408, 429].includes(response.status)) return { status: "refused", message };
    return { status: "later", message, retryAfter: Number(response.headers.get("Retry-After")) || undefined };
  } catch {
    return { status: "later" };
  }
}

/** 128 random bits. `crypto.randomUUID` is missing on a site served over plain HTTP. */
export function randomId(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, "0")).join("");
}
