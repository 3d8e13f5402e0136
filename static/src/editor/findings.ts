// The checker's findings in an editor: underlined as you type, with the path of the one under the cursor.

import { isolateHistory } from "@codemirror/commands";
import { type Diagnostic, linter, nextDiagnostic, previousDiagnostic } from "@codemirror/lint";
import { type EditorState, type Extension, StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap } from "@codemirror/view";
import { announce, fill, h } from "../dom";
import type { Report } from "../engine/types";
import { say, t } from "../i18n";
import { Editor, type EditorOptions } from "./editor";
import { type FindingActions, findingView } from "./finding-view";

const TYPING_PAUSE_MS = 120;
/** More than anyone reads; the count still says how many there are. */
const MOST_LISTED = 100;

const setReports = StateEffect.define<Report[]>();

/** The findings of the present text: none while it is being checked. */
const reports = StateField.define<Report[]>({
  create: () => [],
  update: (last, change) =>
    change.effects.find((effect) => effect.is(setReports))?.value ?? (change.docChanged ? [] : last),
});

/** Numbers the lines on the path of the finding whose line holds the cursor. */
function pathMarks(state: EditorState): DecorationSet {
  const cursor = state.doc.lineAt(state.selection.main.head).number;
  const path = state.field(reports).find((report) => report.path.length && report.range.start.line === cursor)?.path;
  const steps = new Map<number, number[]>();
  for (const [index, { range }] of (path ?? []).entries()) {
    steps.set(range.start.line, [...(steps.get(range.start.line) ?? []), index + 1]);
  }
  const mark = ([line, numbers]: [number, number[]]) =>
    Decoration.line({ attributes: { "data-path": numbers.join(", ") } }).range(state.doc.line(line).from);
  return Decoration.set([...steps].map(mark), true);
}

/** An editor with the list of its findings, which the caller places. */
export class CheckedEditor implements FindingActions {
  readonly editor: Editor;
  readonly list = h("div", { class: "findings" });

  constructor(
    options: EditorOptions,
    private readonly check: (text: string) => Promise<Report[]>,
    private readonly onReports: (reports: Report[]) => void,
  ) {
    const extensions: Extension = [
      reports,
      EditorView.decorations.compute([reports, "selection"], pathMarks),
      linter((view) => this.lint(view.state.doc), { delay: TYPING_PAUSE_MS }),
      keymap.of([{ key: "F8", run: nextDiagnostic, shift: previousDiagnostic }]),
    ];
    this.editor = new Editor({ ...options, extensions });
  }

  readonly goTo = (line: number): void => this.editor.goTo(line);

  readonly fix = (report: Report): void => {
    const { view } = this.editor;
    // An old finding's positions no longer fit the text.
    if (!report.fix || !view.state.field(reports).includes(report)) return;
    const changes = report.fix.edits.map(({ range, text }) => ({
      from: range.start.offset,
      to: range.end.offset,
      insert: text,
    }));
    const selection = { anchor: changes[0]?.from ?? 0 };
    // A step of its own, so that undoing it keeps what was typed just before.
    view.dispatch({ changes, selection, scrollIntoView: true, annotations: isolateHistory.of("full") });
    view.focus();
    announce(t("widget-fixed"));
  };

  private async lint(doc: Text): Promise<Diagnostic[]> {
    // Checking the answer reports a fault of the engine; typing need not.
    const found = await this.check(doc.toString()).catch(() => undefined);
    if (!found || doc !== this.editor.view.state.doc) return [];
    this.editor.view.dispatch({ effects: setReports.of(found) });
    fill(
      this.list,
      found.slice(0, MOST_LISTED).map((report) => findingView(report, this)),
    );
    this.onReports(found);
    return found.map((report) => ({
      from: Math.min(report.range.start.offset, doc.length),
      to: Math.min(report.range.end.offset, doc.length),
      severity: report.severity === "style" ? "info" : report.severity,
      message: say(report.message),
      renderMessage: () => findingView(report, this),
    }));
  }
}
