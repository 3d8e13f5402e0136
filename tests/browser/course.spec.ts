// The whole built-in course, in the browser.

import { isDeepStrictEqual } from "node:util";
import { expect, test, widgetsReady } from "./harness";
import { knownAnswers } from "./harness/answers";
import { askEngine, engineFiles, LANGUAGES, languageOf } from "./harness/engine";
import { allProgress, expectOutcome, solve } from "./harness/exercise";
import { expectSoundLayout, SCREENS } from "./harness/layout";

test.describe.configure({ timeout: 1_800_000 });
test.use({ actionTimeout: 60_000 });

test("WASM and native verdicts are identical for every answer in the course", async ({ page, site }) => {
  const answers = knownAnswers();
  const files = await engineFiles(page, site);
  expect(answers.length).toBeGreaterThan(0);
  // A worker for each edition keeps two cores busy.
  async function compare(edition: string): Promise<void> {
    for (const language of LANGUAGES) {
      const own = answers.filter(({ task, lang }) => lang === edition && languageOf(task) === language);
      const requests = own.map(({ task, answer }) => ({ grade: { task, answer } }));
      const replies = await askEngine(page, files[language], requests);
      const differing = own.flatMap(({ path, verdict }, index) => {
        const wasm = JSON.parse(replies[index]?.json ?? "null");
        return isDeepStrictEqual(wasm, { ok: verdict }) ? [] : [{ path, wasm, verdict }];
      });
      expect
        .soft(
          differing.map(({ path }) => path),
          `${language} in ${edition}`,
        )
        .toEqual([]);
      for (const { path, wasm, verdict } of differing.slice(0, 1)) expect.soft(wasm, path).toEqual({ ok: verdict });
    }
  }
  await Promise.all([...new Set(answers.map(({ lang }) => lang))].map(compare));
});

test("every exercise is solved, and every example runs, through the page", async ({ page, courseSite }) => {
  const solutions = knownAnswers().filter(({ solution, lang, url }) => solution && lang === "ru" && url);
  expect(solutions.length).toBeGreaterThan(0);
  for (const [index, url] of [...new Set(solutions.map((each) => each.url))].entries()) {
    await page.goto(courseSite.url + url);
    await widgetsReady(page);
    const own = solutions.filter((each) => each.url === url);
    await expect(page.locator('[data-widget="exercise"]')).toHaveCount(own.length);

    for (const example of await page.locator('[data-widget="example"]').all()) {
      await example.locator(".example-actions .primary").click();
      await expect(example.locator(".example-runs > div:empty"), `an example of ${url}`).toHaveCount(0);
      await expect(example.locator(".notice"), `an example of ${url}`).toHaveCount(0);
    }
    for (const { exercise, answer } of own) {
      await test.step(exercise, async () => {
        await solve(page.locator(`[id="${exercise}"]`), answer);
        await expectOutcome(page.locator(`[id="${exercise}"]`), "passed");
      });
    }
    // One screen for each lesson keeps this quick, and every track still meets them all.
    const screen = SCREENS.filter((_, at) => at === index % SCREENS.length);
    await expectSoundLayout(page.locator(".exercise, .example"), url ?? "", screen);
    // The catalogue gives back the key of a message that it lacks.
    const shown = await page.locator(".timeline, .verdict").allInnerTexts();
    expect(shown.join("\n"), url ?? "").not.toMatch(/\b(widget|timeline|grader|fact|onec|sql|bitrix|vm)-[a-z]+|\{\$/);
  }
  const unrecorded = async (): Promise<string[]> => {
    const progress = await allProgress(page);
    return solutions.map(({ exercise }) => exercise).filter((id) => !progress[id]?.passed);
  };
  await expect.poll(unrecorded).toEqual([]);
});
