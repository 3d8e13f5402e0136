import { cpSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "@playwright/test";
import { expect, expectAccessible, ROOT, register, test, widgetsReady } from "./harness";
import { solve, writeCode } from "./harness/exercise";
import { inspect } from "./site-steps";

const LESSON = "/lessons/mini-transfer";

test("one click from the home page reaches the first exercise", async ({ page }) => {
  await page.goto("/");
  await page.getByRole("link", { name: "Решить первое упражнение" }).click();
  await expect(page.getByRole("heading", { name: "Потеряйте бонусы" })).toBeInViewport();
});

test("the contents lead to a section and close", async ({ page }) => {
  await page.goto(LESSON);
  await widgetsReady(page);
  await page.getByText("Содержание", { exact: true }).click();
  await page.locator(".lesson-bar .menu-items").getByRole("link", { name: "Кто отменяет" }).click();
  await expect(page.locator("#mini-quiz")).toBeInViewport();
  await expect(page.locator(".lesson-bar .menu-items")).toBeHidden();
});

test("the language and the theme stay as chosen", async ({ page }) => {
  await page.goto(LESSON);
  await page.getByRole("button", { name: "English" }).click();
  await page.getByRole("button", { name: "Switch to the dark theme" }).click();
  await expect(page.getByRole("heading", { name: "Transferring points" })).toBeVisible();
  await page.goto("/course");
  await expect(page.locator("html")).toHaveCSS("color-scheme", "dark");
  await expect(page.getByRole("button", { name: "Switch to the light theme" })).toBeVisible();
});

test("search finds another form of a word, and a pasted error finds its cause", async ({ page }) => {
  await page.goto("/");
  await page.getByRole("link", { name: "Поиск" }).click();
  await page.getByRole("searchbox").fill("блокировка учет");
  await page.keyboard.press("Enter");
  const hit = page.locator(".hits li", { hasText: "Перевод бонусов" });
  await expect(hit.locator("mark")).toHaveText(["блокировок", "учёт"]);
  await page.getByRole("link", { name: "Перевод бонусов" }).click();
  await expect(page).toHaveURL(LESSON);

  await page.getByRole("link", { name: "У меня ошибка" }).click();
  await page.getByLabel("Текст ошибки").fill("{Модуль(3)}: Ошибка\nпо причине:\nТранзакция не активна");
  await page.getByRole("button", { name: "Найти причины" }).click();
  await expect(page.getByText("Транзакцию закрыли дважды.")).toBeInViewport();
});

async function answerQuestion(page: Page): Promise<void> {
  const kind = await page.locator(".exercise").getAttribute("data-kind");
  if (kind === "quiz") await page.getByLabel("ОтменитьТранзакцию").check();
  else if (kind === "review") await page.getByLabel("ЗафиксироватьТранзакцию").check();
  else await page.getByLabel("Сколько бонусов").fill("117");
  await page.getByRole("button", { name: "Сохранить и дальше" }).click();
}

test("a final test gives a record that a stranger can verify", async ({ page, site, newBrowser }) => {
  await register(page, site, "examinee");
  const requested: string[] = [];
  page.on("request", (request) => requested.push(request.url()));
  await page.goto("/course");
  await page.getByRole("link", { name: "Итоговый тест" }).click();
  await inspect(page);
  await page.getByRole("button", { name: "Начать тест" }).click();
  await inspect(page);
  await answerQuestion(page);
  await expect(page).toHaveURL(/questions\/2$/);
  await answerQuestion(page);
  await page.getByRole("button", { name: "Завершить тест" }).click();
  await expect(page.getByText("Тест сдан.")).toBeVisible();
  expect(requested.filter((url) => /\.wasm|\/api\//.test(url))).toEqual([]);

  await inspect(page);
  await page.getByRole("link", { name: "Открыть свидетельство" }).click();
  await inspect(page);
  const link = await page.locator(".record a").innerText();
  const lead = await newBrowser({ locale: "en-GB" });
  await lead.goto(link);
  await expect(lead.locator(".record")).toContainText(/examinee.*A small track.*2 \/ 2/s);
  await lead.emulateMedia({ media: "print" });
  await expect(lead.locator(".site-header")).toBeHidden();
});

test("a final test takes code from the editor and a schedule from the timeline", async ({ page, startSite }, info) => {
  const course = info.outputPath("course");
  const pool = join(course, "mini/exam");
  cpSync(join(ROOT, "tests/course"), course, { recursive: true });
  rmSync(pool, { recursive: true });
  cpSync(join(ROOT, "toolkit/course/scaffold/lesson/EXERCISE"), join(pool, "exam-code"), { recursive: true });
  cpSync(join(ROOT, "server/src/authoring/starters/break"), join(pool, "exam-break"), { recursive: true });
  const site = await startSite(["--lessons", course, "--no-built-in"]);
  await register(page, site, "examinee");
  await page.goto(`${site.url}/tests/mini`);
  await page.getByRole("button", { name: "Начать тест" }).click();

  for (const position of [1, 2]) {
    await expect(page).toHaveURL(new RegExp(`questions/${position}$`));
    await widgetsReady(page);
    const question = page.locator(".exercise");
    if ((await question.getAttribute("data-kind")) === "code") {
      await writeCode(question, readFileSync(join(pool, "exam-code/solution.bsl"), "utf8"));
    } else {
      // The first price is written, and the search for the second item fails.
      await solve(question, { break: [false, false, false, true].map((fail) => ({ client: 0, fail })) });
    }
    await expectAccessible(page);
    await page.getByRole("button", { name: "Сохранить и дальше" }).click();
  }
  await page.getByRole("button", { name: "Завершить тест" }).click();
  await expect(page.getByText("Тест сдан.")).toBeVisible();
});

test("each kind of page that a guest reads is accessible and fits a phone", async ({ page }) => {
  const paths = [
    ...["/", "/course", "/me", "/search?q=перевод", "/register", "/sign-in", "/no-such-page", "/exercises/mini-order"],
    ...["/rules", "/rules/unclosed-transaction", "/errors", "/errors/mini-not-active", "/glossary", "/clauses"],
    "/pages/mini-note",
  ];
  await page.request.post("/exercises/mini-quiz", { form: { option: "0" } });
  for (const path of paths) {
    await page.goto(path);
    await inspect(page);
  }
  await page.goto("/exercises/mini-code");
  await page.getByRole("button", { name: "Проверить" }).click();
  await expect(page.locator("#verdict")).toBeVisible();
  await inspect(page);
});

test("the cheat sheet prints on one page in either language", async ({ courseSite, newBrowser }) => {
  for (const locale of ["ru-RU", "en-GB"]) {
    const page = await newBrowser({ locale });
    expect((await page.goto(`${courseSite.url}/pages/cheat-sheet`))?.status()).toBe(200);
    for (const format of ["A4", "Letter"]) {
      const pages = (await page.pdf({ format })).toString("latin1").match(/\/Type\s*\/Page\b/g);
      expect(pages, `${locale} on ${format}`).toHaveLength(1);
    }
  }
});

test.describe("with no JavaScript", () => {
  test.use({ javaScriptEnabled: false });

  async function check(page: Page, within: string, verdict: string): Promise<void> {
    await page.locator(within).getByRole("button", { name: "Проверить" }).click();
    await expect(page.locator("#verdict h2")).toHaveText(verdict);
  }

  test("every kind of exercise is solved through its form", async ({ page }) => {
    await page.goto(LESSON);
    await page.locator("#mini-break").getByRole("button", { name: "Шаг A" }).click();
    await expect(page.locator(".plain-run")).toBeVisible();
    // The sender's points are written, and the next step fails.
    while (!/Анна\s+70/.test(await page.locator("form.exercise-form").innerText())) {
      const steps = await page.locator("[name=moves]").inputValue();
      await page.getByRole("button", { name: "Шаг A" }).click();
      await expect(page.locator("[name=moves]")).not.toHaveValue(steps);
    }
    await page.getByRole("button", { name: "Сбой A" }).click();
    await expect(page.getByText("закончил работу")).toBeVisible();
    await check(page, "main", "Верно");

    await page.getByRole("link", { name: /^Дальше/ }).click();
    await page.locator("#mini-code").getByText("Подсказка 1/2").click();
    await expect(page.locator("#mini-code").getByText("Подсказка 2/2")).toBeVisible();
    await check(page, "#mini-code", "Пока не получилось");
    await page.getByRole("button", { name: "Показать решение" }).click();
    const solution = await page.locator("#solution > .code").innerText();
    await page.getByLabel("Ваш код").fill(solution);
    await check(page, "main", "Верно");

    await page.goto(LESSON);
    const body = solution.split("\n").map((line) => line.trim());
    for (const row of await page.locator("#mini-order .plain-lines label").all()) {
      const place = body.indexOf((await row.innerText()).trim());
      if (place > 0) await row.locator("input").fill(String(place));
    }
    await check(page, "#mini-order", "Верно");

    await page.goto(LESSON);
    await page.locator("#mini-predict").getByLabel("Сколько бонусов").fill("95");
    await page.locator("#mini-predict").getByLabel("Нет").check();
    await check(page, "#mini-predict", "Верно");

    await page.goto(LESSON);
    await page.locator("#mini-review").getByLabel("ЗафиксироватьТранзакцию").check();
    await check(page, "#mini-review", "Верно");

    await page.goto(LESSON);
    await page.locator("#mini-quiz").getByLabel("ОтменитьТранзакцию").check();
    await check(page, "#mini-quiz", "Верно");

    await page.goto("/me");
    await expect(page.getByText("Все упражнения курса решены.")).toBeVisible();
    await expect(page.locator(".review-list li")).toHaveText([/Решено после разбора/]);
  });
});
