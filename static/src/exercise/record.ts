// What the server keeps of one exercise: drafts, attempts, hints and whether the solution was seen.

import type {
  Answer,
  Draft,
  ExerciseData,
  PreviewSolution,
  Progress,
  SolutionReply,
  Submission,
  Submitted,
  Verdict,
} from "../engine/types";
import { t } from "../i18n";
import { exercisePath, type Response, randomId, send } from "../work/api";
import { Drafts } from "../work/drafts";
import { deliver, post } from "../work/outbox";

/** A lesson's page adds the reader's own work to an exercise's data. */
export type PageData = ExerciseData & { progress?: Progress | null; draft?: Draft | null };

type Standing = Pick<Progress, "attempts" | "passed" | "passed_after_solution" | "solution_seen">;

const STATUSES = {
  tried: "site-status-tried",
  solved: "site-status-solved",
  assisted: "site-status-assisted",
};

export class ExerciseRecord {
  readonly drafts: Drafts | undefined;
  private progress: Standing;

  constructor(
    private readonly section: HTMLElement,
    private readonly data: PageData,
  ) {
    this.drafts = data.preview ? undefined : new Drafts(data.id, data.version, data.lang, data.draft ?? null);
    this.progress = data.progress ?? { attempts: 0, passed: false, passed_after_solution: false, solution_seen: false };
    this.countHints();
  }

  /** Whether opening the solution would change what the record says of the student. */
  get solutionCounts(): boolean {
    return !this.data.preview && !this.progress.passed && !this.progress.solution_seen;
  }

  /** Shows the browser's own verdict as progress, until the server's comes. */
  assume(verdict: Verdict): void {
    const { attempts, passed, solution_seen } = this.progress;
    const firstPass = verdict.passed && !passed && { passed: true, passed_after_solution: solution_seen };
    this.showProgress({ ...this.progress, attempts: attempts + 1, ...firstPass });
  }

  attempt(answer: Answer, listener: (response: Response<Submitted>) => void): void {
    const { id: exercise, version, lang, preview } = this.data;
    if (preview) return;
    const id = randomId();
    const body: Submission = { id, exercise, version, lang, answer };
    post<Submitted>(`attempt:${id}`, { method: "POST", path: "/api/attempts", body }, (response) => {
      if (response.status === "done") this.showProgress(response.reply.progress);
      listener(response);
    });
    void deliver();
  }

  async solution(): Promise<Response<PreviewSolution>> {
    const { id, lang, preview } = this.data;
    if (preview) return { status: "done", reply: preview };
    // A pass that is still on its way came before the solution, and must be recorded so.
    await deliver();
    const response = await send<SolutionReply>({ method: "POST", path: exercisePath(id, "solution"), body: { lang } });
    if (response.status === "done") this.progress.solution_seen = true;
    return response;
  }

  /** The page's own nested <details> open the hints one at a time. */
  private countHints(): void {
    const { id, preview } = this.data;
    let most = 0;
    for (const [index, hint] of this.section.querySelectorAll('[data-slot="hints"] details').entries()) {
      hint.addEventListener("toggle", () => {
        if (preview || index < most) return;
        most = index + 1;
        post(`hints:${id}`, { method: "POST", path: exercisePath(id, "hints"), body: { count: most } });
        void deliver();
      });
    }
  }

  private showProgress(progress: Standing): void {
    this.progress = progress;
    const status = progress.passed ? (progress.passed_after_solution ? "assisted" : "solved") : "tried";
    const links = document.querySelectorAll(`[data-exercise="${CSS.escape(this.data.id)}"]`);
    for (const element of [this.section, ...links]) {
      element.toggleAttribute("data-passed", progress.passed);
      const label = element.querySelector(".status");
      label?.setAttribute("data-status", status);
      label?.replaceChildren(t(STATUSES[status]));
    }
  }
}
