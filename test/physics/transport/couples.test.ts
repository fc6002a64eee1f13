import { describe, expect, test } from "vitest";
import { solve } from "../../../api/index.ts";
import { FARADAY, THERMAL_VOLTAGE } from "../../../cases/maths/constants.ts";
import { chidsey } from "../../../cases/maths/marcus.ts";
import { MarcusFactor } from "../../../physics/kinetics/laws/marcus.ts";

/** A stagnant layer of 1 m², whose supply of either species is 1e-5 mol/s. */
function layer(kinetics: object, drive: object, rest: object = {}) {
  const spec = {
    tolerance: 1e-7,
    geometry: { layers: [{ name: "layer", thickness: 1e-4 }] },
    species: { O: { diffusivity: 1e-9, bulk: 1 }, R: { diffusivity: 1e-9, bulk: 1 } },
    boundaries: { right: { concentration: "bulk" } },
    electrodes: { left: { ...drive, kinetics: { law: "redox", ...kinetics } } },
    ...rest,
  };
  return (solve(spec as never) as unknown as { electrodes: { left: { current: number; potential: number } } })
    .electrodes.left;
}

describe("Marcus–Hush–Chidsey kinetics", () => {
  const couple = { oxidized: "O", reduced: "R", k0: 1e-7, reorganization: "0.25 eV" };
  const constantAt = (volts: number, thermal = THERMAL_VOLTAGE): number =>
    (1e-7 * chidsey(volts / thermal, 0.25 / thermal).value) / chidsey(0, 0.25 / thermal).value;

  test.each([0.004, 0.1, 1, 8, 31, 200])("the rate constant is Chidsey's integral at λ = %d kT", (lambda) => {
    const factor = new MarcusFactor();
    for (const x of [-120, -30, -8, -0.3, 0, 1e-6, 1, 7.9, 31, 45, 250]) {
      factor.set(x, lambda);
      const { value, slope } = chidsey(x, lambda);
      expect(Math.abs(factor.logarithm + x / 2 - Math.log(value / chidsey(0, lambda).value))).toBeLessThan(1e-12);
      expect(factor.slope + 0.5).toBeCloseTo(slope, 10);
    }
  });

  test("they follow a local temperature", () => {
    const heated = { fields: { u: { unit: "K", initial: 300, source: "(400 K - u)/(1 s)" } }, temperature: "u" };
    const [anodic, cathodic] = [-0.2, 0.2].map((volts) => constantAt(volts, (THERMAL_VOLTAGE * 400) / 298.15));
    const exact = (FARADAY * (anodic - cathodic)) / (1 + 1e5 * (anodic + cathodic));
    expect(layer(couple, { potential: -0.2 }, heated).current / exact).toBeCloseTo(1, 6);
  });

  test("a current beyond their plateau is refused with its limit", () => {
    const limit = FARADAY / (1e5 + 1 / constantAt(5));
    expect(layer(couple, { current: -0.99 * limit }).potential).toBeLessThan(-0.3);
    expect(() => layer(couple, { current: -1.01 * limit })).toThrow(/limiting current is .* plateau/);
  });

  test("a run that uses up what the plateau needs says so", () => {
    const study = { type: "transient", times: [100] };
    expect(() => layer(couple, { current: -0.9 * FARADAY * constantAt(5) }, { study })).toThrow(/level off/);
  });

  test.each([
    [{ k0: undefined }, /Add "k0"/],
    [{ alphaC: 0.4 }, /"alphaC" has no meaning/],
    [{ reorganization: 0.8 }, /written with its unit/],
    [{ reorganization: "-77 kJ/mol" }, /from 0.1 meV/],
    [{ reorganization: "0.8 V" }, /an energy, such as 0.8 eV/],
  ])("%o is refused", (change, message) => {
    expect(() => layer({ ...couple, ...change }, { potential: 0 })).toThrow(message);
  });
});

describe("a solid oxidized form", () => {
  test("rests at Nernst's potential, and limits only an anodic current", () => {
    const potentialAt = (current: number): number => layer({ reduced: "R" }, { current }).potential / THERMAL_VOLTAGE;
    expect(potentialAt(0)).toBeCloseTo(Math.log(1000), 5);
    expect(potentialAt(-9e-5 * FARADAY)).toBeCloseTo(Math.log(100), 5);
    expect(() => potentialAt(1.1e-5 * FARADAY)).toThrow(/limiting current is .* supply of "R"/);
  });

  test("both forms cannot be solid", () => {
    expect(() => layer({}, { potential: 0 })).toThrow(/needs a species/);
  });
});
