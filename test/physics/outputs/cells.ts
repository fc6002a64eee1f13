import { expect } from "vitest";
import { solve } from "../../../api/index.ts";

export const [LENGTH, KAPPA, RT, CAPACITANCE, AREA] = [2e-3, 5, 1e-3, 0.2, 1e-4];
export const [RADIUS, DIFFUSIVITY, BULK] = [1e-3, 1e-9, 2];
export const FARADAY = 96485.33212331001;

/** A resistor in series with a resistor and a capacitor in parallel. */
export function randles(drive, rest = {}) {
  return {
    geometry: { layers: [{ name: "bath", thickness: LENGTH }], area: AREA },
    materials: { bath: { conductivity: KAPPA } },
    electrodes: {
      left: { ...drive, kinetics: { law: "linear", resistance: RT }, capacitance: CAPACITANCE },
      right: { potential: 0 },
    },
    probes: { middle: [LENGTH / 2] },
    ...rest,
  };
}

/** A disk in an insulating plane, under an endless bath. */
export function disk(electrode, rest = {}) {
  const outline = [
    [0, 0],
    { to: [RADIUS, 0], name: "disk" },
    { to: [3 * RADIUS, 0], name: "plane" },
    { to: [0, 3 * RADIUS], center: [0, 0], open: true },
  ];
  return {
    geometry: { coordinates: "axisymmetric", regions: { bath: { outline } } },
    materials: { bath: { conductivity: KAPPA } },
    electrodes: { disk: electrode },
    ...rest,
  };
}

/** A couple that is reduced at a plane, from an endless solution. */
export function plane(drive, rest = {}) {
  return {
    geometry: { layers: [{ name: "bath", thickness: "open" }], area: AREA },
    species: { O: { diffusivity: DIFFUSIVITY, bulk: BULK }, P: { diffusivity: DIFFUSIVITY, bulk: 0 } },
    electrodes: { left: { ...drive, kinetics: { law: "redox", oxidized: "O", reduced: "P" } } },
    ...rest,
  };
}

/** Solves a case, and checks that each output is within the estimate of its exact values, relative to their largest size. */
export function expectOutputs(spec, exactOf) {
  const result = solve(spec);
  expect(result.errorEstimate).toBeLessThanOrEqual(spec.tolerance ?? 1e-4);
  for (const [name, exact] of Object.entries(typeof exactOf === "function" ? exactOf(result) : exactOf)) {
    const [found, wanted] = [[result.outputs[name]].flat(), [exact].flat()];
    const size = Math.max(...wanted.map(Math.abs));
    expect(found.length, name).toBe(wanted.length);
    for (const [k, value] of found.entries())
      expect(Math.abs(value - wanted[k]) / size, `${name}[${k}]`).toBeLessThanOrEqual(result.errorEstimate + 1e-13);
  }
  return result;
}
