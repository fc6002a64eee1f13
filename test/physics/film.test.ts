import { describe, expect, test } from "vitest";
import { solve } from "../../api/index.ts";
import { FARADAY, THERMAL_VOLTAGE } from "../../cases/maths/constants.ts";
import { chidsey } from "../../cases/maths/marcus.ts";

/** A slab of 1 m² and 1 Ω. */
function slab(left, rest = {}) {
  return {
    tolerance: 1e-6,
    geometry: { layers: [{ name: "bath", thickness: 1 }] },
    materials: { bath: { conductivity: 1 } },
    electrodes: { left, right: { potential: 0 } },
    ...rest,
  };
}

/** A disk of radius 1 m in an open bath of 1 S/m. */
function disk(surface, rest = {}) {
  const outline = [[0, 0], { to: [1, 0], name: "disk" }, [2, 0], { to: [0, 2], center: [0, 0], open: true }];
  return {
    tolerance: 1e-5,
    geometry: { coordinates: "axisymmetric", regions: { bath: { outline } } },
    materials: { bath: { conductivity: 1 } },
    electrodes: { disk: { potential: 1, ...surface } },
    probes: { centre: [0, 0], rim: [1, 0] },
    ...rest,
  };
}

const linear = (resistance) => ({ law: "linear", resistance });

describe("a film in series", () => {
  test.each([
    ["alone", { film: "(0.3 ohm)*x^2 + 0.2 ohm m2" }],
    ["over a law, and zero at the centre", { film: "(0.3 ohm)*x^2", kinetics: linear(0.2) }],
  ])("%s, it is a linear law of the same resistance", (_, surface) => {
    const law = solve(disk({ kinetics: linear("(0.3 ohm)*x^2 + 0.2 ohm m2") }));
    const film = solve(disk(surface));
    expect(film.electrodes.disk.current / law.electrodes.disk.current).toBeCloseTo(1, 5);
    for (const name of ["centre", "rim"])
      expect(film.probes[name].currentDensity / law.probes[name].currentDensity).toBeCloseTo(1, 4);
  });

  test.each([[{ film: 0.5, equilibrium: 0.1 }], [{ film: 0.3, kinetics: { ...linear(0.2), equilibrium: 0.1 } }]])(
    "%o counts in the Wagner number and the overpotential",
    (surface) => {
      const law = solve(disk({ kinetics: { ...linear(0.5), equilibrium: 0.1 } }), { detail: true });
      const { engineering } = solve(disk(surface), { detail: true }).detail;
      expect(engineering.surfaces.disk.wagner).toBeCloseTo(0.5, 8);
      expect(engineering.voltage.equilibrium).toBeCloseTo(0.1, 5);
      expect(engineering.voltage.overpotentials.disk).toBeCloseTo(
        law.detail.engineering.voltage.overpotentials.disk,
        4,
      );
      expect(engineering.jouleHeat).toBeCloseTo(law.detail.engineering.jouleHeat, 4);
    },
  );

  test("one that grows from nothing starts with the primary distribution, and ends even", () => {
    const fields = { h: { unit: "m", on: "disk", source: "(1 m3/C)*i" } };
    const study = { type: "transient", times: [0, 1e6] };
    const { electrodes, probes } = solve(disk({ film: "(1 ohm m)*h" }, { fields, study, tolerance: 3e-3 }));
    expect(electrodes.disk.current[0] / 4).toBeCloseTo(1, 2);
    expect(probes.rim.currentDensity[0]).toBeNull();
    for (const { fields } of [probes.centre, probes.rim]) expect(fields.h[1] / Math.sqrt(2e6)).toBeCloseTo(1, 2);
  });

  test("each face of a thin electrode has its own current", () => {
    const layers = [1, 3].map((thickness, k) => ({ name: "ab"[k], thickness }));
    const { electrodes } = solve({
      geometry: { layers },
      materials: { "*": { conductivity: 1 } },
      electrodes: {
        left: { potential: 0 },
        "a/b": { potential: 1, film: 0.5, kinetics: linear(0.5) },
        right: { potential: 0 },
      },
    });
    expect(electrodes.left.current).toBeCloseTo(-1 / 2, 9);
    expect(electrodes.right.current).toBeCloseTo(-1 / 4, 9);
  });

  test("it slows the decay of a double layer", () => {
    const study = { type: "modes", electrode: "left", count: 1 };
    const { rates, shapes } = solve(slab({ potential: 0, film: 3, capacitance: 0.2 }, { study }));
    expect(rates[0]).toBeCloseTo(1 / (0.2 * 4), 6);
    expect(shapes[0].profile.drop[0]).toBeCloseTo(1, 9);
  });

  test("E is the metal's potential, and i in a field is the laws' current", () => {
    const { outputs } = solve(
      slab(
        { potential: 6, film: 3, kinetics: linear(2), capacitance: 0.75 },
        {
          fields: { q: { on: "left", source: "i/(1 C/m2)" } },
          outputs: {
            drop: { mean: "E - phi", over: "left" },
            whole: { mean: "i", over: "left" },
            passed: { mean: "q", over: "left" },
          },
          study: { type: "transient", times: [0, 1] },
        },
      ),
    );
    // The double layer charges toward 2 V at the rate 1/s, behind 4 Ω.
    [0, 1].forEach((t) => {
      const current = 1 + Math.exp(-t) / 2;
      expect(outputs.whole[t]).toBeCloseTo(current, 5);
      expect(outputs.drop[t]).toBeCloseTo(6 - current, 5);
      expect(outputs.passed[t]).toBeCloseTo(t + Math.expm1(-t), 5);
    });
  });

  test("a deep porous layer has de Levie's impedance", () => {
    const porous = {
      conductivity: 1e12,
      area: 50,
      film: 0.4,
      capacitance: 0.2,
      kinetics: { ...linear(1), equilibrium: 0.3 },
    };
    const { impedance } = solve({
      tolerance: 1e-5,
      geometry: {
        layers: [
          { name: "felt", thickness: 4 },
          { name: "bath", thickness: 1 },
        ],
      },
      materials: { felt: { conductivity: 1, porous }, bath: { conductivity: 1 } },
      electrodes: { left: { contact: "matrix", current: 0 }, right: { potential: 0 } },
      study: { type: "impedance", electrode: "left", frequencies: [1e-9, 1e9] },
    });
    for (const [k, wall] of [1.4, 0.4].entries()) expect(impedance.re[k]).toBeCloseTo(1 + Math.sqrt(wall / 50), 5);
  });

  test("a large drop across it does not hide a limiting current", () => {
    const layer = (current) => ({
      geometry: { layers: [{ name: "layer", thickness: 1e-4 }] },
      species: { O: { diffusivity: 1e-9, bulk: 1 } },
      boundaries: { right: { concentration: "bulk" } },
      electrodes: { left: { current, film: 1000, kinetics: { law: "redox", oxidized: "O" } } },
    });
    expect(solve(layer(-0.9)).electrodes.left.potential).toBeCloseTo(-900 + THERMAL_VOLTAGE * Math.log(6.72e-5), 1);
    expect(() => solve(layer(-1))).toThrow(/limiting current is -964.9 mA/);
  });
});

