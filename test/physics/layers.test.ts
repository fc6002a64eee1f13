import { describe, expect, test } from "vitest";
import { solveOnGrid } from "../../api/fdm.ts";
import { fit as fitCase, readMeasurement, solve, sweep } from "../../api/index.ts";
import { FARADAY } from "../../cases/maths/constants.ts";
import { erfc } from "../../io/quantity/erf.ts";
import { D, off } from "./transport/cells.ts";

const layers = (...thicknesses) => thicknesses.map((thickness, k) => ({ name: `layer${k}`, thickness }));
const OPEN = { layers: layers("open") };
const COUPLE = { O: { diffusivity: D, bulk: 1 }, R: { diffusivity: D } };
const PLATEAU = { left: { potential: -0.6, kinetics: { law: "redox", oxidized: "O", reduced: "R" } } };

describe.each(["fem", "fd"] as const)("by %s", (method) => {
  test("an electrode between two layers feeds both, and layers of one name share a material", () => {
    const { electrodes } = solve({
      method,
      geometry: { area: "2 cm2", layers: [1e-3, 3e-3].map((thickness) => ({ name: "bath", thickness })) },
      materials: { bath: { conductivity: 5 } },
      electrodes: { left: { potential: 0 }, "bath/bath": { potential: 0.3 }, right: { potential: 0 } },
    });
    expect([electrodes.left.current, electrodes.right.current]).toEqual([-0.3, -0.1].map((i) => expect.closeTo(i, 9)));
    expect(electrodes["bath/bath"].area).toBeCloseTo(4e-4, 15);
  });

  test("a probe reads the middle of a film that is a billionth of the cell", () => {
    const { probes } = solve({
      method,
      geometry: { layers: layers(2e-9, 1) },
      materials: { layer0: { conductivity: 2e-9 }, layer1: { conductivity: 1 } },
      electrodes: { left: { potential: 2 }, right: { potential: 0 } },
      probes: { film: [0.5e-9], face: [2e-9] },
    });
    expect([probes.film.potential, probes.face.potential]).toEqual([1.75, 1].map((phi) => expect.closeTo(phi, 6)));
  });

  test("a film with a diffusivity of its own adds its resistance to that of the solution", () => {
    const { electrodes, errorEstimate } = solve({
      method,
      geometry: { layers: layers("2 um", "100 um") },
      species: { ...COUPLE, O: { diffusivity: `if(x < 2 um, ${D / 100}, ${D})*(1 m2/s)`, bulk: 1 } },
      boundaries: { right: { concentration: { O: 1, R: 0 } } },
      electrodes: PLATEAU,
    });
    expect(off(electrodes.left.current, (-FARADAY * D) / 300e-6)).toBeLessThan(errorEstimate);
  });
});

test("a probe may lie anywhere in an open layer", () => {
  const places = [1e-6, 3e-5, 1e-4, 1];
  const { probes, errorEstimate } = solve({
    geometry: OPEN,
    species: COUPLE,
    electrodes: PLATEAU,
    probes: Object.fromEntries(places.map((x) => [x, [x]])),
    study: { type: "transient", times: [1] },
  });
  for (const x of places)
    expect(Math.abs(probes[x].concentration.R[0] - erfc(x / Math.sqrt(4 * D)))).toBeLessThan(errorEstimate);
});

test("a rotating disk in an open layer has the limiting current of von Kármán's flow", () => {
  const flow = { rotation: "100 rad/s" };
  const { electrodes, warnings } = solve({
    tolerance: 1e-6,
    geometry: OPEN,
    flow,
    species: COUPLE,
    electrodes: PLATEAU,
  });
  // At Sc = 1000, 0.601605 stands in place of Levich's 0.620.
  expect(off(electrodes.left.current, -0.601605 * FARADAY * 1e-4)).toBeLessThan(3e-6);
  expect(warnings).toEqual([]);
});

test.each([1, 1e4, 1e8])("a reversible reaction at %d/s feeds a sphere in an open bath", (rate) => {
  const radius = 1e-5;
  const { boundaries, errorEstimate } = solve({
    geometry: { ...OPEN, coordinates: "spherical", radius },
    species: { A: { diffusivity: D, bulk: 1 }, B: { diffusivity: D, bulk: 1 } },
    reactions: [{ reactants: ["A"], products: ["B"], forward: rate, backward: rate }],
    boundaries: { left: { concentration: { A: 0 } } },
  });
  // The sum of the two falls as 1/r, and their difference as exp(−qr)/r.
  const resistance = radius + 1 / (1 / radius + Math.sqrt((2 * rate) / D));
  expect(off(boundaries.left.flux.A, (-8 * Math.PI * radius ** 2 * D) / resistance)).toBeLessThan(errorEstimate);
});

const SHELL = {
  parameters: { d: { value: "1 mm", min: "0.1 mm", max: "10 mm" } },
  geometry: { coordinates: "spherical", radius: "1 mm", layers: layers("d") },
  materials: { layer0: { conductivity: 1 } },
  electrodes: { left: { current: 0, capacitance: 0.2 }, right: { potential: 0 } },
  study: { type: "impedance", electrode: "left", frequencies: [10, 100, 1e3, 1e4] },
} as const;
const resistanceOf = (d) => (1 / 1e-3 - 1 / (1e-3 + d)) / (4 * Math.PI);

test("a sweep and a fit may move a thickness", () => {
  const { runs } = sweep(SHELL, { vary: { d: [5e-4, 2e-3] } });
  expect(runs.map(({ result }) => result.impedance.re[0])).toEqual(
    [5e-4, 2e-3].map((d) => expect.closeTo(resistanceOf(d), 3)),
  );
  const rows = SHELL.study.frequencies.map((f) => [f, resistanceOf(3e-3), -1 / (8e-6 * Math.PI ** 2 * f * 0.2)]);
  const data = new TextEncoder().encode(["frequency (Hz),Z' (ohm),Z'' (ohm)", ...rows].join("\n"));
  expect(off(fitCase(SHELL, readMeasurement(data), { free: ["d"] }).parameters.d.value, 3e-3)).toBeLessThan(1e-3);
});

test("a double layer on a face has one mode, however many are asked for", () => {
  const electrodes = { ...SHELL.electrodes, left: { potential: 0, capacitance: 0.2 } };
  const { rates, errorEstimate } = solve({ ...SHELL, electrodes, study: { type: "modes", electrode: "left" } });
  expect(rates).toHaveLength(1);
  expect(off(rates[0], 1 / (resistanceOf(1e-3) * 4e-6 * Math.PI * 0.2))).toBeLessThan(errorEstimate);
});

test("the grid of a layer is one row, whose field is extrapolated too", () => {
  const electrodes = { left: { potential: 1 }, right: { potential: 0 } };
  const { x, fields, analyse } = solveOnGrid({ ...SHELL, electrodes, study: undefined });
  expect(fields.potential.shape).toEqual([x.size, 1]);
  const { extrapolated } = analyse("potential");
  for (let k = 0; k < x.size; k++) expect(extrapolated.get(k, 0)).toBeCloseTo(2e-3 / x.get(k) - 1, 2);
});
