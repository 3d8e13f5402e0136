// The files that were checked, the worst first.

import { type Child, fill, h } from "../dom";
import { SEVERITIES, severityTag, worstSeverity } from "../editor/finding-view";
import type { Report } from "../engine/types";
import { type Message, say, t } from "../i18n";
import type { CheckedLanguage } from "./modules";

export interface Module {
  /** Empty for pasted code. */
  path: string;
  text: string;
  /** Left out while it is guessed from the text. */
  language?: CheckedLanguage;
  reports: Report[];
  /** Why it could not be checked. */
  problem?: Message;
}

/** A whole project's clean files would bury the others. */
const MOST_WITH_CLEAN = 30;

export function tally(reports: Report[]): Child {
  return SEVERITIES.map((severity) => {
    const count = reports.filter((report) => report.severity === severity).length;
    return count > 0 && [severityTag(severity, `: ${count}`), " "];
  });
}

function rank({ reports, problem }: Module): number {
  const worst = worstSeverity(reports);
  return worst ? SEVERITIES.indexOf(worst) : SEVERITIES.length + (problem ? 0 : 1);
}

export class FileList {
  readonly element = h("ul", { class: "check-files", "aria-label": t("playground-check-files") });
  private readonly buttons = new Map<Module, HTMLElement>();

  constructor(private readonly onOpen: (module: Module) => void) {}

  /** Returns the first file. */
  show(modules: Module[]): Module | undefined {
    const listed = modules.filter((each) => modules.length <= MOST_WITH_CLEAN || each.reports.length || each.problem);
    listed.sort((a, b) => rank(a) - rank(b) || a.path.localeCompare(b.path));
    this.buttons.clear();
    for (const module of listed) {
      this.buttons.set(module, h("button", { type: "button", onclick: () => this.onOpen(module) }));
      this.update(module);
    }
    fill(this.element, ...[...this.buttons.values()].map((button) => h("li", {}, button)));
    return listed[0] ?? modules[0];
  }

  update(module: Module): void {
    const { path, reports, problem } = module;
    const clean =
      !problem && reports.length === 0 && h("span", { class: "tag good" }, t("playground-check-clean-file"));
    const button = this.buttons.get(module);
    if (!button) return;
    fill(button, h("span", {}, path || t("playground-check-pasted")), " ", tally(reports), clean);
    if (problem) button.append(h("span", { class: "tag" }, say(problem)));
  }

  select(current: Module): void {
    for (const [module, button] of this.buttons) button.setAttribute("aria-current", String(module === current));
  }
}
