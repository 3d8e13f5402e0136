// On a slow network the student may have begun in the plain form that the widget replaces.

import type { Answers } from "../engine/types";

/** What the plain form holds, under each kind's name, or nothing if it is untouched. */
export function plainAnswer(work: HTMLElement): Partial<Answers> {
  const form = work.querySelector("form");
  const inputs = [...(form?.querySelectorAll("input") ?? [])];
  const code = form?.querySelector("textarea");
  const touched = inputs.some(
    (input) => input.checked || (input.type !== "hidden" && input.value !== input.defaultValue),
  );
  if (code) return code.value === code.defaultValue ? {} : { code: code.value };
  if (!form || !touched) return {};

  const data = new FormData(form);
  const numbers = (name: string): number[] => data.getAll(name).map(Number);
  const questions = new Set(inputs.map((input) => input.name).filter((name) => name.startsWith("value-")));
  const placed = [...numbers("place").entries()].filter(([, place]) => place > 0);
  return {
    quiz: numbers("option"),
    review: numbers("line"),
    predict: [...questions].map((name) => String(data.get(name) ?? "")),
    order: placed.sort(([, a], [, b]) => a - b).map(([line]) => line),
  };
}
