import { greatest } from "d3-array";
import { InputError } from "../../../base/errors.ts";
import { formatPoint } from "../../../base/format.ts";
import type { Discretisation, Measure } from "../../../forms/discretisation.ts";
import { takeGradient } from "../../../forms/gradients.ts";
import { Peak } from "../../../forms/tiles/extreme.ts";
import { integrate } from "../../../forms/tiles/integrate.ts";
import { type Piece, type Piecewise, type State, type Tiling, WHOLE } from "../../../forms/tiles/tile.ts";
import { addSparse, sparseOf } from "../../../solvers/numerics/sparse-vector.ts";
import { type Corner, type Limit, limitAt } from "./corners.ts";
import { Expression, kindOf, type Setting } from "./local.ts";
import type { Part } from "./parts.ts";

/** An integral is taken to be infinite if two rules still differ by this part of it when halving has to stop. */
const DIVERGENT_SHARE = 0.02;

/** An output's value in one state, and the error of finding it there. If it is NaN, `fault` says why. */
export interface Found {
  readonly value: number;
  readonly error: number;
  readonly fault?: string;
}

interface BoundPart extends Piece {
  readonly part: Part;
  readonly expression: Expression;
  readonly corners: readonly (Corner & { limit(state: State, gradient?: Float64Array): Limit })[];
  /** The current through its face, if it is all of one. */
  readonly total?: Measure;
}

const NO_VALUE = "Look for a division by zero, or the root or logarithm of a number that is not positive.";

function failed(fault: string): Found {
  return { value: Number.NaN, error: 0, fault };
}

/** A function that is left out near some corners, by a value that no search for a peak will choose. */
function awayFrom(corners: readonly Corner[], inner: Piecewise, sign: number): Piecewise {
  if (corners.length === 0) return inner;
  const read: Piecewise["read"] = (which, at, gradient) => {
    for (const { point, radius } of corners)
      if ((at.x - point[0]) ** 2 + (at.y - point[1]) ** 2 < radius ** 2) return -sign * Number.POSITIVE_INFINITY;
    return inner.read(which, at, gradient);
  };
  return { of: inner.of, jumps: inner.jumps, read };
}

/** An output under `over`, on one discretisation. */
export class Bound {
  readonly parts: readonly BoundPart[];
  private area: number | undefined;
  private scratch: Float64Array | undefined;

  /** `given` holds the values of the inputs that are the same everywhere. */
  constructor(
    private readonly setting: Setting,
    parts: readonly { part: Part; corners: readonly Corner[]; tilingFor(expression: Expression): Tiling }[],
    private readonly on: Discretisation,
    abrupt: boolean,
    given: Float64Array,
  ) {
    this.parts = parts.map(({ part, corners, tilingFor }) => {
      const expression = new Expression(setting, part, abrupt, given);
      const tiling = tilingFor(expression);
      if (tiling.count === 0) {
        const where =
          "edge" in part.place ? `on "${part.place.edge}", or that edge has no area` : "in some of these regions";
        throw new InputError(
          `Something that this reads does not exist ${where}. Take it over another place.`,
          setting.output.path,
        );
      }
      const { face, isWhole } = part;
      return {
        part,
        tiling,
        expression,
        piecewise: expression,
        corners: corners.map((corner) => ({
          ...corner,
          limit: limitAt(setting, part, corner, expression, on, abrupt),
        })),
        total: isWhole && face?.current.kind === "scalar" ? on.measure(face.current) : undefined,
      };
    });
  }

  /** The area or the volume, by the rule that integrates the expression. */
  get size(): number {
    const ones = this.parts.map(({ tiling, expression: { of } }) => ({
      tiling,
      piecewise: { of, jumps: [], read: () => 1 },
    }));
    this.area ??= integrate(ones, { x: new Float64Array(this.on.size), t: 0 }).value;
    if (this.area > 0) return this.area;
    throw new InputError(
      "The axis has no area, so nothing has a mean over it. Take a max or a min.",
      this.setting.output.path,
    );
  }

