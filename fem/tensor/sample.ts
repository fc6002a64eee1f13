import { DisjointSets } from "../../base/disjoint-sets.ts";
import { valuesOn } from "../../forms/measure.ts";
import type { Integral } from "../../forms/quantities.ts";
import type { EdgeSampling, Sampling } from "../../forms/sampling.ts";
import type { Field } from "../../forms/terms.ts";
import type { LineRule } from "../../solvers/numerics/gauss.ts";
import { MAX_ORDER } from "../element/basis.ts";
import { lineShapes } from "./basis.ts";
import { AXES } from "./blocks.ts";
import { interpolate, MOST_POINTS } from "./contract.ts";
import { axisOf, elementOf, endOf, sideOf } from "./grid.ts";
import { TensorPatcher } from "./patches.ts";
import type { TensorSpace } from "./space.ts";

/** A picture has about this many pieces across the cell, and this many in an interval at least. */
const ACROSS = 40;
const LEAST_CUTS = 3;
/** Places on a segment that differ by less than this part of it are one. */
const ROUNDING = 1e-12;

const lattices: LineRule[] = [];

/** The ends of n equal pieces. */
function lattice(n: number): LineRule {
  const nodes = Float64Array.from({ length: n + 1 }, (_, k) => k / n);
  lattices[n] ??= { nodes, weights: nodes.map(() => 1) };
  return lattices[n];
}

/** Cuts the rectangles into small triangles for pictures. */
export class TensorSampling implements Sampling {
  readonly points: Float64Array;
  readonly triangles: Int32Array;
  readonly region: Int32Array;
  readonly rim: number[] = [];
  private readonly elements: readonly number[];
  /** Where each element's lattice begins among the places, and the point at each place. */
  private readonly start: Int32Array;
  private readonly placed: Int32Array;

  constructor(private readonly space: TensorSpace) {
    const { grid } = space;
    this.elements = grid.elements.filter((element) => !grid.isOuter(element));
    this.start = new Int32Array(grid.count);
    let places = 0;
    for (const element of this.elements) {
      this.start[element] = places;
      places += (this.cuts(element, 0) + 1) * (this.cuts(element, 1) + 1);
    }
    const sets = new DisjointSets(places);
    for (const side of this.elements.flatMap((element) => AXES.map((axis) => sideOf(element, axis, 1)))) {
      if (grid.twin(side) < 0 || grid.segmentOf[side] >= 0) continue;
      const others = this.placesOn(grid.twin(side));
      for (const [k, place] of this.placesOn(side).entries()) sets.join(place, others[k]);
    }
    const placed = new Int32Array(places);
    const [points, region, triangles]: number[][] = [[], [], []];
    for (const element of this.elements) {
      const [rows, columns] = AXES.map((axis) => this.cuts(element, axis));
      for (let p = 0, place = this.start[element]; p <= rows; p++) {
        for (let q = 0; q <= columns; q++, place++) {
          const first = sets.find(place);
          placed[place] = first < place ? placed[first] : region.push(grid.region(element)) - 1;
          if (first === place) points.push(...grid.pointAt(element, p / rows, q / columns));
          if (p === 0 || q === 0) continue;
          const [low, high] = [placed[place - columns - 2], placed[place]];
          triangles.push(low, placed[place - 1], high, low, high, placed[place - columns - 1]);
        }
      }
    }
    for (const side of grid.namedSides)
      for (const place of this.placesOn(side)) this.rim.push(placed[place], grid.segmentOf[side]);
    this.placed = placed;
    this.points = Float64Array.from(points);
    this.region = Int32Array.from(region);
    this.triangles = Int32Array.from(triangles);
  }

