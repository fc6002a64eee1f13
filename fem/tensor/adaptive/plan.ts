import type { Point } from "../../../mesh/mesh.ts";
import { GRADING } from "../../../mesh/refined/divide.ts";
import * as common from "../../adaptive/tuning.ts";
import { MAX_ORDER } from "../../element/basis.ts";
import { Axis, type Interval, partOf, piecesBetween } from "../axis.ts";
import { AXES, type Pair } from "../blocks.ts";
import { Grid } from "../grid.ts";
import type { IntervalError, TensorEstimate } from "./estimate.ts";
import type { Singularity } from "./singular.ts";
import * as tuned from "./tuning.ts";

/** A grid, and for each axis the interval of the grid before that each of its own came from. */
export interface Refined {
  readonly grid: Grid;
  readonly parents: Pair<readonly number[]>;
}

/** What is known of an interval beside its error. */
interface Setting {
  /** At its start and its end: the power of the width with which the error falls at a singular vertex there, if any. */
  readonly powers: readonly (number | undefined)[];
  /** Whether each end lies on a line, or beside a much shorter interval. */
  readonly isGraded: readonly boolean[];
  /** Where a probe lies inside it, from 0 to 1. */
  readonly probes: readonly number[];
  readonly dear: number;
  /** The estimate is so large that it says little of how fast the error falls. */
  readonly isDoubtful: boolean;
}

/** An interval narrower than this part of its span is not divided, since its square would soon underflow. */
const LEAST_WIDTH = 1e-60;

function divided({ blocks, axes }: Grid, divide: (interval: Interval, axis: number, k: number) => Interval[]): Refined {
  const parts = AXES.map((axis) =>
    axes[axis].intervals.map((interval, k) => (interval.order === 0 ? [interval] : divide(interval, axis, k))),
  );
  const [first, second] = AXES.map((axis) => new Axis(axes[axis].lines, parts[axis].flat()));
  const [ofFirst, ofSecond] = parts.map((lists) => lists.flatMap((list, k) => list.map(() => k)));
  return { grid: new Grid(blocks, [first, second]), parents: [ofFirst, ofSecond] };
}

/** The same intervals, each so many orders higher. */
export function raised(grid: Grid, by: number): Refined {
  return divided(grid, (interval) => [{ ...interval, order: Math.min(MAX_ORDER, interval.order + by) }]);
}

function cut(whole: Interval, fromStart: number[], fromEnd: number[], orderOf: (piece: number) => number): Interval[] {
  return piecesBetween(fromStart, fromEnd).map(({ before, width, after }, k) =>
    partOf(whole, before, width, after, Math.min(MAX_ORDER, orderOf(k))),
  );
}

/** Lays rings toward one end, for an error that must fall by the factor `fall` and goes as the width to the `power`. */
function graded(whole: Interval, end: number, fall: number, power: number, most: number, dear: number): Interval[] {
  const count = Math.max(1, Math.min(most, Math.ceil(Math.log(common.TIP_SHARE * fall) / (power * Math.log(GRADING)))));
  const cuts = Array.from({ length: count }, (_, k) => GRADING ** (count - k));
  return cut(whole, end ? [] : cuts, end ? cuts : [], (piece) => {
    const ring = end ? piece : count - piece;
    const needed = Math.ceil(Math.log(fall / GRADING ** (power * ring)) / Math.log(common.RING_DECAY));
    // The outer rings also carry the smooth part, which their parent's order was chosen for.
    return Math.max(common.TIP_ORDER, whole.order - ring, Math.min(dear, needed + 1));
  });
}

