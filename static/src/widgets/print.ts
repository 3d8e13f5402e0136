export function mount(button: HTMLElement): void {
  button.addEventListener("click", () => window.print());
}
