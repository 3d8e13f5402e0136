// Each kind of exercise: by keyboard alone, by touch, and to a screen reader.

import type { Locator, Page } from "@playwright/test";
import { expect, expectAccessible, expectNoSidewaysScroll, test } from "./harness";
import { miniCode, solutionOf } from "./harness/answers";
import { check, expectOutcome, openExercise, progressOf, solve, writeCode } from "./harness/exercise";

const KINDS = ["break", "code", "predict", "review", "order", "quiz"];

/** Presses Tab until the target has the focus. Escape first lets Tab out of an editor. */
async function tabTo(page: Page, target: Locator): Promise<void> {
  for (let presses = 0; presses < 150; presses++) {
    const focus = await target.evaluate((element) =>
      element === document.activeElement ? "target" : document.activeElement?.className,
    );
    if (focus === "target") return;
    if (focus?.includes("cm-content")) await page.keyboard.press("Escape");
    await page.keyboard.press("Tab");
  }
  throw new Error(`Tab does not reach ${target}`);
}

test("every kind is solved by keyboard alone, and its verdict is announced", async ({ page, site }) => {
  await openExercise(page, "mini-break");
  const press = async (...keys: string[]): Promise<void> => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const solvers: Record<string, (exercise: Locator) => Promise<void>> = {
    async break(exercise) {
      for (const [index, { fail }] of ((await solutionOf(site, "mini-break")).break ?? []).entries()) {
        await tabTo(page, exercise.locator(fail ? ".fail" : ".step"));
        await press("Enter");
        await expect(exercise.locator(".transport-counter")).toHaveText(`${index + 1} / ${index + 1}`);
      }
    },
    async code(exercise) {
      await tabTo(page, exercise.locator(".cm-content"));
      await press("ControlOrMeta+a", "Delete");
      for (const line of miniCode("solution").split("\n")) {
        await page.keyboard.insertText(line.trim());
        await press("Enter");
      }
      await press("Control+Enter");
    },
    async predict(exercise) {
      await tabTo(page, exercise.locator(".question input").first());
      await page.keyboard.type("95");
      await press("Tab", "ArrowDown", "Control+Enter");
    },
    async review(exercise) {
      await tabTo(page, exercise.locator(".review input").first());
      await press("End", "Home", "ArrowDown", "ArrowDown", "ArrowDown", "ArrowDown", "Space", "Tab", "Enter");
    },
    async order(exercise) {
      const [first, second, ...rest] = (await solutionOf(site, "mini-order")).order ?? [];
      for (const line of [second, first, ...rest]) {
        const target = exercise.locator(`.order-pool [data-index="${line}"] button`);
        while (await target.evaluate((own) => own.compareDocumentPosition(document.activeElement ?? own) & 4)) {
          await press("Shift+Tab");
        }
        await tabTo(page, target);
        await press("Enter");
      }
      const firstRow = exercise.locator(".order-line").first();
      while (!(await firstRow.evaluate((row) => row.matches(":focus-within")))) await press("Shift+Tab");
      await press("ArrowDown", "Control+Enter");
    },
    async quiz(exercise) {
      await tabTo(page, exercise.locator(".quiz input").first());
      await press("ArrowDown", "Control+Enter");
    },
  };
  for (const kind of KINDS) {
    await test.step(kind, async () => {
      await solvers[kind]?.(page.locator(`#mini-${kind}`));
      await expectOutcome(page.locator(`#mini-${kind}`), "passed");
      await expect(page.locator("#announcer")).toContainText("Решено.");
    });
  }
});

test("on a phone, in the dark, every kind works and nothing overflows", async ({ newBrowser, site }) => {
  const phone = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true, colorScheme: "dark" } as const;
  const page = await newBrowser(phone);
  await openExercise(page, "mini-break", site.url);
  await page.locator("#mini-order .order-pool button").first().tap();
  await page.locator("#mini-order .order-line button").last().tap();
  for (const kind of KINDS) {
    await solve(page.locator(`#mini-${kind}`), await solutionOf(site, `mini-${kind}`));
    await expectOutcome(page.locator(`#mini-${kind}`), "passed");
  }
  await expectNoSidewaysScroll(page);
  await expectAccessible(page);
});

