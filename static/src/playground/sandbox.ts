// One to three clients whose code, schedule and failures are all the student's.

import { button, engineFault, icon, iconButton, select, submitButton } from "../controls";
import { debounce, fill, h, onSubmitKey } from "../dom";
import type { Syntax } from "../editor/syntax";
import { play } from "../engine/engine";
import type { Move, Setup } from "../engine/types";
import { t } from "../i18n";
import { Timeline } from "../timeline/timeline";
import { Bench } from "./bench";
import { remember, type Shared, shareControl } from "./link";
import { freeClientName, MOST_CLIENTS, settingsOf } from "./settings";

export class Sandbox {
  readonly settings = h("div", { class: "playground-group" });
  readonly element: HTMLElement;
  private readonly code = h("div", { class: "listings sandbox-code" });
  private readonly fault = h("div");
  private bench!: Bench;
  /** Outlives a moment when the code does not compile, unlike the timeline's own. */
  private moves: Move[];
  private work = Promise.resolve();
  /** The code has changed since it was last played. A needless replay would drop the notice of a halt. */
  private isEdited = false;

  private readonly timeline: Timeline = new Timeline({
    invitation: t("playground-sandbox-invitation"),
    scheduler: {
      failures: Number.POSITIVE_INFINITY,
      move: (move) => this.advance(() => (this.timeline.allows(move) ? [move] : []), false),
    },
    onShow: (trace, position) => this.bench.mark(trace, position),
    onSeek: () => {
      this.moves = this.timeline.moves;
      this.rememberSoon();
    },
  });
  private readonly rememberSoon = debounce(300, () => this.element.isConnected && remember(this.state));
  private readonly replaySoon = debounce(500, () => this.isEdited && this.replay());

  constructor(
    private readonly syntax: Syntax,
    private readonly start: Shared,
  ) {
    this.moves = start.moves;
    const share = shareControl(() => this.state);
    const finish = () => this.advance(() => [], true);
    const restart = button("", () => this.restart(), t("playground-restart"));
    const actions = h("div", { class: "actions" }, submitButton(t("playground-finish"), finish), restart, share.button);
    const run = h("div", { class: "playground" }, actions, share.output, this.fault, this.timeline.element);
    this.element = h("div", { class: "sandbox" }, this.code, run);
    onSubmitKey(this.element, finish);
    this.arrange(start.setup);
  }

  get state(): Shared {
    return { setup: this.bench.setup, moves: this.moves, shown: this.start.shown };
  }

  /** Shows the schedule so far on the code as it now stands. */
  replay(): Promise<void> {
    return this.enqueue(async () => this.timeline.load(await play(this.bench.setup, this.moves, false)));
  }

  private advance(more: () => Move[], finish: boolean): void {
    void this.enqueue(async () => {
      const trace = await play(this.bench.setup, [...this.moves, ...more()], finish);
      this.timeline.load(trace);
      if (trace.frames.length) this.moves = this.timeline.moves;
      this.timeline.announceStep();
      this.rememberSoon();
    });
  }

  private restart(): void {
    this.moves = [];
    this.changed();
  }

  private changed(): void {
    void this.replay();
    this.rememberSoon();
  }

  private enqueue(job: () => Promise<void>): Promise<void> {
    this.isEdited = false;
    this.work = this.work.then(job).then(
      () => fill(this.fault),
      (error) => fill(this.fault, engineFault(error)),
    );
    return this.work;
  }

  private arrange(setup: Setup): void {
    this.bench = new Bench(this.syntax, setup, () => {
      this.isEdited = true;
      this.replaySoon();
      this.rememberSoon();
    });
    const { bench } = this;
    const [shown, others] = [true, false].map((wanted) =>
      setup.sources
        .filter(({ name }) => this.start.shown.includes(name) === wanted)
        .map(({ name }) => bench.pane(name)),
    );
    const rows = shown?.length ? 1 : 6;
    const clients = setup.clients.map(({ name }, index) => {
      const remove = iconButton("cross", t("playground-remove-client", { client: name }), () => this.remove(index));
      return bench.pane(name, { rows, tools: setup.clients.length > 1 && remove });
    });
    const add = button("quiet small", () => this.add(), icon("plus"), t("playground-add-client"));
    const folded = h(
      "details",
      { class: "pane" },
      h("summary", { class: "pane-title" }, t("playground-modules")),
      others,
    );
    const extras = [setup.clients.length < MOST_CLIENTS && h("div", {}, add), Boolean(others?.length) && folded];
    fill(this.code, shown, clients, extras);
    this.drawSettings();
  }

  private drawSettings(): void {
    const pickers = settingsOf(this.bench.setup).map(({ key, label, options, value }) =>
      select(label, options, value, (chosen) => {
        // Every setting on show is written out, so that one never follows another unseen.
        const shown = Object.fromEntries(settingsOf(this.bench.setup).map((each) => [each.key, each.value]));
        this.bench.configure({ ...shown, [key]: chosen });
        this.changed();
      }),
    );
    fill(this.settings, pickers);
  }

  /** A new client starts with the first one's code, which is the quickest way to a race. */
  private add(): void {
    const { setup } = this.bench;
    const client = { name: freeClientName(setup), code: setup.clients[0]?.code ?? "", stays_open: false };
    this.arrange({ ...setup, clients: [...setup.clients, client] });
    this.bench.focus(client.name);
    this.changed();
  }

  private remove(index: number): void {
    const { setup } = this.bench;
    const gone = setup.clients[index]?.name;
    const clients = setup.clients
      .filter((_, at) => at !== index)
      .map((client) => (client.after === gone ? { ...client, after: undefined } : client));
    this.arrange({ ...setup, clients });
    this.bench.focus(clients[0]?.name ?? "");
    this.restart();
  }
}
