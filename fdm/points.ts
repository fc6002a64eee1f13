import { cached } from "../base/cached.ts";
import { InputError } from "../base/errors.ts";
import { formatPoint } from "../base/format.ts";
import type { PointReader } from "../forms/discretisation.ts";
import type { Point } from "../mesh/mesh.ts";
import { addHalfSlope, addSideSlope, addSideValue } from "./differences.ts";
import { type Grid, normalAxis } from "./grid.ts";
import { floorIndex } from "./layout.ts";
import { ABSENT, type Nodes } from "./nodes.ts";
import { SiteList } from "./sites.ts";

/** Cubics leave an error of a higher order than the grid's own, so that they do not disturb its extrapolation. */
const WINDOW = 4;

/** How close to a line a point must be to lie on it. A single row may hold layers of very different thickness. */
export function nearness({ axes }: Grid): number {
  return (axes[1].count === 1 ? 1e-14 : 1e-9) * Math.hypot(...axes.map(({ edge, count }) => edge[count] - edge[0]));
}

/** The cells of the medium that a point touches, each with the sides on segments that it lies on. */
export function locate(grid: Grid, point: Point): { cell: number; sides: number[] }[] {
  const near = nearness(grid);
  const [columns, rows] = grid.axes.map(({ edge, first }, axis) => {
    const lines = grid.layout.lines[axis];
    const line = floorIndex(lines, point[axis] + near);
    if (line < 0) return [];
    if (point[axis] - lines[line] > near) {
      return line + 1 < lines.length ? [{ k: floorIndex(edge, point[axis]), side: -1 }] : [];
    }
    return [0, 1]
      .map((upper) => ({ k: first[line] - upper, side: 2 * axis + upper }))
      .filter(({ k }) => k >= 0 && k + 1 < edge.length);
  });
  return rows
    .flatMap((row) =>
      columns.map((column) => {
        const cell = column.k + row.k * grid.columns;
        const sides = [column.side, row.side].filter((side) => side >= 0).map((side) => 4 * cell + side);
        return { cell, sides: sides.filter((side) => grid.segment(side) >= 0 && grid.area(side) > 0) };
      }),
    )
    .filter(({ cell }) => grid.region[cell] >= 0);
}

export function outside(point: Point, where: string): InputError {
  return new InputError(`The point ${formatPoint(...point)} does not lie ${where}.`);
}

/** Lagrange's weights for the value, or the derivative, at a place among some nodes. */
function lagrange(nodes: readonly number[], at: number, slope: boolean): number[] {
  return nodes.map((node, k) => {
    let [value, derivative] = [1, 0];
    nodes.forEach((other, m) => {
      if (m === k) return;
      derivative = (derivative * (at - other) + value) / (node - other);
      value *= (at - other) / (node - other);
    });
    return slope ? derivative : value;
  });
}

/**
 * Interpolates in the cells' numbers, in which grading has made a singular field smooth. The place is where the same
 * weights give the coordinate, so a linear field stays exact.
 */
function graded(centres: readonly number[], at: number, after: number): number[] {
  const numbers = [...centres.keys()];
  const missAt = (place: number): number =>
    lagrange(numbers, place, false).reduce((sum, weight, k) => sum + weight * (centres[k] - at), 0);
  let [low, high] = [after - 1, after];
  for (let step = 0; step < 52; step++) {
    const middle = (low + high) / 2;
    if (missAt(middle) < 0) low = middle;
    else high = middle;
  }
  return lagrange(numbers, high, false);
}

type Weights = [step: number, weight: number][];

const knownWeights = new WeakMap<Grid, Map<string, Weights>>();

/** The weights of the cells of one block around `cell`, along an axis, each with the step that leads to it. */
function weights(grid: Grid, cell: number, axis: number, at: number, slope: boolean): Weights {
  const known = cached(knownWeights, grid, () => new Map<string, Weights>());
  return cached(known, `${axis} ${grid.index(cell, axis)} ${at} ${slope}`, () =>
    findWeights(grid, cell, axis, at, slope),
  );
}

function findWeights(grid: Grid, cell: number, axis: number, at: number, slope: boolean): Weights {
  const { centre, block, first } = grid.axes[axis];
  const own = grid.index(cell, axis);
  const [begin, end] = [first[block[own]], first[block[own] + 1]];
  const count = Math.min(WINDOW, end - begin);
  const from = Math.max(begin, Math.min(end - count, own - (at < centre[own] ? 2 : 1)));
  const centres = [...centre.subarray(from, from + count)];
  const after = centres.findIndex((each) => each > at);
  const found = after > 0 && !slope ? graded(centres, at, after) : lagrange(centres, at, slope);
  return found.map((weight, k) => [(from + k - own) * (axis === 0 ? 1 : grid.columns), weight]);
}

/** Adds a field's deviation at a point, or its derivative `along` an axis (−1 for the value), to the last operand. */
export function addAtPoint(
  list: SiteList,
  nodes: Nodes,
  point: Point,
  cell: number,
  side: number,
  along: number,
  weigh = weights,
): void {
  const { grid } = nodes;
  if (side >= 0) {
    const axis = 1 - normalAxis(side);
    const window = weigh(grid, cell, axis, point[axis], along === axis);
    if (along === axis && window.length === 1) addSideSlope(list, 1, nodes, side, axis);
    for (const [step, weight] of window) {
      (along === 1 - axis ? addHalfSlope : addSideValue)(list, weight, nodes, side + 4 * step);
    }
  } else if (grid.layout.pixels) {
    if (along < 0) list.add(1, nodes.cell[cell]);
    for (const axis of along < 0 ? [0, 1] : [along]) {
      const offset = point[axis] - grid.centre(cell, axis);
      addHalfSlope(list, along < 0 ? offset : 1, nodes, 4 * cell + 2 * axis + (offset > 0 ? 1 : 0));
    }
  } else {
    const [columns, rows] = [0, 1].map((axis) => weigh(grid, cell, axis, point[axis], along === axis));
    for (const [up, a] of rows) for (const [across, b] of columns) list.add(a * b, nodes.cell[cell + up + across]);
  }
}

/** The weights for so many coordinates are kept. The points of another grid repeat a few of them very often. */
const MOST_KEPT = 20_000;

export function readerOf(nodes: Nodes): PointReader {
  const kept = new Map<string, ReturnType<typeof weights>>();
  const weigh: typeof weights = (grid, cell, axis, at, slope) => {
    if (kept.size > MOST_KEPT) kept.clear();
    return cached(kept, `${axis} ${grid.index(cell, axis)} ${at} ${slope}`, () => weights(grid, cell, axis, at, slope));
  };
  return (unknowns, x, y, along, perturbation) => {
    const found = locate(nodes.grid, [x, y]).find(({ cell }) => nodes.cell[cell] !== ABSENT);
    if (!found) return Number.NaN;
    const list = new SiteList();
    list.operand(along < 0 ? nodes.level(found.cell) : -1);
    const side = found.sides.find((each) => nodes.side[each] !== ABSENT) ?? found.sides[0] ?? -1;
    addAtPoint(list, nodes, [x, y], found.cell, side, along, weigh);
    return list.index.reduce((sum, i, k) => sum + list.factor[k] * (unknowns[i] ?? 0), perturbation ? 0 : list.lift[0]);
  };
}
