// No text lies over other text, and no control is cut off, in any kind of exercise.

import type { Answer } from "../../static/src/engine/types";
import { expect, test } from "./harness";
import { miniCode, solutionOf } from "./harness/answers";
import { expectOutcome, MINI_LESSON, openExercise, solve } from "./harness/exercise";
import { expectSoundLayout, layoutFaults } from "./harness/layout";

test("every kind is laid out soundly before a verdict, after one, and beside its solution", async ({ page, site }) => {
  await openExercise(page, "mini-code");
  const everything = page.locator("body");
  await expectSoundLayout(everything, "untouched");

  const wrong: Record<string, Answer> = {
    break: { break: [{ client: 0, fail: true }] },
    code: { code: miniCode("wrong-swallowed") },
    predict: { predict: ["70", "false"] },
    review: { review: [2, 5] },
    order: { order: (await solutionOf(site, "mini-order")).order?.slice(2, 4) ?? [] },
    quiz: { quiz: [0] },
  };
  for (const [kind, answer] of Object.entries(wrong)) {
    await solve(page.locator(`#mini-${kind}`), answer);
    await expectOutcome(page.locator(`#mini-${kind}`), "failed");
  }
  await expectSoundLayout(everything, "answered wrongly");

  for (const exercise of await page.locator(".exercise").all()) {
    await exercise.getByRole("button", { name: "Решение", exact: true }).click();
    await exercise.getByRole("button", { name: "Показать решение" }).click();
    await expect(exercise.locator(".solution")).toBeVisible();
  }
  await expectSoundLayout(everything, "with the solutions open");
});

test("so are the plain forms", async ({ page }) => {
  await page.route("**/*.js", (route) => route.abort());
  await page.goto(MINI_LESSON);
  await expectSoundLayout(page.locator("body"), "untouched");
  await page.locator("#mini-code .primary").click();
  await expect(page.locator("#verdict")).toBeVisible();
  await expectSoundLayout(page.locator("body"), "answered wrongly");
});

test("the step on show stays in view when the timeline's width changes", async ({ page }) => {
  const exercise = await openExercise(page, "mini-code");
  await solve(exercise, { code: miniCode("wrong-swallowed") });
  await expectOutcome(exercise, "failed");
  await page.setViewportSize({ width: 390, height: 300 });
  await exercise.locator(".timeline-steps").scrollIntoViewIfNeeded();
  await expect(exercise.locator('.frame[aria-current="step"] > .frame-number')).toBeInViewport();
});

test("each kind of fault is noticed", async ({ page }) => {
  const exercise = await openExercise(page, "mini-code");
  await solve(exercise, { code: miniCode("wrong-swallowed") });
  await expectOutcome(exercise, "failed");
  const spoilers: [fault: RegExp, selector: string, style: string][] = [
    // Only scrolling shows this one: the task slides over the timeline.
    [/^text over text/, ".exercise-side", "height: 3000px; margin-bottom: -3000px"],
    [/^text cut off/, ".exercise-goals", "width: 9rem; overflow: hidden; white-space: nowrap"],
    [/^control cut off/, ".workbench-actions", "height: 20px; overflow: hidden"],
    [/^control cut off/, ".reset-button", "position: relative; left: 100vw"],
    [/^control covered/, ".verdict", "position: relative; top: -60px"],
  ];
  for (const [fault, selector, style] of spoilers) {
    const setStyle = (text: string) =>
      exercise.locator(selector).evaluate(({ style }, text) => (style.cssText = text), text);
    await setStyle(style);
    expect.soft(await layoutFaults(exercise), style).toContainEqual(expect.stringMatching(fault));
    await setStyle("");
  }
});
