// The lesson beside its editor. Only the blocks that changed are replaced, so the rest keep their state.

import { reveal } from "../dom";
import { mount as mountExample } from "../widgets/example";
import { mount as mountExercise } from "../widgets/exercise";

interface Block {
  /** As the server sent it, before a widget took over. */
  html: string;
  element: HTMLElement;
}

export class Preview {
  private blocks: Block[] = [];

  constructor(
    private readonly pane: HTMLElement,
    private readonly file: string,
  ) {}

  /** `null` leaves the last good lesson in view. */
  show(lesson: string | null): void {
    if (lesson === null) return;
    const template = document.createElement("template");
    template.innerHTML = lesson;
    const isFirst = this.blocks.length === 0;
    const unused = [...this.blocks];
    const fresh: HTMLElement[] = [];
    this.blocks = [...template.content.querySelectorAll<HTMLElement>("article > :not(footer)")].map((element) => {
      const html = element.outerHTML;
      const at = unused.findIndex((block) => block.html === html);
      const kept = at >= 0 ? unused.splice(at, 1)[0] : undefined;
      if (!kept) fresh.push(element);
      return kept ?? { html, element };
    });
    const scroller = this.pane.parentElement ?? this.pane;
    const { scrollTop } = scroller;
    this.pane.replaceChildren(...this.blocks.map((block) => block.element));
    scroller.scrollTop = scrollTop;
    void Promise.all(fresh.map(wake)).then(() => {
      const edited = this.blocks.find(({ element }) => this.file.startsWith(`${element.id}/`));
      if (isFirst && edited) reveal(scroller, edited.element);
    });
  }
}

async function wake(element: HTMLElement): Promise<void> {
  const name = element.getAttribute("data-widget");
  if (!name) return;
  await (name === "exercise" ? mountExercise(element) : mountExample(element));
  element.toggleAttribute("data-ready", true);
}
