// A new equation: Joule heating, which couples the potential φ to the temperature rise T.
//   −∇·σ∇φ = 0,   −∇·k∇T = σ|∇φ|²
//   npx tsx examples/new-equation.ts
import { derivative, diffusion, field, fixed, pointValue, solveProblem, weakForm } from "galvafem/fem";
import { meshRegions } from "galvafem/mesh";

const [sigma, k, volts] = [50, 0.6, 2]; // S/m, W/(m K), V

// An L-shaped conductor, 2 cm across, between two cooled contacts.
const outline = [
  { to: [0.02, 0] },
  { to: [0.02, 0.01], name: "anode" },
  { to: [0.01, 0.01] },
  { to: [0.01, 0.02] },
  { to: [0, 0.02], name: "cathode" },
  { to: [0, 0] },
] as const;
const mesh = meshRegions([{ name: "bath", outline }]);

const potential = field("potential");
const rise = field("temperature rise");

/** −∫ σ|∇φ|² v. Each residual is tested by its own operand, and the Jacobian is stored row by row. */
const heating = weakForm({
  over: "everywhere",
  of: [rise, derivative(potential, "x"), derivative(potential, "y")],
  integrand({ value: [, alongX, alongY] }, residual, jacobian) {
    residual[0] = -sigma * (alongX * alongX + alongY * alongY);
    jacobian[1] = -2 * sigma * alongX;
    jacobian[2] = -2 * sigma * alongY;
  },
});

const terms = [
  diffusion({ field: potential, coefficient: sigma }),
  fixed({ field: potential, on: "anode", value: volts }),
  fixed({ field: potential, on: "cathode", value: 0 }),
  diffusion({ field: rise, coefficient: k }),
  fixed({ field: rise, on: ["anode", "cathode"], value: 0 }),
  heating,
];

const outputs = { hottest: pointValue(rise, [0.005, 0.005]) };
export const { hottest } = solveProblem({ mesh, terms }, { outputs, tolerance: 1e-6 }).values;

/** Kohlrausch's relation: whatever the shape, the rise where φ is half the voltage is σV²/8k. */
export const exact = (sigma * volts ** 2) / (8 * k);

console.log(`The hottest point is ${hottest} K above the contacts; exactly ${exact}`);
