/**
 * Times a Poisson–Boltzmann layer as a user would write it: from a cold start, with no Jacobian and no hint of its thickness.
 *
 *   npm run bench -- double-layer
 */
import { diffusion, field, fixed, scalar, solveProblem, weakForm } from "../api/fem.ts";
import { type Mesh, meshFromLayers, meshRegions, type Point } from "../mesh/index.ts";

const DEBYE = 1e-9;

const at = (x: number, y: number): Point => [x * DEBYE, y * DEBYE];
const outline = [{ to: at(30, 0) }, { to: at(35, 10) }, { to: at(0, 10) }, { to: at(0, 0), name: "left" }];
const SHAPES: Record<string, [Mesh, area: number]> = {
  layers: [meshFromLayers([{ name: "bath", thickness: 30 * DEBYE }]), 1],
  triangles: [meshRegions([{ name: "bath", outline }]), 10 * DEBYE],
};

function measure(mesh: Mesh, area: number, wall: number): Record<string, number | string> {
  const [u, influx] = [field("u"), scalar("influx")];
  const terms = [
    diffusion({ field: u, coefficient: DEBYE ** 2 }),
    weakForm({ over: "everywhere", of: [u], integrand: ({ value }, residual) => residual.fill(Math.sinh(value[0])) }),
    fixed({ field: u, on: "left", value: wall, influx }),
  ];
  const before = process.cpuUsage();
  const { values, errorEstimate, unknowns } = solveProblem({ mesh, terms }, { outputs: { influx } });
  const { user, system } = process.cpuUsage(before);
  const error = Math.abs(values.influx / (2 * DEBYE * area * Math.sinh(wall / 2)) - 1);
  return {
    "CPU ms": Math.round((user + system) / 1000),
    unknowns,
    error: error.toExponential(1),
    estimate: errorEstimate.toExponential(1),
  };
}

const rows = Object.entries(SHAPES).flatMap(([name, [mesh, area]]) =>
  [10, 20, 40].map((wall) => [`${name}, ${wall} RT/F`, measure(mesh, area, wall)]),
);
console.table(Object.fromEntries(rows));
console.log("Aim: under 1000 ms each. The error is that of the charge, against Gouy and Chapman.");
