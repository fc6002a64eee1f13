import type { Microstructure } from "../../physics/image/model.ts";
import type { UserOutput } from "../../physics/outputs/model.ts";
import { COMMON_FIELDS, type CommonCase, openCase, type ResolveOptions, readTolerance } from "../case/common.ts";
import { NOT_NEGATIVE } from "../case/reader.ts";
import { named, object, oneOf, optional } from "../case/schema.ts";
import { quantity } from "../case/values.ts";
import { IMAGE_FIELDS, type ImageSpec, materialKeys, readRaster } from "../geometry/image/raster.ts";
import { atPath, type Entry, EXACT, readFinalOutputs } from "../outputs/final.ts";
import { KINDS } from "../quantity/kinds.ts";
import type { Quantity } from "../quantity/quantity.ts";

/** The effective properties of a segmented image. */
export interface ImageCase extends CommonCase {
  readonly model: "image";
  readonly geometry: ImageSpec;
  /** By phase; "*" stands for all others. Zero is an insulator. */
  readonly materials: Readonly<Record<string, { readonly conductivity: Quantity }>>;
  /** The current flows along x by default. */
  readonly study?: { readonly type: "effective"; readonly direction?: "x" | "y" };
}

export const imageSchema = object<ImageCase>({
  model: oneOf("image"),
  ...COMMON_FIELDS,
  geometry: object<ImageSpec>(IMAGE_FIELDS),
  materials: named(object<ImageCase["materials"][string]>({ conductivity: quantity }), "a material for each phase"),
  study: optional(
    object<NonNullable<ImageCase["study"]>>({ type: oneOf("effective"), direction: optional(oneOf("x", "y")) }),
  ),
});

export function resolveImage(spec: ImageCase, options: ResolveOptions = {}): Microstructure {
  const reader = openCase(spec, options);
  const { raster, names } = readRaster(spec.geometry, reader.at("geometry"), options);
  const phases = materialKeys(names, spec.materials, reader.at("materials")).map((key, k) => {
    const here = reader.at("materials", key, "conductivity");
    return {
      name: names[k],
      conductivity: here.number(spec.materials[key].conductivity, KINDS.conductivity, NOT_NEGATIVE),
    };
  });
  const tolerance =
    (options.tolerance ?? spec.tolerance) === undefined ? undefined : readTolerance(spec, reader, options);
  return { raster, phases, direction: spec.study?.direction ?? "x", tolerance };
}

export function imageOutputs(spec: ImageCase, { phases }: Microstructure, options: ResolveOptions): UserOutput[] {
  const [number, length] = [KINDS.number.dimension, KINDS.length.dimension];
  const numbersOf = (name: string): Map<string, Entry[1]> =>
    new Map(["fraction", "pieces"].map((key) => [key, atPath(number, ["phases", name, key], EXACT)[1]]));
  return readFinalOutputs(spec, options, () => ({
    groups: [{ key: "phases", owners: new Set(phases.map(({ name }) => name)), numbersOf }],
    others: new Map([
      atPath(KINDS.conductivity.dimension, ["effectiveConductivity"]),
      atPath(number, ["tortuosityFactor"]),
      ...["porosity", "connectedPorosity", "closedPorosity", "closedPores"].map((key) => atPath(number, [key], EXACT)),
      ...["wettedPerimeter", "smoothedPerimeter"].map((key) => atPath(length, [key], EXACT)),
    ]),
  }));
}
