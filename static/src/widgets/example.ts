// Code in a lesson's text that runs in place: one example, or several side by side.

import { button, engineFault, rich, submitButton } from "../controls";
import { announce, dataOf, fill, h, onSubmitKey, slotOf, takeOver } from "../dom";
import { Syntax } from "../editor/syntax";
import { play, warm } from "../engine/engine";
import type { Example } from "../engine/types";
import { t } from "../i18n";
import { Bench } from "../playground/bench";
import { encode } from "../playground/link";
import { Timeline } from "../timeline/timeline";

export async function mount(figure: HTMLElement): Promise<void> {
  const examples = dataOf<Example[]>(figure);
  const revert = button("quiet", revertAll, t("playground-revert"));
  const columns = await Promise.all(examples.map((example) => column(example, examples.length > 1, edited)));

  function edited(): void {
    revert.hidden = !columns.some(({ bench }) => bench.isEdited);
  }

  async function run(): Promise<void> {
    figure.toggleAttribute("data-ran", true);
    const stories = await Promise.all(columns.map((each) => each.run()));
    announce(stories.join(" "));
  }

  function revertAll(): void {
    for (const { bench } of columns) bench.revert();
    start.focus();
    if (figure.hasAttribute("data-ran")) void run();
  }

  const start = submitButton(t("playground-run"), run);
  const work = slotOf(figure, "work");
  revert.hidden = true;
  takeOver(
    work,
    h("div", { class: "example-columns" }, ...columns.map((each) => each.code)),
    h("div", { class: "actions example-actions" }, start, revert),
    h("div", { class: "example-columns example-runs" }, ...columns.map((each) => each.result)),
  );
  onSubmitKey(work, run);
}

async function column({ title, setup, shown, moves }: Example, compared: boolean, edited: () => void) {
  const bench = new Bench(await Syntax.load(setup.language), setup, edited);
  const titled = shown.length > 1 || setup.clients.length > 1;
  const heading = () => compared && h("p", { class: "listing-name" }, rich(title));
  const isClient = (name: string): boolean => setup.clients.some((client) => client.name === name);
  const panes = (names: string[]) => names.map((name) => bench.pane(name, { titled }));
  const scripts = h("div", { class: "scripts" }, panes(shown.filter(isClient)));
  const code = h(
    "div",
    {},
    heading(),
    h("div", { class: "listings" }, panes(shown.filter((name) => !isClient(name))), scripts),
  );
  const sandbox = h("a", { class: "button quiet small", target: "_blank" }, t("playground-open-in-sandbox"));
  const timeline = new Timeline({ onShow: bench.mark, tools: !compared && sandbox });
  const result = h("div");
  warm(setup.language);

  /** Returns the run in words. */
  async function run(): Promise<string> {
    try {
      timeline.load(await play(bench.setup, moves, true));
      sandbox.href = `/sandbox${await encode({ setup: bench.setup, moves: timeline.moves, shown })}`;
      fill(result, heading(), timeline.element);
      return t("playground-ran", { title, steps: timeline.moves.length });
    } catch (error) {
      fill(result, engineFault(error));
      return t("widget-engine-fault");
    }
  }

  return { bench, code, result, run };
}
