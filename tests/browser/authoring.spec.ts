import type { Page } from "@playwright/test";
import { expect, expectAccessible, signIn, test, widgetsReady } from "./harness";
import { becomeAdmin, inspect } from "./site-steps";

test.use({ locale: "en-GB" });

const MINI = "/authoring/edit?folder=mini/01-mini-transfer&file=en.md";

const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
const editor = (page: Page) => page.locator(".studio-editor .cm-content");

async function typeAt(page: Page, keys: string[], text: string): Promise<void> {
  await widgetsReady(page);
  await editor(page).focus();
  for (const key of keys) await page.keyboard.press(key);
  await page.keyboard.insertText(text);
}

test("an author writes a lesson, mends it, publishes it, regrades it and goes back", async ({
  page,
  startSite,
  newBrowser,
}) => {
  const site = await startSite();
  await becomeAdmin(page, site);
  await page.locator(".site-tools summary").click();
  await page.getByRole("link", { name: "Lesson editor" }).click();

  await page.getByText("New track", { exact: true }).click();
  await page.locator("#track-title").fill("Our warehouse");
  await page.getByLabel("Summary").fill("Bugs that we have had.");
  await page.locator("#track-id").fill("warehouse");
  await button(page, "Create the track").click();
  await expect(page.getByLabel("Track", { exact: true })).toHaveValue("warehouse");
  await inspect(page);
  await page.locator("#lesson-title").fill("Reserving stock");
  await page.locator("#lesson-id").fill("stock");
  await button(page, "Create the lesson").click();

  const [preview, checks] = [page.locator(".studio-preview"), page.locator(".studio-check")];
  await typeAt(page, ["Control+End"], "\nSee [the rule](/rules/double-close).\n\n");
  await expect(preview.getByRole("link", { name: "the rule" })).toBeVisible();
  await page.keyboard.insertText("{{exercise nothing}}");
  await expect(checks).toContainText("nothing");
  await button(page, "Publish").click();
  await expect(page.getByRole("alert")).toContainText("saved but not published");
  await widgetsReady(page);
  await inspect(page);
  await checks.getByRole("button", { name: /^en\.md:\d+$/ }).click();
  await page.keyboard.press("Shift+End");
  await page.keyboard.insertText("Ask the stock team.");
  await expect(checks).toContainText("No mistakes");

  await page.getByText("Add an exercise").click();
  await page.getByLabel("Kind").selectOption("quiz");
  await page.getByLabel("Id", { exact: true }).fill("stock-when");
  await page.keyboard.press("Enter");
  await expect(editor(page)).toContainText('kind = "quiz"');
  const tried = preview.locator("#stock-when[data-ready]");
  await tried.getByText("Before it is read").click();
  await tried.getByRole("button", { name: /^Check/ }).click();
  await expect(tried).toHaveAttribute("data-passed");

  const fullPreview = await page.context().newPage();
  await fullPreview.goto(page.url().replace("/edit?", "/preview?"));
  await widgetsReady(fullPreview);
  await expectAccessible(fullPreview);
  await fullPreview.close();

  const student = await newBrowser({ locale: "en-GB" });
  expect((await student.goto(`${site.url}/lessons/stock`))?.status()).toBe(404);
  await button(page, "Publish").click();
  await expect(page.getByRole("alert")).toContainText("Published.");
  await student.reload();
  await expect(student.getByText("Ask the stock team.")).toBeVisible();
  const wrong = { form: { option: "1" }, headers: { "Accept-Language": "en" } };
  expect(await (await student.request.post(`${site.url}/exercises/stock-when`, wrong)).text()).toContain("Not there");

  // The other option becomes the right one, and the stored answer with it.
  const quiz = await page.locator("textarea[name=text]").inputValue();
  const flipped = quiz.replace("right = true\n", "").replace('Before the write" }', "$&\nright = true");
  await typeAt(page, ["Control+a"], flipped);
  await button(page, "Publish").click();
  await expect(page.getByRole("alert")).toContainText("Published.");
  const editorUrl = page.url();
  await page.getByText("Regrade answers").click();
  await page.locator(".studio-files").getByRole("link", { name: "When to lock" }).click();
  await inspect(page);
  await page.locator("main .button.primary").click();
  await expect
    .poll(async () => (await (await student.request.get(`${site.url}/api/progress`)).json()).exercises)
    .toMatchObject({ "stock-when": { passed: true } });

  await page.goto(editorUrl);
  await page.getByText("More", { exact: true }).click();
  const download = page.waitForEvent("download");
  await button(page, "Download the folder (ZIP)").click();
  expect((await download).suggestedFilename()).toBe("01-stock.zip");
  await button(page, "History").click();
  await expect(page.locator(".diff ins")).toContainText("right = true");
  await inspect(page);
  await page.locator(".history nav a").last().click();
  await button(page, "Restore this revision").click();
  await expect(page.getByText("Unpublished edits")).toBeVisible();
  await expect(preview).toContainText("Two managers");
  await expect(preview).not.toContainText("Ask the stock team.");
});

test("two people edit one file at once, and both edits are kept", async ({ page, startSite, newBrowser }) => {
  const site = await startSite();
  await becomeAdmin(page, site);
  const other = await newBrowser({ locale: "en-GB" });
  await signIn(other, site, "admin");
  for (const each of [page, other]) await each.goto(site.url + MINI);

  await typeAt(page, ["Control+Home", "End"], " safely");
  await typeAt(other, ["Control+End"], "\nA last word.");
  await page.keyboard.press("Control+KeyS");
  await expect(page.getByRole("alert")).toHaveText("The draft is saved.");
  await button(other, "Save").click();
  await expect(other.getByRole("alert")).toContainText("merged");
  await expect(editor(other)).toContainText("Transferring points safely");
  await expect(editor(other)).toContainText("A last word.");
});

test("unsaved text survives a reload", async ({ page, startSite }) => {
  const site = await startSite();
  await becomeAdmin(page, site);
  await page.goto(site.url + MINI);
  await typeAt(page, ["Control+End"], "\nNot saved yet.");
  page.on("dialog", (dialog) => void dialog.accept());
  await page.reload();
  await expect(editor(page)).toContainText("Not saved yet.");
  await expect(page.getByText("has been restored")).toBeVisible();
});