test("a wrong answer of each kind is explained, and each solution opens", async ({ page, site }) => {
  await openExercise(page, "mini-break");
  const wrong = {
    break: [{ break: [{ client: 0, fail: true }] }, "150"],
    code: [{ code: miniCode("wrong-swallowed") }, "Вызывающий код решит, что перевод прошёл."],
    predict: [{ predict: ["70", "false"] }, "95"],
    review: [{ review: [2, 5] }, "Вторая запись осталась вне транзакции."],
    order: [
      { order: (await solutionOf(site, "mini-order")).order?.slice(2, 4) ?? [] },
      "Прогон, в котором код ошибается",
    ],
    quiz: [{ quiz: [0] }, "Исключение оставляет её открытой."],
  } satisfies Record<string, [Parameters<typeof solve>[1], string]>;
  for (const [kind, [answer, words]] of Object.entries(wrong)) {
    const exercise = page.locator(`#mini-${kind}`);
    await solve(exercise, answer);
    await expectOutcome(exercise, "failed");
    await expect(exercise).toContainText(words);
    await exercise.getByRole("button", { name: "Решение", exact: true }).click();
    await exercise.getByRole("button", { name: "Показать решение" }).click();
    await expect(exercise.locator(".solution")).toBeFocused();
  }
  await expectAccessible(page);
});

test("an empty answer is not counted as an attempt", async ({ page }) => {
  await openExercise(page, "mini-quiz");
  for (const kind of ["quiz", "predict", "order", "break"]) {
    await check(page.locator(`#mini-${kind}`));
    await expect(page.locator(`#mini-${kind} .result-area`)).toContainText("Сначала");
    expect(await progressOf(page, `mini-${kind}`)).toBeUndefined();
  }
});

test("lines of an `order` are dragged into place and out of it", async ({ page }) => {
  const exercise = await openExercise(page, "mini-order");
  const free = (text: string) => exercise.locator(".order-pool li", { hasText: text });
  const placed = exercise.locator(".order-line");
  await free("Возврат").dragTo(exercise.locator(".order-gap"));
  await free("НачатьТранзакцию").dragTo(placed.first(), { targetPosition: { x: 60, y: 2 } });
  await expect(placed).toHaveText(["НачатьТранзакцию();", "Возврат;"]);
  await placed.last().dragTo(exercise.locator(".order-pool"));
  await expect(placed).toHaveText(["НачатьТранзакцию();"]);
});

test("a counterexample opens on the timeline, and is stepped back and forth", async ({ page }) => {
  const exercise = await openExercise(page, "mini-code");
  await writeCode(exercise, miniCode("starter"));
  await check(exercise);
  const timeline = exercise.getByRole("group", { name: "Лента выполнения" });
  await expect(timeline.locator('.event[data-kind="error"]').first()).toBeVisible();
  await expect(timeline.locator(".data-table .changed")).toHaveText("70");
  await expect(timeline.locator('.code-line[data-taken="failed"]')).toBeVisible();

  await timeline.getByRole("button", { name: "В начало" }).click();
  await expect(timeline.locator(".data-table .changed")).toHaveCount(0);
  await expect(timeline.locator('.code-line[data-next="A"]')).toContainText("НайтиПоКоду");
  await timeline.getByRole("slider").press("ArrowRight");
  await expect(page.locator("#announcer")).toContainText("Шаг 1 из");
  await timeline.getByRole("button", { name: "Воспроизвести" }).click();
  await expect(timeline.locator(".transport-counter")).toContainText("3 /");

  await timeline.getByRole("button", { name: "Текстом" }).click();
  await expect(timeline.locator(".transcript")).toContainText("внесённый сбой");
});