describe("adsorbed couples", () => {
  const layer = (left, times) => ({
    tolerance: 1e-5,
    geometry: { layers: [{ name: "bath", thickness: 1e-3 }] },
    species: { O: { on: "left", initial: 1e-5 }, R: { on: "left", initial: 1e-6 } },
    electrodes: { left },
    study: { type: "transient", times },
  });
  const couple = { law: "redox", oxidized: "O", reduced: "R", k0: 2, reorganization: "0.3 eV" };

  test("relax at the sum of their Marcus–Hush–Chidsey rate constants", () => {
    const constant = (volts) => chidsey(volts / THERMAL_VOLTAGE, 0.3 / THERMAL_VOLTAGE).value;
    const [anodic, cathodic] = [-0.25, 0.25].map((volts) => (2 * constant(volts)) / constant(0));
    const times = [0.003, 0.02];
    const { current } = solve(layer({ potential: -0.25, kinetics: couple }, times)).electrodes.left;
    const first = FARADAY * (1e-6 * anodic - 1e-5 * cathodic);
    for (const [k, t] of times.entries()) expect(current[k] / first).toBeCloseTo(Math.exp(-(anodic + cathodic) * t), 4);
  });

  test("feel a film as they do a lead's resistance", () => {
    const [film, lead] = [{ film: 0.02 }, { series: { resistance: 0.02 } }].map(
      (resistance) =>
        solve(layer({ potential: -0.25, kinetics: couple, capacitance: 0.2, ...resistance }, [0, 0.003, 0.05]))
          .electrodes.left.current,
    );
    for (const [k, current] of film.entries()) expect((current - lead[k]) / lead[0]).toBeCloseTo(0, 4);
  });
});

describe("bad films", () => {
  const shrinking = {
    fields: { h: { unit: "m", on: "left", source: "-(1 m3/C)*i" } },
    study: { type: "transient", times: [1] },
  };
  test.each([
    [slab({ potential: 1, film: "-2 ohm cm2" }), /must be zero or positive/],
    [slab({ potential: 1, film: "2 ohm" }), /a resistance times an area/],
    [slab({ current: 1, film: 1, uniform: true }), /"film" and "uniform" exclude/],
    [slab({ potential: 1, film: 1 }, { method: "fd" }), /"film" on an edge needs finite elements/],
    [slab({ potential: 1, film: "(1 ohm m)*h" }, shrinking), /"film" is -.* must be zero or positive/],
    [
      slab({ potential: 1, film: "(1 ohm m)*h" }, { ...shrinking, fields: { h: { unit: "m", on: "right" } } }),
      /does not live/,
    ],
  ])("case %# is refused", (spec, message) => {
    expect(() => solve(spec)).toThrow(message);
  });
});

test.each(["rho*h + 1 ohm m2", "rho*h + (1 ohm m)*(x + 1 m)"])("the film %s may have no resistivity", (film) => {
  const fields = { h: { unit: "m", on: "left", source: "(1 m3/C)*i" } };
  const rest = { parameters: { rho: "0 ohm m" }, fields, study: { type: "transient", times: [4] } };
  const result = solve(slab({ potential: 1, film }, rest));
  expect(result.electrodes.left.current[0]).toBeCloseTo(0.5, 6);
  expect(result.fields.h.mean[0]).toBeCloseTo(2, 5);
});
