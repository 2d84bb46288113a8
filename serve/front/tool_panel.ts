// What the panels for studies, measurements and downloads share: their fields, and a job with its result.

import { button, make } from "../../viz/web/front/dom";
import { Cell } from "../../viz/web/front/numbers";
import { keep, keepPage, kept, keptPage } from "./keeping";
import { ProgressBar, showReport } from "./report";
import { addressOf, ask, Field, mistakeIn, Scene, Tool, Written } from "./server";
import { Session } from "./session";

interface Outcome extends Written {
  /** The scene that the job was given. */
  of: Scene;
}

export function linkTo(folder: string, file: string): HTMLAnchorElement {
  const href = addressOf("file", { path: `${folder}/${file}` });
  return make("a", { href, download: file.replace(/\//g, "-") }, file);
}

export class ToolPanel {
  readonly fields = make("div", { className: "tool-fields" });
  private readonly progress = new ProgressBar();
  private readonly error = make("p", { className: "finding fails", hidden: true, role: "alert" });
  private readonly files = make("div", { className: "files" });
  private readonly report = make("div");
  private readonly outdated = make(
    "p",
    { className: "finding", hidden: true },
    "The scene has changed. What follows is of the earlier scene, and so is any case that you open from it.",
  );
  readonly element = make(
    "div",
    {},
    this.fields,
    this.progress.element,
    this.error,
    this.outdated,
    this.files,
    this.report,
  );
  private shownText?: string;
  readonly values: Record<string, string | undefined>;
  private control?: AbortController;

  /** `showResult` turns to the scene's own result. */
  constructor(
    private readonly name: string,
    readonly session: Session,
    private readonly showResult: () => void,
  ) {
    this.values = { ...(kept(name) as object) };
    this.progress.element.append(button("Cancel", () => this.control?.abort()));
    session.on("state", () => {
      this.showAge();
    });
    void keptPage(name).then((outcome) => {
      if (outcome && !this.control) this.show(outcome as Outcome);
    });
  }

  set(name: string, value: string): void {
    this.values[name] = value;
    keep(this.name, this.values);
  }

  /** A field whose value is kept. `list` is the id of its suggestions. */
  field(name: string, label: string, example = "", list = ""): HTMLLabelElement {
    const input = make("input", {
      type: "text",
      name,
      placeholder: example && `such as ${example}`,
      value: this.values[name] ?? "",
      autocomplete: "off",
      spellcheck: false,
    });
    input.oninput = () => {
      this.set(name, input.value);
    };
    if (list) input.setAttribute("list", list);
    return make("label", {}, make("span", {}, label), input);
  }

  /** What a field has between its commas. */
  items(name: string): string[] {
    return (this.values[name] ?? "")
      .split(",")
      .map((item) => item.trim())
      .filter(Boolean);
  }

  fail(error?: unknown): void {
    this.error.hidden = error === undefined;
    this.error.textContent = error === undefined ? "" : mistakeIn(error).message.replace(/(^|\s)--(?=[a-z])/g, "$1");
  }

  /** It cancels the panel's last job. */
  async run(tool: Tool, request: Record<string, unknown>): Promise<Written | undefined> {
    this.control?.abort();
    const control = (this.control = new AbortController());
    this.fail();
    this.progress.show("starting");
    try {
      const of = await this.session.settled();
      const outcome = {
        ...(await ask(tool, { ...request, ...of }, { signal: control.signal, onProgress: this.progress.show })),
        of,
      };
      this.show(outcome);
      keepPage(this.name, outcome);
      return outcome;
    } catch (error) {
      if (!control.signal.aborted) this.fail(error);
      return undefined;
    } finally {
      if (this.control === control) this.progress.hide();
    }
  }

  private open(scene: Scene): void {
    this.session.open(scene);
    this.showResult();
  }

  private showAge(): void {
    this.outdated.hidden = this.shownText === undefined || this.shownText === this.session.scene.text;
  }

  private show({ folder, files, warnings, html, scene, of }: Outcome): void {
    this.shownText = of.text;
    this.showAge();
    const told = new DOMParser().parseFromString(html ?? "", "text/html").body.textContent ?? "";
    this.files.replaceChildren(
      ...warnings
        .filter((warning) => !told.includes(warning))
        .map((warning) => make("p", { className: "finding" }, `Warning: ${warning}`)),
      make(
        "p",
        {},
        scene !== undefined &&
          button("Open the scene that was found", () => {
            this.open({ ...of, text: scene });
          }),
        "Files: ",
        ...files.filter((file) => !html || !file.startsWith("plot-")).map((file) => linkTo(folder, file)),
      ),
    );
    const openCase = (inputs: Record<string, Cell>): void => {
      const fields = Object.entries(inputs).map(([key, value]): Field => [key, String(value)]);
      ask("edit", { ...of, case: fields }).then(
        ({ text }) => {
          this.open({ ...of, text });
        },
        (error: unknown) => {
          this.fail(error);
        },
      );
    };
    if (html) showReport(this.report, html, { openCase });
  }
}
