// What the answers of `tests/runaway` cost a student's browser. `docs/browser.md` describes the method.

import type { CDPSession, Page } from "@playwright/test";
import { expect, test } from "../harness";
import { runawayAnswers } from "../harness/answers";
import { check, findExercise, writeCode } from "../harness/exercise";
import { report } from "./report";

const COSTS = [
  { cost: "cpu", unit: "ms of CPU", budget: 3_000 },
  { cost: "megabytes", unit: "MB of WASM memory", budget: 200 },
] as const;

/** Milliseconds by process, over all the threads of the pages: their workers, and the compiler of WASM too. */
async function cpuTimes(browser: CDPSession): Promise<Map<number, number>> {
  const { processInfo } = await browser.send("SystemInfo.getProcessInfo");
  return new Map(processInfo.filter(({ type }) => type === "renderer").map(({ id, cpuTime }) => [id, cpuTime * 1000]));
}

/** Returns a list that gains the size of the module's memory at each reply of a worker. */
async function watchMemory(page: Page): Promise<number[]> {
  const sizes: number[] = [];
  await page.exposeFunction("noteMemory", (bytes: number) => sizes.push(bytes));
  await page.addInitScript(() => {
    window.Worker = class extends Worker {
      constructor(...args: ConstructorParameters<typeof Worker>) {
        super(...args);
        this.addEventListener("message", ({ data }) => data.bytes && Reflect.get(window, "noteMemory")(data.bytes));
      }
    };
  });
  return sizes;
}

test("runaway answers", async ({ browser, courseSite, newBrowser }) => {
  test.setTimeout(1_800_000);
  const session = await browser.newBrowserCDPSession();
  const measured = [];
  for (const { exercise: id, name, code } of runawayAnswers()) {
    const page = await newBrowser();
    const sizes = await watchMemory(page);
    // Only the browser's own verdict counts here.
    await page.route("**/api/attempts", (route) => route.abort());
    const exercise = await findExercise(page, courseSite, id);
    await writeCode(exercise, code);
    // The page's unseen rehearsal is not this answer's cost.
    await page.waitForTimeout(1_000);

    const before = await cpuTimes(session);
    await check(exercise);
    await exercise.locator(".result-area > *").waitFor({ timeout: 180_000 });
    await page.evaluate(() => new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn))));
    const cpu = [...(await cpuTimes(session))].reduce((sum, [id, time]) => sum + time - (before.get(id) ?? 0), 0);

    const outcome = await exercise.locator(".result-area > *").getAttribute("data-outcome");
    expect.soft(outcome, `the verdict of ${id}/${name}`).not.toBeNull();
    measured.push({ what: `${name}, ${outcome}`, cpu, megabytes: Math.max(...sizes) / 1e6 });
    await page.context().close();
  }

  console.log(`The costliest of ${measured.length} runaway answers:`);
  for (const { cost, unit, budget } of COSTS) {
    const worst = measured
      .toSorted((a, b) => b[cost] - a[cost])
      .filter((each, rank) => rank < 5 || each[cost] > budget);
    for (const each of worst) report(each.what, each[cost], unit, budget);
  }
});
