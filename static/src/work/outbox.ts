// Writes to the server that must not be lost. Each is stored first, and sent until the server replies.
// Every one can be repeated safely, so a lost reply or a second tab still records it once.

import { type Request, type Response, send } from "./api";
import { keys, load, OUTBOX, remove, save } from "./storage";

interface Letter extends Request {
  posted: number;
}

type Listener = (response: Response<never>) => void;

const FIRST_RETRY_SECONDS = 2;
const LAST_RETRY_SECONDS = 60;

const listeners = new Map<string, Listener>();
let delivery: Promise<void> = Promise.resolve();
let timer: ReturnType<typeof setTimeout> | undefined;
let retrySeconds = FIRST_RETRY_SECONDS;
let lastPosted = 0;

/** Stores a request in the place of any with the same name. `listener` hears of every try to send it. */
export function post<Reply>(name: string, request: Request, listener?: (response: Response<Reply>) => void): void {
  lastPosted = Math.max(Date.now(), lastPosted + 1);
  save(OUTBOX + name, { ...request, posted: lastPosted } satisfies Letter);
  if (listener) listeners.set(OUTBOX + name, listener);
}

/** Sends what is stored, oldest first and one at a time: a guest's first write creates their session. */
export function deliver(): Promise<void> {
  delivery = delivery.then(sendAll).catch(reportError);
  return delivery;
}

async function sendAll(): Promise<void> {
  clearTimeout(timer);
  const letters = keys(OUTBOX).flatMap((key) => {
    const letter = load<Letter>(key);
    return letter ? [{ key, letter }] : [];
  });
  letters.sort((a, b) => a.letter.posted - b.letter.posted);

  let delay = 0;
  let obstacle: Response<never> | undefined;
  for (const { key, letter } of letters) {
    const response: Response<never> = obstacle ?? (await send(letter));
    listeners.get(key)?.(response);
    if (response.status === "later") {
      delay = Math.max(delay, response.retryAfter ?? retrySeconds);
      // A fault that the server words may concern this letter alone, and must not hold up the rest.
      if (!response.message || response.retryAfter) obstacle = response;
    } else if (load<Letter>(key)?.posted === letter.posted) {
      remove(key);
      listeners.delete(key);
    }
  }
  retrySeconds = delay ? Math.min(retrySeconds * 2, LAST_RETRY_SECONDS) : FIRST_RETRY_SECONDS;
  if (delay) timer = setTimeout(deliver, delay * 1000);
}

addEventListener("online", deliver);
document.addEventListener("visibilitychange", deliver);
