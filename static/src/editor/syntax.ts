// A language's colours and indentation, for editors and for code that is only shown.

import { ensureSyntaxTree, indentRange, indentUnit, type LanguageSupport } from "@codemirror/language";
import { countColumn, EditorState, type Extension } from "@codemirror/state";
import { highlightCode, tagHighlighter, tags } from "@lezer/highlight";
import { type Child, h } from "../dom";
import type { Language } from "../engine/types";

/** The classes are those of the code that the server colours. */
export const highlighter = tagHighlighter([
  { tag: [tags.keyword, tags.standard(tags.name)], class: "tok-keyword" },
  { tag: tags.string, class: "tok-string" },
  { tag: [tags.number, tags.bool, tags.null], class: "tok-number" },
  { tag: tags.comment, class: "tok-comment" },
  { tag: [tags.function(tags.variableName), tags.function(tags.propertyName)], class: "tok-function" },
  { tag: [tags.variableName, tags.special(tags.name)], class: "tok-variable" },
  { tag: tags.meta, class: "tok-meta" },
]);

const MODES = { bsl: () => import("./bsl"), php: () => import("./php"), sql: () => import("./sql") };

export interface ColouredLine {
  number: number;
  /** In columns. It is kept apart from the text, so that a wrapped line can hang under its start. */
  indent: number;
  pieces: Child[];
}

/** Lets a chain of calls wrap between its links and after a bracket, and not in the middle of a name. */
function withWrapPoints(code: string): Child {
  return code.split(/(\)\.|\)->|\((?!\)))/).map((part, index) => [part, index % 2 === 1 && h("wbr")]);
}

export class Syntax {
  private constructor(
    readonly language: Language,
    private readonly support: (text: string) => LanguageSupport,
  ) {}

  static async load(language: Language): Promise<Syntax> {
    return new Syntax(language, (await MODES[language]()).support);
  }

  /** What an editor of this text needs. It indents as the text already does. */
  extension(text: string): Extension {
    const tabs = /^\t/m.test(text) || (this.language === "bsl" && !/^ {2}/m.test(text));
    return [this.support(text), indentUnit.of(tabs ? "\t" : "    ")];
  }

  highlight(text: string): ColouredLine[] {
    let line: ColouredLine = { number: 1, indent: 0, pieces: [] };
    const lines = [line];
    const add = (piece: string, style: string): void => {
      const words = line.pieces.length ? piece : piece.trimStart();
      line.indent += countColumn(piece, 4, piece.length - words.length);
      if (words) line.pieces.push(style ? h("span", { class: style }, words) : withWrapPoints(words));
    };
    highlightCode(text, this.support(text).language.parser.parse(text), highlighter, add, () => {
      line = { number: line.number + 1, indent: 0, pieces: [] };
      lines.push(line);
    });
    return lines;
  }

  /** The text with its 1-based lines from `first` to `last` indented anew. */
  reindent(text: string, first: number, last: number): string {
    const state = EditorState.create({ doc: text, extensions: this.extension(text) });
    if (last < first || !ensureSyntaxTree(state, state.doc.length, 200)) return text;
    return indentRange(state, state.doc.line(first).from, state.doc.line(last).to).apply(state.doc).toString();
  }
}
