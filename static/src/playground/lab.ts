// The isolation lab: SQL consoles on one database, replayed whole whenever anything changes.

import { button, enable, engineFault, icon, switcher } from "../controls";
import { type Child, debounce, fill, h } from "../dom";
import { Editor } from "../editor/editor";
import type { Syntax } from "../editor/syntax";
import { play } from "../engine/engine";
import type { Setup, Trace } from "../engine/types";
import { t } from "../i18n";
import { haltNotice, Timeline } from "../timeline/timeline";
import { Console } from "./console";
import { remember, type Shared, shareControl } from "./link";
import { cleared, type Session, typeInto, withoutLast, withPlayed } from "./session";
import { freeClientName, MOST_CLIENTS, settingsOf } from "./settings";

export class Lab {
  readonly element: HTMLElement;
  private consoles: Console[] = [];
  private readonly history: Session[] = [];
  private work: Promise<unknown> = Promise.resolve();
  private readonly switches = new Map<string, (value: string) => void>();
  private readonly schema: Editor;

  private readonly row = h("div", { class: "consoles" });
  private readonly fault = h("div");
  private readonly undoButton = button("quiet", () => this.undo(), icon("rollback"), t("playground-undo"));
  private readonly addButton = button("quiet", () => this.toggleThird());
  private readonly timeline = new Timeline({
    everyVersion: true,
    invitation: t("playground-lab-invitation"),
    onShow: ({ frames }, position) => {
      for (const each of this.consoles) each.show(frames.slice(0, position + 1));
    },
  });

  constructor(
    syntax: Syntax,
    private session: Session,
    picker: Child,
  ) {
    const switches = settingsOf(session.setup).map(({ key, label, options }) => {
      const { element, set } = switcher(label, options, (value) => this.configure({ [key]: value }));
      this.switches.set(key, set);
      return element;
    });
    const applySchema = debounce(600, () => this.configure({ schema: this.schema.text }));
    this.schema = new Editor({ text: "", syntax, label: t("playground-schema"), onChange: applySchema });
    const share = shareControl(() => this.shared);
    const clear = button("quiet", () => this.change(cleared), t("playground-clear"));
    this.element = h(
      "div",
      { class: "playground" },
      h("div", { class: "playground-settings" }, picker, switches),
      this.row,
      h("div", { class: "actions" }, this.undoButton, clear, this.addButton, share.button),
      share.output,
      this.fault,
      this.timeline.element,
      h(
        "details",
        { class: "pane" },
        h("summary", { class: "pane-title" }, t("playground-schema")),
        this.schema.element,
      ),
    );
  }

  get base(): Setup["base"] {
    return Object.fromEntries(settingsOf(this.session.setup).map(({ key, value }) => [key, value]));
  }

  /** Shows a session that the address already holds. */
  open(session: Session): Promise<unknown> {
    return this.enqueue(async () => this.show(session, await play(session.setup, session.moves, true)));
  }

  /** Makes a change that can be undone. */
  change(next: (session: Session) => Session): Promise<unknown> {
    return this.enqueue(async () => {
      const session = next(this.session);
      const trace = await play(session.setup, session.moves, true);
      if (JSON.stringify(session) !== JSON.stringify(this.session)) await this.accept(session, trace);
    });
  }

  private get shared(): Shared {
    return { ...this.session, shown: [] };
  }

  private configure(settings: Setup["base"]): void {
    const { base } = this.session.setup;
    if (Object.entries(settings).every(([key, value]) => base[key] === value)) return;
    void this.change((session) => {
      const setup = { ...session.setup, base: { ...session.setup.base, ...this.base, ...settings } };
      return { ...session, setup };
    });
  }

  private execute(client: number, sql: string): Promise<Child> {
    return this.enqueue(async () => {
      const typed = typeInto(this.session, client, sql);
      const trace = await play(typed.setup, typed.moves, true);
      if (trace.halt) return haltNotice({ ...trace.halt, place: null });
      const played = withPlayed(typed, trace);
      // A waiting console keeps its place in the order, for a replay in which it does not wait.
      const waits = played.moves.length === typed.moves.length && trace.frames.at(-1)?.state.clients[client]?.next;
      await this.accept(waits ? { ...typed, moves: [...typed.moves, { client, fail: false }] } : played, trace);
      return undefined;
    });
  }

  private undo(): void {
    void this.enqueue(async () => {
      const session = this.history.pop() ?? withoutLast(this.session);
      if (!session) return;
      this.show(session, await play(session.setup, session.moves, true));
      this.timeline.announceStep();
      await remember(this.shared);
    });
  }

  private async toggleThird(): Promise<void> {
    await this.change(({ setup, moves }) => {
      const count = setup.clients.length;
      const fresh = { name: freeClientName(setup), code: "", stays_open: true };
      const clients = count < MOST_CLIENTS ? [...setup.clients, fresh] : setup.clients.slice(0, -1);
      return { setup: { ...setup, clients }, moves: moves.filter((move) => move.client < clients.length) };
    });
    if (this.consoles.length === MOST_CLIENTS) this.consoles.at(-1)?.focus();
  }

  private async accept(session: Session, trace: Trace): Promise<void> {
    this.history.push(this.session);
    this.show(session, trace);
    this.timeline.announceStep();
    await remember(this.shared);
  }

  private show(session: Session, trace: Trace): void {
    const { clients, base } = session.setup;
    const schemaChanged = base.schema !== this.session.setup.base.schema || !this.schema.text;
    this.session = session;
    if (clients.length !== this.consoles.length) {
      const table = trace.frames[0]?.state.tables[0]?.name;
      const example = table ? `SELECT * FROM ${table}` : "";
      this.consoles = clients.map(({ name }, at) => new Console(at, name, example, (sql) => this.execute(at, sql)));
      fill(this.row, ...this.consoles.map((each) => each.element));
    }
    for (const { key, value } of settingsOf(session.setup)) this.switches.get(key)?.(value);
    if (schemaChanged && !this.schema.view.hasFocus) this.schema.text = String(base.schema ?? "");
    const full = clients.length === MOST_CLIENTS;
    fill(
      this.addButton,
      icon(full ? "dash" : "plus"),
      t(full ? "playground-remove-console" : "playground-add-console"),
    );
    enable(this.undoButton, this.history.length > 0 || withoutLast(session) !== undefined);
    this.timeline.load(trace);
  }

  /** Changes are made in the order in which they were asked for, each on the result of the last. */
  private enqueue(job: () => Promise<unknown>): Promise<Child> {
    const result = this.work.then(job).then(
      (refusal) => {
        fill(this.fault);
        return refusal as Child;
      },
      (error) => {
        fill(this.fault, engineFault(error));
        return h("span", { class: "visually-hidden" }, t("widget-engine-fault"));
      },
    );
    this.work = result;
    return result;
  }
}
