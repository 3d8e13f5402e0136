// Grading in the browser, and what the server keeps of it.

import { expect, register, signIn, test, widgetsReady } from "./harness";
import { miniCode } from "./harness/answers";
import { check, codeOf, expectOutcome, openExercise, progressOf, writeCode } from "./harness/exercise";

test("a right answer passes with the network off, and is delivered later, once", async ({ page, context }) => {
  const exercise = await openExercise(page, "mini-code");
  await context.setOffline(true);
  await writeCode(exercise, miniCode("solution"));
  await check(exercise);
  await expectOutcome(exercise, "passed");
  await expect(exercise.locator(".delivery")).toContainText("Сервер недоступен");

  // The server stores the first delivery, but its reply is lost.
  await page.route("**/api/attempts", (route) => route.fetch().then(() => route.abort()), { times: 1 });
  await context.setOffline(false);
  await expect(exercise.locator(".delivery")).toContainText("Попытка доставлена");
  expect(await progressOf(page, "mini-code")).toMatchObject({ passed: true, attempts: 1 });
});

test("an attempt made while the server is down outlives the tab", async ({ page, context, startSite }) => {
  const site = await startSite();
  // Over plain HTTP a browser has no `randomUUID`.
  await page.addInitScript(() => Reflect.deleteProperty(Crypto.prototype, "randomUUID"));
  const exercise = await openExercise(page, "mini-code", site.url);
  await site.stop();
  await writeCode(exercise, miniCode("solution"));
  await check(exercise);
  await expect(exercise.locator(".delivery")).toContainText("будет отправлена позже");
  await page.close();

  await site.start();
  const later = await context.newPage();
  await later.goto(site.url);
  await expect.poll(() => progressOf(later, "mini-code")).toMatchObject({ passed: true, attempts: 1 });
});

test("progress and drafts survive a restart, and appear in a second browser", async ({
  page,
  startSite,
  newBrowser,
}) => {
  const site = await startSite();
  const exercise = await openExercise(page, "mini-code", site.url);
  await writeCode(exercise, miniCode("right-recipient-first"));
  await check(exercise);
  await expect.poll(() => progressOf(page, "mini-code")).toMatchObject({ passed: true });
  await register(page, site, "anna");
  await site.stop();
  await site.start();

  const second = await newBrowser();
  await signIn(second, site, "anna");
  const again = await openExercise(second, "mini-code", site.url);
  await expect(again.locator(".status")).toHaveText("Решено");
  expect(await codeOf(again)).toBe(miniCode("right-recipient-first"));
});

test("a forged pass is not recorded, and the server's verdict replaces it", async ({ page }) => {
  const exercise = await openExercise(page, "mini-code");
  await page.route("**/api/attempts", (route) => {
    const answer = { code: miniCode("wrong-swallowed") };
    return route.continue({
      postData: { ...route.request().postDataJSON(), answer, passed: true, verdict: { passed: true } },
    });
  });
  await writeCode(exercise, miniCode("solution"));
  await check(exercise);
  await expectOutcome(exercise, "failed");
  await expect(exercise.locator(".status")).toHaveText("В работе");
  expect(await progressOf(page, "mini-code")).toMatchObject({ passed: false, attempts: 1 });
});

test("a draft survives a reload and a switch of language", async ({ page }) => {
  const exercise = await openExercise(page, "mini-code");
  const switchTo = async (language: RegExp): Promise<void> => {
    await page.getByRole("button", { name: language }).click();
    await widgetsReady(page);
  };
  await writeCode(exercise, "// черновик");
  await switchTo(/English/);
  expect(await codeOf(exercise)).toContain("Procedure Transfer");
  await expect(exercise).toContainText("You began this exercise in Russian");
  await writeCode(exercise, "// draft");
  await page.reload();
  await widgetsReady(page);
  expect(await codeOf(exercise)).toBe("// draft");
  await switchTo(/Русский/);
  expect(await codeOf(exercise)).toBe("// черновик");
});

test("a draft names its version, and only code is restored from another version", async ({ page }) => {
  await openExercise(page, "mini-code");
  await page.route("**/draft", (route) => route.abort());
  const sent = page.waitForRequest("**/draft");
  await writeCode(page.locator("#mini-code"), "// черновик");
  await page.locator("#mini-quiz input").first().check();
  const { version } = JSON.parse((await page.locator("#mini-code > script").textContent()) ?? "");
  expect((await sent).postDataJSON()).toMatchObject({ version });
  await openExercise(page, "mini-code");
  await expect(page.locator("#mini-quiz input").first()).toBeChecked();

  await page.evaluate(() => {
    for (const [key, json] of Object.entries(localStorage)) {
      localStorage.setItem(key, JSON.stringify({ ...JSON.parse(json), version: "earlier" }));
    }
  });
  expect(await codeOf(await openExercise(page, "mini-code"))).toBe("// черновик");
  await expect(page.locator("#mini-quiz :checked")).toHaveCount(0);
});

test("one person's draft is not shown to the next at the same browser", async ({ page, site }) => {
  await writeCode(await openExercise(page, "mini-code"), "// черновик Веры");
  await register(page, site, "vera");
  expect(await codeOf(await openExercise(page, "mini-code"))).toBe("// черновик Веры");
  await page.locator(".site-tools .menu summary").click();
  await page.locator('form[action="/sign-out"] button').click();
  await expect(page.locator("body")).toHaveAttribute("data-user", "");
  expect(await codeOf(await openExercise(page, "mini-code"))).toBe(miniCode("starter"));
});

test("hints open one at a time, the solution opens beside the code, and both are recorded", async ({ page }) => {
  const exercise = await openExercise(page, "mini-code");
  await exercise.getByText("Подсказка 1/2").click();
  await expect(exercise.getByText("Нужна транзакция.")).toBeVisible();
  await expect(exercise.getByText("В обработчике отмените")).toBeHidden();

  await writeCode(exercise, "// моё");
  await exercise.getByRole("button", { name: "Решение", exact: true }).click();
  await exercise.getByRole("button", { name: "Показать решение" }).click();
  await expect(exercise.locator(".solution")).toContainText("Обе записи фиксируются вместе.");
  expect(await codeOf(exercise)).toBe("// моё");
  const [own, theirs] = await Promise.all([".editor", ".solution"].map((part) => exercise.locator(part).boundingBox()));
  expect(theirs?.x).toBeGreaterThanOrEqual((own?.x ?? 0) + (own?.width ?? Number.NaN));

  await writeCode(exercise, miniCode("solution"));
  await check(exercise);
  await expect(exercise.locator(".status")).toHaveText("Решено после разбора");
  await expect.poll(() => progressOf(page, "mini-code")).toMatchObject({ hints: 1, passed_after_solution: true });
});
