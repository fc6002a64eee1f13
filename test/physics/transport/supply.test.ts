import { expect, it } from "vitest";
import { parseCase, solve } from "../../../api/index.ts";

// On a plane electrode the current is even, so the local and the partial currents follow from the total.
it("gives local and partial currents of two Nernstian couples to the tolerance, throughout a sweep", () => {
  const { electrodes, probes } = solve(
    parseCase(`
tolerance: 1e-3
geometry:
  unit: um
  regions: { bath: { outline: [[0, 0], { to: [500, 0], name: we }, [500, 500], [0, 500]] } }
species: { A: { diffusivity: 1e-9, bulk: 1 }, B: { diffusivity: 1e-9 }, C: { diffusivity: 1e-9 } }
electrodes:
  we:
    potential: { ramps: [[0, 0.3], [4, -0.3]] }
    kinetics:
      - { name: first, law: redox, oxidized: A, reduced: B, formal: 0.1 }
      - { name: second, law: redox, oxidized: B, reduced: C, formal: -0.1 }
probes: { middle: [250, 0] }
study: { type: transient, times: { from: 0.1, to: 4, count: 40 } }`),
  );
  const { current, anodicCurrent, area, reactions } = electrodes.we;
  const allowed = 1e-3 * Math.max(...current.map(Math.abs));
  current.forEach((total, k) => {
    expect(Math.abs(probes.middle.currentDensity[k] * area - total)).toBeLessThan(allowed);
    expect(Math.abs(reactions.first.current[k] + reactions.second.current[k] - total)).toBeLessThan(allowed);
    expect(anodicCurrent[k]).toBeLessThan(allowed);
  });
  expect(Math.abs(reactions.second.current[8])).toBeLessThan(allowed);
});
