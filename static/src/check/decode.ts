// Bytes to text, by the same rules as `txlab check`: see `toolkit/text`.

import type { Message } from "../i18n";

/** How many leading bytes tell UTF-16 and binary data from the rest. */
const SAMPLE = 256;
const NOT_TEXT = { key: "text-not-text" };

/** The text with LF line endings, or why there is none. */
export function decode(bytes: Uint8Array): string | Message {
  const text = read(bytes);
  return typeof text === "string" ? text.replace(/\r\n?/g, "\n") : text;
}

function read(bytes: Uint8Array): string | Message {
  const sample = bytes.subarray(0, SAMPLE);
  const startsWith = (...mark: number[]): boolean => mark.every((byte, index) => sample[index] === byte);
  // In UTF-16 the high byte of a Latin letter is 0 and of a Cyrillic one 4; other text has neither.
  const hasHighBytes = (side: number): boolean =>
    sample.filter((byte, index) => index % 2 === side && (byte === 0 || byte === 4)).length * 4 > sample.length;

  if (startsWith(0xff, 0xfe)) return utf16(bytes, "utf-16le");
  if (startsWith(0xfe, 0xff)) return utf16(bytes, "utf-16be");
  if (startsWith(0xef, 0xbb, 0xbf)) return utf8(bytes, true);
  if (hasHighBytes(1)) return utf16(bytes, "utf-16le");
  if (hasHighBytes(0)) return utf16(bytes, "utf-16be");
  return sample.includes(0) ? NOT_TEXT : utf8(bytes, false);
}

function strictly(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function utf16(bytes: Uint8Array, encoding: string): string | Message {
  const text = strictly(bytes, encoding);
  return text === undefined || text.slice(0, SAMPLE).includes("\0") ? NOT_TEXT : text;
}

function utf8(bytes: Uint8Array, hasMark: boolean): string | Message {
  const text = strictly(bytes, "utf-8");
  if (text !== undefined) return text;
  // Windows-1251 is seldom valid UTF-8 for even one letter, so the majority decides.
  const pieces = new TextDecoder().decode(bytes).split("\uFFFD");
  const valid = pieces.join("").replace(/\p{ASCII}+/gu, "").length;
  if (!hasMark && valid < pieces.length) return new TextDecoder("windows-1251").decode(bytes);
  return { key: "text-damaged", args: { line: pieces[0]?.split("\n").length ?? 1 } };
}
