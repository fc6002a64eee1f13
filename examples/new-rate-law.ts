// A new rate law: Marcus kinetics, whose Tafel plot bends as the overpotential nears the reorganisation energy.
//   npx tsx examples/new-rate-law.ts
import { defineCase, type RateFunction, solve } from "galvafem";

const THERMAL = 0.0256926; // RT/F, in V
const REORGANISATION = 0.8; // V
const EXCHANGE = 10; // A/m²

/** The anodic current density in A/m², from the overpotential in V. It may also read x and y, in metres. */
const marcus: RateFunction = (eta) =>
  2 * EXCHANGE * Math.sinh(eta / (2 * THERMAL)) * Math.exp(-(eta * eta) / (4 * REORGANISATION * THERMAL));

// Working backward from an overpotential gives an exact answer: 1 cm of a solution of 5 S/m adds i/500 to it.
const eta = 0.2;
export const exact = marcus(eta, 0, 0);

const cell = defineCase({
  tolerance: 1e-8,
  geometry: {
    unit: "cm",
    regions: {
      gap: { outline: [[0, 0], [1, 0], { to: [1, 1], name: "counter" }, [0, 1], { to: [0, 0], name: "working" }] },
    },
  },
  materials: { gap: { conductivity: "5 S/m" } },
  electrodes: {
    working: { potential: eta + exact / 500, kinetics: { law: "formula", i: marcus } },
    counter: { potential: 0 },
  },
});

const { current, area } = solve(cell).electrodes.working;
export const density = current / area;

console.log(`i = ${density} A/m²; exactly ${exact}`);
