// An equation alone, in time: a front that spreads by diffusion and growth (Fisher's equation).
//   ∂u/∂t = D ∂²u/∂x² + k u (1 − u)
//   npx tsx examples/new-transient.ts
import { diffusion, field, fixed, linearEquation, pointValue, solveProblem, weakForm } from "galvafem/fem";
import { meshFromLayers } from "galvafem/mesh";

const [D, k] = [1e-9, 0.1]; // m²/s, 1/s
const width = Math.sqrt((6 * D) / k);

/** The travelling wave of Ablowitz and Zeppetella (1979), here starting at x = 5 mm. */
const wave = (x: number, t: number): number => (1 + Math.exp((x - 5e-3) / width - (5 * k * t) / 6)) ** -2;

const mesh = meshFromLayers([{ name: "gel", thickness: 0.01 }]);
const u = field("u");
const terms = [
  { ...linearEquation(u, [[1, u]], 0, "everywhere"), timeOrder: 1 },
  diffusion({ field: u, coefficient: D }),
  // The Jacobian is left out, so it is taken by differences.
  weakForm({ over: "everywhere", of: [u], integrand: ({ value: [c] }, residual) => residual.fill(-k * c * (1 - c)) }),
  fixed({ field: u, on: "left", value: 1 }),
];

const solution = solveProblem(
  { mesh, terms, initial: new Map([[u, (x: number) => wave(x, 0)]]) },
  {
    outputs: { ahead: pointValue(u, [5.5e-3, 0]) },
    study: { type: "transient", times: [10, 100], until: { ahead: 0.25 } },
  },
);

export const arrival = solution.until?.time;
export const exact = (6 * 0.5e-3) / (5 * k * width);

console.log(`The front arrives after ${arrival} s; exactly ${exact}`);
console.log(`At 10 s, u(5 mm) is ${solution.field(u, { time: 10 }).value(5e-3)}; exactly ${wave(5e-3, 10)}`);