  read(field: Field, x: Float64Array, perturbation: boolean): { values: Float64Array; gradients: Float64Array } {
    const { space, placed } = this;
    const { grid } = space;
    const own = space.of(field);
    const values = new Float64Array(this.region.length).fill(Number.NaN);
    const gradients = new Float64Array(2 * values.length);
    const shares = new Float64Array(values.length);
    const coefficients = new Float64Array((MAX_ORDER + 1) ** 2);
    const local = new Float64Array(MOST_POINTS ** 2);
    for (const element of this.elements.filter((each) => space.partOf(own.layout, each) >= 0)) {
      const [first, second] = AXES.map((axis) =>
        lineShapes(grid.order(element, axis), lattice(this.cuts(element, axis)).nodes),
      );
      const points = placed.subarray(this.start[element], this.start[element] + first.points * second.points);
      const level = x[space.levelOf(own, element)] ?? 0;
      space.gather(own, element, x, coefficients, !perturbation);
      interpolate(first, second, -1, coefficients, local, 0);
      for (let q = 0; q < points.length; q++) {
        values[points[q]] = level + local[q];
        shares[points[q]]++;
      }
      for (const axis of AXES) {
        const [dx, dy] = grid.blocks.directions[axis].map(
          (part) => part / grid.axes[axis].slope(grid.index(element, axis), 0),
        );
        interpolate(first, second, axis, coefficients, local, 0);
        for (let q = 0; q < points.length; q++) {
          gradients[2 * points[q]] += dx * local[q];
          gradients[2 * points[q] + 1] += dy * local[q];
        }
      }
    }
    for (let k = 0; k < gradients.length; k++) gradients[k] /= shares[k >> 1];
    return { values, gradients };
  }

  along({ over, of }: Integral): EdgeSampling {
    const { space } = this;
    const { grid } = space;
    const { blocks } = grid;
    const sides =
      typeof over === "object" && "edges" in over ? new TensorPatcher(space, of).sides(over.edges ?? []) : [];
    const extents = blocks.mesh.segments.map((_, k) => blocks.extentOf(k));
    const [segment, along, left]: [number[], number[], boolean[]] = [[], [], []];
    // A side may hold several segments, or a part of one. Each overlap gets points of its own.
    const stretches = sides.flatMap((side) => {
      const [element, axis] = [elementOf(side), 1 - axisOf(side)];
      const [own, index] = [grid.axes[axis], grid.index(element, axis)];
      const { normal, line } = extents[grid.segmentOf[side]];
      const [start, width] = [own.position(index, 0), own.slope(index, 0)];
      return extents.flatMap(({ from, to, ...other }, k) => {
        const [low, high] = [from, to]
          .map((at) => Math.max(0, Math.min(1, (at - start) / width)))
          .sort((a, b) => a - b);
        const overlaps = (high - low) * width > ROUNDING * Math.abs(to - from);
        if (other.normal !== normal || other.line !== line || !overlaps) return [];
        const { nodes, weights } = lattice(
          Math.max(2, Math.ceil((high - low) * Math.max(6, this.cuts(element, axis)))),
        );
        const rule = { nodes: nodes.map((s) => (1 - s) * low + s * high), weights };
        for (const s of rule.nodes) {
          // Neighbours must give their common end the very same number.
          const at = s === 1 && own.intervals[index + 1] ? own.position(index + 1, 0) : own.position(index, s);
          const share = (at - from) / (to - from);
          segment.push(k);
          along.push(share < ROUNDING ? 0 : share > 1 - ROUNDING ? 1 : share);
          // The second axis points to the left of the first.
          left.push(to > from === ((axis === 0) === (endOf(side) === 0)));
        }
        return { side, rule };
      });
    });
    const reader: EdgeSampling["reader"] = (quantity) => {
      const patcher = new TensorPatcher(space, quantity.of);
      return valuesOn(
        quantity,
        stretches.map(({ side, rule }) => patcher.alongSide(side, rule)),
      );
    };
    return { segment, along, left, reader };
  }

  /** The pieces into which an element is cut along an axis. A profile of one dimension can afford many more. */
  private cuts(element: number, axis: number): number {
    const { grid } = this.space;
    const { lines } = grid.axes[axis];
    const [order, across] = [grid.order(element, axis), grid.order(element, 1 - axis)];
    if (order === 0) return grid.blocks.mesh.oneDimensional ? 1 : ACROSS / 2;
    const share = grid.axes[axis].slope(grid.index(element, axis), 0) / (lines[lines.length - 1] - lines[0]);
    return Math.min(MOST_POINTS - 1, Math.max(across === 0 ? 2 * order : LEAST_CUTS, Math.ceil(ACROSS * share)));
  }

  private placesOn(side: number): number[] {
    const [element, axis, end] = [elementOf(side), axisOf(side), endOf(side)];
    const [rows, columns] = AXES.map((each) => this.cuts(element, each));
    const [first, step] = axis === 0 ? [end * rows * (columns + 1), 1] : [end * columns, columns + 1];
    return Array.from({ length: (axis === 0 ? columns : rows) + 1 }, (_, k) => this.start[element] + first + k * step);
  }
}
