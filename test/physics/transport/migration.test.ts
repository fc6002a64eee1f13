import { expect, test } from "vitest";
import { FARADAY, THERMAL_VOLTAGE } from "../../../cases/maths/constants.ts";
import { D, DISK_LIMIT, disk, LAYER, off, run, SLAB_LIMIT, slab, stirred, working } from "./cells.ts";

const ion = (bulk, charge, diffusivity = D) => ({ diffusivity, bulk, charge });
const salt = { species: { M: ion(1, 1), X: ion(1, -1, 2 * D) } };
const kinetics = { law: "redox", oxidized: "M" };
const REST = THERMAL_VOLTAGE * Math.log(1e-3);
const far = { far: { potential: 0 } };
const layer = { ...slab(), ...salt, ...stirred({ M: 1, X: 1 }) };

test("near its limit, a binary salt loses as much in the layer as at the surface", () => {
  const probes = { top: [LAYER / 2, LAYER] };
  const result = run(layer, { probes }, working({ current: -1.99 * SLAB_LIMIT, kinetics }, far));
  expect(off(result.electrodes.working.potential, REST + 2 * THERMAL_VOLTAGE * Math.log(0.005))).toBeLessThan(1e-4);
  expect(off(result.probes.top.currentDensity, (1.99 * SLAB_LIMIT) / LAYER)).toBeLessThan(1e-4);
  expect(Math.abs(result.boundaries.far.flux.X)).toBeLessThan((1e-6 * SLAB_LIMIT) / FARADAY);
});

test.each([-0.1, -1])("a disk in its own salt has the wave of a slab, at %d V", (overpotential) => {
  const result = run(disk, salt, { tolerance: 1e-3 }, working({ potential: REST + overpotential, kinetics }));
  // Half of the overpotential is lost in the solution, where the anion is at rest.
  const exact = 2 * DISK_LIMIT * Math.expm1(overpotential / (2 * THERMAL_VOLTAGE));
  expect(off(result.electrodes.working.current, exact)).toBeLessThan(result.errorEstimate);
});

test("a salt of a divalent metal has three times the limit of diffusion", () => {
  const cell = { species: { M: ion(1, 2), X: ion(2, -1) }, ...stirred({ M: 1, X: 2 }) };
  const { electrodes } = run(slab(), cell, working({ potential: -0.8, kinetics: { ...kinetics, electrons: 2 } }, far));
  expect(off(electrodes.working.current, -6 * SLAB_LIMIT)).toBeLessThan(1e-4);
});

test("with much supporting electrolyte, migration drops out", () => {
  const species = { M: ion(1, 1), K: ion(1e5, 1, 2 * D), X: ion(1e5 + 1, -1, 2 * D) };
  const { electrodes } = run(disk, { species }, working({ potential: -0.8, kinetics }));
  expect(off(electrodes.working.current, -DISK_LIMIT)).toBeLessThan(1e-4);
});

test("a current beyond the limit is named, with migration's share in it", () => {
  expect(() => run(layer, working({ current: -2.01 * SLAB_LIMIT, kinetics }, far))).toThrow(
    /limiting current is -193 µA/,
  );
});

test("charges that do not add up are refused", () => {
  const driven = working({ potential: -0.3, kinetics });
  expect(() => run(disk, { species: { M: ion(1, 1), X: ion(2, -1) } }, driven)).toThrow(/electroneutral/);
  const twice = working({ potential: -0.3, kinetics: { ...kinetics, electrons: 2 } });
  expect(() => run(disk, salt, twice)).toThrow(/one charge .* for each electron/);
});
