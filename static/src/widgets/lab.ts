// The lab page. A cell of the table of anomalies links here with its schedule, engine and level.

import { rich, select } from "../controls";
import { dataOf, fill, h, slotOf } from "../dom";
import { Syntax } from "../editor/syntax";
import type { Anomaly } from "../engine/types";
import { say, t } from "../i18n";
import { Lab } from "../playground/lab";
import { followAddress } from "../playground/link";
import { cleared, type Session } from "../playground/session";

export async function mount(page: HTMLElement): Promise<void> {
  const anomalies = dataOf<Anomaly[]>(page);
  const query = new URLSearchParams(location.search);
  const [meaning, problem] = [h("div", { class: "anomaly-meaning" }), h("div")];

  /** An anomaly's schedule. With no such anomaly, empty consoles on the same tables. */
  function sessionOf(id: string | null, engine: unknown, isolation: unknown): Session {
    const anomaly = anomalies.find((each) => each.id === id);
    const cells = (anomaly ?? anomalies[0])?.cells ?? [];
    const cell = cells.find((each) => each.engine === engine && each.isolation === isolation) ?? cells[0];
    if (!cell) throw new Error("the page has no schedules");
    fill(meaning, anomaly && h("p", {}, rich(say(anomaly.meaning))));
    return anomaly ? { setup: cell.setup, moves: cell.moves } : cleared(cell);
  }

  const first = sessionOf(
    query.get("anomaly"),
    query.get("engine") ?? "innodb",
    query.get("level") ?? "repeatable read",
  );
  const options = anomalies.map(({ id, title }): [string, string] => [id, say(title)]);
  const picker = select(
    t("playground-schedule"),
    [["", t("playground-own-schedule")], ...options],
    query.get("anomaly") ?? "",
    (id) => lab.change(() => sessionOf(id, lab.base.engine, lab.base.isolation)),
  );
  const lab: Lab = new Lab(await Syntax.load("sql"), first, picker);
  lab.element.firstElementChild?.after(meaning, problem);
  fill(slotOf(page, "work"), lab.element);
  await followAddress(async (shared) => {
    if (shared && shared.setup.language !== "sql") location.replace(`/sandbox${location.hash}`);
    else await lab.open(shared ?? first);
  }, problem);
}
