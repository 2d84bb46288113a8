// Makes a plot answer: values at the cursor, sections, its cases, and its files.

import { Cases } from "./cases";
import { button, dataOf, download, make, makeSvg, part, pointerIn, Readout } from "./dom";
import { PackedPlot, plotCsv, PlotData, unpackPlot } from "./plot_data";
import { Pair, PlotFrame } from "./plot_frame";
import { readPlot } from "./plot_reading";
import { drawSection, sectionOf } from "./section";

// Below this, the wide drawing's text would be under 10 pixels high.
const LEAST_WIDE = 470;

// By their plot's place and title, so that a section stays as the workbench draws a changed surface.
const sectionLines = new Map<string, [Pair, Pair]>();

class LivePlot {
  private readonly readout: Readout;
  private known?: PlotData;
  private drawing: SVGSVGElement;
  private dragStart?: DOMPoint;
  private section?: HTMLElement;
  private readonly line = makeSvg("path", { stroke: "#c81e1e", "stroke-width": 2.5, fill: "none" });
  private readonly title: string;
  private readonly key: string;

  constructor(
    private readonly figure: HTMLElement,
    private readonly source: () => PlotData,
    private readonly cases?: Cases,
    place = 0,
  ) {
    const wide = part(figure, "svg", SVGSVGElement);
    this.drawing = wide;
    this.title = wide.getAttribute("aria-label") ?? "Section";
    this.key = `${String(place)} ${this.title}`;
    this.readout = new Readout(figure);
    const name = this.title.replace(/[^\p{L}\p{N}]+/gu, "-").replace(/-$/, "");
    figure.append(
      make(
        "figcaption",
        {},
        wide.querySelector("image") && !cases && make("span", { className: "hint" }, "Drag a line for a section."),
        button(
          "SVG",
          () => {
            download(`${name}.svg`, new XMLSerializer().serializeToString(wide));
          },
          "Save this plot",
        ),
        button(
          "CSV",
          () => {
            download(`${name}.csv`, plotCsv(this.plot));
          },
          "Save its numbers",
        ),
      ),
    );
    this.fitWidths(wide);
    figure.addEventListener("pointerdown", (event) => {
      this.press(event);
    });
    figure.addEventListener("pointermove", (event) => {
      this.move(event);
    });
    figure.addEventListener("pointerup", (event) => {
      this.release(event);
    });
    figure.addEventListener("pointercancel", () => (this.dragStart = undefined));
    figure.addEventListener("pointerleave", ({ pointerType }) => {
      if (pointerType === "mouse") this.readout.hide();
    });
    const kept = sectionLines.get(this.key);
    if (kept) this.cutSection(...kept);
  }

  /** It is unpacked only if it is needed. */
  private get plot(): PlotData {
    return (this.known ??= this.source());
  }

  private get frame(): PlotFrame {
    return new PlotFrame(this.drawing, this.plot);
  }

  private fitWidths(wide: SVGSVGElement): void {
    const narrow = this.figure.querySelector("template")?.content.querySelector("svg");
    if (!narrow) return;
    narrow.querySelector("image")?.replaceWith(this.movedImage(wide, narrow));
    narrow.classList.add("narrow");
    new ResizeObserver(
      ([
        {
          contentRect: { width },
        },
      ]) => {
        const wanted = width > 0 && width < LEAST_WIDE ? narrow : wide;
        if (wanted === this.drawing) return;
        this.drawing.replaceWith(wanted);
        this.drawing = wanted;
        const kept = sectionLines.get(this.key);
        if (kept) this.drawLine(...kept);
      },
    ).observe(this.figure);
  }

  /** The narrow drawing's map, with the pixels of the wide one's. */
  private movedImage(wide: SVGSVGElement, narrow: SVGSVGElement): SVGImageElement {
    const image = part(document.importNode(narrow, true), "image", SVGImageElement);
    image.href.baseVal = part(wide, "image", SVGImageElement).href.baseVal;
    return image;
  }

  private press(event: PointerEvent): void {
    const cursor = pointerIn(this.drawing, event);
    if (event.button !== 0 || !this.frame.holds(cursor)) return;
    this.dragStart = cursor;
    this.figure.setPointerCapture(event.pointerId);
    this.move(event);
  }

  /** The ends of the section that is being dragged, if one is. */
  private draggedLine(cursor: DOMPoint): [Pair, Pair] | undefined {
    const { dragStart: start, plot, frame } = this;
    if (!start || !plot.map || !plot.hasSections || Math.hypot(cursor.x - start.x, cursor.y - start.y) < 6)
      return undefined;
    const ends: [Pair, Pair] = [frame.valuesAt(start), frame.valuesAt(cursor)];
    return String(ends[0]) === String(ends[1]) ? undefined : ends;
  }

  private move(event: PointerEvent): void {
    const cursor = pointerIn(this.drawing, event);
    const dragged = this.draggedLine(cursor);
    if (dragged) this.drawLine(...dragged);
    const found = readPlot(this.plot, this.frame, cursor);
    this.figure.classList.toggle("opens", Boolean(found?.caseNumber && this.cases?.opens));
    if (found) {
      this.readout.show(this.frame.onScreen(...found.at), [
        ...found.lines,
        ...(this.cases?.describe(found.caseNumber) ?? []),
      ]);
    } else {
      this.readout.hide();
    }
  }

  private release(event: PointerEvent): void {
    if (!this.dragStart) return;
    const cursor = pointerIn(this.drawing, event);
    const dragged = this.draggedLine(cursor);
    this.dragStart = undefined;
    if (dragged) this.cutSection(...dragged);
    else this.cases?.open(readPlot(this.plot, this.frame, cursor)?.caseNumber ?? 0);
  }

  private drawLine(from: Pair, to: Pair): void {
    const { frame } = this;
    this.line.setAttribute(
      "d",
      `M${frame.placeOf(...from).join(" ")}m-3 0a3 3 0 1 0 6 0a3 3 0 1 0 -6 0m3 0L${frame.placeOf(...to).join(" ")}`,
    );
    frame.area.append(this.line);
  }

  private cutSection(from: Pair, to: Pair): void {
    const { map } = this.plot;
    this.section?.remove();
    const holds = ([x, y]: Pair): boolean => this.frame.holds(new DOMPoint(...this.frame.placeOf(x, y)));
    if (!map || !holds(from) || !holds(to)) return;
    sectionLines.set(this.key, [from, to]);
    this.drawLine(from, to);
    const plot = sectionOf(map, from, to);
    const width = this.figure.clientWidth < LEAST_WIDE ? 350 : 560;
    const section = make("figure", { className: "plot section" }, drawSection(plot, width));
    this.figure.after(section);
    this.section = section;
    new LivePlot(section, () => plot);
    section.querySelector("figcaption")?.append(
      button("Close", () => {
        sectionLines.delete(this.key);
        this.line.remove();
        section.remove();
      }),
    );
  }
}

export function enlivenPlots(root: Element, cases?: Cases): void {
  for (const [place, figure] of [...root.querySelectorAll<HTMLElement>("figure.plot")].entries()) {
    new LivePlot(figure, () => unpackPlot(dataOf(figure) as PackedPlot), cases, place);
  }
}
