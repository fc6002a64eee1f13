import { formatQuantity } from "../../base/format.ts";
import { LIMITS } from "../../base/limits.ts";
import { faceNames, heightOf, meshLayers, type Stack, stackOf } from "../../mesh/from-layers.ts";
import type { Mesh, Point } from "../../mesh/mesh.ts";
import { POSITIVE, type Reader } from "../case/reader.ts";
import { list, object, text } from "../case/schema.ts";
import { quantity } from "../case/values.ts";
import { KINDS } from "../quantity/kinds.ts";
import type { Quantity } from "../quantity/quantity.ts";
import type { Unit } from "../quantity/units.ts";
import { nearest, quote } from "../suggest.ts";
import { readCoordinate } from "./coordinates.ts";

export interface LayerSpec {
  readonly name: string;
  /** The last layer may be "open": it then goes on for ever. */
  readonly thickness: Quantity;
}

/** The keys of a geometry that layers read. */
interface StackSpec {
  readonly coordinates?: "planar" | "axisymmetric" | "cylindrical" | "spherical";
  readonly layers?: readonly LayerSpec[];
  readonly area?: Quantity;
  readonly radius?: Quantity;
  readonly depth?: Quantity;
}

export const layersSchema = list(
  object<LayerSpec>({ name: text, thickness: quantity }, "a layer, such as { name: bath, thickness: 100 um }"),
  "a list of layers, such as [{ name: bath, thickness: 100 um }]",
);

/** A sum of thicknesses is off by rounding, so a probe within this part of a face's x lies on it. */
const SAME_PLACE = 1e-13;
/** An open layer that stands alone at x = 0 has no length of its own. It is first drawn this thick, in metres. */
const NOMINAL_THICKNESS = 1e-3;

/** The engine reuses its work on a mesh only if it is given the same object. An open cell is meshed twice. */
const recent = new Map<string, Mesh>();

function cachedMesh(stack: Stack): Mesh {
  const key = JSON.stringify([stack.shells, stack.names, stack.faces, stack.open]);
  const mesh = recent.get(key) ?? meshLayers(stack);
  recent.delete(key);
  recent.set(key, mesh);
  if (recent.size > 2) recent.delete([...recent.keys()][0]);
  return mesh;
}

/** Refuses the keys that only layers have, in a geometry of another kind. */
export function refuseKeysOfLayers(spec: StackSpec, reader: Reader): void {
  reader.refuse(spec, ["area", "radius"], 'belongs to a geometry of "layers"');
  if (spec.coordinates !== "cylindrical" && spec.coordinates !== "spherical") return;
  throw reader
    .at("coordinates")
    .error(`Only "layers" can be ${spec.coordinates}. For a drawn shape that turns about an axis, write axisymmetric.`);
}

function readShells(spec: StackSpec, reader: Reader): Stack["shells"] {
  const { coordinates = "planar" } = spec;
  if (coordinates === "axisymmetric")
    throw reader.at("coordinates").error("Layers are planar, cylindrical or spherical. Write one of those.");
  if (coordinates === "planar") {
    reader.refuse(spec, ["radius"], 'needs "coordinates: cylindrical" or "coordinates: spherical"');
    reader.refuse(spec, ["depth"], 'is not used by planar layers, whose size is their "area"');
    return undefined;
  }
  const whole = coordinates === "spherical" ? "the whole sphere" : 'the cylinder\'s "depth"';
  reader.refuse(spec, ["area"], `is only for planar layers, and totals here are for ${whole}`);
  if (coordinates === "spherical") reader.refuse(spec, ["depth"], "has no meaning for a sphere");
  return coordinates;
}

/** In metres, and infinite for an open layer. */
function readThickness(spec: Quantity, isLast: boolean, reader: Reader, unit: Unit): number {
  const isWord = typeof spec === "string" && /^\p{L}+$/u.test(spec) && !reader.parameters.defines(spec);
  if (isWord && spec !== "open" && (nearest(spec, ["open"]) || /^inf/i.test(spec)))
    throw reader.error(`${quote(spec)} is not a length. For a layer that goes on for ever, write open.`);
  if (spec === "open") {
    if (!isWord) throw reader.error("open means an endless layer here, and is also a parameter. Rename the parameter.");
    if (isLast) return Number.POSITIVE_INFINITY;
    throw reader.error("Only the last layer can be open. Give this one a length, or put it last.");
  }
  const thickness = readCoordinate(spec, reader, unit);
  if (thickness > 0) return thickness;
  throw reader.error(`The thickness is ${formatQuantity(thickness, "m")}. It must be positive.`);
}

