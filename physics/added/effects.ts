// The other pieces reason about a cell before they solve it: where a current can leave, and which totals of species nothing
// can change. Added terms are closed boxes, so trial calls say what they do to those balances. What the trials miss shows
// after the solve, as a leak that is not zero.

import { type Field, isStorage, type Scalar, unknownOf } from "../../forms/terms.ts";
import type { Written } from "../../studies/written/index.ts";
import type { Replacement } from "./stand-ins.ts";

/** What is left of terms that cancel, below this part of their sizes, is rounding. */
const ROUNDING = 1e-11;

/** How the balances of some unknowns change together at one place, as one operand of a term changes. */
export interface Coupled {
  /** Of the coarse mesh. */
  readonly triangle: number;
  /** The unknowns that the operand is made of. */
  readonly by: readonly (Field | Scalar)[];
  readonly changes: ReadonlyMap<Field | Scalar, number>;
}

/** What added terms are seen to do to the equations of a cell. */
export class Effects {
  /** The unknowns to whose balances they may add. A term that only moves something about is not among them. */
  readonly fed = new Set<Field | Scalar>();
  /** The unknowns for which they add a flow of their own. */
  readonly moved = new Set<Field | Scalar>();
  /** Of the terms that hold in a steady state. */
  readonly couplings: Coupled[] = [];

  /** `replacementsOf` gives the operands of a term in the unknowns of the cell. */
  constructor(written: Written, replacementsOf: (term: number) => readonly Replacement[]) {
    for (const [k, { watched, trials }] of written.forms) {
      const replacements = replacementsOf(k);
      const n = replacements.length;
      const sumsOf = (
        entry: (row: number) => number,
        size: (row: number) => number,
        isFlow = false,
      ): Map<Field | Scalar, number> => {
        const sums = new Map<Field | Scalar, [net: number, gross: number]>();
        for (const [i, { rows }] of replacements.entries()) {
          for (const [factor, row] of typeof rows === "string" ? [] : rows) {
            if ((row.kind === "derivative") !== isFlow) continue;
            const [net, gross] = sums.get(unknownOf(row)) ?? [0, 0];
            sums.set(unknownOf(row), [net + factor * entry(i), gross + Math.abs(factor * size(i))]);
          }
        }
        return new Map(
          [...sums].flatMap(([unknown, [net, gross]]) =>
            Math.abs(net) > ROUNDING * gross ? [[unknown, net] as const] : [],
          ),
        );
      };
      // Trials are made at t = 0, when a pulse may be off.
      const isUnknown = watched.reads("t") || trials.length === 0;
      const tried = isUnknown
        ? replacements.map((_, row) => Float64Array.from(replacements, (_, i) => Number(i === row)))
        : trials.map(({ values }) => values);
      for (const values of tried) {
        const entry = (i: number): number => values[i];
        for (const unknown of sumsOf(entry, entry).keys()) this.fed.add(unknown);
        for (const unknown of sumsOf(entry, entry, true).keys()) this.moved.add(unknown);
      }
      for (const { triangle, values, changes } of isStorage(written.terms[k]) ? [] : trials) {
        for (const [j, { sum, curved }] of replacements.entries()) {
          const entry = (i: number): number => changes[i * n + j];
          const read = curved?.of ?? sum.map(([, operand]) => operand);
          const by = read.flatMap((operand) => (operand.kind === "derivative" ? [] : unknownOf(operand)));
          const found = sumsOf(entry, (i) => Math.abs(entry(i)) + Math.abs(values[i]));
          if (found.size > 0) this.couplings.push({ triangle, by, changes: found });
        }
      }
    }
  }

  /** Whether the balance of one unknown changes with the value of another, in a steady state. */
  couples(balance: Field | Scalar, value: Field | Scalar): boolean {
    return this.couplings.some(({ by, changes }) => changes.has(balance) && by.includes(value));
  }

  touches(unknown: Field | Scalar): boolean {
    return this.fed.has(unknown) || this.moved.has(unknown);
  }
}
