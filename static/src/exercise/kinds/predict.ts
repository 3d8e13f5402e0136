// `predict`: the student says what will happen, then watches.

import { icon, rich } from "../../controls";
import { type Child, fill, h, uniqueId } from "../../dom";
import { Syntax } from "../../editor/syntax";
import { grade, play } from "../../engine/engine";
import type { Move, Question, Trace } from "../../engine/types";
import { say, t } from "../../i18n";
import { badge, nameOf } from "../../timeline/badge";
import { Listing } from "../../timeline/listing";
import { marksAt } from "../../timeline/marks";
import { relevantTables } from "../../timeline/relevance";
import { drawState } from "../../timeline/state";
import type { CreateForm } from "../form";
import { runView, shownNames } from "../program";

const LONGEST_VALUE = 200;

export const create: CreateForm<"predict"> = async ({ task, whole, draft, changed, submit }) => {
  const { stage, scenario, questions } = task;
  const syntax = await Syntax.load(stage.language);
  const code = { clients: scenario.clients, sources: [stage.program, ...stage.sources] };
  const listing = new Listing(syntax, code, shownNames(stage));
  const start = h("div", { class: "predict-start" });
  const fields = questions.map((question) => field(question, changed, submit));
  const restore = (values: string[] = []): void => {
    for (const [index, each] of fields.entries()) each.set(values[index] ?? "");
  };

  async function showStart(): Promise<void> {
    const { run } = await grade(whole, { predict: [] });
    const trace = run && (await play(run.setup, run.moves, false));
    const state = trace?.frames[0]?.state;
    if (!trace || !state) return;
    const data = { ...state, clients: [], locks: [] };
    // In the base's own order, which does not tell the tables that will change.
    const touched = relevantTables(trace.frames);
    const relevant = state.tables.map(({ name }) => name).filter((name) => touched.includes(name));
    fill(start, drawState(data, data, { relevant }), plan(task.moves, trace, listing));
  }

  restore(draft);
  // The questions can be answered from the code alone, should the engine fail.
  await showStart().catch(console.warn);
  return {
    element: h(
      "div",
      { class: "predict" },
      listing.element,
      start,
      h("div", { class: "questions" }, ...fields.map((each) => each.element)),
    ),
    answer: () => fields.map((each) => each.get()),
    restore,
    refuses: () => (fields.some((each) => !each.get().trim()) ? t("widget-predict-unanswered") : undefined),
    judged: ({ run }) => run && runView(syntax, stage, { ...run, title: "" }, t("widget-what-happened")),
    solution: (values) =>
      h(
        "dl",
        { class: "solution-values" },
        questions.map(({ text, choices }, index) => {
          const value = values[index] ?? "";
          const words = choices.find((choice) => choice.value === value)?.text ?? value;
          return [h("dt", {}, rich(text)), h("dd", {}, rich(words))];
        }),
      ),
  };
};

/** The order in which the steps are asked for. Who waits, and for how long, is the student's to predict. */
function plan(moves: Move[], trace: Trace, listing: Listing): Child {
  if (moves.length === 0) return undefined;
  const unused = [...trace.frames.keys()];
  const items = moves.map(({ client, fail }) => {
    const at = unused.findIndex((position) => trace.frames[position]?.move?.client === client);
    const [position = 0] = at < 0 ? [] : unused.splice(at, 1);
    const before = trace.frames[position - 1]?.state;
    const step = before?.clients[client]?.next;
    if (!before || !step) return undefined;
    const [mark] = marksAt(trace, position, listing.isShown);
    return h(
      "li",
      {},
      badge(client, nameOf(before, client)),
      " ",
      rich(say(step.message)),
      mark && mark.kind !== "next" && h("span", { class: "muted" }, " · ", t("widget-line", { line: mark.line })),
      fail && h("span", { class: "chip bad" }, icon("bolt"), t("timeline-injected")),
    );
  });
  return h(
    "div",
    { class: "state-panel" },
    h("p", { class: "eyebrow" }, t("widget-plan")),
    h("ol", { class: "plan" }, items),
    h("p", { class: "state-key" }, t("widget-plan-rest")),
  );
}

interface Field {
  element: HTMLElement;
  get(): string;
  set(value: string): void;
}

function field({ text, choices }: Question, changed: () => void, submit: () => void): Field {
  const name = uniqueId();
  if (choices.length === 0) {
    const onkeydown = (event: KeyboardEvent) => event.key === "Enter" && submit();
    const input = h("input", { id: name, autocomplete: "off", maxlength: LONGEST_VALUE, oninput: changed, onkeydown });
    return {
      element: h("div", { class: "field question" }, h("label", { for: name }, rich(text)), input),
      get: () => input.value,
      set(value) {
        input.value = value;
      },
    };
  }
  const inputs = choices.map(({ value }) => h("input", { type: "radio", name, value, onchange: changed }));
  const labels = choices.map((choice, at) =>
    h("label", { class: "choice" }, inputs[at], h("span", {}, rich(choice.text))),
  );
  return {
    element: h("fieldset", { class: "question" }, h("legend", {}, rich(text)), labels),
    get: () => inputs.find((input) => input.checked)?.value ?? "",
    set(value) {
      for (const input of inputs) input.checked = input.value === value;
    },
  };
}
