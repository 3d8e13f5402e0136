// Asks before a form that was changed is left unsent.

export function mount(form: HTMLElement): void {
  if (!(form instanceof HTMLFormElement)) return;
  let changed = false;
  // Widgets also fire `input` as they start, before the reader has done anything.
  let touched = false;
  for (const type of ["pointerdown", "keydown"]) form.addEventListener(type, () => (touched = true), true);
  form.addEventListener("input", () => (changed = touched));
  form.addEventListener("submit", () => (changed = false));
  addEventListener("beforeunload", (event) => changed && event.preventDefault());
}
