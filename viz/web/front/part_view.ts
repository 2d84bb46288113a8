// A program's part as a model that turns. In the workbench, a click on it opens the texture there.

import type { Box3, Object3D, Vector3 } from "three";
import { dataOf, make, makeSvg } from "./dom";
import { recall, remember } from "./memory";
import { axesOver, labelAt } from "./model_axes";
import { numberText } from "./numbers";
import { Orbit } from "./orbit";
import { unpack, unpackMeasures } from "./packing";
import { Part, PartColouring, partMesh } from "./shapes";
import { Stage } from "./stage";
import { rampLegend, swatchLegend, Viewport } from "./viewport";

export type PlaceOpener = (at: number[]) => void;

const HOME: Orbit = { azimuth: 30, elevation: 45, zoom: 1, shiftX: 0, shiftY: 0 };
// A press that moves further than this many pixels is a drag.
const CLICK_PIXELS = 4;

const lookKey = `part:${location.pathname}`;
let look = { colouring: "Tools", orbit: HOME, ...(recall("sessionStorage", lookKey) as object) };

class PartView extends Viewport {
  private readonly lines: Int32Array;
  private model: Object3D = new THREE.Group();
  private bounds: Box3 = new THREE.Box3();
  private facts: { kinds: ArrayLike<number>; values: ArrayLike<number> } = { kinds: [], values: [] };
  private opened?: Vector3;

  constructor(
    root: HTMLElement,
    stage: Stage,
    private readonly part: Part,
    openPlace?: PlaceOpener,
  ) {
    super(root, stage, openPlace ? "Click on the part for the tooth marks there. " : "");
    this.lines = unpack(part.lines);
    let pressed = { clientX: 0, clientY: 0 };
    this.frame.onpointerdown = (event) => (pressed = event);
    this.frame.onclick = (event) => {
      const moved = Math.hypot(event.clientX - pressed.clientX, event.clientY - pressed.clientY);
      const hit = moved < CLICK_PIXELS ? stage.pick(event, [this.model]) : undefined;
      if (!hit || !openPlace) return;
      this.opened = hit.point;
      this.draw();
      openPlace(hit.point.toArray());
    };
    this.build();
    this.draw();
  }

  private get colouring(): PartColouring {
    return this.part.colourings.find(({ name }) => name === look.colouring) ?? this.part.colourings[0];
  }

  private change(part: Partial<typeof look>): void {
    look = { ...look, ...part };
    remember("sessionStorage", lookKey, look);
    this.readout.hide();
    if (part.colouring) this.build();
    this.draw();
  }

  protected move(how: (orbit: Orbit) => Orbit): void {
    this.change({ orbit: how(look.orbit) });
  }

  protected reset(): void {
    this.change({ orbit: HOME });
  }

  private build(): void {
    const { name, caption, swatches, kinds, ramp, values } = this.colouring;
    this.model = partMesh(this.part, this.colouring);
    this.bounds = new THREE.Box3().setFromObject(this.model);
    this.facts = { kinds: unpack(kinds), values: values ? unpackMeasures(values) : [] };
    this.stage.show(this.model);
    this.legend.replaceChildren(ramp ? rampLegend(ramp) : "", ...swatches.map(swatchLegend), make("span", {}, caption));
    this.setControls(
      this.part.colourings.map((one) => one.name),
      name,
      (colouring) => {
        this.change({ colouring });
      },
    );
  }

  protected draw(): void {
    const { stage, bounds, opened } = this;
    stage.draw(look.orbit, bounds);
    if (!stage.canvas.clientWidth) return;
    const mark = (place: Vector3, label: string): SVGElement[] => {
      const { x, y } = stage.project(place);
      return [makeSvg("circle", { cx: x, cy: y, r: 4, stroke: "white" }), labelAt({ x, y: y - 13 }, label)];
    };
    const axes = ["X", "Y", "Z"].map((name) => ({ label: `${name} (mm)`, perDrawn: 1 }));
    this.labels.replaceChildren(
      ...axesOver(bounds, axes, (point) => stage.project(point)),
      ...this.part.marks
        .filter(({ colouring }) => colouring === this.colouring.name)
        .flatMap(({ at, label }) => mark(new THREE.Vector3().fromArray(at), label)),
      ...(opened ? mark(opened, "here") : []),
    );
  }

  protected read(event: PointerEvent): void {
    const hit = event.buttons ? undefined : this.stage.pick(event, [this.model]);
    if (!hit?.face) {
      this.readout.hide();
      return;
    }
    const triangle = Math.floor(hit.face.a / 3);
    const { swatches, ramp } = this.colouring;
    const [kind, value] = [this.facts.kinds[triangle], this.facts.values[triangle]];
    this.readout.show({ x: event.clientX, y: event.clientY }, [
      ramp && Number.isFinite(value) && `${ramp.name}: ${numberText(value, 3)} ${ramp.unit}`,
      kind >= 0 && swatches[kind].name,
      this.lines[triangle] > 0 && `Line ${this.lines[triangle]}`,
      ...hit.point.toArray().map((place, axis) => `${"XYZ"[axis]}: ${place.toFixed(2)} mm`),
    ]);
  }
}

export function enlivenPart(root: HTMLElement, openPlace?: PlaceOpener): void {
  const stage = Stage.get();
  if (stage) new PartView(root, stage, dataOf(root) as Part, openPlace);
}
