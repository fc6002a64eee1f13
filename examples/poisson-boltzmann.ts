// An equation alone: the diffuse layer at a wall that is held at 10 RT/F, from a cold start.
// Lengths are in Debye lengths and the potential in RT/F, so that ∇²ψ = sinh ψ.
//   npx tsx examples/poisson-boltzmann.ts
import { defineCase, solve } from "galvafem";

const wall = 10;

const layer = defineCase({
  tolerance: 1e-6,
  geometry: { layers: [{ name: "water", thickness: 30 }] },
  fields: { psi: { diffusion: 1, source: "-sinh(psi)" } },
  boundaries: { left: { value: { psi: wall } }, right: { value: { psi: 0 } } },
  outputs: { charge: "left.flux.psi" },
});

export const charge = solve(layer).outputs?.charge;

/** Grahame's equation. */
export const exact = 2 * Math.sinh(wall / 2);

console.log(`The wall's charge is ${charge}; exactly ${exact}`);
