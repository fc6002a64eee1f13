import { gaussRule } from "../../solvers/numerics/gauss.ts";
import { CutQuadrature } from "./cut.ts";
import { TileReader } from "./reader.ts";
import { type Piece, ROUNDING, type State, WHOLE } from "./tile.ts";

/** An integral, with that of the integrand's size, and the estimated error of its quadrature. */
export interface Quadrature {
  value: number;
  size: number;
  error: number;
}

/** Adaptive quadrature may read so many points in all, and so many more for each tile that needs it. */
const BUDGET = { all: 3e6, each: 3e4 };

/** No tile is divided to bring its error below this many times the rounding at its centre. */
const NOISE_MARGIN = 30;

/** A product of Gauss rules on the reader's tile, with `more` points than the tile has in each direction that varies. */
function plainRule(
  reader: TileReader,
  more: (points: number) => number,
  gathers = false,
): Quadrature & { range: number; measure: number } {
  const [first, second] = reader.shape.map((points) => gaussRule(points > 1 ? more(points) : 1));
  let [value, size, measure, least, most] = [0, 0, 0, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let i = 0; i < first.nodes.length; i++) {
    reader.select(1, first.nodes[i]);
    for (let j = 0; j < second.nodes.length; j++) {
      const share = first.weights[i] * second.weights[j];
      const own = reader.read(WHOLE, second.nodes[j], gathers ? share : 0, true);
      const weight = share * reader.density;
      value += weight * own;
      size += Math.abs(weight * own);
      measure += weight;
      least = Math.min(least, own);
      most = Math.max(most, own);
    }
  }
  return { value, size, error: 0, measure, range: measure * (most - least) };
}

function roundingIn(reader: TileReader): number {
  reader.select(1, 0.5);
  return reader.read(ROUNDING, 0.5) || 0;
}

const SAME = (points: number): number => points;

/** The cells of a grid in which a break may change its sign. */
function cutCells({ tiling: { grid, count }, piecewise }: Piece, state: State): Set<number> {
  const cut = new Set<number>();
  for (const which of grid ? piecewise.jumps.keys() : []) {
    const centres = grid?.centres((at) => piecewise.read(which, at));
    const values = new Float64Array(count).map((_, cell) => centres?.read(cell, state) ?? 0);
    for (let cell = 0; cell < count; cell++)
      if (Math.abs(values[cell]) < (grid?.spread(values, cell) ?? 0)) cut.add(cell);
  }
  return cut;
}

/**
 * Integrates a piecewise function, and adds the integral's derivatives by the unknowns to `gradient`. Quadrature aims at
 * `precision` times the integral of the function's size. Without one, the function is a polynomial that the tiles resolve.
 */
export function integrate(
  pieces: readonly Piece[],
  state: State,
  precision?: number,
  gradient?: Float64Array,
): Quadrature {
  const total: Quadrature = { value: 0, size: 0, error: 0 };
  const hard: {
    quadrature: CutQuadrature;
    reader: TileReader;
    load(): void;
    plain: number;
    bound: number;
    noise: number;
  }[] = [];
  for (const piece of pieces) {
    const { tiling, piecewise } = piece;
    const reader = new TileReader(piecewise);
    const quadrature = new CutQuadrature(reader, precision ?? 0);
    const centres = tiling.grid?.centres((at, slopes) => piecewise.read(WHOLE, at, gradient && slopes));
    const cut = cutCells(piece, state);
    for (let index = 0; index < tiling.count; index++) {
      const load = (): void => reader.load(tiling.tile(index), state);
      if (!centres || cut.has(index)) load();
      const check = centres ? undefined : tiling.tile(index).check;
      const isCut = (!centres || cut.has(index)) && !check && piecewise.jumps.length > 0 && quadrature.isCut();
      if (centres && !isCut) {
        const part = centres.size(index) * centres.read(index, state, gradient);
        total.value += part;
        total.size += Math.abs(part);
        continue;
      }
      const own = plainRule(reader, SAME, gradient && (precision === undefined || check !== undefined));
      total.size += own.size;
      if (precision === undefined || check) {
        if (gradient) reader.addGathered(gradient);
        if (check) reader.load(check, state);
        // A field that has faded is next to zero only at the points of the equations' own rule, so that rule is believed.
        total.error += check ? Math.min(own.size, Math.abs(plainRule(reader, SAME).value - own.value)) : 0;
        total.value += own.value;
        continue;
      }
      // A kink takes no more than the range of the function from a tile, but a jump may lie beyond all its points.
      let bound = piecewise.jumps.includes(true) ? Number.POSITIVE_INFINITY : own.range;
      if (!isCut) bound = own.range && Math.abs(plainRule(reader, (points) => points - 1).value - own.value);
      if (!isCut && bound > precision * own.size)
        bound = Math.abs(plainRule(reader, (points) => 2 * points).value - own.value);
      if (!isCut && bound <= precision * own.size) {
        if (gradient) plainRule(reader, SAME, true);
        if (gradient) reader.addGathered(gradient);
        total.value += own.value;
        total.error += bound;
        continue;
      }
      const noise = NOISE_MARGIN * own.measure * roundingIn(reader);
      hard.push({ quadrature, reader, load, plain: own.value, bound, noise });
    }
  }
  const share = ((precision ?? 0) * total.size) / Math.max(1, hard.length);
  let budget = BUDGET.all;
  for (const { quadrature, reader, load, plain, bound, noise } of hard) {
    const allowed = Math.max(share, noise);
    if (bound > allowed || gradient) load();
    if (bound > allowed && Number.isFinite(plain)) {
      [quadrature.error, quadrature.budget] = [0, budget + BUDGET.each];
      const value = quadrature.integrate(allowed, gradient !== undefined);
      budget = Math.max(0, quadrature.budget);
      total.value += value;
      total.size = Math.max(total.size, Math.abs(total.value));
      total.error += quadrature.error;
    } else {
      if (gradient) plainRule(reader, SAME, true);
      total.value += plain;
      total.error += bound;
    }
    if (gradient) reader.addGathered(gradient);
  }
  return total;
}
