import { newSite } from "../../forms/patches.ts";
import { isAlongEdges, isVolume, regionsOf, segmentsOf, selectRegions } from "../../forms/selection.ts";
import { type Initial, type Operand, type Support, unknownOf } from "../../forms/terms.ts";
import { type Mesh, type Point, pointOf } from "../../mesh/mesh.ts";
import { coarseMeshOf } from "../../mesh/refined/coarse-mesh.ts";
import { segmentAt } from "../../mesh/refined/curve.ts";
import { locate } from "../../mesh/refined/locate.ts";
import { triangleOf } from "../../mesh/refined/topology.ts";
import type { Watched } from "./watched.ts";

const MOST_PLACES = 24;
/** An integrand is tried with its operands these parts of their sizes above their initial values. */
const PARTS = [0.1, 1];
/** Slopes that differ by less than this part are taken to be equal. */
const SAME_SLOPE = 1e-6;

/** What an integrand gave at one place, for some operands. */
export interface Trial {
  /** Of the coarse mesh. */
  readonly triangle: number;
  readonly values: Float64Array;
  /** By differences, with how far each may be off. */
  readonly slopes: Float64Array;
  readonly doubts: Float64Array;
  /** In the same order, what a long step in each operand does. Their ratios are free of the differences' rounding. */
  readonly changes: Float64Array;
}

/** A point of a support, in a triangle of the coarse mesh. */
interface Place {
  readonly at: Point;
  readonly normal: Point;
  readonly triangle: number;
}

function spread<Each>(all: readonly Each[]): Each[] {
  const stride = Math.ceil(all.length / MOST_PLACES);
  return all.filter((_, k) => k % stride === 0);
}

/** A few places at which to try an integrand before the solve. */
export function placesOn(mesh: Mesh, over: Support): Place[] {
  const coarse = coarseMeshOf(mesh);
  if (over === "nowhere") return [{ at: [0, 0], normal: [0, 0], triangle: 0 }];
  if (isVolume(over)) {
    const chosen = selectRegions(mesh, regionsOf(over));
    return spread([...mesh.region.keys()].filter((k) => chosen[mesh.region[k]])).map((triangle) => {
      const [a, b, c] = [0, 1, 2].map((k) => pointOf(mesh, mesh.triangles[3 * triangle + k]));
      return { at: [(a[0] + b[0] + c[0]) / 3, (a[1] + b[1] + c[1]) / 3], normal: [0, 0], triangle };
    });
  }
  if (!isAlongEdges(over))
    return [{ at: over.point, normal: [0, 0], triangle: locate(coarse, over.point)?.triangle ?? 0 }];
  return spread(segmentsOf(mesh, over.edges)).map((segment) => {
    const { at, tangent } = segmentAt(mesh, mesh.segments[segment], 0.5);
    const length = Math.hypot(...tangent);
    return { at, normal: [tangent[1] / length, -tangent[0] / length], triangle: triangleOf(coarse.sideOf[segment]) };
  });
}

/** Tries an integrand that has so many values at t = 0, twice at each place. */
export function trialsOf(
  watched: Watched,
  rows: number,
  mesh: Mesh,
  over: Support,
  starts: readonly Initial[],
): Trial[] {
  const { sizes, differences } = watched;
  return placesOn(mesh, over).flatMap(({ at, normal, triangle }) => {
    const site = newSite(sizes.length, (length) => new Float64Array(length));
    [site.x, site.y, site.nx, site.ny, site.t, site.region] = [...at, ...normal, 0, mesh.region[triangle]];
    const trialAt = (part: number): Trial => {
      for (const [j, start] of starts.entries()) {
        const value = typeof start === "number" ? start : start(...at, site.region);
        site.value[j] = site.deviation[j] = value + part * sizes[j] * (0.3 + 0.2 * Math.sin(3 * j + 1));
      }
      const values = new Float64Array(rows);
      const shown = watched.evaluate(site, values, new Float64Array(rows * sizes.length));
      const slopes = differences.take(shown, values, false).slice();
      return {
        triangle,
        values,
        slopes,
        doubts: differences.doubts.slice(),
        changes: differences.changes(shown, values),
      };
    };
    try {
      return PARTS.map(trialAt);
    } catch {
      // An integrand may refuse values that the solve never reaches. If the solve does reach them, it throws again.
      return [];
    }
  });
}

function areAlike(a: Operand, b: Operand): boolean {
  if (a.kind === "derivative" && b.kind === "derivative") return a.field === b.field && a.along === b.along;
  return a.kind === b.kind && unknownOf(a) === unknownOf(b) && (a.kind !== "trace" || a === b);
}

/** Whether some trials show that an integrand is not linear, and whether that its Jacobian is not symmetric. */
export function brokenPromises(
  of: readonly Operand[],
  trials: readonly Trial[],
): { linear: boolean; symmetric: boolean } {
  const n = of.length;
  const differ = (a: number, b: number, doubt: number): boolean =>
    Math.abs(a - b) > SAME_SLOPE * (Math.abs(a) + Math.abs(b)) + doubt;
  const bends = ({ slopes, doubts }: Trial, other: Trial): boolean =>
    slopes.some((slope, k) => differ(slope, other.slopes[k], doubts[k] + other.doubts[k]));
  // An operand may be listed twice, and its entries then add up.
  const places = of.map((operand) => of.findIndex((other) => areAlike(operand, other)));
  const merged = (entries: Float64Array): Float64Array => {
    const sums = new Float64Array(n * n);
    for (const [k, entry] of entries.entries()) sums[places[Math.floor(k / n)] * n + places[k % n]] += entry;
    return sums;
  };
  const isSkew = (trial: Trial): boolean => {
    const [slopes, doubts] = [merged(trial.slopes), merged(trial.doubts)];
    const mirror = (k: number): number => (k % n) * n + Math.floor(k / n);
    return slopes.some((slope, k) => differ(slope, slopes[mirror(k)], doubts[k] + doubts[mirror(k)]));
  };
  return {
    linear: trials.some((trial, k) => k % 2 === 1 && bends(trial, trials[k - 1])),
    symmetric: trials.some(isSkew),
  };
}
