// The main job in the oldest supported Chromium and in Firefox, and what is left of it below the floor.

import { expect, type Site, test } from "./harness";
import { miniCode } from "./harness/answers";
import { engineFiles } from "./harness/engine";
import { MINI_LESSON } from "./harness/exercise";
import { inFirefox, inOldChromium, type Tab } from "./harness/other-browsers";

const TRANSPARENT = "rgba(0, 0, 0, 0)";

/** The text of an element of the `code` exercise, once it is drawn. */
function expectText(tab: Tab, selector: string) {
  const read = (selector: string) => {
    const element = document.querySelector(`#mini-code ${selector}`);
    return element?.getBoundingClientRect().height ? element.textContent : "";
  };
  return expect.poll(() => tab.evaluate(read, selector), selector);
}

function styleOf(tab: Tab, selector: string, property: string, pseudo = ""): Promise<string> {
  return tab.evaluate(
    ({ selector, property, pseudo }) =>
      getComputedStyle(document.querySelector(selector) as Element, pseudo).getPropertyValue(property),
    { selector, property, pseudo },
  );
}

async function press(tab: Tab, selector: string): Promise<void> {
  await tab.evaluate((selector) => document.querySelector(selector)?.scrollIntoView({ block: "center" }), selector);
  await tab.click(selector);
}

async function failReadFixAndPass(tab: Tab, site: Site): Promise<void> {
  await tab.goto(site.url + MINI_LESSON);
  await tab.mouse.move(100, 100);
  await expect.poll(() => tab.evaluate(() => !document.querySelector("[data-widget]:not([data-ready])"))).toBe(true);
  expect(await styleOf(tab, ".old-browser", "display")).toBe("none");

  await press(tab, "#mini-code .primary");
  await expectText(tab, '.verdict[data-outcome="failed"]').toContain("Пока нет");
  await expectText(tab, '.timeline .event[data-kind="error"]').toContain("сбой, внесённый симулятором");
  await expectText(tab, ".data-table .changed").toBe("70");
  expect(await styleOf(tab, '#mini-code [data-taken="failed"]', "background-color")).not.toBe(TRANSPARENT);
  expect(await styleOf(tab, "#mini-code .code-line", "content", "::before"), "a line's number").not.toBe("none");
  await press(tab, '#mini-code .transport [aria-label="В начало"]');
  await expectText(tab, '.code-line[data-next="A"]').toContain("НайтиПоКоду");

  await tab.focus("#mini-code .cm-content");
  await tab.keyboard.down("Control");
  await tab.keyboard.press("a");
  await tab.keyboard.up("Control");
  await tab.keyboard.press("Delete");
  await tab.keyboard.type(miniCode("solution").replaceAll("\t", ""));
  await press(tab, "#mini-code .primary");
  await expectText(tab, '.verdict[data-outcome="passed"]').toContain("Решено");
  expect(await styleOf(tab, "#mini-code .band", "background-color")).not.toBe(TRANSPARENT);
  const progress = () => tab.evaluate(async () => (await (await fetch("/api/progress")).json()).exercises["mini-code"]);
  await expect.poll(progress).toMatchObject({ attempts: 2, passed: true });
}

test("in Chromium 109 a student fails, reads the counterexample, fixes the code and passes", ({ site, faults }) =>
  inOldChromium(109, faults, async (page) => {
    await failReadFixAndPass(page, site);
    // Firefox 115 has every feature of WebAssembly that Chromium 109 has.
    for (const { wasm } of Object.values(await engineFiles(page, site))) {
      const isValid = page.evaluate(async (url) => WebAssembly.validate(await (await fetch(url)).arrayBuffer()), wasm);
      expect(await isValid, wasm).toBe(true);
    }
  }));

test("and so in Firefox", ({ site, faults }) => inFirefox(faults, (tab) => failReadFixAndPass(tab, site)));

test("Chromium 108 gets a notice in either language, and the same job is done in plain forms", ({ site, faults }) =>
  inOldChromium(108, faults, async (page) => {
    await page.goto(site.url + MINI_LESSON);
    await expect(page.getByText("Этот браузер устарел")).toBeVisible();
    await expect(page.locator("#mini-code .primary")).not.toHaveCSS("background-color", TRANSPARENT);
    await page.mouse.move(100, 100);
    await page.waitForLoadState("networkidle");
    await expect(page.locator("[data-ready]")).toHaveCount(0);

    await page.locator("#mini-code .primary").click();
    await expect(page.locator("#verdict .plain-run")).toContainText("сбой");
    await page.locator("textarea").fill(miniCode("solution"));
    await page.locator(".exercise-form .primary").click();
    await expect(page.locator("#verdict h2")).toHaveClass(/good/);

    await page.getByRole("button", { name: "English" }).click();
    await expect(page.getByText("This browser is too old")).toBeVisible();
  }));
