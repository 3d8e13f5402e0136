// The one script that every page loads. It only wakes widgets: `data-widget="NAME"` is served by
// `widgets/NAME.ts`, fetched when the element comes near the screen.

interface Widget {
  mount(element: HTMLElement): void | Promise<void>;
}

let catalogue: Promise<void> | undefined;

async function mount(element: HTMLElement): Promise<void> {
  catalogue ??= import("./i18n").then((i18n) => i18n.loadCatalogue());
  const name = element.getAttribute("data-widget");
  const [widget]: [Widget, unknown] = await Promise.all([import(`./widgets/${name}.ts`), catalogue]);
  await widget.mount(element);
  element.toggleAttribute("data-ready", true);
}

for (const element of document.querySelectorAll<HTMLElement>("[data-widget]")) void mount(element);
