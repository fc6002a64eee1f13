import { areEqual } from "../../base/equal.ts";
import { doubles } from "../../base/pool.ts";
import { isZero } from "../numerics/dot.ts";
import { analyse, type Elimination, factorise, type SparseFactor } from "../sparse/index.ts";
import { type Assembly, addResiduals, joinParts, type Part } from "./assembly.ts";

/** The bulk parts of an assembly, condensed onto some unknowns. */
export interface Bulk {
  readonly factor: SparseFactor;
  /** Minus the residual at zero, after the forward sweep. */
  readonly load: Float64Array;
}

/** A bulk that is the sum of some parts, each times a factor. */
interface Known extends Bulk {
  readonly parts: readonly Part[];
  readonly factors: readonly number[];
  readonly keep: Int32Array;
  readonly elimination: Elimination;
}

/** Bulk parts never change, so their factor serves for as long as they live. */
const factorised = new WeakMap<Part, Known>();

/** Two factors are the same if they differ by no more than the rounding of the few products behind them. */
const SAME_FACTOR = 8 * Number.EPSILON;

/** A multiple of a matrix has the same forward sweep. Its Schur complement grows by the factor, and its inverse shrinks. */
function scaledBulk({ factor, load, keep }: Known, by: number): Bulk {
  const kept = doubles(keep.length);
  const expand: SparseFactor["expand"] = (b, transposed) => {
    for (let i = 0; i < keep.length; i++) kept[i] = b[keep[i]];
    for (let i = 0; i < b.length; i++) b[i] /= by;
    for (let i = 0; i < keep.length; i++) b[keep[i]] = kept[i];
    factor.expand(b, transposed);
  };
  const times = (values: Float64Array): Float64Array => {
    const product = doubles(values.length);
    for (let i = 0; i < values.length; i++) product[i] = by * values[i];
    return product;
  };
  return { factor: { schur: times(factor.schur), condense: factor.condense, expand }, load: times(load) };
}

/** Factorises the bulk, unless it is a multiple of one that has been. If only its factors differ, its ordering serves again. */
export function condenseBulk({ parts: all, size }: Assembly, keep: Int32Array): Bulk {
  const given = all.filter((part) => part.role === "bulk");
  const parts = given.map((part) => part.multiple?.of ?? part);
  const factors = given.map((part) => part.multiple?.factor ?? 1);
  const last = factorised.get(parts[0]);
  const known = last && areEqual(last.parts, parts) && areEqual(last.keep, keep) ? last : undefined;
  if (known) {
    const by = factors[0] / known.factors[0];
    const isMultiple = factors.every((factor, k) => Math.abs(factor / known.factors[k] / by - 1) <= SAME_FACTOR);
    if (isMultiple) return by === 1 ? known : scaledBulk(known, by);
  }
  const zero = doubles(size);
  const { pattern, values, views } = joinParts(given, size);
  for (let k = 0; k < given.length; k++) given[k].writeMatrices(zero, 0, views[k]);
  const elimination = known?.elimination ?? analyse(pattern, keep);
  const factor = factorise(elimination, values, { symmetric: given.every((part) => part.symmetric) });
  const load = doubles(size);
  addResiduals(given, zero, 0, load);
  for (let i = 0; i < size; i++) load[i] = -load[i];
  if (!isZero(load)) factor.condense(load);
  const bulk = { parts, factors, keep, elimination, factor, load };
  if (parts.length > 0) factorised.set(parts[0], bulk);
  return bulk;
}
