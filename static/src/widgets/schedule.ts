// A `break` task in a final test: the timeline fills a form's field, and nothing is graded here.

import { dataOf, fill, h, slotOf } from "../dom";
import type { ScheduleData } from "../engine/types";
import { create } from "../exercise/kinds/break";

export async function mount(widget: HTMLElement): Promise<void> {
  const { task, moves } = dataOf<ScheduleData>(widget);
  if (!("break" in task)) return;
  const field = h("input", { type: "hidden", name: "answer" });
  const changed = (): void => {
    field.value = JSON.stringify({ break: form.answer() });
    field.dispatchEvent(new Event("input", { bubbles: true }));
  };
  const form = await create({ task: task.break, whole: task, draft: moves, changed, submit: () => undefined });
  changed();
  fill(slotOf(widget, "work"), form.element, field);
}
