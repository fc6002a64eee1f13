import { LIMITS } from "../base/limits.ts";
import type { Accuracy } from "../forms/discretisation.ts";
import { type Conductance, currentDensities, solveConductance } from "./conductance.ts";
import { chooseSpacing, Exponents, HOLDS, leastOrder, PASSES } from "./corners.ts";
import { cellCount, Grid } from "./grid.ts";
import { floorIndex, type Layout } from "./layout.ts";
import { blockBeyond, type Raster, rasterBlocks } from "./raster.ts";
import { NOISE, outOfReach, Richardson } from "./richardson.ts";

/** One value for each pixel, under a potential that falls from 1 to 0. The potential is NaN outside the medium. */
export interface PixelFields {
  readonly potential: Float64Array;
  readonly currentX: Float64Array;
  readonly currentY: Float64Array;
}

export interface EffectiveConductance {
  /** Per unit depth. */
  readonly value: number;
  readonly bounds: [lower: number, upper: number];
  readonly errorEstimate: number;
  readonly unknowns: number;
  readonly fields: PixelFields;
}

/** Without a tolerance to meet, grids are halved only while that takes about a second. */
const QUICK_CELLS = 300_000;
/** If the ratio of the two bounds is above this, a second solve is made to lower the upper one. */
const LOOSE_BOUND_RATIO = 1.25;
const [PLATE, INTERFACE] = [0, 1];

function atPixels({ columns, rows, pixel }: Raster, solved: Conductance): PixelFields {
  const { grid, conductivity, potential } = solved;
  const [currentX, currentY] = currentDensities(solved);
  for (let c = 0; c < potential.length; c++) if (grid.region[c] < 0) potential[c] = Number.NaN;
  if (grid.layout.pixels && grid.columns === columns) return { potential, currentX, currentY };
  const [x, y] = grid.axes;
  const [inPotential, inX, inY] = [0, 1, 2].map(() => new Float64Array(columns * rows));
  const columnOf = new Int32Array(columns).map((_, i) => floorIndex(x.edge, (i + 0.5) * pixel));
  for (let j = 0, p = 0; j < rows; j++) {
    const row = floorIndex(y.edge, (j + 0.5) * pixel);
    for (let i = 0; i < columns; i++, p++) {
      const c = columnOf[i] + row * grid.columns;
      inX[p] = currentX[c];
      inY[p] = currentY[c];
      const fall = inX[p] * ((i + 0.5) * pixel - x.centre[columnOf[i]]) + inY[p] * ((j + 0.5) * pixel - y.centre[row]);
      inPotential[p] = grid.region[c] < 0 ? Number.NaN : potential[c] - fall / conductivity[grid.region[c]];
    }
  }
  return { potential: inPotential, currentX: inX, currentY: inY };
}

/**
 * The conductance of an image between plates at the ends of an axis. `region` is −1 for a pixel that carries no
 * current. Unless `strict`, the tolerance is only an aim.
 */
export function effectiveConductance(
  raster: Raster,
  region: Int32Array,
  conductivity: Float64Array,
  { axis, tolerance, strict, onProgress }: Accuracy & { readonly axis: number; readonly strict: boolean },
): EffectiveConductance {
  const blocks = rasterBlocks(raster, region);
  const layout: Layout = {
    ...blocks,
    segmentAt(block, side) {
      const beyond = blockBeyond(blocks, block, side);
      if (beyond < 0) return side >> 1 === axis ? PLATE : INTERFACE;
      return blocks.region[beyond] === blocks.region[block] ? -1 : INTERFACE;
    },
  };
  const exponents = new Exponents(layout, { coefficient: (k) => conductivity[k], edge: Uint8Array.of(HOLDS, PASSES) });
  const spacing = chooseSpacing(layout, (i, j, crossing) => exponents.at(i, j, crossing));
  const series = new Richardson(() => leastOrder(layout, [exponents]));
  let errorEstimate: number | undefined;
  for (let halvings = 0; ; halvings++) {
    onProgress?.({ pass: halvings + 1, unknowns: cellCount(spacing, halvings), errorEstimate });
    const solved = solveConductance(new Grid(layout, spacing, halvings), conductivity, axis);
    const { grid, lower, unknowns, remainder } = solved;
    const loose = solved.upper > LOOSE_BOUND_RATIO * lower && new Set(conductivity.filter(Boolean)).size > 1;
    const upper = Math.min(solved.upper, loose ? solveConductance(grid, conductivity, axis, true).upper : solved.upper);
    const { values, error } = series.add(Float64Array.of(lower), Float64Array.of(lower));
    const value = Math.min(upper, Math.max(lower, values[0]));
    const trusted = halvings >= (layout.pixels ? 1 : 3) ? error : Number.POSITIVE_INFINITY;
    errorEstimate = Math.min(trusted, Math.max(upper - value, value - lower) / value) + 2 * remainder + 1e-12;
    const next = cellCount(spacing, halvings + 1);
    if (errorEstimate <= tolerance || (!strict && next > QUICK_CELLS)) {
      return { value, bounds: [lower, upper], errorEstimate, unknowns, fields: atPixels(raster, solved) };
    }
    if (errorEstimate < 2 * NOISE) throw outOfReach(tolerance, errorEstimate, "what is left is rounding");
    if (next > LIMITS.gridCells || 4 * unknowns > LIMITS.unknowns) {
      throw outOfReach(tolerance, errorEstimate, "the grid would have more cells than the limit allows");
    }
  }
}
