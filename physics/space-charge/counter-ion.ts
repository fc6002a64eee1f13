import { asWaveform, rangeOf } from "../../studies/waveform.ts";
import { endOf } from "../drives.ts";
import type { Cell, Electrode } from "../model.ts";

/**
 * The sign of the charge that a cell's ions mostly screen, or 0. The balancing ion should be a counter-ion. A co-ion would
 * be the small difference of large fields, whose errors the estimate on triangles adds up although they cancel.
 */
export function screenedSign(cell: Cell): number {
  const { spaceCharge, electrodes } = cell;
  if (!spaceCharge) return 0;
  const walls = spaceCharge.walls.reduce((sum, { charge }) => sum + (typeof charge === "number" ? charge : 0), 0);
  const middleOf = (electrode?: Electrode): number => {
    if (electrode?.drive?.kind !== "potential") return 0;
    const [least, most] = rangeOf(asWaveform(electrode.drive.value), endOf(cell));
    return (least + most) / 2;
  };
  const [charged, other] = electrodes.toSorted((a, b) => Number(!a.capacitance) - Number(!b.capacitance));
  const voltage = charged?.capacitance ? middleOf(charged) - middleOf(other) : 0;
  return Math.sign(walls || voltage || spaceCharge.fixed.reduce((sum, charge) => sum + charge, 0));
}
