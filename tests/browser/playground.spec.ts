// Examples, the sandbox and the lab.

import { deflateSync } from "node:zlib";
import type { Page } from "@playwright/test";
import { expect, expectAccessible, expectNoSidewaysScroll, test, widgetsReady } from "./harness";
import { codeOf, MINI_LESSON, writeCode } from "./harness/exercise";

/** A link as version 1 of the format has it, made without the product's own code. */
function link(state: unknown): string {
  return `#v1.${deflateSync(JSON.stringify(state)).toString("base64url")}`;
}

async function open(page: Page, url: string): Promise<void> {
  await page.goto(url);
  await widgetsReady(page);
}

test("an example runs in place, can be edited, and opens in the sandbox", async ({ page }) => {
  await open(page, MINI_LESSON);
  const example = page.locator(".example").first();
  await example.getByRole("button", { name: "Выполнить" }).click();
  await expect(example.locator('.event[data-kind="output"]')).toContainText("100");

  await writeCode(example.locator(".scripts"), "Сообщить(6 * 7);");
  await page.keyboard.press("Control+Enter");
  await expect(example.locator('.event[data-kind="output"]')).toContainText("42");
  const address = await example.getByRole("link", { name: "Открыть в песочнице" }).getAttribute("href");
  await example.getByRole("button", { name: "Вернуть пример" }).click();
  await expect(example.locator('.event[data-kind="output"]')).toContainText("100");

  await open(page, address ?? "");
  await expect(page.locator('.event[data-kind="output"]')).toContainText("42");
});

test("the sandbox draws locks and waits, and its link reproduces the state", async ({
  page,
  courseSite,
  newBrowser,
}) => {
  await open(page, `${courseSite.url}/sandbox`);
  await page.getByLabel("Начать с примера").selectOption({ label: "1С: две кассы и блокировка" });
  await expect(page.locator('.lane-head[data-client="1"]')).toContainText("ждёт A");
  await expect(page.getByRole("button", { name: "Шаг B" })).toBeDisabled();
  await expect(page.locator(".wait-arrow")).toBeVisible();
  await expect(page.locator(".locks .awaited")).toHaveCount(1);

  await page.getByRole("button", { name: "Добавить клиента" }).click();
  await page.getByRole("button", { name: "Сбой на следующем шаге клиента A" }).click();
  await expect(page.locator('.lane-head[data-client="0"]')).toContainText("транзакция с ошибкой");
  await expect(page.locator(".band.failed").first()).toBeVisible();
  await page.getByRole("button", { name: "Ссылка" }).click();
  await expectAccessible(page);

  const other = await newBrowser({ viewport: { width: 390, height: 844 } });
  await open(other, await page.getByLabel("Ссылка на это состояние").inputValue());
  await expect(other.locator(".lane-head")).toHaveCount(3);
  expect(await other.locator(".frames").textContent()).toBe(await page.locator(".frames").textContent());
  await expectNoSidewaysScroll(other);
});

test("the sandbox runs PHP, with savepoints and the SQL sent, on either database", async ({ page, courseSite }) => {
  await open(page, `${courseSite.url}/sandbox`);
  await page.getByLabel("Начать с примера").selectOption({ label: "PHP: вложенная транзакция и точка сохранения" });
  await expect(page.locator(".cm-content").first()).toContainText("startTransaction");
  await page.getByRole("button", { name: "Выполнить до конца" }).click();
  await expect(page.locator(".event-sql", { hasText: "ROLLBACK TO SAVEPOINT" })).toBeVisible();
  await expect(page.locator('.event[data-kind="output"]')).toHaveCount(1);
  await page.getByLabel("СУБД").selectOption("postgres");
  await expect(page.locator('.event[data-kind="output"]')).toHaveCount(0);
});

