// Unsaved text outlives a reload, a lost connection and a session that has ended.

const KEY = "txlab:authoring";

export interface Edit {
  /** The text that the edit began from, by which the server merges it with others'. */
  base: string;
  text: string;
}

export class Backup {
  constructor(private readonly path: string) {}

  /** The unsaved edit of this file, if there is one. `saved` means that the last edit has reached the server. */
  take(saved: boolean): Edit | undefined {
    try {
      if (saved) sessionStorage.removeItem(KEY);
      const kept = JSON.parse(sessionStorage.getItem(KEY) ?? "null") as (Edit & { path: string }) | null;
      return kept?.path === this.path ? kept : undefined;
    } catch {
      return undefined;
    }
  }

  keep(edit: Edit): void {
    try {
      sessionStorage.setItem(KEY, JSON.stringify({ path: this.path, ...edit }));
    } catch {
      // With storage full or forbidden, the page still warns before it is left.
    }
  }
}
