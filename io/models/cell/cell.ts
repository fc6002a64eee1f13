import { InputError } from "../../../base/errors.ts";
import { LIMITS } from "../../../base/limits.ts";
import type { Cell } from "../../../physics/model.ts";
import type { StudyType } from "../../../physics/studies/keys.ts";
import { COMMON_FIELDS, type CommonCase, openCase, type ResolveOptions, readTolerance } from "../../case/common.ts";
import { POSITIVE, type Reader } from "../../case/reader.ts";
import { named, object, oneOf, optional } from "../../case/schema.ts";
import { type PointSpec, point } from "../../case/values.ts";
import { readPoint } from "../../geometry/coordinates.ts";
import { edgeNames, type Geometry, type GeometrySpec, geometrySchema, readGeometry } from "../../geometry/geometry.ts";
import { isImage } from "../../geometry/image/raster.ts";
import { KINDS } from "../../quantity/kinds.ts";
import { type BoundarySpec, boundariesSchema, checkElectrodesClosed, openNames, readFarField } from "./boundaries.ts";
import { circuitSchema, type LinkSpec, readCircuit } from "./circuit.ts";
import type { CellContext } from "./context.ts";
import { type ElectrodeSpec, electrodesSchema, readElectrodes } from "./electrodes.ts";
import { readImageCell } from "./image.ts";
import { type InterfaceSpec, interfacesSchema, readInterfaces } from "./interfaces.ts";
import { type MaterialSpec, materialsSchema, readMaterials } from "./materials.ts";
import { readStudy, type StudySpec, studySchema } from "./study.ts";
import { impliedMaterial, readTransport, TRANSPORT_FIELDS, type TransportSpec } from "./transport/index.ts";
import { readSpecies } from "./transport/species.ts";

/** A two-dimensional cell. `Type` is the type of its study. */
export interface CellCase<Type extends StudyType = StudyType> extends CommonCase, TransportSpec {
  readonly model?: "cell";
  /** Finite elements by default, and finite differences for an image. */
  readonly method?: "fem" | "fd";
  readonly geometry: GeometrySpec;
  /** By region; "*" stands for all others. */
  readonly materials?: Readonly<Record<string, MaterialSpec>>;
  /** By edge. */
  readonly electrodes?: Readonly<Record<string, ElectrodeSpec>>;
  /** By edge. */
  readonly interfaces?: Readonly<Record<string, InterfaceSpec>>;
  readonly circuit?: readonly LinkSpec[];
  /** By edge. */
  readonly boundaries?: Readonly<Record<string, BoundarySpec>>;
  readonly probes?: Readonly<Record<string, PointSpec>>;
  /** Steady by default. */
  readonly study?: StudySpec & { readonly type: Type };
}

export const cellSchema = object<CellCase>({
  model: optional(oneOf("cell")),
  ...COMMON_FIELDS,
  method: optional(oneOf("fem", "fd")),
  geometry: geometrySchema,
  materials: optional(materialsSchema),
  electrodes: optional(electrodesSchema),
  interfaces: optional(interfacesSchema),
  circuit: optional(circuitSchema),
  ...TRANSPORT_FIELDS,
  boundaries: optional(boundariesSchema),
  probes: optional(named(point, "a point for each name")),
  study: optional(studySchema),
});

/** The case has no electrode yet, nor anything else that drives it. */
export class UndrivenError extends InputError {}

/** The geometry alone, which a case may have before all else. `reader` is at the top of the case. */
export function resolveGeometry(spec: CellCase, reader: Reader, options: ResolveOptions): Geometry {
  if (isImage(spec.geometry)) return readImageCell(spec, reader, options);
  const context = {
    ...options,
    materials: Object.keys(spec.materials ?? {}),
    boundaries: Object.keys({ ...spec.electrodes, ...spec.interfaces, ...spec.boundaries }),
    open: openNames(spec.boundaries),
  };
  return readGeometry(spec.geometry, reader.at("geometry"), context);
}

function readDepth({ depth, coordinates }: GeometrySpec, reader: Reader): number {
  if (depth === undefined || coordinates !== "axisymmetric") return reader.number(depth ?? 1, KINDS.length, POSITIVE);
  throw reader.keyError('An axisymmetric cell is a whole revolution, and has no "depth". Take it out.');
}

/** Works a case out to SI values and a mesh, and checks its names, dimensions and ranges. */
export function resolveCell(spec: CellCase, options: ResolveOptions = {}): Cell & { readonly warnings: string[] } {
  const {
    materials = {},
    electrodes = {},
    circuit = [],
    boundaries = {},
    probes = {},
    study = { type: "steady" },
  } = spec;
  const reader = openCase(spec, options);
  const geometry = resolveGeometry(spec, reader, options);
  const { mesh, axisymmetric, unit, image } = geometry;
  const tolerance = readTolerance({ tolerance: spec.tolerance ?? image?.tolerance }, reader, options);
  const known: CellContext = {
    options,
    end: 0,
    study: study.type,
    edges: edgeNames(mesh),
    electrodes: new Set(Object.keys(electrodes)),
    probes: new Set(Object.keys(probes)),
    species: readSpecies(spec.species ?? {}, reader.at("species")),
    warnings: new Set(geometry.warnings),
  };
  // Drives are worked out as far as the last time, so a transient is read first.
  const transient = study.type === "transient" ? readStudy(study, reader.at("study"), known) : undefined;
  const context = transient?.type === "transient" ? { ...known, end: transient.times.at(-1) ?? 0 } : known;
  reader.at("probes").limit(context.probes.size, LIMITS.probes, "probes");
  for (const name of Object.keys(boundaries)) reader.at("boundaries", name).name(name, context.edges, "edge");
  checkElectrodesClosed(mesh, context.electrodes, reader.at("electrodes"));
  const transport = readTransport(spec, reader, context, geometry);
  const interfaces = readInterfaces(spec.interfaces ?? {}, reader.at("interfaces"), mesh, context);
  const implied = impliedMaterial(spec, reader, context.species);
  if (context.electrodes.size + interfaces.length === 0 && !spec.geometry.farField && !transport) {
    const fix = image ? 'Add "model: image" for the effective conductivity, or name' : "Name";
    throw new UndrivenError(`Nothing drives a current. ${fix} an edge, and give it an entry under "electrodes".`, [
      "electrodes",
    ]);
  }
  return {
    temperature: reader.parameters.temperature,
    tolerance,
    method: spec.method ?? (image ? "fd" : "fem"),
    image,
    mesh,
    axisymmetric,
    depth: readDepth(spec.geometry, reader.at("geometry", "depth")),
    farField: readFarField(spec.geometry.farField, reader.at("geometry", "farField"), geometry),
    materials: implied
      ? mesh.regionNames.map(() => implied.material)
      : readMaterials(image?.materials ?? materials, reader.at("materials"), mesh, context),
    ohmic: implied?.ohmic,
    interfaces,
    transport,
    electrodes: readElectrodes(electrodes, reader.at("electrodes"), context),
    circuit: readCircuit(circuit, reader.at("circuit"), context),
    probes: Object.entries(probes).map(([name, at]) => ({ name, at: readPoint(at, reader.at("probes", name), unit) })),
    study: transient ?? readStudy(study, reader.at("study"), context),
    warnings: [...context.warnings],
  };
}
