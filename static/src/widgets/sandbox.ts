// The sandbox page: examples to start from, or the state that a link holds.

import { notice, select } from "../controls";
import { dataOf, fill, h, slotOf } from "../dom";
import { Syntax } from "../editor/syntax";
import type { Example } from "../engine/types";
import { t } from "../i18n";
import { followAddress, remember, type Shared } from "../playground/link";
import { Sandbox } from "../playground/sandbox";

const LANGUAGE_NAMES = {
  bsl: "playground-language-bsl",
  php: "playground-language-php",
  sql: "playground-language-sql",
};

export async function mount(page: HTMLElement): Promise<void> {
  const starters = dataOf<Example[] | null>(page) ?? [];
  const [picker, problem, body] = [h("div", { class: "starter" }), h("div"), h("div")];
  const settings = h("div", { class: "playground-group" });

  async function open(state: Shared): Promise<Sandbox> {
    const sandbox = new Sandbox(await Syntax.load(state.setup.language), state);
    await sandbox.replay();
    fill(settings, sandbox.settings);
    fill(body, sandbox.element);
    return sandbox;
  }

  async function choose(index: string): Promise<void> {
    const starter = starters[Number.parseInt(index, 10)];
    if (!starter) return;
    // A step of history, so that Back returns to the code that this replaces.
    history.pushState(null, "", location.pathname);
    fill(problem);
    await remember((await open(starter)).state);
  }

  async function follow(shared: Shared | undefined): Promise<void> {
    const title = ({ setup, title }: Example): string => `${t(LANGUAGE_NAMES[setup.language])}: ${title}`;
    const options = starters.map((starter, index): [string, string] => [String(index), title(starter)]);
    if (shared) options.unshift(["", t("playground-own-code")]);
    fill(picker, starters.length > 0 && select(t("playground-starter"), options, shared ? "" : "0", choose));
    const state = shared ?? starters[0];
    if (state) await open(state);
    else fill(body, notice("", t("playground-no-starters")));
  }

  await followAddress(follow, problem);
  const top = h("div", { class: "playground-settings" }, picker, settings);
  fill(slotOf(page, "work"), h("div", { class: "playground" }, top, problem, body));
}
