import type { Point } from "../../../mesh/mesh.ts";
import { AIM, MOST_POINTS } from "../../adaptive/tuning.ts";
import { MAX_ORDER } from "../../element/basis.ts";
import { Axis, partOf } from "../axis.ts";
import { AXES, type Pair } from "../blocks.ts";
import { Grid } from "../grid.ts";
import { type Division, divisionsOf, type ElementError } from "./divisions.ts";
import type { TensorEstimate } from "./estimate.ts";
import { type Forecast, forecast } from "./forecast.ts";
import type { Singularity } from "./singular.ts";
import * as tuned from "./tuning.ts";

/** A grid, and for each axis the interval of the grid before that each of its own came from. */
export interface Refined {
  readonly grid: Grid;
  readonly parents: Pair<readonly number[]>;
}

/** A way to cut an interval, with a forecast for each of its pieces in each element of its row, in that order. */
interface Offer {
  readonly division: Division;
  readonly forecasts: readonly Forecast[];
}

/** The offers for one interval, and the work across it of each element of its row. */
interface Row {
  readonly offers: readonly Offer[];
  readonly works: readonly number[];
}

/** The work of an element is the product of this for its two orders. It grows faster than the unknowns, since blocks are dense. */
function workOf(order: number): number {
  return (order + 0.5) * (1 + order / tuned.DEAR_ORDER);
}

/** The order at which error + price · work is least. */
function bestOrder({ lowest, errors }: Forecast, price: number): number {
  let best = 0;
  for (let k = 1; k < errors.length; k++)
    if (errors[k] + price * workOf(lowest + k) < errors[best] + price * workOf(lowest + best)) best = k;
  return lowest + best;
}

/** The offer for which that sum over its pieces is least, and the error that it leaves. */
function bestOffer({ offers, works }: Row, price: number): { offer: Offer; error: number } {
  let best = { offer: offers[0], error: 0, total: Number.POSITIVE_INFINITY };
  for (const offer of offers) {
    let [error, work] = [0, 0];
    for (let k = 0; k < offer.forecasts.length && error + price * work < best.total; k++) {
      const { lowest, errors } = offer.forecasts[k];
      const across = works[k % works.length];
      const order = bestOrder(offer.forecasts[k], price * across);
      error += errors[order - lowest];
      work += across * workOf(order);
    }
    if (error + price * work < best.total) best = { offer, error, total: error + price * work };
  }
  return best;
}

/** The Lagrange multiplier at which the best offers' errors sum to the goal. That is then met with the least work. */
function priceFor(rows: readonly Row[], goal: number): number {
  const errorAt = (price: number): number => rows.reduce((sum, row) => sum + bestOffer(row, price).error, 0);
  // If some element cannot meet the goal in one pass, the others need not be made far better than it.
  const reachable = Math.max(goal, 2 * errorAt(0));
  let [low, high] = [1e-10 * reachable, 10 * reachable];
  for (let step = 0; step < 8; step++) {
    const price = Math.sqrt(low * high);
    if (errorAt(price) > reachable) high = price;
    else low = price;
  }
  return low;
}

/** The same intervals, with each order so much higher. */
export function raised(grid: Grid, by: number): Refined {
  const { blocks, axes, uniform } = grid;
  const [first, second] = axes.map(({ intervals }) => [...intervals.keys()]);
  const orderOf = (axis: number, i: number, j: number): number =>
    Math.min(MAX_ORDER, grid.order(grid.elementAt(i, j), axis) + by);
  return { grid: new Grid(blocks, axes, uniform, orderOf), parents: [first, second] };
}

