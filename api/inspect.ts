import { InputError } from "../base/errors.ts";
import { openCase, type ResolveOptions } from "../io/case/common.ts";
import type { Case } from "../io/case/index.ts";
import { extensionOf, GEOMETRY_FORMATS } from "../io/geometry/formats.ts";
import { readGeometry } from "../io/geometry/geometry.ts";
import { parseCase, withCase } from "./case.ts";
import { describeGeometry, type GeometrySummary } from "./geometry.ts";
import { inspectPicture, type PictureInspection } from "./image.ts";
import { type CaseInspection, modelOf } from "./models.ts";

export interface InspectOptions extends ResolveOptions {
  /** The name of the file whose bytes are given. Its extension says what it is. */
  readonly file?: string;
  /** The unit of a geometry file's coordinates, such as "mm". */
  readonly unit?: string;
}

/** What a mesh or a drawing holds. */
export interface GeometryInspection extends GeometrySummary {
  format: 1;
  kind: "geometry";
}

export type Inspection = CaseInspection | GeometryInspection | PictureInspection;

function inspectGeometry(bytes: Uint8Array, { file = "", unit }: InspectOptions): GeometryInspection | undefined {
  if (!GEOMETRY_FORMATS.has(extensionOf(file))) return undefined;
  try {
    const { mesh } = readGeometry({ file, unit }, openCase({}), { readFile: () => bytes, materials: [], open: [] });
    return { format: 1, kind: "geometry", ...describeGeometry(mesh) };
  } catch (error) {
    // There is no case for a path to point into.
    throw error instanceof InputError ? new InputError(error.message, [], { file, ...error.place }) : error;
  }
}

/** Each gives undefined for a file that is not of its kind. A file that none of them takes is read as a case. */
const FILE_INSPECTORS: readonly ((bytes: Uint8Array, options: InspectOptions) => Inspection | undefined)[] = [
  inspectGeometry,
  inspectPicture,
];

/** Says what a case or a file holds, and makes every check that needs no solve. */
export function inspect(spec: Case, options?: ResolveOptions): CaseInspection;
export function inspect(input: Case | Uint8Array, options?: InspectOptions): Inspection;
export function inspect(input: Case | Uint8Array, options: InspectOptions = {}): Inspection {
  if (!ArrayBuffer.isView(input)) return withCase(input, (checked) => modelOf(checked).inspect(checked, options));
  for (const inspector of FILE_INSPECTORS) {
    const inspection = inspector(input, options);
    if (inspection) return inspection;
  }
  return inspect(parseCase(input, options), options);
}
