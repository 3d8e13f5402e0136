// A <details> used as a menu closes once it has been used or left.

export function mount(menu: HTMLElement): void {
  const close = () => menu.removeAttribute("open");
  document.addEventListener("click", ({ target }) => {
    if (!(target instanceof Element) || !menu.contains(target) || target.closest("a")) close();
  });
  menu.addEventListener("focusout", ({ relatedTarget }) => {
    if (relatedTarget instanceof Node && !menu.contains(relatedTarget)) close();
  });
  menu.addEventListener("keydown", ({ key }) => {
    if (key !== "Escape") return;
    close();
    menu.querySelector("summary")?.focus();
  });
}
