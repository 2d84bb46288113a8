// The result that follows each change of the scene.

import { make, part } from "../../viz/web/front/dom";
import { showsChips } from "../../viz/web/front/model_view";
import { keepPage, keptPage } from "./keeping";
import { ProgressBar, showReport } from "./report";
import { ask, mistakeIn, Scene } from "./server";
import { Session } from "./session";

// A run that is younger than this may finish, so that results keep coming while a slider moves.
const GRACE_MS = 250;

export class ResultView {
  private readonly beside = make("div", { id: "beside" });
  private readonly report = make("div", { id: "report" });
  private readonly staleNote = make("p", { className: "finding" }, "This is the last result that had no mistake.");
  readonly element = make("div", { id: "result" }, this.staleNote, this.beside, this.report);
  readonly progress = new ProgressBar();
  /** The main figures, for a screen that has no room for the report beside the form. */
  readonly headline = make("div", { id: "glance" });
  private running?: { control: AbortController; since: number };
  private probing?: AbortController;
  private wanted?: Scene;
  private shown = { report: "", beside: "" };
  private lastGood?: Scene;

  constructor(private readonly session: Session) {
    session.on("form", ({ mistake }) => {
      this.element.classList.toggle("stale", Boolean(mistake));
      if (mistake) {
        this.wanted = undefined;
        this.running?.control.abort();
      } else {
        this.want(session.scene);
      }
    });
    session.on("state", () => {
      if (!session.state.pinned) this.beside.replaceChildren();
    });
    // After a reload with a mistake in the scene, the last good result is made again.
    void keptPage("last good").then((scene) => {
      void session.settled().then(() => {
        if (scene && !this.running && !this.lastGood) this.want(scene as Scene);
      });
    });
  }

  refresh(): void {
    const scene = this.wanted ?? this.lastGood;
    if (scene) this.want(scene);
  }

  private want(scene: Scene): void {
    this.wanted = scene;
    const { running } = this;
    if (!running) void this.runAll();
    else
      setTimeout(
        () => {
          running.control.abort();
        },
        running.since + GRACE_MS - performance.now(),
      );
  }

  private async runAll(): Promise<void> {
    this.element.ariaBusy = "true";
    for (let scene = this.wanted; scene; scene = this.wanted) {
      this.wanted = undefined;
      const control = new AbortController();
      this.running = { control, since: performance.now() };
      const slow = setTimeout(() => {
        this.progress.show("simulating");
      }, GRACE_MS);
      try {
        await this.run(scene, control.signal);
      } catch (error) {
        if (!control.signal.aborted && scene.text === this.session.scene.text) {
          this.session.tell("mistake", mistakeIn(error));
          this.element.classList.add("stale");
        }
      }
      clearTimeout(slow);
    }
    this.running = undefined;
    this.progress.hide();
    this.element.ariaBusy = "false";
  }

  /** Below the model of a program's part. A later click takes over from an earlier one. */
  private async showTexture(scene: Scene, at: number[]): Promise<void> {
    const place = part(this.report, ".texture", HTMLElement);
    this.probing?.abort();
    const { signal } = (this.probing = new AbortController());
    place.replaceChildren(make("p", { role: "status" }, "The teeth are being followed there."));
    try {
      showReport(place, (await ask("texture", { ...scene, at }, { signal })).html);
    } catch (error) {
      if (!signal.aborted) place.replaceChildren(make("p", { className: "finding fails" }, mistakeIn(error).message));
    }
    if (!signal.aborted) place.firstElementChild?.firstElementChild?.scrollIntoView({ block: "nearest" });
  }

  private async run(scene: Scene, signal: AbortSignal): Promise<void> {
    const watch = {
      signal,
      onProgress: (stage: string, share: number | null) => {
        if (performance.now() - (this.running?.since ?? 0) > GRACE_MS) this.progress.show(stage, share);
      },
    };
    const { pinned } = this.session.state;
    const both = pinned ? JSON.stringify([scene, pinned]) : "";
    if (pinned && (both !== this.shown.beside || !this.beside.firstChild)) {
      try {
        showReport(this.beside, (await ask("beside", { ...scene, pinned }, watch)).html);
      } catch (error) {
        if (signal.aborted) throw error;
        const text = `The two cannot be shown side by side: ${mistakeIn(error).message}`;
        this.beside.replaceChildren(make("p", { className: "finding fails" }, text));
      }
      this.shown.beside = both;
    }
    const withChips = showsChips();
    if (this.shown.report === JSON.stringify([scene, true]) || this.shown.report === JSON.stringify([scene, withChips]))
      return;
    const { html } = await ask("run", { ...scene, withChips }, watch);
    [this.lastGood, this.shown.report] = [scene, JSON.stringify([scene, withChips])];
    showReport(this.report, html, {
      askForChips: () => {
        this.refresh();
      },
      openPlace: (at) => void this.showTexture(scene, at),
    });
    this.headline.replaceChildren(this.report.querySelector(".figures")?.cloneNode(true) ?? "");
    keepPage("last good", scene);
  }
}