  /** The integral or the mean. Without a `precision`, the expression is a polynomial on each tile. */
  integral(state: State, precision: number | undefined, gradient?: Float64Array): Found {
    const { cell, output, reduction } = this.setting;
    const input = output.inputs.findIndex((each) => kindOf(each) === "i");
    const factors: number[] = [];
    for (const { corners, total, expression } of this.parts) {
      const limits = corners.filter(({ power }) => power < 0).map((corner) => ({ corner, ...corner.limit(state) }));
      for (const { corner, power } of limits) {
        const dimensions = (reduction.over === "edges" ? 1 : 2) + Number(cell.axisymmetric && corner.point[0] === 0);
        if (power + dimensions < 1e-6) return failed(`${this.singularity(corner)} Its integral there is infinite too.`);
      }
      // The total current is far more accurate than the gradient at a rim, so as much as can be is taken from it.
      const ofRims = limits.reduce(
        (sum, { corner, slope }) => sum + (corner.input === input ? slope / limits.length : 0),
        0,
      );
      factors.push(input < 0 || !total ? 0 : output.isAffine ? output.formula.slope(input, expression.values) : ofRims);
    }
    const scale = reduction.kind === "mean" ? 1 / this.size : 1;
    if (gradient) this.scratch ??= new Float64Array(this.on.size);
    const own = gradient && this.scratch;
    for (const [k, { expression }] of this.parts.entries()) expression.less = { input, factor: factors[k] };
    let { value, size, error } = integrate(this.parts, state, precision, own);
    const ofTiles = own && sparseOf(own);
    own?.fill(0);
    for (const { expression } of this.parts) expression.less = { input: -1, factor: 0 };
    const currents = this.parts.map(({ total }, k) => factors[k] && total && factors[k] * total(state.x, state.t));
    for (const current of currents) [value, size] = [value + (current || 0), size + Math.abs(current || 0)];
    if (!Number.isFinite(value)) return failed(NO_VALUE);
    if (error > DIVERGENT_SHARE * size) {
      return failed(
        this.parts.some(({ part }) => part.isEndless)
          ? "The region goes on for ever, and the expression does not fade fast enough far away. Take its far value from it, or draw the part that matters as a region of its own."
          : "Its integral does not settle. Look for a division by zero, or a comparison of two things that are equal over a whole area.",
      );
    }
    if (gradient && own && ofTiles) {
      addSparse(scale, ofTiles, gradient);
      for (const [k, { total }] of this.parts.entries()) {
        if (!total || factors[k] === 0) continue;
        total(state.x, state.t, own);
        addSparse(scale * factors[k], takeGradient(total, own), gradient);
      }
    }
    return { value: scale * value, error: scale * error };
  }

  /** The greatest value of `sign` times the expression, or times one of its breaks, away from the corners. */
  peak(state: State, sign: number, precision: number, which = WHOLE): Peak {
    const pieces = this.parts.map(({ tiling, expression, corners }) => ({
      tiling,
      piecewise: which === WHOLE ? awayFrom(corners, expression, sign) : expression,
    }));
    return new Peak(pieces, state, sign, which, precision);
  }

  /** The greatest of the limits at the corners, as `sign` times the expression. One that has no value counts as infinite. */
  highestLimit(state: State): { value: number; corner: BoundPart["corners"][number] } | undefined {
    const limits = this.parts.flatMap(({ corners }) =>
      corners.map((corner) => {
        const value = this.sign * corner.limit(state).value;
        return { corner, value: Number.isNaN(value) ? Number.POSITIVE_INFINITY : value };
      }),
    );
    return greatest(limits, ({ value }) => value);
  }

  extreme(state: State, precision: number, gradient?: Float64Array): Found {
    const { sign } = this;
    const limit = this.highestLimit(state);
    if (limit?.value === Number.POSITIVE_INFINITY)
      return failed(`${this.singularity(limit.corner)} Give the electrode kinetics, round the corner, or take a mean.`);
    const peak = this.peak(state, sign, precision);
    const atCorner = limit && limit.value > peak.value ? limit : undefined;
    const { value } = atCorner ?? peak;
    if (!Number.isFinite(value)) return failed(NO_VALUE);
    if (gradient && atCorner) atCorner.corner.limit(state, gradient);
    else if (gradient) peak.visit(gradient);
    return { value: sign * value + 0, error: peak.error };
  }

  /** Of an extreme: 1 for the greatest value, and −1 for the least. */
  get sign(): number {
    return this.setting.reduction.kind === "max" ? 1 : -1;
  }

  private singularity({ point, input }: Corner): string {
    const { text } = this.setting.output.inputs[input];
    const cause =
      text === "joule"
        ? "at any re-entrant corner, and where an electrode ends on a wall"
        : "at any rim or sharp edge of an ideal or a Nernstian electrode";
    return `${text} is infinite at ${formatPoint(...point)}, as it is ${cause}.`;
  }
}
