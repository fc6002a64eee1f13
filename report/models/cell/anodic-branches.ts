import { formatQuantity } from "../../../base/format.ts";
import type { AnodicBranchResult, CellResult } from "../../../physics/result.ts";
import { printable } from "../../table.ts";

function describe({ method, potential = 0, currentDensity = 0, slope, range }: AnodicBranchResult): string {
  if (method === "net") return "is only the net anodic current of its measured curve, and so is a lower bound.";
  if (method === "given") return "follows the anodic branch that the case gives.";
  const volts = (value: number): string => formatQuantity(value, "V", 3);
  const line = slope ? `an anodic slope of ${formatQuantity(slope, "V", 2)} per decade` : "a level anodic branch";
  return `follows the anodic branch found by Tafel extrapolation between ${range?.map(volts).join(" and ")}:
${formatQuantity(currentDensity, "A/m²", 2)} at ${volts(potential)}, with ${line}. The error estimate does not cover the extrapolation.
The curve's cathodic current deposits no metal. If it should, add plating: true to the law.`;
}

/** Says where the rate of corrosion on each measured curve comes from. */
export function anodicBranchNotes({ anodicBranches = [] }: Pick<CellResult, "anodicBranches">): string[] {
  return anodicBranches.map((branch) => {
    const name = branch.law === undefined ? branch.surface : `${branch.surface}/${branch.law}`;
    return `The corrosion of ${printable(name)} ${describe(branch)}`;
  });
}
