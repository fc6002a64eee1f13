import { cached } from "../../../base/cached.ts";
import type { Group } from "./group.ts";
import { tableauOf } from "./tableau.ts";

/** A choice of primary species, with what the iteration needs of it. Its amounts are concentrations times weights. */
export interface Basis {
  readonly primaries: Int32Array;
  /** The tableau, row by row. */
  readonly counts: Float64Array;
  /** Each component's amount at the origin, and the sum of the sizes of its terms there. */
  readonly totals: Float64Array;
  readonly sizes: Float64Array;
  /** 1 for a component with no negative count, whose amount must be positive. */
  readonly isMoiety: Uint8Array;
  /** The bases that one exchange leads to, as far as they have been asked for. */
  readonly neighbours: (Basis | undefined)[];
}

/** What every speciation of one group about one origin shares. An amount is a concentration times its species' weight. */
export class Bases {
  /** The amounts from which departures count. */
  readonly origin: Float64Array;
  /** The logarithms of the amounts in the group's own state. */
  readonly logs: Float64Array;
  /** 1 for a species whose origin is that state, so that a small departure can keep its digits. */
  readonly isAtRest: Uint8Array;
  /** For each moiety, how a trace of it would be shared among its species, in a solution that is otherwise in that state. */
  readonly traces: readonly Float64Array[];
  readonly first: Basis;
  private readonly known = new Map<string, Basis>();

  constructor(
    readonly group: Group,
    readonly weights: Float64Array,
    concentrations: ArrayLike<number>,
  ) {
    this.origin = weights.map((weight, k) => weight * concentrations[k]);
    const logs = group.logs.map((log, k) => log + Math.log(weights[k]));
    this.isAtRest = Uint8Array.from(logs, (log, k) => Number(Math.abs(log - Math.log(this.origin[k])) < 1e-11));
    this.logs = logs.map((log, k) => (this.isAtRest[k] ? Math.log(this.origin[k]) : log));
    this.traces = group.moieties.map((moiety) => {
      // As a moiety vanishes, only the species that hold the least of it remain.
      const remaining = logs.map((log, k) => (Math.abs(moiety[k] - 1) < 1e-9 ? log : Number.NEGATIVE_INFINITY));
      const most = Math.max(...remaining);
      const amounts = remaining.map((log) => Math.exp(log - most));
      const total = amounts.reduce((sum, amount) => sum + amount);
      return amounts.map((amount) => amount / total);
    });
    this.first = this.basisOf(group.primaries);
  }

  /** The basis in which species k has taken the place of primary j. */
  exchanged(basis: Basis, j: number, k: number): Basis {
    const place = j * this.origin.length + k;
    basis.neighbours[place] ??= this.basisOf([...basis.primaries.with(j, k)].sort((a, b) => a - b));
    return basis.neighbours[place];
  }

  private basisOf(primaries: readonly number[]): Basis {
    return cached(this.known, primaries.join(), () => {
      const { rows } = tableauOf(this.group.rows, primaries);
      const sums = (change: (count: number) => number): Float64Array =>
        Float64Array.from(rows, (row) => row.reduce((sum, count, k) => sum + change(count) * this.origin[k], 0));
      return {
        primaries: Int32Array.from(primaries),
        counts: Float64Array.from(rows.flatMap((row) => [...row])),
        totals: sums((count) => count),
        sizes: sums(Math.abs),
        isMoiety: Uint8Array.from(rows, (row) => Number(row.every((count) => count >= 0))),
        neighbours: [],
      };
    });
  }
}
