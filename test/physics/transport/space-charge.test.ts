import { describe, expect, test } from "vitest";
import { solve } from "../../../api/index.ts";
import { FARADAY, THERMAL_VOLTAGE } from "../../../cases/maths/constants.ts";
import { bisect } from "../../../cases/maths/convergence.ts";
import type { ModesResult, SteadyResult, TransientResult } from "../../../physics/result.ts";
import { Complex, real } from "../../soak/maths/complex.ts";
import { Electrolyte } from "../../soak/maths/diffuse-layer.ts";

const K = { diffusivity: 1e-9, bulk: 10, charge: 1 };
const A = { diffusivity: 2e-9, bulk: 10, charge: -1 };
const SALT = new Electrolyte([K, A], 78.5);
const STERN = 0.2;

/** A layer of 1 m² with a reservoir on its right. */
function cell(left: object, rest: object = {}, thickness = 1e-6) {
  return {
    tolerance: 1e-5,
    geometry: { layers: [{ name: "bath", thickness }] },
    species: { K, A },
    spaceCharge: { permittivity: 78.5 },
    boundaries: { right: { concentration: "bulk" } },
    electrodes: { left, right: { potential: 0 } },
    ...rest,
  };
}

const steady = (spec: object) => solve(spec as never) as SteadyResult;
const transient = (spec: object, times: number[]) =>
  solve({ ...spec, tolerance: 1e-4, study: { type: "transient", times } } as never) as TransientResult;
const MEANS = { outputs: { cations: { mean: "K", over: "bath" }, anions: { mean: "A", over: "bath" } } };