/** Refines an interval so that its error should fall by the factor `fall`. */
function refined(whole: Interval, { decay, skew, rough }: IntervalError, fall: number, setting: Setting): Interval[] {
  const { powers, isGraded, probes, dear, isDoubtful } = setting;
  const { order } = whole;
  const rate = Math.max(tuned.FASTEST_DECAY, decay, Math.min(common.DECAY_SLOWING * decay, common.SLOW_DECAY));
  const orderAt = (factor: number, most: number): number =>
    Math.max(order, Math.min(most, order + (isDoubtful ? 2 : 5), Math.ceil(order + Math.log(factor) / Math.log(rate))));
  const needed = order + Math.log(fall) / Math.log(rate);
  if (whole.width < LEAST_WIDTH) return [{ ...whole, order: orderAt(fall, MAX_ORDER) }];
  if (rough > 0.5) return cut(whole, [0.25, 0.5, 0.75], [], () => order);
  const isSlow = rate > common.SLOW_DECAY && needed > order + 1;
  if (!isSlow && needed <= Math.max(dear, order + 1) && order < MAX_ORDER)
    return [{ ...whole, order: orderAt(fall, MAX_ORDER) }];
  // The adjoint of a value at a point has a kink there, which elements hold only at their ends.
  if (probes.length > 0) return cut(whole, [...probes], [], () => orderAt(Math.sqrt(fall), dear));
  const end = Number(skew > 0);
  const power = powers[end];
  const isAtEnd = Math.abs(skew) > tuned.CLEAR_SKEW;
  if (isAtEnd && power !== undefined && rate > common.GRADED_DECAY.belowTwo)
    return graded(whole, end, fall, power, isDoubtful ? tuned.MOST_BLIND_RINGS : common.MOST_RINGS_AT_INFINITY, dear);
  if (isSlow && isAtEnd && isGraded[end]) return graded(whole, end, fall, 2, tuned.MOST_BLIND_RINGS, dear);
  if (isSlow && !isAtEnd && powers.every((each) => each !== undefined))
    return cut(whole, [GRADING], [GRADING], () => orderAt(Math.sqrt(fall), dear));
  // Halving multiplies each order's decay by about `HALVING_GAIN`.
  const gain = common.HALVING_GAIN ** (2 * order);
  const cuts = isSlow && fall < gain ** 2 ? [1 / 3, 2 / 3] : [0.5];
  return cut(whole, cuts, [], () => orderAt(fall / (isSlow ? 1 : gain), dear));
}

/** Finds, by bisection, the allowance for each interval at which all errors sum to the goal. */
function equalShare(shares: readonly number[], goal: number): number {
  let [low, high] = [goal * 1e-6, goal];
  for (let step = 0; step < 12; step++) {
    const target = Math.sqrt(low * high);
    if (shares.reduce((total, share) => total + Math.min(share, target), 0) > goal) high = target;
    else low = target;
  }
  return Math.min(low, 0.5 * Math.max(...shares));
}

/** Gives every interval the same allowance of error, and refines each by as much as should meet it. */
export function plan(
  grid: Grid,
  singularities: readonly Singularity[],
  { error, intervals: errors }: TensorEstimate,
  goal: number,
  points: ReadonlySet<Point>,
): Refined {
  const target = equalShare(
    errors.flat().map(({ share }) => share),
    goal,
  );
  const dear = tuned.DEAR_ORDER[grid.axes.some(({ intervals }) => intervals[0].order === 0) ? "line" : "plane"];
  const probed = points.size > common.MOST_POINTS ? [] : [...points];
  return divided(grid, (interval, axis, k) => {
    const own = grid.axes[axis];
    if (errors[axis][k].share <= target) return [interval];
    const powers = [0, 1].map((end) => {
      const here = singularities.filter(({ lines }) => lines[axis] === own.lineAt(k, end));
      // The solution and the adjoint each bring a factor width^λ. The flux of a shared vertex brings only one.
      return here.length > 0
        ? Math.min(...here.map(({ least, shared }) => (shared ? Math.min(1, least) : 2 * Math.min(least, 1.5))))
        : undefined;
    });
    const places = probed.map((point) => (grid.blocks.coordinate(axis, point) - own.position(k, 0)) / own.slope(k, 0));
    const probes = [...new Set(places)]
      .filter((s) => s > 1e-6 && s < 1 - 1e-6 && !own.isOuter(k))
      .sort((a, b) => a - b);
    const isGraded = [0, 1].map(
      (end) =>
        own.lineAt(k, end) >= 0 ||
        own.intervals[k + 2 * end - 1].width < 0.1 * interval.width ||
        places.some((s) => Math.abs(s - end) <= 1e-6),
    );
    return refined(interval, errors[axis][k], target / errors[axis][k].share, {
      powers,
      isGraded,
      probes,
      dear,
      isDoubtful: error > 1,
    });
  });
}
