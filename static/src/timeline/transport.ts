// The timeline's buttons and slider: step, play, rewind.

import { enable, icon, iconButton, labelled } from "../controls";
import { type Child, fill, h } from "../dom";
import { t } from "../i18n";

const STEP_MS = 1_100;

export class Transport {
  readonly element: HTMLElement;
  private position = 0;
  private last = 0;
  private timer: ReturnType<typeof setInterval> | undefined;

  private readonly backward = [
    iconButton("first", t("timeline-first"), () => this.seek(0)),
    iconButton("back", t("timeline-back"), () => this.seek(this.position - 1)),
  ];
  private readonly forward = [
    iconButton("forward", t("timeline-forward"), () => this.seek(this.position + 1)),
    iconButton("last", t("timeline-last"), () => this.seek(this.last)),
  ];
  private readonly toggle = iconButton("play", t("timeline-play"), () => (this.timer ? this.pause() : this.play()));
  private readonly slider: HTMLInputElement = h("input", {
    type: "range",
    min: 0,
    "aria-label": t("timeline-position"),
    oninput: () => this.seek(this.slider.valueAsNumber),
  });
  private readonly overview = h("div", { class: "overview", "aria-hidden": "true" });
  private readonly counter = h("span", { class: "transport-counter", "aria-hidden": "true" });

  constructor(private readonly onSeek: (position: number) => void) {
    const buttons = h("div", { class: "transport-buttons" }, this.backward, this.toggle, this.forward);
    const scrubber = h("div", { class: "scrubber" }, this.overview, this.slider);
    this.element = h("div", { class: "transport" }, buttons, scrubber, this.counter);
  }

  /** Takes the miniature of a new run. */
  load(overview: Child): void {
    this.pause();
    fill(this.overview, overview);
  }

  show(position: number, last: number): void {
    [this.position, this.last] = [position, last];
    this.slider.max = String(last);
    this.slider.value = String(position);
    this.slider.setAttribute("aria-valuetext", t("timeline-step-of", { position, last }));
    this.overview.style.setProperty("--played", `${(100 * position) / (last || 1)}%`);
    this.counter.textContent = `${position} / ${last}`;
    for (const control of this.backward) enable(control, position > 0);
    for (const control of this.forward) enable(control, position < last);
    enable(this.toggle, last > 0);
    if (position === last) this.pause();
  }

  seek(position: number): void {
    this.pause();
    this.onSeek(position);
  }

  private pause(): void {
    clearInterval(this.timer);
    this.timer = undefined;
    fill(labelled(this.toggle, t("timeline-play")), icon("play"));
  }

  private play(): void {
    this.timer = setInterval(() => this.onSeek(this.position + 1), STEP_MS);
    fill(labelled(this.toggle, t("timeline-pause")), icon("pause"));
    this.onSeek(this.position === this.last ? 0 : this.position + 1);
  }
}
