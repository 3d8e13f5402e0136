// "Check my code": the checker on the visitor's own modules, inside their browser.

import { FileList, type Module, tally } from "../check/file-list";
import * as modules from "../check/modules";
import { button, engineFault, notice } from "../controls";
import { fill, h, slotOf } from "../dom";
import { CheckedEditor } from "../editor/findings";
import { Syntax } from "../editor/syntax";
import type { Report } from "../engine/types";
import { say, t } from "../i18n";
import { pane } from "../timeline/listing";
import { textOfTab } from "../work/storage";

const pastedText = textOfTab("check");

export async function mount(page: HTMLElement): Promise<void> {
  const work = slotOf(page, "work");
  const checker = new Checker(work.querySelector("textarea")?.value || pastedText.get());
  await checker.open(checker.pasted);
  fill(work, checker.element);
}

class Checker {
  readonly element: HTMLElement;
  readonly pasted: Module;
  private readonly files = new FileList((module) => this.open(module));
  private readonly code = h("div");
  private readonly progress = h("p", { class: "help", role: "status" }, t("playground-check-private"));
  private readonly summary = h("div", { role: "status" });
  private readonly findings = h("div");
  private current: CheckedEditor | undefined;
  /** Counts the batches of files, so that a new one stops the last. */
  private batch = 0;

  constructor(text: string) {
    this.pasted = { path: "", text, reports: [] };
    const pickers = [this.picker(t("playground-check-open"), false), this.picker(t("playground-check-folder"), true)];
    const results = h("div", { class: "check-results" }, this.files.element, this.summary, this.findings);
    this.element = h(
      "div",
      { class: "playground" },
      h("div", { class: "actions" }, pickers, this.progress),
      h("div", { class: "check-panes" }, this.code, results),
    );
    this.acceptDrops();
  }

  async open(module: Module, cursor?: number): Promise<void> {
    const language = module.language ?? modules.guessLanguage(module.text);
    const syntax = await Syntax.load(language);
    const onChange = (text: string): void => {
      module.text = text;
      module.problem = undefined;
      if (module === this.pasted) pastedText.set(text);
      if (module.language || modules.guessLanguage(text) === language) return;
      void this.open(module, checked.editor.view.state.selection.main.head);
    };
    const checked: CheckedEditor = new CheckedEditor(
      { text: module.text, syntax, label: t("widget-your-code"), rows: 22, onChange, hint: t("playground-check-hint") },
      (text) => this.check(language, text, module === this.pasted),
      (reports) => checked === this.current && this.checked(module, reports),
    );
    this.current?.editor.view.destroy();
    this.current = checked;
    const kind = t(language === "php" ? "playground-language-php" : "playground-language-bsl");
    const title = [module.path || t("playground-check-pasted"), h("span", { class: "tag" }, kind)];
    fill(this.code, pane(title, checked.editor.element));
    fill(this.findings, checked.list);
    this.files.select(module);
    this.checked(module, undefined);
    if (cursor === undefined) return;
    checked.editor.view.dispatch({ selection: { anchor: Math.min(cursor, checked.editor.view.state.doc.length) } });
    checked.editor.view.focus();
  }

  private async check(language: modules.CheckedLanguage, text: string, fragment: boolean): Promise<Report[]> {
    if (modules.isTooLarge(text)) {
      fill(this.summary, notice("warn", say(modules.TOO_LARGE)));
      throw new RangeError("the text is too large");
    }
    return modules.checkModule(language, text, fragment).catch((error) => {
      fill(this.summary, engineFault(error));
      throw error;
    });
  }

  /** `reports` is `undefined` while the module is being checked. */
  private checked(module: Module, reports: Report[] | undefined): void {
    module.reports = reports ?? module.reports;
    this.files.update(module);
    if (module.problem) fill(this.summary, notice("warn", say(module.problem)));
    else if (!module.text.trim()) fill(this.summary, h("p", { class: "empty" }, t("playground-check-empty")));
    else if (reports?.length === 0) fill(this.summary, notice("good", t("playground-check-clean")));
    else fill(this.summary, tally(module.reports));
  }

  private async checkFiles(chosen: modules.Chosen[]): Promise<void> {
    const batch = ++this.batch;
    if (chosen.length === 0 || chosen.length > modules.MOST_FILES) {
      const key = chosen.length ? "playground-check-too-many" : "playground-check-no-modules";
      fill(this.progress, h("strong", {}, t(key, { limit: modules.MOST_FILES })));
      return;
    }
    const done: Module[] = [];
    this.progress.setAttribute("aria-busy", "true");
    for (const each of chosen) {
      fill(this.progress, t("playground-check-progress", { done: done.length, total: chosen.length }));
      done.push(await checkFile(each));
      if (batch !== this.batch) return;
    }
    const faulty = done.filter((module) => module.reports.length).length;
    const skipped = done.filter((module) => module.problem).length;
    fill(this.progress, t("playground-check-done", { total: done.length - skipped, faulty, skipped }));
    this.progress.removeAttribute("aria-busy");
    const first = this.files.show(this.pasted.text.trim() ? [...done, this.pasted] : done);
    await this.open(done.length === 1 ? (done[0] ?? this.pasted) : (first ?? this.pasted));
  }

  private picker(label: string, folder: boolean): HTMLElement[] {
    const input = h("input", { type: "file", hidden: true, multiple: true, webkitdirectory: folder });
    input.addEventListener("change", () => {
      const chosen = [...(input.files ?? [])].map((file) => ({ path: file.webkitRelativePath || file.name, file }));
      input.value = "";
      void this.checkFiles(chosen.filter(({ path }) => !folder || modules.languageOfPath(path)));
    });
    return [button("", () => input.click(), label), input];
  }

  private acceptDrops(): void {
    const handle = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      // Or the editor would insert the file's text, read as UTF-8.
      event.preventDefault();
      event.stopPropagation();
      this.element.toggleAttribute("data-dragging", event.type === "dragover");
      if (event.type === "drop") void modules.droppedFiles(event.dataTransfer).then((files) => this.checkFiles(files));
    };
    for (const type of ["dragover", "dragleave", "drop"] as const) addEventListener(type, handle, true);
  }
}

async function checkFile({ path, file }: modules.Chosen): Promise<Module> {
  const text = await modules.readText(file);
  if (typeof text !== "string") return { path, text: "", reports: [], problem: text };
  const language = modules.languageOfPath(path) ?? modules.guessLanguage(text);
  return modules.checkModule(language, text, false).then(
    (reports) => ({ path, text, language, reports }),
    () => ({ path, text, language, reports: [], problem: { key: "widget-engine-fault" } }),
  );
}
