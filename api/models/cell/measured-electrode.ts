import type { ElectrodeSpec } from "../../../io/models/cell/electrodes.ts";
import type { CellCase } from "../../../io/models/cell/spec.ts";
import { quote, suggest } from "../../../io/suggest.ts";
import { type FitOptions, optionError } from "../../fit/options.ts";

function driveOf({ current, currentDensity, potential }: ElectrodeSpec): ElectrodeSpec["current"] {
  return current ?? currentDensity ?? potential;
}

/** Tests that pick out the working electrode, the most reliable first. */
const WORKING_ELECTRODE_TESTS: readonly ((electrode: ElectrodeSpec) => boolean)[] = [
  (electrode) => driveOf(electrode) !== undefined,
  ({ reference, counter }) => (reference ?? counter) !== undefined,
  // A counter electrode is most often simply grounded.
  ({ potential }) => !(typeof potential !== "object" && /^0*\.?0*\s*m?V?$/.test(String(potential))),
  ({ kinetics, capacitance }) => (kinetics ?? capacitance) !== undefined,
];

/** The electrode that the data belong to, with its entry in the case. */
export function measuredElectrode(spec: CellCase, options: FitOptions): [string, ElectrodeSpec] {
  let candidates = Object.entries(spec.electrodes ?? {});
  const names = candidates.map(([name]) => name);
  const named = options.electrode ?? (spec.study && "electrode" in spec.study ? spec.study.electrode : undefined);
  if (named !== undefined) {
    if (names.includes(named)) return candidates[names.indexOf(named)];
    throw optionError("electrode", `There is no electrode ${quote(named)}. ${suggest(named, names, "electrodes")}`);
  }
  for (const sign of WORKING_ELECTRODE_TESTS) {
    const showing = candidates.filter(([, electrode]) => sign(electrode));
    if (showing.length > 0) candidates = showing;
  }
  if (candidates.length === 1) return candidates[0];
  const fix = names.length > 0 ? `Name one of ${names.map(quote).join(", ")}.` : 'Add it under "electrodes".';
  throw optionError("electrode", `The case does not show which electrode was measured. ${fix}`);
}
