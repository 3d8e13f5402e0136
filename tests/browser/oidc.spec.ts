// Company sign-in against a real provider.

import type { Page } from "@playwright/test";
import { test as base, expect, MINI_COURSE, register, type Site } from "./harness";
import { IdentityProvider } from "./harness/provider";

const test = base.extend<{ provider: IdentityProvider }>({
  async provider({ browserName: _ }, use) {
    const provider = await new IdentityProvider().listen();
    await use(provider).finally(() => provider.stop());
  },
});

// Only the browser ignores the certificate: txlab must verify it.
test.use({ ignoreHTTPSErrors: true });

function trusting(provider: IdentityProvider): string[] {
  return [...MINI_COURSE, ...provider.arguments, "--oidc-ca", provider.authority];
}

async function enterAs(page: Page, user: string, link = "Корпоративный вход"): Promise<void> {
  await page.getByRole("link", { name: link }).click();
  await page.getByLabel("User").fill(user);
  await page.getByRole("button", { name: "Enter" }).click();
  await page.waitForURL(/^http:/);
}

async function expectAccount(page: Page, site: Site, text: string): Promise<void> {
  await page.goto(`${site.url}/account`);
  await expect(page.locator("main .lead")).toHaveText(text);
}

for (const profileInToken of [true, false]) {
  const where = profileInToken ? "the ID token" : "user info";
  test(`a guest signs in and keeps their work, with the profile in ${where}`, async ({
    page,
    provider,
    startSite,
    newBrowser,
  }) => {
    const site = await startSite(trusting(provider));
    provider.serve(site.url, profileInToken);
    const attempt = { id: "1", exercise: "mini-quiz", lang: "ru", answer: { quiz: [1] } };
    await page.request.post(`${site.url}/api/attempts`, { data: attempt });

    await page.goto(`${site.url}/sign-in?next=/course`);
    await enterAs(page, "anna");
    await expect(page).toHaveURL(`${site.url}/course`);
    await expect(page.getByRole("banner")).toContainText("Сотрудник anna");

    const laptop = await newBrowser();
    await laptop.goto(`${site.url}/sign-in`);
    await enterAs(laptop, "anna");
    const progress = await (await laptop.request.get(`${site.url}/api/progress`)).json();
    expect(progress.exercises["mini-quiz"].passed).toBe(true);
  });
}

test("a closed site admits those on a roster or with an invitation", async ({
  page,
  provider,
  startSite,
  newBrowser,
}) => {
  const site = await startSite(trusting(provider));
  provider.serve(site.url, true);
  await page.goto(site.setupUrl);
  await enterAs(page, "boss");
  await expect(page).toHaveURL(`${site.url}/admin`);
  await page.request.post(`${site.url}/admin/access`, { form: { access: "invitation" } });
  await page.request.post(`${site.url}/groups`, { form: { name: "Стажёры" } });
  const entries = ["listed@example.com", "unverified@example.com"].map((login, row) => ({ row, login, name: "" }));
  await page.request.post(`${site.url}/groups/1/roster/import`, { form: { entries: JSON.stringify(entries) } });
  await page.goto(`${site.url}/groups/1/members`);
  await page.getByRole("button", { name: "Создать ссылку" }).click();
  const invitation = await page.getByLabel("Приглашение в группу").inputValue();

  const arrive = async (url: string, user: string) => {
    const visitor = await newBrowser();
    await visitor.goto(url);
    await enterAs(visitor, user);
    return visitor;
  };
  await expectAccount(await arrive(site.url, "listed"), site, "listed@example.com · Студент");
  await expect((await arrive(site.url, "unverified")).getByRole("alert")).toContainText("только по приглашению");
  // A link from elsewhere leads to the invitation, and does not accept it.
  const lured = await newBrowser();
  await lured.goto(invitation.replace("/join/", "/oidc/start?link="));
  await expect(lured).toHaveURL(invitation);
  const invited = await arrive(invitation, "invited");
  await expectAccount(invited, site, "invited · Студент");
  await expect(invited.locator("main")).toContainText("Стажёры");
});

test("a namesake gets a new account, and the owner connects their own", async ({
  page,
  provider,
  startSite,
  newBrowser,
}) => {
  const site = await startSite(trusting(provider));
  provider.serve(site.url, true);
  await register(page, site, "ivan");

  const namesake = await newBrowser();
  await namesake.goto(`${site.url}/sign-in`);
  await enterAs(namesake, "ivan");
  await expectAccount(namesake, site, "ivan-2 · Студент");

  await page.goto(`${site.url}/account`);
  await enterAs(page, "i.petrov", "Подключить");
  await expect(page.locator("main")).toContainText("учётная запись подключена");
  const laptop = await newBrowser();
  await laptop.goto(`${site.url}/sign-in`);
  await enterAs(laptop, "i.petrov");
  await expectAccount(laptop, site, "ivan · Студент");
});

test("a refusal, or a reply that this browser did not ask for, signs nobody in", async ({
  page,
  provider,
  startSite,
}) => {
  const site = await startSite(trusting(provider));
  provider.serve(site.url, true);
  await page.goto(`${site.url}/oidc/start`);
  await page.getByRole("button", { name: "Refuse" }).click();
  await expect(page.getByRole("alert")).toContainText("access_denied");

  await page.goto(`${site.url}/oidc/start`);
  await page.goto(`${site.url}/oidc/callback?code=1&state=another`);
  await expect(page.getByRole("alert")).toContainText("начата в другом браузере");
  await expect(page.locator("body")).toHaveAttribute("data-user", "");
});

test("without the private authority the provider is not trusted, and passwords still work", async ({
  page,
  provider,
  startSite,
}) => {
  const site = await startSite([...MINI_COURSE, ...provider.arguments]);
  provider.serve(site.url, true);
  await page.goto(`${site.url}/sign-in`);
  await page.getByRole("link", { name: "Корпоративный вход" }).click();
  await expect(page.getByRole("alert")).toContainText("не прошёл проверку");
  await register(page, site, "local");
});
