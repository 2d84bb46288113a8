// The frame in which a model turns, with its controls above it and its legend below.

import { button, make, makeSvg, Readout } from "./dom";
import { numberText } from "./numbers";
import { followGestures, Orbit, zoomed } from "./orbit";
import { Ramp, Swatch } from "./shapes";
import { Stage } from "./stage";

function swatch(background: string, className = "swatch"): HTMLElement {
  const made = make("i", { className });
  made.style.background = background;
  return made;
}

export function swatchLegend({ name, colour }: Swatch): HTMLElement {
  return make("span", {}, swatch(colour), name);
}

export function rampLegend({ name, unit, range, colours }: Ramp): HTMLElement {
  const ramp = swatch(`linear-gradient(90deg,${colours.join()})`, "swatch ramp");
  return make("span", {}, `${name}: ${numberText(range[0], 3)}`, ramp, `${numberText(range[1], 3)} ${unit}`);
}

export abstract class Viewport {
  private readonly controls = make("div", { className: "controls" });
  protected readonly legend = make("div", { className: "legend" });
  protected readonly labels = makeSvg("svg");
  protected readonly frame: HTMLElement;
  protected readonly readout: Readout;

  /** The view that extends it then builds its model, and draws it. */
  constructor(
    root: HTMLElement,
    protected readonly stage: Stage,
    ownHint = "",
  ) {
    const hadFocus = document.activeElement === stage.canvas;
    this.frame = make("div", { className: "frame" }, stage.canvas, this.labels);
    this.readout = new Readout(this.frame);
    const hint = `${ownHint}Drag or use the arrow keys to turn, and with Shift to move. Ctrl and the wheel, or + and −, zoom.`;
    root.prepend(
      make(
        "div",
        { className: "live" },
        this.controls,
        this.frame,
        this.legend,
        make("p", { className: "hint" }, hint),
      ),
    );
    root.classList.add("turning");
    if (hadFocus) stage.canvas.focus({ preventScroll: true });
    followGestures(
      stage.canvas,
      (how) => {
        this.move(how);
      },
      () => {
        this.reset();
      },
    );
    this.frame.onpointermove = this.frame.onpointerup = (event) => {
      this.read(event);
    };
    this.frame.onpointerleave = ({ pointerType }) => {
      if (pointerType === "mouse") this.readout.hide();
    };
    let width = this.frame.clientWidth;
    new ResizeObserver(() => {
      if (this.frame.contains(stage.canvas) && width !== this.frame.clientWidth) this.draw();
      width = this.frame.clientWidth;
    }).observe(this.frame);
  }

  protected abstract move(how: (orbit: Orbit) => Orbit): void;
  protected abstract reset(): void;
  protected abstract draw(): void;
  protected abstract read(event: PointerEvent): void;

  /** A button for each mode, those that zoom, and any others. */
  protected setControls<Mode extends string>(
    modes: readonly Mode[],
    chosen: Mode,
    choose: (mode: Mode) => void,
    ...others: HTMLElement[]
  ): void {
    const focused = [...this.controls.querySelectorAll("button, select")].indexOf(document.activeElement as Element);
    const modeButton = (mode: Mode): HTMLElement =>
      Object.assign(
        button(mode, () => {
          choose(mode);
        }),
        { ariaPressed: String(mode === chosen) },
      );
    const zoomButton = (text: string, factor: number, title: string): HTMLElement =>
      button(
        text,
        () => {
          this.move((orbit) => zoomed(orbit, factor));
        },
        title,
      );
    const reset = button(
      "Reset",
      () => {
        this.reset();
      },
      "Show the whole model again",
    );
    this.controls.replaceChildren(
      make("span", { className: "group" }, ...modes.map(modeButton)),
      make("span", { className: "group" }, zoomButton("−", 0.8, "Zoom out"), zoomButton("+", 1.25, "Zoom in"), reset),
      ...others,
    );
    if (focused >= 0)
      this.controls.querySelectorAll<HTMLElement>("button, select")[focused].focus({ preventScroll: true });
  }
}
