import type { TransientResult } from "../../../physics/result.ts";
import { edited, type Variant } from "../benchmark.ts";
import source from "./case.yaml";

const [RADIUS, DIFFUSIVITY, BULK] = [1e-5, 1e-9, 1];
/** Saito's 4Dcr0, out of the solution. Times nF, it is the current. */
const STEADY = -4 * DIFFUSIVITY * BULK * RADIUS;
/** Dt/r0² and the flux over its steady value, from a Galerkin solution in the Laplace domain. */
const STEP = [
  [0.01, 5.23773997621],
  [0.1, 2.24773718588],
  [1, 1.36586368061],
  [10, 1.11380256592],
];

export const microdisk: Variant[] = [
  {
    label: "steady",
    run(solve) {
      const { boundaries, probes } = solve(edited(source, { probes: { above: [0, "r0"] } }));
      return [
        { quantity: "I/(4nFDcr0)", computed: (boundaries?.disk.flux.O ?? Number.NaN) / STEADY, expected: 1 },
        { quantity: "c/c_bulk at z = r0", computed: probes.above.concentration?.O, expected: BULK / 2, scale: BULK },
      ];
    },
  },
  {
    label: "after a step",
    tolerance: 2e-5,
    tightest: 1e-5,
    run(solve) {
      const times = STEP.map(([tau]) => (tau * RADIUS ** 2) / DIFFUSIVITY);
      const { boundaries } = solve<TransientResult>(edited(source, { study: { type: "transient", times } }));
      return STEP.map(([tau, expected], k) => ({
        quantity: `I/(4nFDcr0) at Dt/r0² = ${tau}`,
        computed: (boundaries?.disk.flux.O[k] ?? Number.NaN) / STEADY,
        expected,
        scale: STEP[0][1],
        accuracy: 1e-9,
      }));
    },
  },
];