test("a link of format 1 still opens, and a damaged one says so", async ({ page, courseSite }) => {
  const setup = {
    language: "bsl",
    base: {},
    sources: [],
    prepare: "",
    clients: [{ name: "A", code: 'Сообщить("<b>да</b> **и** `нет`");' }],
  };
  const sound = link({ setup, moves: [], shown: [] });
  await open(page, `${courseSite.url}/sandbox${sound}`);
  await expect(page.locator('.event[data-kind="output"]')).toContainText("<b>да</b> **и** `нет`");

  const damaged = [
    sound.slice(0, -9),
    "#v1.!",
    link(null),
    link({ setup: { ...setup, clients: [] } }),
    link(" ".repeat(2 ** 21)),
  ];
  for (const hash of damaged) {
    await page.goto("about:blank");
    await open(page, `${courseSite.url}/sandbox${hash}`);
    await expect(page.locator(".notice")).toContainText("Ссылка повреждена");
    expect(await codeOf(page.locator("main"))).toContain("Процедура");
  }
});

test("the lab's consoles wait for each other, and one click replays them elsewhere", async ({ page }) => {
  await open(page, "/lab");
  const type = async (client: string, sql: string): Promise<void> => {
    await page.getByLabel(`SQL для консоли ${client}`).fill(sql);
    await page.keyboard.press("Enter");
  };
  const log = (client: string) => page.getByRole("group", { name: `Консоль ${client}` });
  await type("A", "BEGIN; UPDATE accounts SET balance = 1 WHERE id = 10");
  await type("B", "BEGIN; SELECT balance FROM accounts WHERE id = 10 -- и комментарий");
  await expect(log("B").locator("td")).toHaveText("100");
  await expect(page.locator(".data-table tr.inserted")).toContainText("A не зафиксировал");

  await page.getByLabel("Read uncommitted").check();
  await expect(log("B").locator("td")).toHaveText("1");
  await page.getByLabel("Serializable").check();
  await expect(log("B").locator('[data-kind="wait"]')).toBeVisible();
  await page.locator(".console").first().getByRole("button", { name: "COMMIT" }).click();
  await expect(log("B").locator("td")).toHaveText("1");
  await page.getByLabel("PostgreSQL", { exact: true }).check();
  await expect(log("B").locator("td")).toHaveText("100");

  await type("A", "SELEC 1");
  await expect(log("A").locator('[data-kind="error"]')).toContainText("42601");
  await page.getByRole("button", { name: "Отменить" }).click();
  await expect(log("A")).not.toContainText("SELEC 1");
  await page.getByRole("button", { name: "Третья консоль" }).click();
  await type("C", "SELECT COUNT(*) FROM accounts");
  await expect(log("C").locator("td")).toHaveText("4");

  await expect(page).toHaveURL(/#v1\./);
  await expectAccessible(page);
  await page.reload();
  await expect(log("C").locator("td")).toHaveText("4");
  await page.setViewportSize({ width: 390, height: 844 });
  await expectNoSidewaysScroll(page);
});

test("a cell of the table of anomalies opens its schedule", async ({ page }) => {
  await open(page, "/lab");
  await page.locator('a[href*="anomaly=lost-update"][href*="postgres"][href*="repeatable"]').click();
  await expect(page.getByLabel("Repeatable read", { exact: true })).toBeChecked();
  await expect(page.getByRole("group", { name: "Консоль B" })).toContainText("40001");
});

test("the sandbox's code survives a switch of language", async ({ page, courseSite }) => {
  await open(page, `${courseSite.url}/sandbox`);
  await writeCode(page.locator("main"), "// мой модуль");
  await expect(page).toHaveURL(/#v1\./);
  await page.getByRole("button", { name: /English/ }).click();
  await expect(page.getByRole("button", { name: "Run to the end" })).toBeVisible();
  expect(await codeOf(page.locator("main"))).toBe("// мой модуль");
});

function oneClient(language: string, code: string, base = {}): string {
  const setup = { language, base, sources: [], prepare: "", clients: [{ name: "A", code }] };
  return `/sandbox${link({ setup, moves: [], shown: [] })}`;
}

test("a run started straight after an edit keeps its notice", async ({ page }) => {
  await open(page, oneClient("sql", ""));
  await writeCode(page.locator("main"), "WHILE 1 = 1 DO SELECT 1; END WHILE;");
  await page.keyboard.press("Control+Enter");
  await expect(page.locator(".timeline-halt")).toContainText("Прогон остановлен");
  // Long enough for the replay that follows an edit.
  await page.waitForTimeout(2000);
  await expect(page.locator(".timeline-halt")).toContainText("Прогон остановлен");
});

test("runaway PHP and SQL are stopped in words, and the sandbox goes on working", async ({ page }) => {
  const runaways = {
    php: ["while (true) {}", "function f() { f(); } f();", '$s = "x"; while (true) { $s .= $s; }'],
    sql: ["WHILE 1 = 1 DO SET :n = 1; END WHILE;", "WHILE 1 = 1 DO SELECT 1; END WHILE;"],
  };
  for (const [language, programs] of Object.entries(runaways)) {
    await page.goto("about:blank");
    await open(page, oneClient(language, ""));
    for (const program of programs) {
      await writeCode(page.locator("main"), program);
      await page.keyboard.press("Control+Enter");
      await expect(page.locator(".timeline-halt"), program).toContainText("Прогон остановлен");
      await writeCode(page.locator("main"), language === "php" ? "echo 42;" : "SELECT 42;");
      await page.keyboard.press("Control+Enter");
      await expect(page.locator(".timeline-halt")).toBeEmpty();
      await expect(page.locator(".event").first()).toContainText("42");
    }
  }
});

test("a run with too many events to draw keeps the ends of its long steps, and its short steps whole", async ({
  page,
}) => {
  const loop = (text: string) => `for ($i = 1; $i <= 900; $i++) echo "${text} $i\\n";`;
  const parts = [loop("a"), loop("b"), loop("c"), 'echo "x\\n"; echo "y\\n"; echo "z\\n";'];
  await open(page, oneClient("php", parts.join('\n$DB->Query("SELECT 1");\n')));
  await page.locator(".cm-content").first().press("Control+Enter");
  const output = page.locator('.event[data-kind="output"] .event-words');
  await expect(output.last()).toHaveText("Выводит: z");
  const kept = ["a 1", "a 900", "c 1", "c 900", "x", "y"].map((text) => `Выводит: ${text}`);
  expect(await output.allTextContents()).toEqual(expect.arrayContaining(kept));
  await expect(page.locator(".event", { hasText: /Не показано событий: \d+/ })).toHaveCount(3);
  expect(await page.locator(".event").count()).toBeLessThanOrEqual(2_000);
});

test("a table tells a changed row from one that took a deleted row's place", async ({ page }) => {
  const schema = `CREATE TABLE stock (place INT, item INT, amount INT, PRIMARY KEY (place, item));
    INSERT INTO stock VALUES (1, 1, 10), (1, 2, 20), (1, 3, 30);`;
  const code = `DELETE FROM stock WHERE item = 1; UPDATE stock SET amount = 31 WHERE item = 3;
    INSERT INTO stock VALUES (2, 1, 5);`;
  await open(page, oneClient("sql", code, { schema }));
  await page.getByRole("button", { name: "Выполнить до конца" }).click();
  await expect(page.locator(".data-table tr.new .value")).toHaveText(["2", "1", "5"]);
  await expect(page.locator(".data-table .was")).toHaveText(["было 30"]);
});

test("only the commit that saves the data is drawn as one", async ({ page }) => {
  const code = "НачатьТранзакцию(); НачатьТранзакцию(); ЗафиксироватьТранзакцию(); ЗафиксироватьТранзакцию();";
  await open(page, oneClient("bsl", code));
  await page.getByRole("button", { name: "Выполнить до конца" }).click();
  await expect(page.locator('.event[data-kind="commit"]')).toHaveClass(["event", "event lasting"]);
  await expect(page.locator(".overview .stretch")).toHaveCount(1);
});

test("a transaction that the server commits by itself is drawn as committed", async ({ page }) => {
  await open(page, oneClient("sql", "BEGIN; BEGIN; CREATE TABLE notes (id INT PRIMARY KEY);"));
  await page.getByRole("button", { name: "Выполнить до конца" }).click();
  await expect(page.locator(".band")).toHaveClass([/opens/, /committed opens/, /closes committed/]);
  await expect(page.locator(".lane.anew > .band")).toHaveClass(/committed opens/);
});
