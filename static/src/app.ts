// The one script that every page loads. It only wakes widgets: `data-widget="NAME"` is served by
// `widgets/NAME.ts`. A page is readable, and its forms work, before any of them arrives.

import { hasUndelivered } from "./work/storage";

interface Widget {
  mount(element: HTMLElement): void | Promise<void>;
}

/** An older browser keeps the plain forms: see `css/05-floor.css`. */
const meetsFloor = getComputedStyle(document.documentElement).getPropertyValue("--floor") !== "";
const sleeping = new Set(meetsFloor ? document.querySelectorAll<HTMLElement>("[data-widget]") : []);
let catalogue: Promise<void> | undefined;

async function wake(element: HTMLElement): Promise<void> {
  if (!sleeping.delete(element)) return;
  catalogue ??= import("./i18n").then((i18n) => i18n.loadCatalogue());
  const name = element.getAttribute("data-widget");
  try {
    const [widget]: [Widget, unknown] = await Promise.all([import(`./widgets/${name}.ts`), catalogue]);
    await widget.mount(element);
    element.toggleAttribute("data-ready", true);
  } catch (error) {
    // The server's plain form stays in its place, and works.
    console.error(error);
  }
}

function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** Once the reader is here, everything is loaded, so that the page goes on working without a network. */
async function wakeAll(): Promise<void> {
  for (const element of sleeping) {
    // One at a time keeps the page responsive, but one that waits for the engine must not hold up the rest.
    await Promise.race([wake(element), pause(200)]);
    await pause(0);
  }
}

// Until then, only what can be used without scrolling wakes: controls that begin well up the screen.
for (const element of sleeping) {
  const onScreen = new IntersectionObserver(
    (entries) => {
      if (entries.some(({ isIntersecting }) => isIntersecting)) void wake(element);
    },
    { rootMargin: "0px 0px -40% 0px" },
  );
  onScreen.observe(element.querySelector('[data-slot="work"]') ?? element);
}

for (const type of ["scroll", "pointerdown", "pointermove", "keydown", "focusin"]) {
  addEventListener(type, wakeAll, { once: true, passive: true });
}

// The sandbox and the lab keep their work in the fragment. A redirect inherits it from the form's address.
const preferences = document.querySelector<HTMLFormElement>('form[action="/preferences"]');
preferences?.addEventListener("submit", () => {
  preferences.action = `/preferences${location.hash}`;
});

if (meetsFloor && hasUndelivered()) void import("./work/outbox").then((outbox) => outbox.deliver());
