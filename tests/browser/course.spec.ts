// The whole built-in course, in the browser.

import { expect, test, widgetsReady } from "./harness";
import { knownAnswers } from "./harness/answers";
import { askEngine, engineFiles, LANGUAGES, languageOf } from "./harness/engine";
import { expectOutcome, progressOf, solve } from "./harness/exercise";

test.describe.configure({ timeout: 900_000 });
test.use({ reducedMotion: "reduce", actionTimeout: 20_000 });

test("WASM and native verdicts are identical for every answer in the course", async ({ page, site }) => {
  const answers = [...knownAnswers(), ...knownAnswers("tests/course")];
  const files = await engineFiles(page, site);
  expect(answers.length).toBeGreaterThan(0);
  for (const language of LANGUAGES) {
    const own = answers.filter(({ task }) => languageOf(task) === language);
    const replies = await askEngine(
      page,
      files[language],
      own.map(({ task, answer }) => ({ grade: { task, answer } })),
    );
    for (const [index, { path, lang, verdict }] of own.entries()) {
      expect.soft(JSON.parse(replies[index]?.json ?? "null"), `${path} (${lang})`).toEqual({ ok: verdict });
    }
  }
});

test("every exercise is solved, and every example runs, through the page", async ({ page, courseSite }) => {
  const solutions = knownAnswers().filter(({ solution, lang, url }) => solution && lang === "ru" && url);
  expect(solutions.length).toBeGreaterThan(0);
  for (const url of new Set(solutions.map((each) => each.url))) {
    await page.goto(courseSite.url + url);
    await widgetsReady(page);
    const own = solutions.filter((each) => each.url === url);
    await expect(page.locator('[data-widget="exercise"]')).toHaveCount(own.length);

    for (const example of await page.locator('[data-widget="example"]').all()) {
      await example.locator(".example-actions .primary").click();
      await expect(example.locator(".example-runs > div:empty"), `an example of ${url}`).toHaveCount(0);
      await expect(example.locator(".notice"), `an example of ${url}`).toHaveCount(0);
    }
    for (const { exercise, task, answer } of own) {
      await test.step(exercise, async () => {
        await solve(page.locator(`[id="${exercise}"]`), task, answer);
        await expectOutcome(page.locator(`[id="${exercise}"]`), "passed");
      });
    }
    // The catalogue gives back the key of a message that it lacks.
    const shown = await page.locator(".timeline, .verdict").allInnerTexts();
    expect(shown.join("\n"), url ?? "").not.toMatch(/\b(widget|timeline|grader|fact|onec|sql|bitrix|vm)-[a-z]+|\{\$/);
  }
  for (const { exercise } of solutions) {
    await expect.poll(() => progressOf(page, exercise), { message: exercise }).toMatchObject({ passed: true });
  }
});
