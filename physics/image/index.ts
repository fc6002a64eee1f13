import { effectiveConductance, type PixelFields } from "../../fdm/effective.ts";
import type { Raster } from "../../fdm/raster.ts";
import type { Accuracy } from "../../forms/discretisation.ts";
import type { ImageResult, Microstructure } from "./model.ts";
import { describeImage, SPANS } from "./morphology.ts";

export type { ImageResult, ImageSummary } from "./model.ts";
export { describeImage } from "./morphology.ts";

/** What a solve aims at when it is given no tolerance. */
const DEFAULT_TOLERANCE = 1e-4;
/** Tiles along the longer side of the map in a result. */
const MOST_TILES = 100;
const SIDES = { x: "the left side to the right", y: "the bottom to the top" } as const;

function currentMap({ columns, rows, pixel }: Raster, { currentX, currentY }: PixelFields, mean: number) {
  const side = Math.ceil(Math.max(columns, rows) / MOST_TILES);
  const values = Array.from({ length: Math.ceil(rows / side) }, (_, down) =>
    Array.from({ length: Math.ceil(columns / side) }, (_, across) => {
      let [sum, count] = [0, 0];
      for (let j = Math.max(0, rows - (down + 1) * side); j < rows - down * side; j++) {
        const end = j * columns + Math.min(columns, (across + 1) * side);
        for (let p = j * columns + across * side; p < end; p++, count++) {
          sum += Math.sqrt((currentX[p] / mean) ** 2 + (currentY[p] / mean) ** 2);
        }
      }
      return Number((sum / count || 0).toPrecision(4));
    }),
  );
  return { tile: side * pixel, values };
}

function currentShares({ phase }: Raster, current: Float64Array, phases: number): Float64Array {
  const sums = new Float64Array(phases);
  for (let p = 0; p < phase.length; p++) sums[phase[p]] += current[p];
  const total = sums.reduce((sum, share) => sum + share, 0);
  return sums.map((sum) => sum / total || 0);
}

function noCurrent(pixels: number): ReturnType<typeof effectiveConductance> {
  const zero = new Float64Array(pixels);
  const fields = { potential: new Float64Array(pixels).fill(Number.NaN), currentX: zero, currentY: zero };
  return { value: 0, bounds: [0, 0], errorEstimate: 0, unknowns: 0, fields };
}

const percent = (share: number): string => `${Number((100 * share).toPrecision(2))} %`;

/** The effective properties of an image, and its fields with 1 V between the plates. */
export function solveImage(
  image: Microstructure,
  onProgress?: Accuracy["onProgress"],
): { result: ImageResult; fields: PixelFields } {
  const { raster, phases, direction, tolerance } = image;
  const { summary, pores } = describeImage(image);
  const axis = direction === "x" ? 0 : 1;
  const carries = Uint8Array.from(pores.sides, (sides, k) =>
    (sides & SPANS[direction]) === SPANS[direction] ? pores.group[k] : 0,
  );
  const connected = pores.size.reduce((sum, size, k) => sum + size * carries[k], 0);
  const region = new Int32Array(raster.phase.length);
  for (let p = 0; p < region.length; p++) region[p] = carries[pores.label[p]] ? raster.phase[p] : -1;
  const conductivities = Float64Array.from(phases, ({ conductivity }) => conductivity);
  const options = { axis, tolerance: tolerance ?? DEFAULT_TOLERANCE, strict: tolerance !== undefined, onProgress };
  const solved =
    connected > 0 ? effectiveConductance(raster, region, conductivities, options) : noCurrent(region.length);
  const { value, bounds, errorEstimate, unknowns, fields } = solved;

  const [length, breadth] = [summary.size[axis], summary.size[1 - axis]];
  const effective = (conductance: number): number => (conductance * length) / breadth;
  const mean = phases.reduce((sum, { name, conductivity }) => sum + summary.phases[name].fraction * conductivity, 0);
  const shares = currentShares(raster, axis === 0 ? fields.currentX : fields.currentY, phases.length);
  const connectedPorosity = connected / region.length;
  const warnings: string[] = [];
  if (connected === 0)
    warnings.push(`No conducting path joins ${SIDES[direction]}, so the effective conductivity is zero.`);
  else if (connectedPorosity < summary.porosity) {
    const idle = percent(1 - connectedPorosity / summary.porosity);
    warnings.push(`${idle} of the conducting area does not join ${SIDES[direction]}, and carries no current.`);
  }
  if (errorEstimate > options.tolerance) {
    warnings.push(
      `The grid leaves an error of up to ${percent(errorEstimate)}. Give a "tolerance" to refine it further.`,
    );
  }
  const result: ImageResult = {
    ...{ format: 1, model: "image", study: "effective", unknowns, errorEstimate, warnings, direction },
    effectiveConductivity: effective(value),
    bounds: [effective(bounds[0]), effective(bounds[1])],
    tortuosityFactor: connected > 0 ? mean / effective(value) : null,
    connectedPorosity,
    ...summary,
    phases: Object.fromEntries(
      phases.map(({ name }, k) => [name, { ...summary.phases[name], currentShare: shares[k] }]),
    ),
    currentMap: currentMap(raster, fields, value / breadth),
  };
  return { result, fields };
}
