// An exercise of a lesson, in the place of its plain form.

import { dataOf, slotOf, takeOver } from "../dom";
import { languageOf, rehearse, warm } from "../engine/engine";
import type { Answers, Kind, Task, Tasks } from "../engine/types";
import { type CreateForm, FORMS } from "../exercise/form";
import { Frame } from "../exercise/frame";
import { plainAnswer } from "../exercise/plain";
import { ExerciseRecord, type PageData } from "../exercise/record";

export function mount(section: HTMLElement): Promise<void> {
  const data = dataOf<PageData>(section);
  warm(languageOf(data.task));
  section.addEventListener("focusin", () => rehearse(data.task), { once: true });
  return mountKind(section, data, Object.keys(data.task)[0] as Kind);
}

async function mountKind<K extends Kind>(section: HTMLElement, data: PageData, kind: K): Promise<void> {
  const work = slotOf(section, "work");
  const record = new ExerciseRecord(section, data);
  const create: CreateForm<K> = (await FORMS[kind]()).create;
  let frame: Frame<K> | undefined;
  const form = await create({
    task: (data.task as Task)[kind] as Tasks[K],
    whole: data.task,
    draft: record.drafts?.answer?.[kind] as Answers[K] | undefined,
    changed: () => frame?.changed(),
    submit: () => void frame?.submit(),
  });
  frame = new Frame(section, data, record, kind, form);

  const begun = plainAnswer(work)[kind] as Answers[K] | undefined;
  if (begun !== undefined) {
    await form.restore(begun);
    frame.changed();
  }
  const hadFocus = work.contains(document.activeElement);
  takeOver(work, frame.element);
  if (hadFocus) work.querySelector<HTMLElement>('.cm-content, input:not([tabindex="-1"]), button')?.focus();
}
