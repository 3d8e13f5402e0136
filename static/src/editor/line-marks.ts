// Shows a timeline's current lines in an editor.

import { StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import { type LineMark, markAttributes } from "../timeline/marks";

export const setLineMarks = StateEffect.define<LineMark[]>();

export const lineMarks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, change) {
    const set = change.effects.find((effect) => effect.is(setLineMarks));
    if (set) return decorate(change.state.doc, set.value);
    return change.docChanged ? Decoration.none : marks;
  },
  provide: (field) => EditorView.decorations.from(field),
});

function decorate(doc: Text, marks: LineMark[]): DecorationSet {
  const lines = [...new Set(marks.map((mark) => mark.line))].filter((line) => line >= 1 && line <= doc.lines);
  const ranges = lines.map((line) => {
    const attributes = markAttributes(marks.filter((mark) => mark.line === line));
    return Decoration.line({ attributes }).range(doc.line(line).from);
  });
  return Decoration.set(ranges, true);
}
