import { expect } from "vitest";
import { solve } from "../../../api/index.ts";

/** The slab's electrolyte, in Ω, and its electrodes' area, in m². */
export const [OHMS, AREA] = [10, 1e-4];
/** 50 µF and 40 Ω on the slab. */
export const CDL = 0.5;
export const FARADS = CDL * AREA;
export const LINEAR = { law: "linear", resistance: 40 * AREA };
export const BUTLER_VOLMER = { law: "butler-volmer", i0: 10, alphaA: 0.5, alphaC: 0.5 };
export const THERMAL = (8.314462618 * 298.15) / 96485.33212;

/** A cube of 1 cm between the plates "we" and "ce": a plain circuit. */
export function slab(we, study, { ce = { potential: 0 }, ...rest } = {}) {
  const outline = [[0, 0], [1, 0], { to: [1, 1], name: "ce" }, [0, 1], { to: [0, 0], name: "we" }];
  return solve({
    tolerance: 1e-6,
    geometry: { unit: "cm", depth: 0.01, regions: { bath: { outline } } },
    materials: { bath: { conductivity: 10 } },
    electrodes: { we, ce },
    probes: { tip: [0.25, 0.5], face: [0, 0.5] },
    study,
    ...rest,
  });
}

/** A disk of 1 mm in 1 S/m: 250 Ω, and with `CDL` a unit of time of 0.5 ms. */
export function disk(we, study, rest = {}) {
  const outline = [[0, 0], { to: [1, 0], name: "we" }, [2, 0], { to: [0, 2], center: [0, 0], open: true }];
  return solve({
    geometry: { coordinates: "axisymmetric", unit: "mm", regions: { bath: { outline } } },
    materials: { bath: { conductivity: 1 } },
    electrodes: { we },
    study,
    ...rest,
  });
}
export const [DISK_OHMS, DISK_TIME, DISK_AREA] = [250, 5e-4, Math.PI * 1e-6];
/** The linear law of the paper's J on that disk. */
export const diskLaw = (J) => ({ law: "linear", resistance: 1e-3 / J });

export const transient = (times) => ({ type: "transient", times });
export const impedance = (frequencies, rest = {}) => ({ type: "impedance", electrode: "we", frequencies, ...rest });
export const modes = (count) => ({ type: "modes", electrode: "we", count });

/** Expects two series to agree within a tolerance that is relative to the largest expected value. */
export function expectClose(computed, expected, tolerance, scale = Math.max(...expected.map(Math.abs))) {
  expect(computed).toHaveLength(expected.length);
  const errors = expected.map((value, k) => Math.abs((computed[k] ?? Number.NaN) - value) / scale);
  expect(Math.max(...errors), `${computed.slice(0, 9)} against ${expected.slice(0, 9)}`).toBeLessThanOrEqual(tolerance);
}

export function expectSpectrum({ re, im }, expected, tolerance) {
  expect(re).toHaveLength(expected.length);
  for (const [k, z] of expected.entries()) expectClose([re[k], im[k]], z, tolerance, Math.hypot(...z));
}

/** From the switch to several time constants of the slab. */
export const TIMES = [0, 1e-6, 1e-4, 1e-3, 2e-3, 3e-3, 1e-2];
