// `quiz`: the student chooses, and reads why each chosen option is right or wrong.

import { rich } from "../../controls";
import { fill, h, uniqueId } from "../../dom";
import { t } from "../../i18n";
import type { CreateForm } from "../form";

export const create: CreateForm<"quiz"> = ({ task: { multiple, options }, draft, changed }) => {
  const name = uniqueId();
  const items = options.map(({ text }) => {
    const note = h("p", { class: "option-note", id: uniqueId() });
    const input = h("input", { type: multiple ? "checkbox" : "radio", name, "aria-describedby": note.id });
    input.addEventListener("change", () => {
      showChosen();
      changed();
    });
    const label = h("label", { class: "choice" }, input, h("span", {}, rich(text)));
    return { input, note, element: h("div", { class: "option" }, label, note) };
  });
  const answer = (): number[] => items.flatMap(({ input }, index) => (input.checked ? [index] : []));

  function showChosen(): void {
    for (const { input, element } of items) element.classList.toggle("chosen", input.checked);
  }

  function restore(chosen: number[] = []): void {
    for (const [index, { input, note, element }] of items.entries()) {
      input.checked = chosen.includes(index);
      element.removeAttribute("data-right");
      fill(note);
    }
    showChosen();
  }

  restore(draft);
  const legend = h("legend", { class: "help" }, t(multiple ? "widget-choose-all" : "widget-choose-one"));
  return {
    element: h("fieldset", { class: "quiz" }, legend, ...items.map((item) => item.element)),
    answer,
    restore,
    refuses: () => (answer().length ? undefined : t("widget-nothing-chosen")),
    judged({ feedback }) {
      restore(answer());
      for (const { about, right, text } of feedback) {
        const item = items[about ?? -1];
        if (!item) continue;
        item.element.setAttribute("data-right", String(right));
        fill(item.note, h("strong", {}, t(right ? "widget-option-right" : "widget-option-wrong")), " ", rich(text));
      }
      return undefined;
    },
    solution: (chosen) => h("ul", {}, ...chosen.map((index) => h("li", {}, rich(options[index]?.text ?? "")))),
  };
};
