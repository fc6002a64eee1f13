import { expect, test } from "vitest";
import { FARADAY, THERMAL_VOLTAGE } from "../../../cases/maths/constants.ts";
import { D, LAYER, off, redox, run, slab, stirred, working } from "./cells.ts";

test("a product that rises a million times above every bulk is found behind its fold", () => {
  // The balance at the surface has one root, and Newton's method from the bulk heads away from it.
  const rate = `${D / LAYER}*(1e-3 + 1e2*H^2/(H^2 + 1e-2))`;
  const boundaries = { far: { concentration: { H: 1e-4 } }, working: { flux: { H: rate } } };
  const result = run(slab(), { species: { H: { diffusivity: D, bulk: 1e-4 } }, boundaries, probes: { tip: [0, 0] } });
  const { H } = result.probes.tip.concentration;
  expect(H).toBeGreaterThan(99);
  expect(off(H, 1e-4 + 1e-3 + (1e2 * H ** 2) / (H ** 2 + 1e-2))).toBeLessThan(result.errorEstimate);
});

test("a neutral reactant makes its own electrolyte where there is next to none", () => {
  const ion = (charge, bulk) => ({ diffusivity: D, charge, bulk });
  const species = { R: ion(0, 10), O: ion(1, 0), K: ion(1, 1e-4), X: ion(-1, 1e-4) };
  const [rise, support] = [2e3, 1e-4];
  // The inert ions follow Boltzmann's law, and the sum of the ions is linear in the distance (Oldham 1988).
  const [product, made] = [support * (rise - 1 / rise), 2 * support * (rise - 1)];
  const potential = THERMAL_VOLTAGE * Math.log((rise * product) / (10 - made));
  const electrodes = working({ potential, kinetics: redox() }, { far: { potential: 0 } });
  const result = run(slab(), { species, tolerance: 1e-3 }, stirred({ R: 10, O: 0, K: 1e-4, X: 1e-4 }), electrodes);
  expect(off(result.electrodes.working.current, FARADAY * D * made)).toBeLessThan(result.errorEstimate);
});
