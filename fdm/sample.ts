import { DisjointSets } from "../base/disjoint-sets.ts";
import type { Integral } from "../forms/quantities.ts";
import type { EdgeSampling, Sampling } from "../forms/sampling.ts";
import type { Field } from "../forms/terms.ts";
import { addRise } from "./differences.ts";
import { type Grid, normalAxis, outward } from "./grid.ts";
import { ABSENT } from "./nodes.ts";
import { type Numbering, placeSites } from "./quadrature.ts";
import { SiteList, Sites } from "./sites.ts";

/** Corner k of a cell has bit 0 set on the right, and bit 1 on top. These are the two on each side. */
const CORNERS = [
  [0, 2],
  [1, 3],
  [0, 1],
  [2, 3],
];

/** A solution read at the corners of `coarse`, which is its own grid or one of which that is a refinement. */
export class GridSampling implements Sampling {
  readonly points: Float64Array;
  readonly triangles: Int32Array;
  readonly region: Int32Array;
  readonly rim: number[] = [];
  /** The point at each corner of each coarse cell. */
  private readonly pointAt: Int32Array;

  constructor(
    private readonly numbering: Numbering,
    private readonly coarse: Grid,
  ) {
    const corners = new DisjointSets(4 * coarse.region.length);
    const inMedium = (side: number): boolean => side >= 0 && coarse.region[side >> 2] >= 0;
    const onSegments: number[] = [];
    for (let side = 0; side < 4 * coarse.region.length; side++) {
      if (!inMedium(side)) continue;
      const other = coarse.opposite(side);
      if (coarse.segment(side) >= 0) onSegments.push(side);
      else if (inMedium(other)) {
        for (const k of [0, 1]) corners.join((side & ~3) + CORNERS[side & 3][k], (other & ~3) + CORNERS[other & 3][k]);
      }
    }
    const [points, triangles, region]: number[][] = [[], [], []];
    const pointAt = new Int32Array(4 * coarse.region.length).fill(-1);
    for (let corner = 0; corner < pointAt.length; corner++) {
      if (!inMedium(corner)) continue;
      const root = corners.find(corner);
      if (pointAt[root] < 0) {
        pointAt[root] = region.push(coarse.region[corner >> 2]) - 1;
        points.push(...coarse.axes.map(({ edge }, k) => edge[coarse.index(corner >> 2, k) + ((corner >> k) & 1)]));
      }
      pointAt[corner] = pointAt[root];
      if ((corner & 3) === 3) for (const k of [3, 2, 0, 3, 0, 1]) triangles.push(pointAt[corner - k]);
    }
    for (const side of onSegments) {
      for (const k of CORNERS[side & 3]) this.rim.push(pointAt[(side & ~3) + k], coarse.segment(side));
    }
    this.pointAt = pointAt;
    this.points = Float64Array.from(points);
    this.triangles = Int32Array.from(triangles);
    this.region = Int32Array.from(region);
  }

  read(field: Field, x: Float64Array, perturbation: boolean): { values: Float64Array; gradients: Float64Array } {
    const { coarse, pointAt } = this;
    const { grid } = this.numbering;
    const nodes = this.numbering.nodesOf(field);
    const strides = grid.axes.map(({ count }, k) => count / coarse.axes[k].count);
    const [values, shares] = [0, 1].map(() => new Float64Array(this.region.length));
    const gradients = new Float64Array(2 * values.length);
    const riseTo = (side: number): number => {
      const list = new SiteList();
      list.operand(-1);
      addRise(list, 1, nodes, side);
      return list.index.reduce((sum, i, k) => sum + list.factor[k] * (x[i] ?? 0), perturbation ? 0 : list.lift[0]);
    };
    pointAt.forEach((point, corner) => {
      const within = (k: number): number =>
        strides[k] * coarse.index(corner >> 2, k) + ((corner >> k) & 1) * (strides[k] - 1);
      const cell = within(0) + grid.columns * within(1);
      if (point < 0 || nodes.cell[cell] === ABSENT) return;
      shares[point]++;
      values[point] += (x[nodes.level(cell)] ?? 0) + (x[nodes.cell[cell]] ?? 0);
      for (let axis = 0; axis < 2; axis++) {
        const side = 4 * cell + 2 * axis + ((corner >> axis) & 1);
        const rise = riseTo(side);
        values[point] += rise;
        gradients[2 * point + axis] += (outward(side) * rise) / grid.distance(side);
      }
    });
    return {
      values: values.map((sum, point) => sum / shares[point]),
      gradients: gradients.map((sum, k) => sum / shares[k >> 1]),
    };
  }

  along({ over, of }: Integral): EdgeSampling {
    const { numbering } = this;
    const { grid, mesh } = numbering;
    const places = placeSites(numbering, over, of).side.map((side) => {
      const segment = grid.segment(side);
      const axis = 1 - normalAxis(side);
      const { from, to } = mesh.segments[segment];
      const start = mesh.points[2 * from + axis];
      const length = mesh.points[2 * to + axis] - start;
      const left = length * outward(side) * (2 * axis - 1) > 0;
      return { segment, along: (grid.middle(side, axis) - start) / length, left };
    });
    return {
      segment: places.map(({ segment }) => segment),
      along: places.map(({ along }) => along),
      left: places.map(({ left }) => left),
      reader(quantity) {
        const sites = new Sites(placeSites(numbering, over, quantity.of), quantity.of.length, quantity.integrand);
        return (x, t, rate) => new Float64Array(sites.count).map((_, s) => sites.evaluate(s, x, t, rate));
      },
    };
  }
}
