// The modules that a visitor brings: pasted, chosen or dropped. They are read here and sent nowhere.

import { check } from "../engine/engine";
import type { Range, Report } from "../engine/types";
import type { Message } from "../i18n";
import { decode } from "./decode";

export type CheckedLanguage = "bsl" | "php";

export const MOST_FILES = 5_000;
const MOST_MEGABYTES = 16;
const MOST_BYTES = MOST_MEGABYTES * 1024 * 1024;
export const TOO_LARGE = { key: "playground-check-too-large", args: { limit: MOST_MEGABYTES } };

const EXTENSIONS: Record<string, CheckedLanguage> = { bsl: "bsl", os: "bsl", php: "php" };
const PHP_TAG = "<?php ";

export interface Chosen {
  path: string;
  file: File;
}

export function languageOfPath(path: string): CheckedLanguage | undefined {
  const extension = path.split(".").at(-1)?.toLowerCase() ?? "";
  return Object.hasOwn(EXTENSIONS, extension) ? EXTENSIONS[extension] : undefined;
}

/** BSL has no `$` and no `<?` outside its strings and comments. */
export function guessLanguage(text: string): CheckedLanguage {
  return /<\?|\$\w|::\w/.test(text.slice(0, 20_000).replace(/"[^"]*("|$)|\/\/.*/g, "")) ? "php" : "bsl";
}

export async function readText(file: File): Promise<string | Message> {
  if (file.size > MOST_BYTES) return TOO_LARGE;
  return file.arrayBuffer().then(
    (bytes) => decode(new Uint8Array(bytes)),
    () => ({ key: "playground-check-unreadable" }),
  );
}

export function isTooLarge(text: string): boolean {
  return text.length > MOST_BYTES;
}

/** With `fragment`, PHP may lack its opening tag: the parser would otherwise take it for HTML and find nothing. */
export async function checkModule(language: CheckedLanguage, text: string, fragment: boolean): Promise<Report[]> {
  if (language !== "php" || !fragment || text.includes("<?")) return check(language, text);
  const reports = await check(language, PHP_TAG + text);
  const shift = ({ range }: { range: Range }): void => {
    for (const position of [range.start, range.end]) position.offset = Math.max(position.offset - PHP_TAG.length, 0);
  };
  for (const report of reports) [report, ...report.path, ...(report.fix?.edits ?? [])].forEach(shift);
  return reports;
}

/** Dropped files, and the modules inside dropped folders. Stops one past the limit. */
export async function droppedFiles({ items }: DataTransfer): Promise<Chosen[]> {
  const found: Chosen[] = [];
  const folders: FileSystemDirectoryEntry[] = [];
  // The items can be read only during the event, so nothing is awaited before this loop ends.
  for (const item of items) {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    if (entry?.isDirectory) folders.push(entry as FileSystemDirectoryEntry);
    else if (file) found.push({ path: file.name, file });
  }
  for (const folder of folders) {
    for (const entry of await entriesOf(folder)) {
      if (found.length > MOST_FILES) return found;
      if (entry.isDirectory) folders.push(entry as FileSystemDirectoryEntry);
      if (!entry.isFile || !languageOfPath(entry.name)) continue;
      const file = await new Promise<File | null>((done) =>
        (entry as FileSystemFileEntry).file(done, () => done(null)),
      );
      if (file) found.push({ path: entry.fullPath.slice(1), file });
    }
  }
  return found;
}

async function entriesOf(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader();
  const entries: FileSystemEntry[] = [];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((done) => reader.readEntries(done, () => done([])));
    if (batch.length === 0) return entries;
    entries.push(...batch);
  }
}
