import { expect, test } from "vitest";
import { FARADAY, THERMAL_VOLTAGE } from "../../../cases/maths/constants.ts";
import { couple, D, DISK_LIMIT, disk, LAYER, off, redox, run, SLAB_LIMIT, slab, stirred, working } from "./cells.ts";

test.each([0.1, -0.05, -0.3])("a quasi-reversible wave behind a Nernst layer, at %d V", (potential) => {
  const kinetics = redox({ k0: 3e-6, alphaC: 0.3 });
  const { electrodes, boundaries } = run(slab(), couple(), stirred(), working({ potential, kinetics }));
  const [forward, backward] = [-0.3, 0.7].map((alpha) => 3e-6 * Math.exp((alpha * potential) / THERMAL_VOLTAGE));
  const { current } = electrodes.working;
  expect(off(current, (-SLAB_LIMIT * forward) / (forward + backward + D / LAYER))).toBeLessThan(1e-4);
  // The charge passed is the moles converted.
  expect(off(boundaries.far.flux.O, -current / FARADAY)).toBeLessThan(1e-8);
  expect(off(boundaries.far.flux.R, current / FARADAY)).toBeLessThan(1e-8);
});

test("a second couple carries what the first cannot", () => {
  const species = { ...couple().species, S: { diffusivity: D } };
  const kinetics = [redox({ name: "first" }), redox({ name: "second", oxidized: "R", reduced: "S", formal: -0.5 })];
  const { potential, reactions } = run(disk, { species }, working({ current: -1.5 * DISK_LIMIT, kinetics })).electrodes
    .working;
  expect(off(potential, -0.5)).toBeLessThan(1e-4);
  expect(off(reactions.second.current, -0.5 * DISK_LIMIT)).toBeLessThan(3e-4);
});

test("the ohmic drop shifts a Nernstian wave by IR", () => {
  const materials = { bath: { conductivity: 1e-3 } };
  const potential = (-0.5 * DISK_LIMIT) / (4 * 1e-3 * 1e-5);
  const { current } = run(disk, couple(), { materials }, working({ potential })).electrodes.working;
  expect(off(current, -0.5 * DISK_LIMIT)).toBeLessThan(1e-4);
});

test("with fast transport the distribution is the secondary one", () => {
  const cell = { ...disk, materials: { bath: { conductivity: 1e-3 } }, probes: { inner: [5e-6, 0] } };
  const fast = { diffusivity: 1e-2, bulk: 1 };
  const tertiary = run(
    cell,
    { species: { O: fast, R: fast } },
    working({ potential: -0.2, kinetics: redox({ k0: 1e-5 }) }),
  );
  const kinetics = { law: "butler-volmer", i0: FARADAY * 1e-5, alphaA: 0.5, alphaC: 0.5 };
  const secondary = run(cell, working({ potential: -0.2, kinetics }));
  expect(off(tertiary.electrodes.working.current, secondary.electrodes.working.current)).toBeLessThan(2e-4);
  expect(off(tertiary.probes.inner.currentDensity, secondary.probes.inner.currentDensity)).toBeLessThan(2e-4);
});

test("a closed cell plates what it dissolves, and keeps its salt", () => {
  const kinetics = { law: "redox", oxidized: "O", electrons: 2 };
  const current = 3 * SLAB_LIMIT;
  const cell = { species: { O: couple().species.O }, materials: { layer: { conductivity: 1 } } };
  const { electrodes } = run(
    slab(),
    cell,
    working({ current: -current, kinetics }, { far: { potential: 0, kinetics } }),
  );
  expect(electrodes.working.concentration.O).toBeCloseTo(0.25, 4);
  expect(electrodes.far.concentration.O).toBeCloseTo(1.75, 4);
  expect(off(electrodes.working.potential, -current - (THERMAL_VOLTAGE / 2) * Math.log(7))).toBeLessThan(1e-4);
});

test("a fast following reaction moves the wave as a reaction layer does", () => {
  const reactions = [{ reactants: ["R"], forward: 1e7 }];
  const potential = THERMAL_VOLTAGE * Math.log(LAYER * Math.sqrt(1e7 / D));
  const { current } = run(slab(), couple(), stirred(), { reactions }, working({ potential })).electrodes.working;
  expect(off(current, -0.5 * SLAB_LIMIT)).toBeLessThan(1e-4);
});

test("a fast second-order reaction makes a front, with no negative concentration", () => {
  const result = run(slab(), stirred({ O: 1, R: 0, Z: 2 }), working({ potential: -0.5 }), {
    tolerance: 1e-3,
    species: { ...couple().species, Z: { diffusivity: D, bulk: 2 } },
    reactions: [{ reactants: ["R", "Z"], products: ["O"], forward: "1e8 1/(M s)" }],
    probes: { inside: [LAYER / 2, 0.2 * LAYER] },
  });
  const { R, Z } = result.probes.inside.concentration;
  expect(off(result.electrodes.working.current, -3 * SLAB_LIMIT)).toBeLessThan(1e-3);
  expect(Math.abs(R - 0.4)).toBeLessThan(2e-3);
  expect(Math.abs(Z)).toBeLessThan(2e-3);
});
