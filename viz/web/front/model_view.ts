// The relief and the chips as models that turn. Without WebGL, a page's still pictures stay.

import type { Box3, BufferAttribute, Object3D, Vector3 } from "three";
import { dataOf, make } from "./dom";
import { recall, remember } from "./memory";
import { axesOver, labelAt, ModelAxis } from "./model_axes";
import { numberText } from "./numbers";
import { cornersOf, Orbit } from "./orbit";
import { unpack, unpackMeasures } from "./packing";
import { Chips, chipsInARow, Relief, reliefMesh } from "./shapes";
import { Stage } from "./stage";
import { rampLegend, swatchLegend, Viewport } from "./viewport";

const MODES = ["Height", "Teeth", "Chips"] as const;

const HOMES: Record<"relief" | "chips", Orbit> = {
  relief: { azimuth: 20, elevation: 42, zoom: 1, shiftX: 0, shiftY: 0 },
  chips: { azimuth: 0, elevation: 25, zoom: 1, shiftX: 0, shiftY: 0 },
};

/** All that the controls set. Both they and the model are drawn from this, so the two cannot disagree. */
const FIRST_LOOK = { mode: "Height" as (typeof MODES)[number], stretch: 0, chip: 0, orbits: HOMES };
type Look = typeof FIRST_LOOK;

const lookKey = `look:${location.pathname}`;
let look: Look = { ...FIRST_LOOK, ...(recall("sessionStorage", lookKey) as Partial<Look>) };

export function showsChips(): boolean {
  return look.mode === "Chips";
}

class ModelView extends Viewport {
  private model: Object3D = new THREE.Group();
  private unstretched: Box3 = new THREE.Box3();

  constructor(
    root: HTMLElement,
    stage: Stage,
    private readonly relief: Relief,
    private readonly chips: Chips | undefined,
    private readonly askForChips?: () => void,
  ) {
    super(root, stage);
    this.build();
    this.draw();
  }

  private change(part: Partial<Look>): void {
    look = { ...look, ...part };
    remember("sessionStorage", lookKey, look);
    this.readout.hide();
    if ("mode" in part || "chip" in part) this.build();
    this.draw();
  }

  private get subject(): keyof typeof HOMES {
    return showsChips() ? "chips" : "relief";
  }

  protected move(how: (orbit: Orbit) => Orbit): void {
    this.change({ orbits: { ...look.orbits, [this.subject]: how(look.orbits[this.subject]) } });
  }

  protected reset(): void {
    this.change({ ...FIRST_LOOK, mode: look.mode });
  }

  private get exaggeration(): number {
    return this.relief.exaggeration * 10 ** look.stretch;
  }

  private build(): void {
    const { relief, chips } = this;
    if (!showsChips()) {
      this.model = reliefMesh(relief, look.mode === "Teeth");
      const teeth = relief.teeth.map(swatchLegend);
      const extent = make("span", {}, relief.isWhole ? "The whole surface." : "A part of the surface.");
      this.legend.replaceChildren(...(look.mode === "Teeth" ? teeth : [rampLegend(relief.ramp)]), extent);
    } else if (chips) {
      if (!chips.teeth.some(({ tooth }) => tooth === look.chip)) look.chip = 0;
      this.model = chipsInARow(chips, look.chip);
      const leftOut = chips.leftOut.length
        ? ` To keep the page small, teeth ${chips.leftOut.join(", ")} are left out.`
        : "";
      this.legend.replaceChildren(rampLegend(chips.ramp), make("span", {}, `True scale.${leftOut}`));
    } else {
      this.model = new THREE.Group();
      this.legend.replaceChildren("The chips are being made.");
      this.askForChips?.();
    }
    this.unstretched = new THREE.Box3().setFromObject(this.model);
    this.stage.show(this.model);
    this.buildControls();
  }

  private buildControls(): void {
    const choice = make(
      "select",
      {
        ariaLabel: "Which chips",
        autocomplete: "off",
        onchange: () => {
          this.change({ chip: Number(choice.value) });
        },
      },
      new Option("All teeth", "0"),
      ...(this.chips?.teeth ?? []).map(
        ({ tooth }) => new Option(`Tooth ${tooth}`, String(tooth), false, tooth === look.chip),
      ),
    );
    const factor = make("output", {}, `×${numberText(this.exaggeration, 2)}`);
    const slider = make("input", { type: "range", min: "-2", max: "1", step: "0.1", autocomplete: "off" });
    slider.value = String(look.stretch);
    slider.oninput = () => {
      this.change({ stretch: slider.valueAsNumber });
      factor.value = `×${numberText(this.exaggeration, 2)}`;
    };
    this.setControls(
      MODES,
      look.mode,
      (mode) => {
        this.change({ mode });
      },
      showsChips() ? choice : make("label", {}, "Heights ", slider, factor),
    );
  }

