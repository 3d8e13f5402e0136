// Answers that once took gigabytes or an hour. `npm run benchmark` measures all of `tests/runaway`.

import { expect, test } from "./harness";
import { runawayAnswers, solutionOf } from "./harness/answers";
import { expectOutcome, findExercise, solve } from "./harness/exercise";

const ANSWERS = ["cpu.bsl", "memory.bsl"];

test("an answer that would take all the time or memory gets the browser's own verdict", async ({
  page,
  courseSite,
}) => {
  const answers = runawayAnswers().filter(({ name }) => ANSWERS.includes(name));
  expect(answers.map(({ name }) => name).sort()).toEqual(ANSWERS);
  // The server's verdict would hide an engine that had stopped.
  await page.route("**/api/attempts", (route) => route.abort());

  for (const { exercise: id, code } of answers) {
    const exercise = await findExercise(page, courseSite, id);
    await solve(exercise, { code });
    await expect(exercise.locator(".verdict")).toHaveAttribute("data-outcome", /^(out_of_budget|failed)$/);
    await expect(exercise.locator(".condition-story")).toContainText(/[а-я]{4}/);

    await solve(exercise, await solutionOf(courseSite, id));
    await expectOutcome(exercise, "passed");
  }
});
