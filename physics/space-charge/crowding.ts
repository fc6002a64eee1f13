import { formatQuantity } from "../../base/format.ts";
import type { Discretisation } from "../../forms/discretisation.ts";
import { isDimensionless } from "../dimensionless.ts";
import type { Solutes } from "../species/solutes.ts";

/** In mol/m³. Hydrated ions are about 0.7 nm across, so this many of them touch. */
const PACKED = 5000;
/** A case that itself gives a very strong solution may exceed that by this factor. */
const GIVEN_MARGIN = 1.5;

/** Warns if some solved states hold more of a species than would fit. */
export function crowdingWarnings(solutes: Solutes, on: Discretisation, states: readonly Float64Array[]): string[] {
  if (isDimensionless(solutes.cell)) return [];
  const crowded = solutes.species.flatMap(({ name, bulk }, k) => {
    const departure = solutes.departureOf(k) ?? [];
    const peak = bulk + Math.max(0, ...states.map((x) => on.range(departure, x)[1]));
    const isCrowded = peak > Math.max(PACKED, GIVEN_MARGIN * solutes.given[k]);
    return isCrowded ? `"${name}" reaches ${formatQuantity(peak / 1000, "", 2)} M` : [];
  });
  if (crowded.length === 0) return [];
  return [
    `The concentration of ${crowded.join(", and that of ")}. The model takes ions for points, but real ones are too large to pack beyond about 5 M, so it overstates the charge and the capacitance of the diffuse layer. Lower the potential, the surface charge or the Stern layer's capacitance.`,
  ];
}
