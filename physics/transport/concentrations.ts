import { formatQuantity } from "../../base/format.ts";
import { ImpossibleState } from "../piece.ts";
import { place } from "../place.ts";
import type { CellResult, ScaleTree } from "../result.ts";
import { admits, regionAt } from "../species/media/places.ts";
import { ROUNDING } from "../wiring/departures.ts";
import type { TransportEquations } from "./equations.ts";
import { PROTON } from "./traces.ts";

/** 1 mol/L, in mol/m³. */
export const MOLAR = 1000;
/** A concentration that is below zero by this many times the tolerance is no error of the solve. */
const NEGATIVE_MARGIN = 10;

type Values = number | null | (number | null)[];

function mapValues(values: Values, change: (value: number) => number | null): Values {
  const changed = (value: number | null): number | null => (value === null ? null : change(value));
  return Array.isArray(values) ? values.map(changed) : changed(values);
}

/** Gives zero for a concentration that its error has taken below zero, and throws if one is truly negative. */
export function keepPositive(
  { cell, model, solutes }: TransportEquations,
  result: CellResult,
  departures: Float64Array,
): void {
  const largest = Math.max(...departures);
  for (const group of ["electrodes", "probes"] as const) {
    for (const [where, { concentration = {} }] of Object.entries(result[group])) {
      for (const [k, { name, bulk }] of model.species.entries()) {
        if (!Object.hasOwn(concentration, name)) continue;
        const slack =
          NEGATIVE_MARGIN * solutes.mostEnriched(k) * (cell.tolerance * departures[k] + ROUNDING * (bulk + largest));
        const positive = mapValues(concentration[name], (value) => {
          // A fixed mesh may undershoot by any amount. The solve that estimates its error makes this check for it.
          if (value >= -slack || cell.fixedMesh) return Math.max(0, value);
          throw new ImpossibleState(
            `More of "${name}" is taken than there is: its concentration at "${where}" would be ${formatQuantity(value, "mol/m³", 2)}. Ask for less, or let each rate that takes "${name}" fall with its concentration.`,
            [group, where],
          );
        });
        place(concentration, [name], positive);
      }
    }
  }
}

/** Adds each probe's pH, with its scale. It is null where the error of the protons' concentration could be all of it. */
export function addPH({ cell, model, traces }: TransportEquations, result: CellResult): void {
  const k = model.species.findIndex(({ name }) => name === PROTON);
  const { scales = {}, errorEstimate } = result;
  for (const [name, { concentration }] of k < 0 ? [] : Object.entries(result.probes)) {
    if (!concentration) continue;
    const own = ((scales.probes as ScaleTree)[name] as ScaleTree).concentration as ScaleTree;
    let scale = 1 / Math.LN10;
    const pH = mapValues(concentration[PROTON], (protons) => {
      const size = Math.min((own[PROTON] as number | null) ?? protons, traces.scaleOf(k, protons));
      const least = protons - errorEstimate * size;
      if (!(least > 0)) return null;
      scale = Math.max(scale, size / (Math.LN10 * least));
      return -Math.log10(protons / MOLAR);
    });
    place(result, ["probes", name, "pH"], pH);
    place(scales, ["probes", name, "pH"], scale);
    const { at } = cell.probes.find((probe) => probe.name === name) ?? {};
    if (traces.isKept[k] && [pH].flat().includes(null) && at && admits(cell, regionAt(cell, at, k) ?? 0, k)) {
      result.warnings.push(
        `At "${name}" there is so little "${PROTON}" that the error of its concentration could be all of it, so the pH is given as null. Give the fast reactions as an "equilibrium", which keeps every digit.`,
      );
    }
  }
}
