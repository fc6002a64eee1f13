import { cached } from "../base/cached.ts";
import { dot } from "../solvers/numerics/dot.ts";
import type { Combinations } from "../solvers/systems/assembly.ts";
import { type Patch, type PatchOperand, SITE_SIZE } from "./patches.ts";

/** A function adds nothing new if it lies this close, for its size, to the span of those before. */
const DEPENDENT = 1e-11;

/** One operand in the unknowns of a reduced model. Each function has its value at each point, times the root of the weight. */
interface Functions {
  readonly ofUnknown: Map<number, Float64Array>;
  readonly lift: Float64Array;
}

function functionsOf(patches: readonly Patch[], k: number, roots: Float64Array, combinations: Combinations): Functions {
  const { start, item, factor } = combinations;
  const found: Functions = { ofUnknown: new Map(), lift: new Float64Array(roots.length) };
  let at = 0;
  for (const { points, unknowns, operands } of patches) {
    const { first, count, table, lift } = operands[k];
    for (let i = 1; i < count; i++) {
      const unknown = unknowns[first + i];
      for (let e = start[Math.max(unknown, 0)]; unknown >= 0 && e < start[unknown + 1]; e++) {
        const values = cached(found.ofUnknown, item[e], () => new Float64Array(roots.length));
        for (let q = 0; q < points; q++) values[at + q] += roots[at + q] * factor[e] * table[i * points + q];
      }
    }
    for (let q = 0; lift && q < points; q++) found.lift[at + q] = roots[at + q] * lift[q];
    at += points;
  }
  return found;
}

/** Gram and Schmidt's method, twice over so that rounding leaves the vectors orthogonal. */
function orthonormal(vectors: readonly Float64Array[]): Float64Array[] {
  const basis: Float64Array[] = [];
  for (const vector of vectors) {
    const rest = vector.slice();
    for (const unit of [...basis, ...basis]) {
      const part = dot(unit, rest);
      for (let q = 0; q < rest.length; q++) rest[q] -= part * unit[q];
    }
    const length = Math.sqrt(dot(rest, rest));
    if (length > DEPENDENT * Math.sqrt(dot(vector, vector))) basis.push(rest.map((value) => value / length));
  }
  return basis;
}

/** Patches with the same levels, as one. The cosine transform spreads each function over points of equal weight. */
function merged(patches: readonly Patch[], combinations: Combinations): Patch {
  const [{ sites: someSites, region, operands: own, unknowns: ownUnknowns }] = patches;
  const roots = Float64Array.from(
    patches.flatMap(({ points, sites }) => Array.from({ length: points }, (_, q) => sites[SITE_SIZE * q + 2])),
    Math.sqrt,
  );
  const all = own.map((_, k) => functionsOf(patches, k, roots, combinations));
  const basis = orthonormal([roots, ...all.flatMap(({ ofUnknown, lift }) => [...ofUnknown.values(), lift])]);
  const [points, area] = [basis.length, dot(roots, roots)];
  const atPoints = (values: Float64Array): number[] => {
    const parts = basis.map((unit, j) => dot(unit, values) * Math.sqrt((j > 0 ? 2 : 1) / area));
    return basis.map((_, q) =>
      parts.reduce((sum, part, j) => sum + part * Math.cos((Math.PI * j * (q + 0.5)) / points), 0),
    );
  };
  const sites = new Float64Array(SITE_SIZE * points).map((_, e) =>
    e % SITE_SIZE === 2 ? area / points : someSites[e % SITE_SIZE],
  );
  const unknowns: number[] = [];
  const operands = all.map(({ ofUnknown, lift }, k): PatchOperand => {
    const count = ofUnknown.size + 1;
    return {
      first: unknowns.push(ownUnknowns[own[k].first], ...ofUnknown.keys()) - count,
      count,
      table: Float64Array.from([...basis.map(() => own[k].table[0]), ...[...ofUnknown.values()].flatMap(atPoints)]),
      lift: Float64Array.from(atPoints(lift)),
    };
  });
  return { points, sites, region, unknowns: Int32Array.from(unknowns), operands };
}

/**
 * The patches of a form that `isUniform`, in the unknowns of a reduced model. Its integrals are then sums of products of two
 * shapes, so any points at which the shapes have the same products give them exactly. There need be only as many as shapes.
 */
export function mergedPatches(patches: readonly Patch[], combinations: Combinations): Patch[] {
  const groups = new Map<string, Patch[]>();
  for (const patch of patches) {
    const levels = patch.operands.map(({ first }) => patch.unknowns[first]);
    cached(groups, `${patch.region}: ${levels}`, () => []).push(patch);
  }
  return [...groups.values()].map((group) => merged(group, combinations));
}