/** `reader` is at the geometry. `open` has the names of the edges that `boundaries` makes open. */
export function readLayers(spec: StackSpec, reader: Reader, unit: Unit, open: readonly string[]): Mesh {
  const { layers = [] } = spec;
  const shells = readShells(spec, reader);
  const here = reader.at("layers");
  if (layers.length === 0) throw here.error("There is no layer. Add one, such as { name: bath, thickness: 100 um }.");
  here.limit(layers.length, LIMITS.layers, "layers");
  const names = layers.map(({ name }) => name);
  const inner = open.find((name) => faceNames(names).slice(0, -1).includes(name));
  if (inner !== undefined)
    throw here.error(`Only "right" can be open, but "boundaries" opens ${quote(inner)}. Close it.`);
  const radius = readCoordinate(spec.radius ?? 0, reader.at("radius"), unit);
  if (radius < 0) throw reader.at("radius").error("The radius is negative. Make it zero or positive.");
  const thicknesses = layers.map(({ thickness }, k) =>
    readThickness(thickness, k === layers.length - 1, here.at(k, "thickness"), unit),
  );
  const reach = thicknesses.filter(Number.isFinite).reduce((sum, thickness) => sum + thickness, radius);
  const thin = thicknesses.findIndex((thickness) => LIMITS.layerContrast * thickness < reach);
  if (thin >= 0) {
    throw here
      .at(thin, "thickness")
      .error(
        `This layer is thinner than the limit, which is ${1 / LIMITS.layerContrast} of the cell's ${formatQuantity(reach, "m")}. Check the units, or take it out.`,
      );
  }
  const faces = [radius];
  for (const [k, thickness] of thicknesses.entries())
    faces.push(faces[k] + (Number.isFinite(thickness) ? thickness : reach || NOMINAL_THICKNESS));
  const isOpen = open.includes("right") || !thicknesses.every(Number.isFinite);
  return cachedMesh({ shells, names, faces, open: isOpen });
}

/** The same layers, with the open one drawn this thick. */
export function redrawOpenLayer(mesh: Mesh, thickness: number): Mesh {
  const stack = stackOf(mesh);
  const start = stack.faces[stack.names.length - 1];
  return cachedMesh({ ...stack, faces: stack.faces.with(-1, start + Math.max(thickness, 1e-6 * start)) });
}

/** The area of planar layers, the depth of cylindrical ones, or 1 for a sphere. `reader` is at the geometry. */
export function readExtent({ area, depth }: StackSpec, reader: Reader): number {
  if (area !== undefined) return reader.at("area").number(area, KINDS.area, POSITIVE);
  return reader.at("depth").number(depth ?? 1, KINDS.length, POSITIVE);
}

/** A place [x] in some layers, as a point halfway up their mesh. */
export function readPlace(spec: readonly Quantity[], reader: Reader, mesh: Mesh, unit: Unit): Point {
  if (spec.length !== 1) {
    const comma = spec.every(Number.isInteger) ? " A decimal comma splits a number in two: write a point." : "";
    throw reader.error(`Layers have one coordinate, so a place in them is [x]. Take out the second number.${comma}`);
  }
  const given = readCoordinate(spec[0], reader.at(0), unit);
  const { faces, open, shells } = stackOf(mesh);
  const x = faces.find((face) => Math.abs(given - face) <= SAME_PLACE * face) ?? given;
  const [first, last] = [faces[0], open ? Number.POSITIVE_INFINITY : faces[faces.length - 1]];
  if (x >= first && x <= last) return [x, heightOf(mesh) / 2];
  const span = `from ${formatQuantity(first, "m", 6)} ${open ? "on" : `to ${formatQuantity(last, "m", 6)}`}`;
  const hint =
    shells && x < first
      ? "Here x is the radius, and not the distance from the first face."
      : "Bare coordinates are in geometry.unit, by default m.";
  throw reader.error(
    `x = ${formatQuantity(x, "m", 6)} lies outside the layers, which reach ${span}. ${hint} Move it inside.`,
  );
}
