// The lesson editor: a code editor in place of the form's field, with live checks and a preview.

import { Backup } from "../authoring/backup";
import { Checks } from "../authoring/checks";
import { Preview } from "../authoring/preview";
import { notice } from "../controls";
import { debounce, h, onSubmitKey, slotOf } from "../dom";
import { Editor } from "../editor/editor";
import { Syntax } from "../editor/syntax";
import { t } from "../i18n";

const PAUSE_MS = 400;

export async function mount(widget: HTMLElement): Promise<void> {
  const form = widget.querySelector("form");
  const field = form?.querySelector("textarea");
  if (!form || !field) return;
  const input = (name: string) => form.elements.namedItem(name) as HTMLInputElement;
  const [folder, file, base] = [widget.getAttribute("data-folder") ?? "", input("file").value, input("base")];
  const language = file.split(".").pop();
  const syntax =
    language === "bsl" || language === "php" || language === "sql" ? await Syntax.load(language) : undefined;

  const address = new URL(location.href);
  const line = Number(address.searchParams.get("line"));
  const backup = new Backup(`${folder}/${file}`);
  const unsaved = backup.take(address.searchParams.has("done"));
  if (unsaved && unsaved.text !== field.value) {
    [base.value, field.value] = [unsaved.base, unsaved.text];
    field.before(notice("warn", t("authoring-recovered")));
  }
  // A reload must not claim a second save.
  for (const name of ["done", "line"]) address.searchParams.delete(name);
  address.searchParams.set("file", file);
  history.replaceState(null, "", address);

  const preview = new Preview(slotOf(widget, "preview"), file);
  const checks = new Checks(widget, preview);
  const check = () => void checks.run({ folder, file, text: field.value });
  const checkSoon = debounce(PAUSE_MS, check);
  const editor = new Editor({
    text: field.value,
    syntax,
    label: file,
    rows: field.rows,
    onChange(text) {
      field.value = text;
      backup.keep({ base: base.value, text });
      checks.cancel();
      checkSoon();
    },
  });
  field.hidden = true;
  field.after(editor.element);
  if (line) editor.goTo(line);
  check();

  const save = () => form.requestSubmit(form.querySelector<HTMLButtonElement>('[value="save"]'));
  onSubmitKey(editor.element, save);
  addEventListener("keydown", (event) => {
    // By the key's place, so that it works in the Russian layout.
    if (event.code !== "KeyS" || !(event.ctrlKey || event.metaKey) || event.altKey) return;
    event.preventDefault();
    save();
  });
  form.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !(event.target instanceof HTMLInputElement)) return;
    event.preventDefault();
    form.requestSubmit(event.target.closest(".form")?.querySelector("button"));
  });

  let leavingByForm = false;
  form.addEventListener("submit", (event) => {
    const button = event.submitter as HTMLButtonElement | null;
    const [target, targetLine] = button?.name === "open" ? button.value.split(":") : [];
    form.querySelector('input[name="open"]')?.remove();
    if (target === file) {
      event.preventDefault();
      if (targetLine) editor.goTo(Number(targetLine));
      return;
    }
    leavingByForm = true;
    checks.cancel();
    const { doc, selection } = editor.view.state;
    // After a save the cursor comes back to its line.
    const place = `${file}:${doc.lineAt(selection.main.head).number}`;
    if (button?.value === "save") form.append(h("input", { type: "hidden", name: "open", value: place }));
  });
  form.addEventListener("input", () => {
    leavingByForm = false;
  });
  addEventListener("beforeunload", (event) => {
    if (!leavingByForm && field.value !== base.value) event.preventDefault();
  });
}
