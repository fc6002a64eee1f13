// A term added to a cell: a feed channel whose porous walls leak current to ground along its whole length.
//   npx tsx examples/new-term.ts
import { defineCase, solve } from "galvafem";
import { integral, linearEquation } from "galvafem/fem";

const LENGTH = 0.2; // m
const AREA = 1e-4; // m²
const KAPPA = 20; // S/m
const LEAK = 2000; // A/m³ for each volt

const channel = defineCase({
  geometry: { area: AREA, layers: [{ name: "feed", thickness: LENGTH }] },
  materials: { feed: { conductivity: KAPPA } },
  electrodes: { left: { potential: "10 V" }, right: { potential: 0 } },
  outputs: { share: "leaked/left.current" },
  // The balance of the potential is that of the current, so this term is a current that is lost from each m³.
  terms: ({ potential }) => ({
    terms: [linearEquation(potential, [[LEAK, potential]], 0, "everywhere")],
    outputs: { leaked: integral({ over: "everywhere", of: [potential], integrand: ({ value }) => LEAK * value[0] }) },
    units: { leaked: "A" },
  }),
});

export const share = solve(channel).outputs?.share;
export const exact = 1 - 1 / Math.cosh(LENGTH * Math.sqrt(LEAK / KAPPA));

console.log(`The walls take ${share} of the current; exactly ${exact}`);
