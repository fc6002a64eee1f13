// A benchmark of your own, whose exact solution is a series: diffusion across a stagnant layer after a step.
//   npx tsx examples/benchmark.ts
import { defineCase, verify } from "galvafem";

/** Sums the terms from n = 1, which are multiplied by the decay of mode n after the time Dt/L². */
function series(time: number, term: (n: number) => number): number {
  let sum = 0;
  for (let n = 1; n <= 50; n++) sum += term(n) * Math.exp(-time * (n * Math.PI) ** 2);
  return sum;
}

const layer = defineCase({
  title: "Step across a stagnant layer",
  parameters: { L: "100 um", D: "1e-5 cm2/s", c: "1 mM", area: "1 cm2" },
  geometry: { layers: [{ name: "bath", thickness: "L" }], area: "area" },
  species: { O: { diffusivity: "D", bulk: "c" } },
  boundaries: { left: { concentration: { O: 0 } }, right: { concentration: { O: "c" } } },
  study: { type: "transient", times: ["0.1 s", "1 s", "10 s"] },
  // A function is given the parameters and the variables by name, in SI units.
  expect: {
    "left.flux.O": ({ t, L, D, c, area }) => ((-area * D * c) / L) * (1 + series((D * t) / L ** 2, () => 2)),
    // The name of a species stands for its whole field.
    O: ({ x, t, L, D, c }) =>
      c * (x / L + series((D * t) / L ** 2, (n) => (2 * Math.sin((n * Math.PI * x) / L)) / (n * Math.PI))),
  },
});

export const { passed, checks } = verify(layer);

for (const { quantity, error } of checks) console.log(`${quantity}: ${error.toExponential(1)}`);
console.log(passed ? "passed" : "FAILED");
