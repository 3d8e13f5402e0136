// A setup's code in editors, which also show where a run of it is.

import { type Child, h } from "../dom";
import { Editor } from "../editor/editor";
import type { Syntax } from "../editor/syntax";
import type { Setup, Trace } from "../engine/types";
import { t } from "../i18n";
import { clientTitle, pane, sourceTitle } from "../timeline/listing";
import { marksAt } from "../timeline/marks";

export class Bench {
  private readonly editors = new Map<string, Editor>();

  constructor(
    private readonly syntax: Syntax,
    private original: Setup,
    private readonly onChange: () => void,
  ) {}

  /** The setup with the code as it now stands. */
  get setup(): Setup {
    const text = (name: string): string | undefined => this.editors.get(name)?.text;
    const { sources, clients } = this.original;
    return {
      ...this.original,
      sources: sources.map((source) => ({ ...source, text: text(source.name) ?? source.text })),
      clients: clients.map((client) => ({ ...client, code: text(client.name) ?? client.code })),
    };
  }

  get isEdited(): boolean {
    return [...this.editors].some(([name, editor]) => editor.text !== this.originalText(name));
  }

  /** An editor for a client's code or a source, by name. */
  pane(name: string, options: { titled?: boolean; rows?: number; tools?: Child } = {}): HTMLElement {
    const { sources, clients } = this.original;
    const client = clients.findIndex((each) => each.name === name);
    const source = sources.find((each) => each.name === name);
    const label = source ? sourceTitle(source) : t("widget-client", { client: name });
    const { syntax, onChange } = this;
    const editor = new Editor({ text: this.originalText(name), syntax, label, rows: options.rows, onChange });
    this.editors.set(name, editor);
    if (options.titled === false) return h("div", { class: "pane" }, editor.element);
    return pane([source ? label : clientTitle(client, name), options.tools], editor.element);
  }

  /** Sets some top-level keys of the base. */
  configure(settings: Setup["base"]): void {
    this.original = { ...this.original, base: { ...this.original.base, ...settings } };
  }

  focus(name: string): void {
    this.editors.get(name)?.view.focus();
  }

  revert(): void {
    for (const [name, editor] of this.editors) editor.text = this.originalText(name);
  }

  readonly mark = (trace: Trace, position: number): void => {
    const marks = marksAt(trace, position, (source) => this.editors.has(source));
    const stop = position >= trace.frames.length - 1 && trace.halt?.place;
    if (stop) marks.unshift({ ...stop, client: 0, kind: "failed", name: "" });
    for (const [name, editor] of this.editors) editor.mark(marks.filter((mark) => mark.source === name));
  };

  private originalText(name: string): string {
    const { sources, clients } = this.original;
    const text = sources.find((each) => each.name === name)?.text ?? clients.find((each) => each.name === name)?.code;
    return text?.trimEnd() ?? "";
  }
}
