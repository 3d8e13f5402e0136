// What this browser remembers of a student's work. Each person has their own keys, and a guest's join
// the account that signs in. Where the browser refuses to store, the page remembers while it is open.

const GUEST = "txlab::";
const prefix = `txlab:${document.body.getAttribute("data-user") ?? ""}:`;
const unstored = new Map<string, string>();

export const OUTBOX = "outbox:";

function attempt<T>(action: (storage: Storage) => T, lifetime: "local" | "session" = "local"): T | undefined {
  try {
    return action(window[`${lifetime}Storage`]);
  } catch {
    return undefined;
  }
}

export function load<T>(key: string): T | undefined {
  const json = unstored.get(prefix + key) ?? attempt((storage) => storage.getItem(prefix + key));
  try {
    return json ? (JSON.parse(json) as T) : undefined;
  } catch {
    return undefined;
  }
}

export function save(key: string, value: unknown): void {
  const json = JSON.stringify(value);
  unstored.set(prefix + key, json);
  attempt((storage) => {
    storage.setItem(prefix + key, json);
    unstored.delete(prefix + key);
  });
}

export function remove(key: string): void {
  unstored.delete(prefix + key);
  attempt((storage) => storage.removeItem(prefix + key));
}

export function keys(start: string): string[] {
  const all = new Set([...unstored.keys(), ...(attempt(Object.keys) ?? [])]);
  return [...all].filter((key) => key.startsWith(prefix + start)).map((key) => key.slice(prefix.length));
}

export function hasUndelivered(): boolean {
  return keys(OUTBOX).length > 0;
}

/** Text that outlives a reload or a switch of language, but not its tab. */
export function textOfTab(key: string): { get(): string; set(text: string): void } {
  return {
    get: () => attempt((storage) => storage.getItem(prefix + key), "session") ?? "",
    set(text) {
      // A text that does not fit must not leave an older one in its place.
      attempt((storage) => storage.removeItem(prefix + key), "session");
      attempt((storage) => storage.setItem(prefix + key, text), "session");
    },
  };
}

function adoptGuestWork(storage: Storage): void {
  for (const key of Object.keys(storage).filter((each) => each.startsWith(GUEST))) {
    const value = storage.getItem(key) ?? "";
    storage.removeItem(key);
    storage.setItem(prefix + key.slice(GUEST.length), value);
  }
}

if (prefix !== GUEST) attempt(adoptGuestWork);