  private axes(): (ModelAxis | undefined)[] {
    if (showsChips()) return [undefined, undefined, { label: "Z (mm)", perDrawn: 1 }];
    return [
      { label: "X (mm)", perDrawn: this.relief.feedSign },
      { label: `${this.relief.across} (mm)`, perDrawn: 1 },
      { label: "Height (µm)", perDrawn: 1000 / this.exaggeration },
    ];
  }

  protected draw(): void {
    const { model, stage } = this;
    model.scale.z = showsChips() ? 1 : 10 ** look.stretch;
    const bounds = this.unstretched.clone().applyMatrix4(new THREE.Matrix4().makeScale(1, 1, model.scale.z));
    const isEmpty = bounds.isEmpty();
    stage.draw(look.orbits[this.subject], isEmpty ? new THREE.Box3().expandByPoint(new THREE.Vector3()) : bounds);
    if (isEmpty || !stage.canvas.clientWidth) {
      this.labels.replaceChildren();
      return;
    }
    const names = model.children
      .filter(({ name }) => name)
      .map((chip, _, all) => {
        const box = new THREE.Box3().setFromObject(chip);
        const y = Math.min(...cornersOf(box).map((corner) => stage.project(corner).y)) - 8;
        const { x } = stage.project(box.getCenter(new THREE.Vector3()));
        return labelAt({ x, y }, all.length > 6 ? chip.name.replace("tooth ", "") : chip.name);
      });
    this.labels.replaceChildren(...axesOver(bounds, this.axes(), (point) => stage.project(point)), ...names);
  }

  /** It reads the nearest corner of the mesh, which lies on the true surface. */
  protected read(event: PointerEvent): void {
    const hit = event.buttons ? undefined : this.stage.pick(event, showsChips() ? this.model.children : [this.model]);
    if (!hit?.face || !(hit.object instanceof THREE.Mesh) || !(hit.object.geometry instanceof THREE.BufferGeometry)) {
      this.readout.hide();
      return;
    }
    const { position } = hit.object.geometry.attributes;
    const placeOf = (corner: number): Vector3 =>
      hit.object.localToWorld(new THREE.Vector3().fromBufferAttribute(position as BufferAttribute, corner));
    const [corner] = [hit.face.a, hit.face.b, hit.face.c].sort(
      (one, other) => placeOf(one).distanceTo(hit.point) - placeOf(other).distanceTo(hit.point),
    );
    const place = placeOf(corner);
    const { left, top } = this.stage.canvas.getBoundingClientRect();
    this.readout.show(
      this.stage.project(place).add(new THREE.Vector2(left, top)),
      this.linesAt(hit.object.name, corner, place),
    );
  }

  private linesAt(name: string, corner: number, place: Vector3): string[] {
    const chip = this.chips?.teeth.find(({ tooth }) => name === `tooth ${tooth}`);
    if (chip) return [`Thickness: ${numberText(1000 * unpackMeasures(chip.thicknesses)[corner], 2)} µm`, name];
    const { teeth, owners, feedSign, across, unit } = this.relief;
    // No more decimals than the page keeps.
    const decimals = Math.min(Math.max(-Math.ceil(Math.log10(1000 * unit[2])), 0), 5);
    return [
      `Height: ${((1000 * place.z) / this.exaggeration).toFixed(decimals)} µm`,
      teeth[unpack(owners)[corner]].name,
      `X: ${(feedSign * place.x).toFixed(3)} mm`,
      `${across}: ${place.y.toFixed(3)} mm`,
    ];
  }
}

export function enlivenModels(root: HTMLElement, askForChips?: () => void): void {
  const stage = Stage.get();
  if (!stage) return;
  const { relief, chips } = dataOf(root) as { relief: Relief; chips?: Chips };
  new ModelView(root, stage, relief, chips, askForChips);
}
