// "Check my code".

import { expect, expectAccessible, test, widgetsReady } from "./harness";
import { writeCode } from "./harness/exercise";

const LEAK =
  "Процедура Сохранить(Объект)\n\tНачатьТранзакцию();\n\tОбъект.Записать();\n\tЗафиксироватьТранзакцию();\nКонецПроцедуры\n";
const PHP_LEAK =
  "function save($id) {\n$db = \\Bitrix\\Main\\Application::getConnection();\n$db->startTransaction();\nif (!$id) return;\n$db->commitTransaction();\n}";

/** Enough of Windows-1251 for ASCII and the letters from А to я. */
function windows1251(text: string): Buffer {
  return Buffer.from([...text].map((letter) => letter.charCodeAt(0)).map((code) => (code < 128 ? code : code - 0x350)));
}

test.beforeEach(async ({ page }) => {
  await page.goto("/check");
  await widgetsReady(page);
});

test("pasted code is checked in its own language, and nothing leaves the browser", async ({ page }) => {
  const sent: string[] = [];
  page.on("request", (request) => request.url().includes("/assets/") || sent.push(request.url()));
  await writeCode(page.locator("main"), LEAK);
  await expect(page.locator(".findings .finding-path").first()).toContainText("строка 3");
  await expectAccessible(page);

  await writeCode(page.locator("main"), PHP_LEAK);
  await expect(page.locator(".pane-title")).toContainText("PHP");
  await expect(page.locator(".findings .finding-path").first()).toContainText("строка 4");
  await expect(page.locator(".cm-lintRange-error").first()).toHaveText(/^(\$db|return)/);
  expect(sent).toEqual([]);
});

test("a file gives the same findings in any encoding, and a bad one does not stop the rest", async ({ page }) => {
  const utf16 = Buffer.from(LEAK, "utf16le");
  const same = {
    "plain.bsl": Buffer.from(LEAK),
    "mark and crlf.BSL": Buffer.from(`\uFEFF${LEAK.replaceAll("\n", "\r\n")}`),
    "cr and no-break spaces.os": Buffer.from(LEAK.replaceAll("\n", "\r").replaceAll(" ", "\u00A0")),
    "1251.bsl": windows1251(LEAK),
    "utf-16.bsl": Buffer.concat([Buffer.from([0xff, 0xfe]), utf16]),
    "utf-16 unmarked.bsl": utf16,
    "utf-16be.txt": Buffer.from(utf16).swap16(),
  };
  const bad = {
    "binary.bsl": [Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 0x0d, 0x49, 0x48, 0x44, 0x52]), "не текст"],
    "mixed.bsl": [Buffer.concat([Buffer.from(LEAK), windows1251("// я")]), "6"],
    "huge.bsl": [Buffer.alloc(17 * 2 ** 20, " "), "16 МБ"],
    "empty.bsl": [Buffer.alloc(0), "чисто"],
  } as const;
  const files = [...Object.entries(bad).map(([name, [buffer]]) => [name, buffer] as const), ...Object.entries(same)];
  await page
    .locator("input[type=file]")
    .first()
    .setInputFiles(files.map(([name, buffer]) => ({ name, buffer, mimeType: "" })));
  await expect(page.getByText("Проверено файлов: 8, с замечаниями: 7, не прочитано: 3")).toBeVisible();

  const row = (name: string) => page.locator(".check-files button", { has: page.getByText(name, { exact: true }) });
  for (const [name, [, words]] of Object.entries(bad)) await expect(row(name)).toContainText(words);
  const seen = new Set<string | null>();
  for (const name of Object.keys(same)) {
    await row(name).click();
    await expect(page.locator(".pane-title")).toContainText(name);
    await expect(page.locator(".findings .finding").first()).toBeVisible();
    seen.add(await page.locator(".findings").textContent());
  }
  expect(seen.size).toBe(1);
});

test("a dropped file is checked, and not pasted into the editor", async ({ page }) => {
  const dataTransfer = await page.evaluateHandle(
    (bytes) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], "Module.bsl"));
      return transfer;
    },
    [...windows1251(LEAK)],
  );
  await page.locator(".cm-content").dispatchEvent("drop", { dataTransfer });
  await expect(page.locator(".check-files button")).toHaveText([/Module\.bsl.*ошибка/]);
  await expect(page.locator(".cm-content")).toContainText("НачатьТранзакцию");
});

test("pasted code survives a switch of language", async ({ page }) => {
  await writeCode(page.locator("main"), LEAK);
  await page.getByRole("button", { name: /English/ }).click();
  await expect(page.locator(".findings .finding-path").first()).toContainText("line 3");
});
