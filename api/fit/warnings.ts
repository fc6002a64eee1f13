import { quote } from "../../io/suggest.ts";
import type { ValueWriter } from "../../report/fit/units.ts";
import type { Uncertainty } from "../../solvers/least-squares/uncertainty.ts";
import type { Unknown } from "./unknowns.ts";

/** Two unknowns this closely correlated get a warning, if their intervals are also wider than `WIDE_INTERVAL`. */
const HIGH_CORRELATION = 0.98;
const WIDE_INTERVAL = 0.2;

function listed(names: readonly string[]): string {
  const quoted = names.map(quote);
  return quoted.length > 1 ? `${quoted.slice(0, -1).join(", ")} and ${quoted.at(-1)}` : quoted[0];
}

/** Warnings for fitted parameters that the data do not determine well. */
export function fitWarnings(
  unknowns: readonly Unknown[],
  x: readonly number[],
  found: Uncertainty,
  write: ValueWriter,
): string[] {
  const { halfWidths, correlations, unresolved } = found;
  const warnings = unresolved.map((group) => {
    const names = listed(group.map((i) => unknowns[i].label));
    return group.length > 1
      ? `The data cannot tell ${names} apart: only a combination of them is determined. Fix one, or add other data.`
      : `The data do not determine ${names}: near this value it has no effect. Check that the case uses it, or fix it.`;
  });
  unknowns.forEach((unknown, i) => {
    const name = quote(unknown.label);
    if (x[i] <= unknown.lower || x[i] >= unknown.upper) {
      const bound = write(unknown.name, { ...unknown.parameter, value: unknown.valueAt(x[i]) });
      warnings.push(`${name} ended at its bound, ${bound}, and the best fit lies beyond it. Check the bound.`);
    }
    if (halfWidths[i] === Infinity) return;
    const partners = [...x.keys()].filter(
      (j) =>
        j !== i &&
        Math.abs(correlations[i][j]) > HIGH_CORRELATION &&
        Math.max(halfWidths[i], halfWidths[j]) > WIDE_INTERVAL,
    );
    for (const j of partners.filter((other) => other > i)) {
      const names = listed([unknown.label, unknowns[j].label]);
      const correlation = correlations[i][j].toFixed(4);
      warnings.push(
        `The data can hardly tell ${names} apart: their correlation is ${correlation}. Fix one, or add other data.`,
      );
    }
    if (partners.length === 0 && unknown.logarithmic && halfWidths[i] > 1) {
      warnings.push(
        `The data hardly determine ${name}, and its interval is only a rough one. Fix it, or add other data.`,
      );
    }
  });
  return warnings;
}