describe("space charge", () => {
  test("tends to the electroneutral answer in proportion to the Debye length", () => {
    const plating = { potential: -0.2, capacitance: STERN, kinetics: { law: "redox", oxidized: "K" } };
    const neutral = steady(cell(plating, { spaceCharge: undefined, tolerance: 1e-7 })).electrodes.left.current;
    const errors = [1, 1e-2, 1e-4].map((factor) => {
      const spec = cell({ ...plating, capacitance: STERN * Math.sqrt(factor) }, { tolerance: 1e-7 });
      return steady({ ...spec, spaceCharge: { permittivity: 78.5 * factor } }).electrodes.left.current / neutral - 1;
    });
    expect(errors[0]).toBeGreaterThan(1e-3);
    expect(errors[0] / errors[1]).toBeCloseTo(10, 0);
    expect(errors[1] / errors[2]).toBeCloseTo(10, 1);
  });

  test("a closed cell keeps each ion and its charge, and settles to its steady state", () => {
    const electrodes = { left: { potential: 0.5, capacitance: STERN }, right: { potential: 0, capacitance: 0.5 } };
    const spec = cell({}, { electrodes, boundaries: undefined, ...MEANS }, 5e-8);
    const { electrodes: found, outputs = {} } = transient(spec, [0, 1e-7, 1e-3]);
    const [left = [], right = []] = [found.left.charge, found.right.charge];
    for (const k of [0, 1, 2]) {
      for (const mean of Object.values(outputs)) expect(Object(mean)[k]).toBeCloseTo(10, 7);
      expect(left[k] / right[k]).toBeCloseTo(-1, 8);
    }
    // At first the solution is only a dielectric.
    expect(left[0] * (1 / STERN + 1 / 0.5 + 5e-8 / SALT.permittivity)).toBeCloseTo(0.5, 5);
    expect(left[2] / Number(steady(spec).electrodes.left.charge)).toBeCloseTo(1, 4);
  });

  test("between reacting electrodes, the inert ion is kept and the other makes up for their charge", () => {
    const metal = { capacitance: STERN, kinetics: { law: "redox", oxidized: "K", k0: 1e-3 } };
    const electrodes = { left: { potential: -0.1, ...metal }, right: { potential: 0, ...metal } };
    const { electrodes: found, outputs = {} } = steady(cell({}, { electrodes, boundaries: undefined, ...MEANS }));
    const ions = FARADAY * 1e-6 * (outputs.cations - outputs.anions);
    expect(outputs.anions).toBeCloseTo(10, 8);
    expect(ions / (Number(found.left.charge) + Number(found.right.charge))).toBeCloseTo(-1, 7);
  });

  test("the current is the rate of the charge, and at first it is all displacement", () => {
    const relaxation = SALT.length() ** 2 / 1.5e-9;
    const times = [0.01, 1, 100].map((share) => share * relaxation);
    const { electrodes, boundaries } = transient(cell({ current: 1, capacitance: STERN }), times);
    times.forEach((t, k) => {
      const { K: cations = [], A: anions = [] } = boundaries?.right.flux ?? {};
      expect(Number(electrodes.left.charge?.[k]) / t).toBeCloseTo(1, 5);
      expect(FARADAY * (Number(anions[k]) - Number(cations[k]))).toBeCloseTo(-Math.expm1(-t / relaxation), 3);
    });
  });

  test("an electrode at its rest potential starts with its diffuse layer, and stays so", () => {
    const rest = 3 * THERMAL_VOLTAGE + SALT.charge(3) / STERN;
    const formal = rest - THERMAL_VOLTAGE * Math.log(10 / 1000);
    const metal = { potential: rest, capacitance: STERN, kinetics: { law: "redox", oxidized: "K", k0: 1e-3, formal } };
    const { left } = transient(cell(metal), [0, 1e-6, 1]).electrodes;
    for (const charge of left.charge ?? [0]) expect(charge / SALT.charge(3)).toBeCloseTo(1, 5);
    for (const c of left.concentration?.K ?? [0]) expect(c).toBeCloseTo(10 * Math.exp(-3), 4);
  });

  test("a small sine gives Macdonald's impedance", () => {
    const omega = 2 * Math.PI * 1e6;
    const study = { type: "periodic", period: 1e-6, times: [0, 2.5e-7] };
    const spec = cell({ potential: "1 nV*sin(2*pi*t/(1 us))", capacitance: STERN }, { study, tolerance: 1e-3 });
    const { charge = [] } = (solve(spec as never) as TransientResult).electrodes.left;
    const exact = real(1e-9).over(SALT.elastance(new Complex(0, omega), 1e-6).plus(1 / STERN));
    expect(Math.hypot(charge[0] - exact.im, charge[1] - exact.re) / exact.size()).toBeLessThan(1e-3);
  });

  test("the slowest mode is a zero of that impedance", () => {
    const study = { type: "modes", electrode: "left", count: 1 };
    const { rates, errorEstimate } = solve(
      cell({ potential: 0, capacitance: STERN }, { study }, 2e-8) as never,
    ) as ModesResult;
    const elastance = (rate: number): number => SALT.elastance(real(-rate), 2e-8).re + 1 / STERN;
    expect(Math.abs(rates[0] / bisect(elastance, 0.99 * rates[0], 1.01 * rates[0]) - 1)).toBeLessThan(errorEstimate);
  });

  test("the modes about a charged state are as accurate as their estimate says", () => {
    const study = { type: "modes", electrode: "left", count: 2 };
    const [rough, fine] = [1e-3, 1e-7].map(
      (tolerance) =>
        solve(cell({ potential: 0.3, capacitance: STERN }, { study, tolerance }, 1e-7) as never) as ModesResult,
    );
    for (const k of [0, 1]) expect(Math.abs(rough.rates[k] / fine.rates[k] - 1)).toBeLessThan(rough.errorEstimate);
  });

  test("a reaction at equilibrium leaves the layer as it is", () => {
    const species = { K, A, KA: { diffusivity: 1e-9, bulk: 1 } };
    const reactions = [{ reactants: ["K", "A"], products: ["KA"], forward: 1e3, backward: 1e5 }];
    const blocking = { potential: 4 * THERMAL_VOLTAGE + SALT.charge(4) / STERN, capacitance: STERN };
    const { electrodes, probes } = steady(cell(blocking, { species, reactions, probes: { surface: [0] } }));
    expect(Number(electrodes.left.charge) / SALT.charge(4)).toBeCloseTo(1, 6);
    expect(probes.surface.concentration?.KA).toBeCloseTo(1, 6);
  });

  test("an open layer, and a wall that faces a reservoir, have the whole diffuse layer", () => {
    const electrodes = { left: { potential: -5 * THERMAL_VOLTAGE + SALT.charge(-5) / STERN, capacitance: STERN } };
    const open = { geometry: { layers: [{ name: "bath", thickness: "open" }] }, boundaries: undefined, electrodes };
    const boundaries = { left: { surfaceCharge: SALT.charge(-5) }, right: { concentration: "bulk" } };
    for (const rest of [open, { boundaries, electrodes: undefined }]) {
      const { probes } = steady(cell({}, { ...rest, probes: { surface: [0] } }));
      expect(probes.surface.potential / THERMAL_VOLTAGE).toBeCloseTo(-5, 5);
    }
  });

  const layers = ["near", "membrane", "far"].map((name) => ({ name, thickness: 1e-5 }));
  const membrane = (potential: number, rest: object = {}) =>
    cell(
      { potential },
      {
        geometry: { layers },
        materials: { membrane: { fixedCharge: -500, diffusivity: { K: 1e-10, A: 1e-10 }, permittivity: 20 } },
        boundaries: { left: { concentration: "bulk" }, right: { concentration: "bulk" } },
        probes: { inside: [1.5e-5] },
        ...rest,
      },
    );

  test("a fixed charge makes a Donnan step, from which a transient starts", () => {
    const step = -THERMAL_VOLTAGE * Math.asinh(500 / 20);
    expect(steady(membrane(0)).probes.inside.potential / step).toBeCloseTo(1, 6);
    const { probes, outputs } = transient(membrane(0, { outputs: { most: { max: "K", over: "membrane" } } }), [0, 1]);
    const { potential } = probes.inside;
    for (const most of outputs?.most ?? [0]) expect(most).toBeCloseTo(10 * Math.exp(-step / THERMAL_VOLTAGE), 1);
    for (const each of potential) expect(each / step).toBeCloseTo(1, 5);
  });

  test("a thick membrane passes the current and the co-ions of an electroneutral one", () => {
    const materials = { membrane: { fixedCharge: -500, diffusivity: { K: 1e-10, A: 1e-10 } } };
    const [charged, neutral] = [{}, { spaceCharge: undefined, materials }].map((rest) => steady(membrane(0.05, rest)));
    expect(charged.electrodes.left.current / neutral.electrodes.left.current).toBeCloseTo(1, 2);
    expect(Number(charged.boundaries?.left.flux.A) / Number(neutral.boundaries?.left.flux.A)).toBeCloseTo(1, 2);
  });

  test("an initial profile of salt fades as it does in an electroneutral cell", () => {
    const initial = "10 mM*(1 + 0.5*cos(pi*x/(100 um)))";
    const rest = { species: { K: { ...K, initial }, A: { ...A, initial } }, probes: { end: [0] } };
    const { probes } = transient(cell({}, { ...rest, electrodes: undefined, boundaries: undefined }, 1e-4), [1]);
    expect(probes.end.concentration?.K[0]).toBeCloseTo(10 + 5 * Math.exp((-(Math.PI ** 2) * 4e-9) / 3e-8), 3);
  });

  test("ions that would not fit, and a solution that floats, are warned of", () => {
    const warningsAt = (potential: number) => steady(cell({ potential, capacitance: STERN })).warnings;
    expect(warningsAt(0.3)).toEqual([]);
    expect(warningsAt(1.2)).toEqual([expect.stringMatching(/"A" reaches \d+ M.*too large to pack/)]);
    const electrodes = { left: { potential: 0.2, capacitance: STERN } };
    expect(steady(cell({}, { electrodes })).warnings.join()).toMatch(/make that edge a reservoir/);
  });

  const blocking = { potential: 0.1, capacitance: STERN };
  const water = { H: { ...K, bulk: 1e-4 }, OH: { ...A, bulk: 1e-4 } };
  const ionisation = { reactants: [], products: ["H", "OH"], equilibrium: "1e-14 M2" };
  test.each<[RegExp, object]>([
    [/A grid cannot be combined/, cell(blocking, { method: "fd" })],
    [/"flow" cannot be combined/, cell(blocking, { flow: { velocity: [1e-3] } })],
    [/"equilibrium" cannot be combined/, cell(blocking, { species: { K, A, ...water }, reactions: [ionisation] })],
    [/constant-phase element cannot/, cell({ potential: 0.1, capacitance: { Q: 0.2, alpha: 0.9 } })],
    [/"uniform" current cannot/, cell({ current: 0, uniform: true })],
    [/"capacitance" of its Stern layer/, cell({ potential: 0.1 })],
    [/Space charge is made of ions/, cell(blocking, { species: { O: { diffusivity: 1e-9, bulk: 1 } } })],
    [
      /needs a diffuse layer/,
      cell(blocking, { spaceCharge: undefined, boundaries: { right: { surfaceCharge: 0.01 } } }),
    ],
    [
      /are held, so it has no diffuse layer/,
      cell(blocking, { boundaries: { right: { concentration: "bulk", surfaceCharge: 0.01 } } }),
    ],
    [/a charge per area/, cell(blocking, { boundaries: { left: { surfaceCharge: "1 V" } } })],
    [/"porosity" cannot be combined/, cell(blocking, { materials: { bath: { porosity: 0.5 } } })],
    [/times as concentrated as in the bulk/, cell({ potential: 1e4, capacitance: STERN })],
    [/cannot resolve/, cell(blocking, {}, 100)],
    [
      /its limiting current is/,
      cell(
        { current: -1e5, capacitance: STERN, kinetics: { law: "redox", oxidized: "M" } },
        { species: { K, A: { ...A, bulk: 10.01 }, M: { ...K, bulk: 0.01 } } },
      ),
    ],
  ])("refuses %s", (message, spec) => {
    expect(() => steady(spec)).toThrow(message);
  });
});
