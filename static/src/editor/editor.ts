// The code editor.

import { acceptCompletion, autocompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentLess, indentMore, isolateHistory } from "@codemirror/commands";
import { bracketMatching, indentOnInput, indentUnit, syntaxHighlighting } from "@codemirror/language";
import { EditorState, type Extension } from "@codemirror/state";
import {
  EditorView,
  highlightActiveLine,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
} from "@codemirror/view";
import { h, uniqueId } from "../dom";
import { wellFormed } from "../engine/engine";
import { t } from "../i18n";
import type { LineMark } from "../timeline/marks";
import { lineMarks, setLineMarks } from "./line-marks";
import { adoptEditorStyles } from "./styles";
import { highlighter, type Syntax } from "./syntax";

adoptEditorStyles();

export interface EditorOptions {
  text: string;
  /** Left out for plain text. */
  syntax?: Syntax;
  label: string;
  /** The least height, in lines. */
  rows?: number;
  /** Shown while it is empty. */
  hint?: string;
  onChange?: (text: string) => void;
  extensions?: Extension;
}

/** Indents the selected lines, or types one indent. */
function tab(view: EditorView): boolean {
  if (!view.state.selection.main.empty) return indentMore(view);
  view.dispatch(view.state.replaceSelection(view.state.facet(indentUnit)), { userEvent: "input" });
  return true;
}

const KEYS = keymap.of([
  // The widget around the editor acts on this.
  { key: "Mod-Enter", run: () => true },
  { key: "Ctrl-Enter", run: () => true },
  { key: "Tab", run: (view) => acceptCompletion(view) || tab(view), shift: indentLess },
  ...defaultKeymap,
  ...historyKeymap,
]);

export class Editor {
  readonly element: HTMLElement;
  readonly view: EditorView;

  constructor({ text, syntax, label, rows = 1, hint, onChange, extensions = [] }: EditorOptions) {
    const help = h("p", { class: "editor-help", id: uniqueId() }, t("widget-editor-keys"));
    this.view = new EditorView({
      doc: text,
      extensions: [
        syntax ? [syntax.extension(text), indentOnInput(), autocompletion({ icons: false })] : EditorView.lineWrapping,
        lineNumbers(),
        history(),
        bracketMatching(),
        highlightActiveLine(),
        highlightSpecialChars(),
        syntaxHighlighting(highlighter),
        hint ? placeholder(hint) : [],
        lineMarks,
        KEYS,
        EditorState.phrases.of({ Completions: t("widget-editor-completions") }),
        EditorView.contentAttributes.of({ "aria-label": label, "aria-describedby": help.id, tabindex: "0" }),
        EditorView.updateListener.of((update) => update.docChanged && onChange?.(this.text)),
        extensions,
      ],
    });
    this.element = h("div", { class: "editor" }, this.view.dom, help);
    this.element.style.setProperty("--rows", String(rows));
  }

  get text(): string {
    return wellFormed(this.view.state.doc.toString());
  }

  /** Replaces everything, as one step that can be undone. */
  set text(text: string) {
    const changes = { from: 0, to: this.view.state.doc.length, insert: text };
    this.view.dispatch({ changes, annotations: isolateHistory.of("full") });
  }

  goTo(line: number): void {
    const { doc } = this.view.state;
    const { from, text } = doc.line(Math.min(Math.max(line, 1), doc.lines));
    const anchor = from + text.length - text.trimStart().length;
    this.view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { yMargin: 60 }) });
    this.view.focus();
  }

  /** Shows where the clients are. */
  mark(marks: LineMark[]): void {
    this.view.dispatch({ effects: setLineMarks.of(marks) });
  }
}
