// `break`: the student is the scheduler, and steps the clients towards a bad outcome.

import { engineFault } from "../../controls";
import { fill, h } from "../../dom";
import { Syntax } from "../../editor/syntax";
import { grade, play } from "../../engine/engine";
import type { Move } from "../../engine/types";
import { t } from "../../i18n";
import { Listing } from "../../timeline/listing";
import { Timeline } from "../../timeline/timeline";
import type { CreateForm } from "../form";
import { runView, shownNames } from "../program";

export const create: CreateForm<"break"> = async ({ task: { stage, scenario }, whole, draft, changed, submit }) => {
  const [syntax, { run }] = await Promise.all([Syntax.load(stage.language), grade(whole, { break: [] })]);
  if (!run) throw new Error("the engine gave no setup to step through");
  const { setup } = run;
  const fault = h("div");
  let pending = Promise.resolve();

  const timeline = new Timeline({
    listing: new Listing(syntax, setup, shownNames(stage)),
    outlook: await play(setup, [], true),
    invitation: t(scenario.failures ? "widget-break-invitation-fail" : "widget-break-invitation"),
    scheduler: {
      failures: scenario.failures,
      move(move) {
        pending = pending.then(() => step(move)).catch((error) => fill(fault, engineFault(error)));
      },
    },
    onSeek: changed,
  });

  async function restore(moves: Move[] = []): Promise<void> {
    timeline.load(await play(setup, moves, false));
    fill(fault);
  }

  async function step(move: Move): Promise<void> {
    if (!timeline.allows(move)) return;
    const moves = [...timeline.moves, move];
    const { passed } = await grade(whole, { break: moves });
    await restore(moves);
    timeline.announceStep();
    changed();
    if (passed || timeline.isOver) submit();
  }

  await restore(draft);
  return {
    element: h("div", {}, timeline.element, fault),
    answer: () => timeline.moves,
    restore,
    refuses: () => (timeline.moves.length ? undefined : t("widget-break-empty")),
    judged: () => undefined,
    solution: (moves) => runView(syntax, stage, { ...run, moves }, t("widget-break-solution")),
  };
};
