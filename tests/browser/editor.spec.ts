// The editor, and the engine behind it.

import { expect, test } from "./harness";
import { miniCode } from "./harness/answers";
import { check, codeOf, expectOutcome, openExercise, progressOf, writeCode } from "./harness/exercise";

const transfer = (body: string): string =>
  `Процедура Перевести(Отправитель, Получатель, Сумма) Экспорт\n${body}\nКонецПроцедуры`;

test("a wrong answer gets the right message on the right line", async ({ page }) => {
  const exercise = await openExercise(page, "mini-code");
  await writeCode(exercise, miniCode("wrong-no-rollback"));
  await expect(exercise.locator(".cm-lintRange-error").first()).toBeVisible();
  await check(exercise);

  await expectOutcome(exercise, "failed");
  await expect(exercise.locator('[data-condition="closed"]')).toHaveAttribute("data-met", "false");
  await expect(exercise.locator('[data-condition="succeeds"]')).toHaveAttribute("data-met", "true");
  await expect(exercise.locator(".feedback")).toHaveText("Исключение само транзакцию не отменяет.");
  await expect(page.locator("#announcer")).toContainText("Пока нет.");

  const finding = exercise.locator('.findings [data-rule="unclosed-transaction"]');
  await expect(finding.locator(".finding-path")).toContainText("строка 8");
  await finding.locator(".finding-head .line-link").click();
  await expect(exercise.locator(".cm-activeLine .cm-lintRange-error").first()).toBeVisible();
  await expect(exercise.locator(".cm-line[data-path]")).toContainText(["НачатьТранзакцию", "ВызватьИсключение"]);
});

test("a syntax error is underlined on its Cyrillic word, after an emoji", async ({ page }) => {
  const exercise = await openExercise(page, "mini-code");
  await writeCode(exercise, transfer('\tСообщить("😀"); Прервать;'));
  await expect(exercise.locator(".cm-lintRange-error")).toContainText(["Прервать"]);
  await check(exercise);
  await expect(exercise.locator('[data-condition="syntax"]')).toContainText("Строка 2");
});

test("a finding's fix is applied from the editor, and can be undone", async ({ page }) => {
  const exercise = await openExercise(page, "mini-code");
  await writeCode(exercise, miniCode("wrong-no-rollback"));
  await exercise.getByRole("button", { name: /Замечания/ }).click();
  await exercise
    .getByRole("button", { name: /Исправить/ })
    .first()
    .click();
  expect(await codeOf(exercise)).toBe(miniCode("solution"));
  await page.keyboard.press("ControlOrMeta+z");
  expect(await codeOf(exercise)).toBe(miniCode("wrong-no-rollback"));
});

test("typing indents blocks and completes names", async ({ page }) => {
  const exercise = await openExercise(page, "mini-code");
  await writeCode(exercise, "Попытка");
  await page.keyboard.press("Enter");
  await page.keyboard.type("Зафикс");
  await expect(page.getByRole("option", { selected: true, name: "ЗафиксироватьТранзакцию" })).toBeVisible();
  await page.getByRole("option", { name: "ЗафиксироватьТранзакцию" }).click();
  await page.keyboard.type("();\nИсключение\nИсключениеТекст = 1;\nКонецПопытки;");
  expect(await codeOf(exercise)).toBe(
    "Попытка\n\tЗафиксироватьТранзакцию();\nИсключение\n\tИсключениеТекст = 1;\nКонецПопытки;",
  );
});

test("shortcuts work in the Russian layout", async ({ page, context }) => {
  const exercise = await openExercise(page, "mini-code");
  const keyboard = await context.newCDPSession(page);
  const withControl = (key: string, code: string, windowsVirtualKeyCode: number) =>
    keyboard.send("Input.dispatchKeyEvent", { type: "rawKeyDown", modifiers: 2, key, code, windowsVirtualKeyCode });
  await writeCode(exercise, "Сумма = 1;");
  // A move of the cursor keeps the paste and the comment apart in the history.
  await page.keyboard.press("ArrowLeft");
  await withControl(".", "Slash", 191);
  expect(await codeOf(exercise)).toBe("// Сумма = 1;");
  await withControl("я", "KeyZ", 90);
  expect(await codeOf(exercise)).toBe("Сумма = 1;");
  await withControl("Enter", "Enter", 13);
  await expectOutcome(exercise, "failed");
  expect(await codeOf(exercise)).toBe("Сумма = 1;");
});

