// BSL for the editor: colours, indentation and completion. Findings come from the engine.

import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { type IndentContext, LanguageSupport, StreamLanguage, type StringStream } from "@codemirror/language";
import { tags } from "@lezer/highlight";
import * as words from "./bsl-words";

const WORD = /[\p{L}_][\p{L}\d_]*/u;
const WORD_HERE = new RegExp(`^${WORD.source}`, "u");

const folded = (list: string[]): Set<string> => new Set(list.map((word) => word.toLowerCase()));
const KEYWORDS = folded(words.KEYWORDS);
const LITERALS = folded(words.LITERALS);
const OPENERS = folded(words.OPENERS);
const CLOSERS = folded(words.CLOSERS);
const OUTDENTED = folded([...words.CLOSERS, ...words.DIVIDERS]);

interface State {
  inString: boolean;
  afterDot: boolean;
  brackets: number;
  /** The indentation of the first line of each open block. */
  blocks: readonly number[];
}

function token(stream: StringStream, state: State): string | null {
  if (stream.eatSpace()) return null;
  if (state.inString) {
    if (stream.match(/^\/\/.*/)) return "comment";
    if (stream.eat("|")) return restOfString(stream, state);
    // A line that does not continue the string: its quote was never closed.
    state.inString = false;
  }
  if (stream.match(/^\/\/.*/)) return "comment";
  const afterDot = state.afterDot;
  state.afterDot = false;
  if (stream.eat('"')) return restOfString(stream, state);
  if (stream.match(/^(#.*|&[\p{L}\d_]*|~[\p{L}\d_]*)/u)) return "meta";
  if (stream.match(/^(\d+(\.\d+)?|'[^']*')/)) return "number";
  if (stream.match(WORD_HERE)) return word(stream, state, afterDot);

  const sign = stream.next();
  state.afterDot = sign === ".";
  if (sign === "(") state.brackets++;
  else if (sign === ")") state.brackets = Math.max(0, state.brackets - 1);
  else if (sign === ";") state.brackets = 0;
  return null;
}

function restOfString(stream: StringStream, state: State): string {
  stream.match(/^([^"]|"")*/);
  state.inString = !stream.eat('"');
  return "string";
}

function word(stream: StringStream, state: State, afterDot: boolean): string | null {
  const name = stream.current().toLowerCase();
  if (!afterDot && LITERALS.has(name)) return "number";
  if (afterDot || !KEYWORDS.has(name)) return stream.match(/^\s*\(/, false) ? "call" : null;
  if (OPENERS.has(name)) state.blocks = [...state.blocks, stream.indentation()];
  if (CLOSERS.has(name)) state.blocks = state.blocks.slice(0, -1);
  return "keyword";
}

function indent(state: State, textAfter: string, context: IndentContext): number | null {
  if (state.inString) return null;
  const block = state.blocks.at(-1);
  if (block !== undefined && OUTDENTED.has(WORD_HERE.exec(textAfter)?.[0].toLowerCase() ?? "")) return block;
  return (block === undefined ? 0 : block + context.unit) + (state.brackets > 0 ? context.unit : 0);
}

const options = (list: string[], type: string, boost = 0): Completion[] =>
  list.map((label) => ({ label, type, boost }));
const calls = (list: string[]): Completion[] => options(list, "function", 1);
const ANYWHERE = [
  ...options([...words.KEYWORDS, ...words.LITERALS], "keyword", 2),
  ...calls(words.FUNCTIONS),
  ...options([...words.GLOBALS, ...words.TYPES], "class"),
];
const MEMBERS = [...calls(words.METHODS), ...options(words.PROPERTIES, "property")];

function complete(context: CompletionContext): CompletionResult | null {
  const typed = context.matchBefore(WORD);
  const from = typed?.from ?? context.pos;
  const isMember = context.state.sliceDoc(from - 1, from) === ".";
  if (context.tokenBefore(["comment", "string"])) return null;
  if (!context.explicit && (typed?.text.length ?? 0) < (isMember ? 1 : 2)) return null;

  const known = isMember ? MEMBERS : ANYWHERE;
  const labels = folded(known.map((option) => option.label));
  const code = `${context.state.sliceDoc(0, from)} ${context.state.sliceDoc(context.pos)}`.replace(
    /"[^"]*"|\/\/.*/g,
    "",
  );
  const inCode = new Set(
    code.match(isMember ? /(?<=\.)[\p{L}_][\p{L}\d_]*/gu : /(?<![.\p{L}\d_])[\p{L}_][\p{L}\d_]+/gu),
  );
  const own = [...inCode].filter((name) => !labels.has(name.toLowerCase()));
  // After a whole word, Enter must begin a new line and not pick a longer word.
  const name = typed?.text.toLowerCase() ?? "";
  if (!context.explicit && (labels.has(name) || folded(own).has(name))) return null;
  return { from, options: [...known, ...options(own, "variable")] };
}

const language = StreamLanguage.define<State>({
  name: "bsl",
  startState: () => ({ inString: false, afterDot: false, brackets: 0, blocks: [] }),
  token,
  indent,
  tokenTable: { call: tags.function(tags.variableName) },
  languageData: {
    commentTokens: { line: "//" },
    // One letter more puts the line back, when the word turns out to be a longer name.
    indentOnInput: new RegExp(`^\\s*(${[...OUTDENTED].join("|")})[\\p{L}\\d_]?$`, "iu"),
    autocomplete: complete,
  },
});

export function support(): LanguageSupport {
  return new LanguageSupport(language);
}
