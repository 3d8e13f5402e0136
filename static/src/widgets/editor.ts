// Turns a form's <textarea> into an editor. The field stays in the form, and keeps the text.

import { onSubmitKey } from "../dom";
import { Editor } from "../editor/editor";
import { Syntax } from "../editor/syntax";
import { t } from "../i18n";

export async function mount(widget: HTMLElement): Promise<void> {
  const field = widget.querySelector("textarea");
  if (!field) return;
  const language = widget.getAttribute("data-language");
  const syntax =
    language === "bsl" || language === "php" || language === "sql" ? await Syntax.load(language) : undefined;
  const editor = new Editor({
    text: field.value,
    syntax,
    label: field.getAttribute("aria-label") ?? field.labels[0]?.textContent?.trim() ?? t("widget-your-code"),
    rows: field.rows,
    onChange(text) {
      field.value = text;
      field.dispatchEvent(new Event("input", { bubbles: true }));
    },
  });
  const hadFocus = document.activeElement === field;
  field.hidden = true;
  field.after(editor.element);
  for (const label of field.labels) label.addEventListener("click", () => editor.view.focus());
  onSubmitKey(editor.element, () => field.form?.requestSubmit());
  if (hadFocus) editor.view.focus();
}
