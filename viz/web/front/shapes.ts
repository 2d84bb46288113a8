// The relief, the chips and a whole part as model_view.cpp writes them, and as three.js draws them.

import type { BufferGeometry, Material, Mesh, Object3D } from "three";
import { PackedMeasures, unpack, unpackMeasures } from "./packing";

interface Shape {
  origin: number[];
  unit: number[];
  points: string;
  triangles: string;
}

export interface Swatch {
  name: string;
  colour: string;
}

export interface Ramp {
  name: string;
  unit: string;
  range: [number, number];
  colours: string[];
}

export interface Relief extends Shape {
  normals: string;
  borders: string;
  owners: string;
  teeth: Swatch[];
  ramp: Ramp;
  exaggeration: number;
  feedSign: number;
  across: string;
  isWhole: boolean;
}

export interface Chips {
  teeth: (Shape & { tooth: number; thicknesses: PackedMeasures })[];
  leftOut: number[];
  ramp: Ramp;
}

/** For each triangle, `kinds` has its swatch, or −1 if its value and the ramp give its colour. */
export interface PartColouring {
  name: string;
  caption: string;
  swatches: Swatch[];
  kinds: string;
  ramp?: Ramp;
  values?: PackedMeasures;
}

export interface Part extends Shape {
  lines: string;
  colourings: PartColouring[];
  marks: { at: number[]; label: string; colouring: string }[];
}

/** In mm, with z stretched by a factor. */
function pointsOf({ points, origin, unit }: Shape, stretch = 1): Float32Array {
  const levels = unpack(points, 3);
  const places = new Float32Array(levels.length);
  for (let i = 0; i < levels.length; ++i)
    places[i] = (origin[i % 3] + unit[i % 3] * levels[i]) * (i % 3 === 2 ? stretch : 1);
  return places;
}

function colouring(palette: string[], count: number, indexAt: (point: number) => number): Uint8Array {
  const colours = palette.map((css) => [1, 3, 5].map((at) => parseInt(css.slice(at, at + 2), 16)));
  const bytes = new Uint8Array(3 * count);
  for (let point = 0; point < count; ++point) bytes.set(colours[indexAt(point)], 3 * point);
  return bytes;
}

function rampIndex({ range: [least, most], colours }: Ramp, value: number): number {
  return Math.round(Math.min(Math.max((value - least) / (most - least) || 0, 0), 1) * (colours.length - 1));
}

/** The ramp's range is in µm. */
function onRamp(ramp: Ramp, count: number, mmAt: (point: number) => number): Uint8Array {
  return colouring(ramp.colours, count, (point) => rampIndex(ramp, 1000 * mmAt(point)));
}

function geometryOf(points: Float32Array, indices: string): BufferGeometry {
  const geometry = new THREE.BufferGeometry();
  geometry.setAttribute("position", new THREE.BufferAttribute(points, 3));
  geometry.setIndex(new THREE.BufferAttribute(new Uint32Array(unpack(indices).buffer), 1));
  return geometry;
}

// Materials are shared, so that their shaders are compiled only once.
let materials: Record<"smooth" | "faceted" | "ink", Material> | undefined;

function materialFor(kind: keyof NonNullable<typeof materials>): Material {
  const surface = (flatShading: boolean): Material =>
    new THREE.MeshPhongMaterial({
      vertexColors: THREE.VertexColors,
      flatShading,
      side: THREE.DoubleSide,
      polygonOffset: true,
      polygonOffsetFactor: 1,
      polygonOffsetUnits: 1,
    });
  materials ??= {
    smooth: surface(false),
    faceted: surface(true),
    ink: new THREE.LineBasicMaterial({ color: 0x262633 }),
  };
  return materials[kind];
}

function meshOf(shape: Shape, points: Float32Array, colours: Uint8Array, normals?: string): Mesh {
  const geometry = geometryOf(points, shape.triangles);
  geometry.setAttribute("color", new THREE.BufferAttribute(colours, 3, true));
  if (normals) geometry.setAttribute("normal", new THREE.BufferAttribute(Int8Array.from(unpack(normals, 3)), 3, true));
  return new THREE.Mesh(geometry, materialFor(normals ? "smooth" : "faceted"));
}

/** Its heights are stretched by the relief's own exaggeration. */
export function reliefMesh(relief: Relief, byTooth: boolean): Mesh {
  const points = pointsOf(relief, relief.exaggeration);
  const count = points.length / 3;
  const owners = unpack(relief.owners);
  const colours = byTooth
    ? colouring(
        relief.teeth.map(({ colour }) => colour),
        count,
        (point) => owners[point],
      )
    : onRamp(relief.ramp, count, (point) => points[3 * point + 2] / relief.exaggeration);
  const mesh = meshOf(relief, points, colours, relief.normals);
  mesh.add(new THREE.LineSegments(geometryOf(points, relief.borders), materialFor("ink")));
  return mesh;
}

/** Side by side, or one tooth's alone. Each is named after its tooth. */
export function chipsInARow({ teeth, ramp }: Chips, alone: number): Object3D {
  const row = new THREE.Group();
  let left = 0;
  for (const chip of teeth.filter(({ tooth }) => !alone || tooth === alone)) {
    const thicknesses = unpackMeasures(chip.thicknesses);
    const mesh = meshOf(
      chip,
      pointsOf(chip),
      onRamp(ramp, thicknesses.length, (point) => thicknesses[point]),
    );
    const size = new THREE.Box3().setFromObject(mesh).getSize(new THREE.Vector3());
    mesh.position.x = left - chip.origin[0];
    mesh.name = `tooth ${chip.tooth}`;
    left += size.x + 0.1 * size.length();
    row.add(mesh);
  }
  return row;
}

/** Each triangle has corners of its own, for its one colour. */
export function partMesh(part: Part, { swatches, kinds, ramp, values }: PartColouring): Mesh {
  const geometry = geometryOf(pointsOf(part), part.triangles).toNonIndexed();
  const [own, measures] = [unpack(kinds), values ? unpackMeasures(values) : []];
  const palette = [...swatches.map(({ colour }) => colour), ...(ramp?.colours ?? [])];
  const colours = colouring(palette, 3 * own.length, (corner) => {
    const triangle = Math.floor(corner / 3);
    return own[triangle] < 0 && ramp ? swatches.length + rampIndex(ramp, measures[triangle]) : own[triangle];
  });
  geometry.setAttribute("color", new THREE.BufferAttribute(colours, 3, true));
  return new THREE.Mesh(geometry, materialFor("faceted"));
}

export function dispose(model: Object3D): void {
  model.traverse((part) => {
    (part as Partial<Mesh>).geometry?.dispose();
  });
}
