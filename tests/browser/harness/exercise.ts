// A student's hands on an exercise.

import { expect, type Locator, type Page } from "@playwright/test";
import type { Answer, Verdict } from "../../../static/src/engine/types";
import { type Site, widgetsReady } from ".";

export const MINI_LESSON = "/lessons/mini-transfer";

export async function openExercise(page: Page, id: string, site = ""): Promise<Locator> {
  await page.goto(site + MINI_LESSON);
  await widgetsReady(page);
  return page.locator(`#${id}`);
}

/** Opens the lesson that holds an exercise, whichever that is. */
export async function findExercise(page: Page, site: Site, id: string): Promise<Locator> {
  await page.goto(`${site.url}/exercises/${id}`);
  await page.locator(".breadcrumbs a").last().click();
  await page.waitForURL(/\/lessons\//);
  await widgetsReady(page);
  return page.locator(`#${id}`);
}

/** Pastes over all the text of the first editor inside `scope`. */
export async function writeCode(scope: Locator, text: string): Promise<void> {
  await scope.locator(".cm-content").first().press("ControlOrMeta+a");
  await scope
    .locator(".cm-content")
    .first()
    .evaluate((editor, text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      editor.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
    }, text);
}

export async function codeOf(scope: Locator): Promise<string> {
  return (await scope.locator(".cm-content").first().locator(".cm-line").allTextContents()).join("\n");
}

export async function check(exercise: Locator): Promise<void> {
  await exercise.locator(".workbench-actions .primary").click();
}

export async function expectOutcome(exercise: Locator, outcome: Verdict["outcome"]): Promise<void> {
  await expect(exercise.locator(":not([data-stale]) > .verdict")).toHaveAttribute("data-outcome", outcome);
}

/** Gives an answer with the mouse, and has it checked. */
export async function solve(exercise: Locator, answer: Answer): Promise<void> {
  if (answer.code !== undefined) await writeCode(exercise, answer.code);
  for (const option of answer.quiz ?? []) await exercise.locator(".quiz input").nth(option).check();
  for (const line of answer.review ?? []) await exercise.locator(`.review label[data-line="${line}"]`).click();
  for (const line of answer.order ?? []) await exercise.locator(`.order-pool [data-index="${line}"] button`).click();
  for (const [index, value] of (answer.predict ?? []).entries()) {
    const question = exercise.locator(".question").nth(index);
    const choice = question.locator(`[type="radio"][value=${JSON.stringify(value)}]`);
    await ((await choice.count()) ? choice.check() : question.locator("input").fill(value));
  }
  for (const [index, { client, fail }] of (answer.break ?? []).entries()) {
    const button = exercise.locator(`.lane-head[data-client="${client}"] .${fail ? "fail" : "step"}`);
    // The mouse is slow to drive, and need only show once that it can reach each button.
    const isNew = answer.break?.findIndex((move) => move.client === client && move.fail === fail) === index;
    await (isNew ? button.click() : button.dispatchEvent("click"));
    await expect(exercise.locator(".transport-counter")).toHaveText(`${index + 1} / ${index + 1}`);
  }
  // The winning step of a `break` is its own check.
  if (!answer.break) await check(exercise);
}

type Progress = Record<string, unknown> | undefined;

/** What the server has recorded, by exercise. */
export async function allProgress(page: Page): Promise<Record<string, Progress>> {
  const response = await page.request.get(new URL("/api/progress", page.url()).href);
  return (await response.json()).exercises;
}

export async function progressOf(page: Page, id: string): Promise<Progress> {
  return (await allProgress(page))[id];
}