/** The grid that the best offers at a price make. */
function gridAt({ blocks, axes, uniform }: Grid, rows: readonly (readonly Row[])[], price: number): Refined {
  const pieces = AXES.map((axis) =>
    rows[axis].flatMap((row, parent) => {
      const { division, forecasts } = bestOffer(row, price).offer;
      const { works } = row;
      return division.pieces.map((piece, k) => ({
        parent,
        interval: partOf(axes[axis].intervals[parent], piece),
        orders: works.map((across, j) => bestOrder(forecasts[k * works.length + j], price * across)),
      }));
    }),
  );
  const [first, second] = AXES.map(
    (axis) =>
      new Axis(
        axes[axis].lines,
        pieces[axis].map(({ interval }) => interval),
      ),
  );
  const [ofFirst, ofSecond] = pieces.map((list) => list.map(({ parent }) => parent));
  const orderOf = (axis: number, i: number, j: number): number =>
    axis === 0 ? pieces[0][i].orders[ofSecond[j]] : pieces[1][j].orders[ofFirst[i]];
  return { grid: new Grid(blocks, [first, second], uniform, orderOf), parents: [ofFirst, ofSecond] };
}

/** The elements that hold some points, on their sides too. */
function elementsHolding(grid: Grid, points: readonly Point[]): Set<number> {
  const holding = (axis: number, point: Point): number[] => {
    const [own, at] = [grid.axes[axis], grid.blocks.coordinate(axis, point)];
    return [...own.intervals.keys()].filter((k) => Math.abs(at - own.position(k, 0.5)) < 0.51 * own.slope(k, 0.5));
  };
  return new Set(
    points.flatMap((point) => holding(0, point).flatMap((i) => holding(1, point).map((j) => grid.elementAt(i, j)))),
  );
}

/** Cuts intervals and sets the orders of elements as far as is worth the work, so that the error should fall to the goal. */
export function plan(
  grid: Grid,
  singularities: readonly Singularity[],
  { error, elements: { share, decay, skew, rough } }: TensorEstimate,
  { goal, tolerance }: { goal: number; tolerance: number },
  points: ReadonlySet<Point>,
): Refined {
  const { axes, blocks, uniform } = grid;
  const [isPlane, isDoubtful] = [uniform < 0, error > 1];
  // Near the goal no order is lowered, since a wrong forecast would cost a whole pass.
  const allowance =
    isPlane && error > tuned.NEAR_GOAL * tolerance ? (AIM * tolerance) / (tuned.LOWERING_MARGIN * grid.count) : 0;
  const probed = elementsHolding(grid, points.size > MOST_POINTS ? [] : [...points]);
  const rows = AXES.map((axis) => {
    const probes = points.size > MOST_POINTS ? [] : [...points].map((point) => blocks.coordinate(axis, point));
    const singularitiesOn = (line: number): Singularity[] => singularities.filter(({ lines }) => lines[axis] === line);
    const setting = { axis: axes[axis], probes, singularitiesOn, isPlane, isDoubtful, allowance };
    return axes[axis].intervals.map((_, k): Row => {
      const elements = axes[1 - axis].intervals.map((_, j) =>
        axis === 0 ? grid.elementAt(k, j) : grid.elementAt(j, k),
      );
      const errors = elements.map((element): ElementError => {
        const at = 2 * element + axis;
        return {
          share: share[at],
          decay: decay[at],
          skew: skew[at],
          isRough: 2 * rough[at] > share[at],
          holdsProbe: probed.has(element),
        };
      });
      const offers = divisionsOf(k, errors, setting)
        .slice(0, axis === uniform ? 1 : undefined)
        .map((division) => ({
          division,
          forecasts: division.pieces.flatMap((piece) =>
            errors.map((each, j) => forecast(each, grid.order(elements[j], axis), division, piece, setting)),
          ),
        }));
      return {
        offers,
        works: elements.map((element) => (grid.triangle[element] < 0 ? 1e-9 : workOf(grid.order(element, 1 - axis)))),
      };
    });
  });
  const whole = Math.min(1, error);
  const aim = Math.max(
    isPlane ? whole / tuned.MOST_FALL : 0,
    Math.min(isDoubtful ? tolerance : goal * (isPlane ? tuned.BOLDNESS : 1), whole / 2),
  );
  return gridAt(grid, rows, priceFor(rows.flat(), aim));
}
