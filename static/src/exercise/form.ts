// What each kind of exercise gives to the frame around it.

import type { Child } from "../dom";
import type { Answers, Kind, Place, Task, Tasks, Verdict } from "../engine/types";

export interface FormContext<K extends Kind> {
  task: Tasks[K];
  /** The same task as the engine takes it. */
  whole: Task;
  /** A draft may be from an older version of the exercise, so a form takes only what still fits. */
  draft: Answers[K] | undefined;
  /** The student changed the answer. */
  changed(): void;
  submit(): void;
}

export interface Form<K extends Kind> {
  element: HTMLElement;
  /** Goes at the end of the row of buttons. */
  tools?: Child;
  /** Goes under the verdict. */
  footer?: Child;
  answer(): Answers[K];
  /** Puts an answer in place; `undefined` is the exercise's start. */
  restore(answer: Answers[K] | undefined): void | Promise<void>;
  /** Why the answer is not worth grading yet, if it is not. */
  refuses?(): string | undefined;
  /** Shows the parts of a verdict that belong inside the form. Returns what goes under its conditions. */
  judged(verdict: Verdict): Child | Promise<Child>;
  solution(answer: Answers[K]): Child | Promise<Child>;
  /** How to show a place in the answer, if it is one. */
  locate?(place: Place): (() => void) | undefined;
}

export type CreateForm<K extends Kind> = (context: FormContext<K>) => Form<K> | Promise<Form<K>>;

export const FORMS: { [K in Kind]: () => Promise<{ create: CreateForm<K> }> } = {
  code: () => import("./kinds/code"),
  break: () => import("./kinds/break"),
  predict: () => import("./kinds/predict"),
  review: () => import("./kinds/review"),
  order: () => import("./kinds/order"),
  quiz: () => import("./kinds/quiz"),
};
