// A heated cell: the current warms an L-shaped bath between two cooled electrodes, and its conductivity follows.
//   npx tsx examples/heated-cell.ts
import { defineCase, solve } from "galvafem";

const [kappa, slope, k, volts] = [50, 0.02, 0.6, 2]; // S/m, 1/K, W/(m K), V

const cell = defineCase({
  parameters: { kappa: `${kappa} S/m`, slope: `${slope} 1/K`, T0: "25 degC" },
  geometry: {
    unit: "cm",
    regions: {
      bath: {
        outline: [[0, 0], [2, 0], { to: [2, 1], name: "anode" }, [1, 1], [1, 2], { to: [0, 2], name: "cathode" }],
      },
    },
  },
  materials: { bath: { conductivity: "kappa*(1 + slope*(u - T0))" } },
  electrodes: { anode: { potential: volts }, cathode: { potential: 0 } },
  fields: { u: { unit: "K", initial: "T0", diffusion: `${k} W/(m K)`, source: "joule" } },
  boundaries: { anode: { value: { u: "T0" } }, cathode: { value: { u: "T0" } } },
  outputs: { hottest: { max: "u - T0", over: "bath" } },
});

export const hottest = solve(cell).outputs?.hottest;

/** Kohlrausch's relation: whatever the shape, k/κ integrated up to the hottest temperature is V²/8. */
export const exact = Math.expm1((slope * kappa * volts ** 2) / (8 * k)) / slope;

console.log(`The hottest point is ${hottest} K above the electrodes; exactly ${exact}`);