test("a reset can be undone", async ({ page }) => {
  const exercise = await openExercise(page, "mini-code");
  await writeCode(exercise, "// моё");
  await exercise.getByRole("button", { name: "Сбросить" }).click();
  await expect.poll(() => codeOf(exercise)).toBe(miniCode("starter"));
  await exercise.getByRole("button", { name: "Отменить сброс" }).click();
  await expect.poll(() => codeOf(exercise)).toBe("// моё");
});

test("a worker that dies is replaced, whether it traps or goes silent", async ({ page }) => {
  const exercise = await openExercise(page, "mini-code");
  await page.route("**/api/**", (route) => route.abort());
  const deaths = [
    () => {
      TextEncoder.prototype.encodeInto = () => {
        throw new WebAssembly.RuntimeError("unreachable");
      };
    },
    () => void setTimeout(() => self.close()),
  ];
  for (const death of deaths) {
    await expect.poll(() => page.workers().length).toBe(1);
    const [worker] = page.workers();
    await worker?.evaluate(death);
    await writeCode(exercise, `${miniCode("solution")}// ${deaths.indexOf(death)}`);
    await check(exercise);
    await expectOutcome(exercise, "passed");
    await expect.poll(() => page.workers().includes(worker as never)).toBe(false);
  }
});

test("with no engine at all, the server's verdict is shown", async ({ page }) => {
  await page.route("**/*.wasm", (route) => route.abort());
  await page.goto("/lessons/mini-transfer#mini-code");
  const exercise = page.locator("#mini-code");
  await writeCode(exercise, miniCode("solution"));
  await check(exercise);
  await expectOutcome(exercise, "passed");
});

test("runaway code ends with a clear message, and the page goes on working", async ({ page }) => {
  const exercise = await openExercise(page, "mini-code");
  const runaways = [
    "Пока Истина Цикл КонецЦикла;",
    "Перевести(Отправитель, Получатель, Сумма);",
    'Текст = "я"; Пока Истина Цикл Текст = Текст + Текст; КонецЦикла;',
    "Список = Новый Массив; Пока Истина Цикл Список.Добавить(Новый Массив(1000)); КонецЦикла;",
  ];
  for (const body of runaways) {
    await writeCode(exercise, transfer(body));
    await check(exercise);
    await expectOutcome(exercise, "out_of_budget");
    await expect(exercise.locator(".condition-story")).toContainText(/[а-я]{4}/);
  }
  await writeCode(exercise, miniCode("solution"));
  await check(exercise);
  await expectOutcome(exercise, "passed");
});

test("what the simulator lacks is not called the student's mistake", async ({ page }) => {
  const exercise = await openExercise(page, "mini-code");
  await writeCode(exercise, transfer('\tКнига = Новый COMОбъект("Excel.Application");'));
  await check(exercise);
  await expectOutcome(exercise, "unsupported");
  await expect(exercise.locator(".verdict")).toContainText("Это не ваша ошибка");
});

test("an answer that is too large or too deep is refused in words", async ({ page }) => {
  const exercise = await openExercise(page, "mini-code");
  await writeCode(exercise, "// очень длинный ответ\n".repeat(2000));
  await check(exercise);
  await expectOutcome(exercise, "refused");
  await expect(exercise.locator(".verdict")).toContainText("64");
  expect(await progressOf(page, "mini-code")).toBeUndefined();

  await writeCode(exercise, transfer(`Сумма = ${"(".repeat(5000)}1${")".repeat(5000)};`));
  await check(exercise);
  await expect(exercise.locator(".verdict")).toContainText("200");
});
