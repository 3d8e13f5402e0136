// A team lead's journey, from the first start to the last report.

import { readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { expect, expectAccessible, PASSWORD, signIn, test, widgetsReady } from "./harness";
import { inspect } from "./site-steps";

const ROSTER = "Стажёры, осень;\r\nФИО;Логин\r\nОрлова Алена;orlova\r\n;\r\n=Ли Ян;li\r\nБез логина;\r\n";

/** As Russian Excel saves it. The letters А to я are in a row in both tables. */
function windows1251(text: string): Buffer {
  const byte = (code: number) => (code === 0x451 ? 0xb8 : code >= 0x410 ? code - 0x410 + 0xc0 : code);
  return Buffer.from([...text].map((letter) => byte(letter.charCodeAt(0))));
}

function press(page: Page, name: string): Promise<void> {
  return page.locator("main").getByRole("button", { name, exact: true }).click();
}

function follow(page: Page, name: string): Promise<void> {
  return page.locator("main").getByRole("link", { name, exact: true }).first().click();
}

async function download(page: Page, name: string): Promise<Buffer> {
  const [file] = await Promise.all([page.waitForEvent("download"), follow(page, name)]);
  return readFileSync(await file.path());
}

async function join(page: Page, link: string, login: string, name: string): Promise<void> {
  await page.goto(link);
  await page.getByLabel("Имя и фамилия").fill(name);
  await page.getByLabel("Логин").fill(login);
  await page.getByLabel("Пароль").fill(PASSWORD);
}

async function choosePassword(page: Page, link: string): Promise<void> {
  await page.goto(link);
  await expectAccessible(page);
  await page.getByLabel("Новый пароль").fill(PASSWORD);
  await press(page, "Сохранить и войти");
  await expect(page).toHaveURL(/\/course$/);
}

test("a team lead sets the site up, runs a group and helps whoever is stuck", async ({
  page: admin,
  startSite,
  newBrowser,
}) => {
  test.slow();
  const site = await startSite();
  const [lead, orlova, li] = [await newBrowser(), await newBrowser(), await newBrowser()];

  await test.step("the administrator closes the site and invites the lead", async () => {
    await join(admin, site.setupUrl, "admin", "Администратор");
    await admin.getByLabel("Только приглашённые").check();
    await inspect(admin);
    await press(admin, "Зарегистрироваться");
    await follow(admin, "Доступ и приглашения");
    await admin.getByLabel("Роль").selectOption("instructor");
    await press(admin, "Создать ссылку");
    const invitation = await admin.getByLabel("Приглашение с ролью").inputValue();
    await inspect(admin);

    await lead.goto(`${site.url}/course`);
    await expect(lead.locator("main")).toContainText("только по приглашению");
    await inspect(lead);
    await join(lead, invitation, "lead", "Мария Соколова");
    await press(lead, "Зарегистрироваться");
  });

  const links = await test.step("the lead imports a roster and assigns a track", async () => {
    await lead.getByLabel("Название новой группы").fill("Стажёры");
    await press(lead, "Создать");
    const file = { name: "список.csv", mimeType: "text/csv", buffer: windows1251(ROSTER) };
    await lead.getByLabel("Файл CSV").setInputFiles(file);
    await press(lead, "Проверить список");
    await expect(lead.getByRole("row", { name: "Без логина" })).toContainText("нет ни логина, ни почты");
    await inspect(lead);
    await press(lead, "Добавить 2 участников");
    const saved = (await download(lead, "Скачать ссылки")).toString();
    expect(saved).toContain(`"Орлова Алена";"orlova";"${site.url}/reset/`);

    await follow(lead, "Назначить треки");
    await lead.getByRole("checkbox", { name: "Маленький трек" }).check();
    await lead.getByLabel("Срок: Маленький трек").fill("2099-03-01");
    await press(lead, "Сохранить");
    await expect(lead.getByRole("status")).toHaveText("Сохранено.");
    await inspect(lead);
    return saved.match(/http[^"]+/g) ?? [];
  });

  await test.step("one student solves an exercise and another gets stuck", async () => {
    await choosePassword(orlova, String(links[0]));
    await expect(orlova.locator("main")).toContainText("01.03.2099");
    await orlova.goto(`${site.url}/lessons/mini-transfer`);
    await widgetsReady(orlova);
    await orlova.locator("#mini-quiz").getByRole("radio", { name: "ОтменитьТранзакцию" }).check();
    const recorded = orlova.waitForResponse("**/api/attempts");
    await orlova.locator("#mini-quiz").getByRole("button", { name: "Проверить" }).click();
    await recorded;

    await choosePassword(li, String(links[1]));
    for (const id of ["1", "2", "3"]) {
      const code = `Процедура Перевести(А, Б, В) Экспорт\n\t// попытка ${id}\n\tЕсли\nКонецПроцедуры`;
      await li.request.post(`${site.url}/api/attempts`, {
        data: { id, exercise: "mini-code", lang: "ru", answer: { code } },
      });
    }
  });

  await test.step("the reports lead to the code, and a comment to the student", async () => {
    await follow(lead, "Прогресс");
    await expect(lead.getByRole("row", { name: "Орлова" })).toContainText("1/6");
    await expect(lead.getByRole("row", { name: "Ли Ян" }).getByRole("img", { name: "застрял" })).toBeVisible();
    await inspect(lead);
    expect((await download(lead, "Скачать CSV")).toString()).toContain(`"'=Ли Ян";"li";0;6;0;1`);
    expect((await download(lead, "Скачать XLSX")).subarray(0, 2).toString()).toBe("PK");

    await follow(lead, "Частые ошибки");
    await expect(lead.locator(".mistakes")).toContainText(/Синтаксическая ошибка\s+1 человек, 3 раза/);
    await inspect(lead);
    await follow(lead, "Кто застрял");
    await expect(lead.locator("tbody tr")).toHaveCount(1);
    await inspect(lead);
    await follow(lead, "Сделайте перевод неделимым");
    await expect(lead.getByRole("article").first()).toContainText("// попытка 3");
    await lead.getByRole("textbox", { name: "Комментарий" }).first().fill("После `Если` нужно условие.");
    await press(lead, "Отправить");
    await expect(lead.locator(".comment")).toContainText("Мария Соколова");
    await inspect(lead);
    await follow(lead, "=Ли Ян");
    await expect(lead.getByRole("row", { name: "Сделайте перевод" })).toContainText("В работе");
    await inspect(lead);

    await li.goto(`${site.url}/account`);
    await inspect(li);
    expect(JSON.parse((await download(li, "Скачать мои данные")).toString()).attempts).toHaveLength(3);
    await follow(li, "Комментарии");
    await expect(li.getByRole("article")).toContainText("После Если нужно условие.");
    await inspect(li);
  });

  await test.step("the administrator resets one account and deletes another", async () => {
    await follow(admin, "Пользователи");
    await admin.getByLabel("Имя или логин").fill("АЛЁНА");
    await press(admin, "Найти");
    await expect(admin.locator("tbody tr")).toHaveCount(1);
    await inspect(admin);
    await follow(admin, "Орлова Алена");
    await press(admin, "Создать ссылку");
    await choosePassword(await newBrowser(), await admin.getByLabel("Одноразовая ссылка").inputValue());
    await inspect(admin);
    await orlova.reload();
    await expect(orlova).toHaveURL(/\/sign-in/);
    await signIn(orlova, site, "Orlova");

    await admin.goto(`${site.url}/admin`);
    await follow(admin, "=Ли Ян");
    await admin.getByLabel("Для подтверждения").fill("li");
    await press(admin, "Удалить учётную запись");
    await expect(admin.getByRole("status")).toBeVisible();
    await lead.goto(`${site.url}/groups/1/members`);
    await expect(lead.locator("tbody tr")).toHaveCount(1);
    await inspect(lead);
    await lead.locator("summary", { hasText: "Исключить" }).click();
    await press(lead, "Да, исключить");
    await expect(lead.locator("main")).toContainText("В группе пока никого нет");
  });
});
