// What a student downloads and waits for. `docs/browser.md` describes the method.

import type { Page } from "@playwright/test";
import { expect, test, widgetsReady } from "../harness";
import { type KnownAnswer, knownAnswers, miniCode } from "../harness/answers";
import { askEngine, engineFiles, LANGUAGES, languageOf } from "../harness/engine";
import { writeCode } from "../harness/exercise";
import { report } from "./report";

const MODULE_KB = 700;
const CHECK_MS = 5;
const SLOWEST_GRADE_MS = 1000;
const MEDIAN_GRADE_MS = 100;

const LINES = 300;
const KEYSTROKES = 30;
const REPEATS = 3;

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? Number.NaN;
}

test("the modules' sizes", async ({ page, site }) => {
  const files = await engineFiles(page, site);
  for (const language of LANGUAGES) {
    const response = await page.request.get(files[language].wasm, { headers: { "Accept-Encoding": "br" } });
    expect(response.headers()["content-encoding"]).toBe("br");
    report(`${language} with brotli`, Number(response.headers()["content-length"]) / 1000, "KB", MODULE_KB);
  }
});

/** Every method holds a transaction, and every second one a defect. */
function longModule(): string {
  const methods = ["solution", "wrong-no-rollback", "right-recipient-first", "wrong-swallowed"].map(miniCode);
  let text = "";
  for (let index = 0; text.split("\n").length < LINES; index++) {
    text += methods[index % methods.length]?.replace("Перевести", `Перевести${index}`);
  }
  return text;
}

/** Types one key. Resolves at the frame that shows the findings of the new text. */
async function timeKeystroke(page: Page): Promise<{ engine: number; total: number }> {
  const probe = await page.evaluateHandle(() => {
    let [pressed, engine] = [0, 0];
    const measures = new PerformanceObserver((list) => {
      engine = list.getEntriesByName("engine")[0]?.duration ?? engine;
    });
    measures.observe({ type: "measure" });
    addEventListener("keydown", (event) => (pressed = event.timeStamp), { once: true, capture: true });
    const timing = new Promise<{ engine: number; total: number }>((resolve) => {
      const changes = new MutationObserver(() => {
        changes.disconnect();
        requestAnimationFrame(() => {
          const total = performance.now() - pressed;
          engine = measures.takeRecords()[0]?.duration ?? engine;
          measures.disconnect();
          resolve({ engine, total });
        });
      });
      changes.observe(document.querySelector(".findings") ?? document, { childList: true });
    });
    return { timing };
  });
  await page.keyboard.press("Space");
  return probe.evaluate(({ timing }) => timing);
}

test("findings as you type", async ({ page }) => {
  const text = longModule();
  await page.goto("/check");
  await widgetsReady(page);
  await writeCode(page.locator("main"), text);
  await expect(page.locator(".findings .finding").first()).toBeVisible();
  const timings = [];
  for (let count = 0; count < KEYSTROKES; count++) timings.push(await timeKeystroke(page));

  const what = `${text.split("\n").length} lines of 1C`;
  report(`${what}, engine, median`, median(timings.map(({ engine }) => engine)), "ms", CHECK_MS);
  report(`${what}, keystroke to findings, median`, median(timings.map(({ total }) => total)), "ms");
});

/** What a lesson's page has asked of the engine by the time that a student answers. */
function beforeFirstCheck(solutions: KnownAnswer[]): object[] {
  const rehearsed = solutions.find(({ task }) => task.code)?.task;
  const rehearsal = rehearsed?.code && { task: rehearsed, answer: { code: rehearsed.code.stage.program.text } };
  const timelines = solutions.filter(({ task }) => task.break).map(({ task }) => ({ task, answer: { break: [] } }));
  return [...timelines, ...(rehearsal ? [rehearsal] : [])].map((grade) => ({ grade }));
}

test("grading every solution", async ({ page, site, newBrowser }) => {
  const files = await engineFiles(page, site);
  const solutions = knownAnswers().filter(({ solution, lang }) => solution && lang === "ru");
  const timings: (KnownAnswer & { first: number; repeated: number })[] = [];
  for (const url of new Set(solutions.map((each) => each.url))) {
    // A new browser has not yet optimised the module, as when a student opens the lesson.
    const fresh = await newBrowser();
    await fresh.goto(site.url);
    for (const language of LANGUAGES) {
      const own = solutions.filter((each) => each.url === url && languageOf(each.task) === language);
      if (own.length === 0) continue;
      const round = own.map(({ task, answer }) => ({ grade: { task, answer } }));
      const rounds = Array.from({ length: 1 + REPEATS }, () => round).flat();
      const replies = await askEngine(fresh, files[language], rounds, beforeFirstCheck(own));
      for (const [index, solution] of own.entries()) {
        expect.soft(JSON.parse(replies[index]?.json ?? "null").ok?.passed, solution.exercise).toBe(true);
        const [first = 0, ...later] = replies.filter((_, at) => at % own.length === index).map((each) => each.duration);
        timings.push({ ...solution, first, repeated: median(later) });
      }
    }
    await fresh.context().close();
  }

  const programs = timings.filter(({ task }) => task.code ?? task.order);
  for (const time of ["first", "repeated"] as const) {
    const of = (some: typeof timings): number[] => some.map((each) => each[time]);
    report(`${time} check, median of all ${timings.length}`, median(of(timings)), "ms", MEDIAN_GRADE_MS);
    report(`${time} check, median of ${programs.length} programs`, median(of(programs)), "ms", MEDIAN_GRADE_MS);
    const slowest = timings.toSorted((a, b) => b[time] - a[time]);
    for (const each of slowest.filter((each, rank) => rank < 5 || each[time] > SLOWEST_GRADE_MS)) {
      report(`${time} check, ${each.exercise}`, each[time], "ms", SLOWEST_GRADE_MS);
    }
  }
});
