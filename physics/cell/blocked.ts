import { formatQuantity } from "../../base/format.ts";
import type { Cell, Electrode } from "../model.ts";

function steadyCurrent({ drive }: Electrode): number {
  return drive && drive.kind !== "potential" && typeof drive.value === "number" ? drive.value : 0;
}

/** A blocking electrode has no steady state under a current, so a small signal finds it at rest. */
export function withBlockedAtRest(cell: Cell): { cell: Cell; warnings: string[] } {
  const { study, electrodes, circuit } = cell;
  // Added terms may carry the current that a double layer blocks.
  if (cell.added || (study.type !== "impedance" && study.type !== "modes")) return { cell, warnings: [] };
  const linked = new Set(circuit.flatMap(({ between }) => between));
  const blocked = electrodes.filter(
    (each) => each.capacitance && each.reactions.length === 0 && !linked.has(each.name) && steadyCurrent(each) !== 0,
  );
  if (blocked.length === 0) return { cell, warnings: [] };
  const rested = electrodes.map((each) => {
    // The electrode that takes the same current back stops with it.
    const stops = blocked.some((other) => other === each || steadyCurrent(other) === -steadyCurrent(each));
    return stops && each.drive ? { ...each, drive: { ...each.drive, value: 0 } } : each;
  });
  const warnings = blocked.map((each) => {
    const current = formatQuantity(steadyCurrent(each), each.drive?.kind === "current" ? "A" : "A/m²");
    return `"${each.name}" blocks a steady current, so it is studied at rest and its ${current} is left out.`;
  });
  return { cell: { ...cell, electrodes: rested }, warnings };
}
