import { describe, expect, test } from "vitest";
import { chidsey } from "../../../cases/maths/marcus.ts";
import {
  COUPLE,
  DISK,
  F,
  mismatch,
  modes,
  monolayer,
  periodic,
  SITES,
  spectrum,
  steady,
  transient,
  VT,
} from "./cells.ts";

const PSEUDO = (F * SITES) / (4 * VT);

describe("a couple of two adsorbed forms", () => {
  test("keeps its sites in a steady state, in which no current flows", () => {
    for (const k0 of [undefined, 1e-3, 1e6]) {
      const { left } = steady({
        species: monolayer("left"),
        electrodes: { left: { potential: -0.05, kinetics: { ...COUPLE, k0 } } },
      }).electrodes;
      const oxidized = SITES / (1 + Math.exp(0.05 / VT));
      expect(mismatch([left.concentration?.O, left.concentration?.R], [oxidized, SITES - oxidized])).toBeLessThan(1e-9);
      expect(Math.abs(left.current)).toBeLessThan(1e-10);
    }
  });

  test.each([
    ["a potential", { potential: 0 }, 50],
    ["no current", { current: 0 }, 50],
    ["a potential, with no k0", { potential: 0 }, undefined],
  ])("is a resistance and a capacitance in series under %s", (_, drive, k0) => {
    const frequencies = [1e-3, 1, 30, 1e5];
    const left = { ...drive, capacitance: 0.2, kinetics: { ...COUPLE, k0 } };
    const cell = {
      species: monolayer("left", 0.5),
      materials: { bath: { conductivity: 10 } },
      electrodes: { left, right: { potential: 0 } },
    };
    const { re, im } = spectrum(cell, ...frequencies).impedance;
    frequencies.forEach((frequency, k) => {
      const omega = 2 * Math.PI * frequency;
      const lag = omega / (2 * (k0 ?? Number.POSITIVE_INFINITY));
      const [g, b] = [(omega * PSEUDO * lag) / (1 + lag ** 2), omega * (0.2 + PSEUDO / (1 + lag ** 2))];
      expect(mismatch([re[k], im[k]], [1e-4 + g / (g * g + b * b), -b / (g * g + b * b)])).toBeLessThan(1e-5);
    });
  });

  test("has one mode, and none for its sites", () => {
    const { rates } = modes(
      { species: monolayer("left"), electrodes: { left: { potential: VT, kinetics: { ...COUPLE, k0: 7 } } } },
      3,
    );
    expect(rates).toHaveLength(1);
    expect(mismatch(rates, [14 * Math.cosh(0.5)])).toBeLessThan(1e-5);
  });

  test("shares its modes with the double layer behind a resistance", () => {
    const left = { potential: 0, capacitance: 2, kinetics: { ...COUPLE, k0: 50 } };
    const { rates } = modes({
      species: monolayer("left"),
      materials: { bath: { conductivity: 0.1 } },
      electrodes: { left, right: { potential: 0 } },
      study: { type: "modes", electrode: "left", count: 2 },
    });
    // The roots of 100 S/m² − λ (C + C_pseudo/(1 − λ/2k0)) = 0.
    const sum = 150 + 50 * PSEUDO;
    const roots = [-1, 1].map((sign) => (sum + sign * Math.sqrt(sum ** 2 - 4 * 5000)) / 2);
    for (const k of [0, 1]) expect(mismatch([rates[k]], [roots[k]])).toBeLessThan(1e-5);
  });

  test("settles to a periodic state under pulses", () => {
    const potential = {
      pulses: [
        [0.1, -VT],
        [0.1, VT],
      ],
    };
    const result = periodic(
      { species: monolayer("left"), electrodes: { left: { potential, kinetics: { ...COUPLE, k0: 5 } } } },
      0.05,
    );
    const decay = Math.exp(-10 * Math.cosh(0.5) * 0.05);
    const reduced = 0.5 + (Math.tanh(0.5) / 2) * (1 - (2 * decay) / (1 + decay ** 2));
    expect(mismatch(result.electrodes.left.concentration?.R, [SITES * reduced])).toBeLessThan(1e-5);
    expect(mismatch([result.mean.adsorbates?.O.mean], [SITES / 2])).toBeLessThan(1e-5);
  });

  test("follows Marcus–Hush–Chidsey kinetics", () => {
    const kinetics = { ...COUPLE, k0: 2, reorganization: "0.3 eV" };
    const { left } = transient(
      { species: monolayer("left"), electrodes: { left: { potential: -0.5, kinetics } } },
      0,
      0.002,
    ).electrodes;
    const rate = (2 * chidsey(0.5 / VT, 0.3 / VT).value) / chidsey(0, 0.3 / VT).value;
    expect(
      mismatch(
        left.current,
        [0, 0.002].map((t) => -F * SITES * rate * Math.exp(-rate * t)),
      ),
    ).toBeLessThan(1e-5);
  });

  test("stops at the transition time of an imposed current", () => {
    const result = transient(
      { species: monolayer("left"), electrodes: { left: { current: -F * SITES, kinetics: COUPLE } } },
      0.25,
      0.5,
      2,
    );
    expect(mismatch(result.electrodes.left.potential, [VT * Math.log(3), 0])).toBeLessThan(1e-4);
    expect(mismatch([result.stopped?.time], [1])).toBeLessThan(1e-5);
  });

  test("needs no first steps as short as its ceiling, in a cycle that starts just off its wave", () => {
    const left = {
      potential: { cycle: { start: 0.3, vertices: [-0.3], rate: 0.1 } },
      capacitance: 0.2,
      kinetics: COUPLE,
    };
    const times = [0.05, 3, 6, 9.5];
    const { current } = transient({ tolerance: 1e-6, species: monolayer("left"), electrodes: { left } }, ...times)
      .electrodes.left;
    const wave = (t: number): number => PSEUDO / Math.cosh((0.1 * Math.abs(t - 6) - 0.3) / (2 * VT)) ** 2;
    const exact = times.map((t) => 0.1 * (t < 6 ? -0.2 : 0.2) + 0.1 * (t > 6 ? wave(t) : -wave(t)));
    expect(mismatch(current, exact)).toBeLessThan(1e-6);
  });

  test("gives an infinite current at a step as null, if it has no k0", () => {
    const result = transient(
      { species: monolayer("left"), electrodes: { left: { potential: 0, kinetics: COUPLE } } },
      0,
      1,
    );
    expect(result.electrodes.left.current[0]).toBeNull();
    expect(mismatch(result.electrodes.left.chargePassed?.slice(1), [(-F * SITES) / 2])).toBeLessThan(1e-5);
  });

  test.each([[200], [undefined]])("conserves sites and charge on a disk with ohmic drop, with k0 = %s", (k0) => {
    const { electrodes, probes, outputs, errorEstimate } = transient(
      {
        geometry: DISK,
        tolerance: 1e-3,
        materials: { bath: { conductivity: 0.1 } },
        species: monolayer("disk"),
        electrodes: {
          disk: {
            potential: {
              ramps: [
                [0, 0.3],
                [0.6, -0.3],
              ],
            },
            kinetics: { ...COUPLE, k0 },
          },
        },
        probes: { centre: [0, 0], rim: [9e-4, 0] },
        outputs: { sites: { mean: "O + R", over: "disk" }, lead: "rim.R - centre.R" },
      },
      0,
      0.35,
      0.6,
    );
    const { concentration, chargePassed, area } = electrodes.disk;
    expect(mismatch(outputs?.sites, [SITES, SITES, SITES])).toBeLessThan(1e-12);
    expect(mismatch(chargePassed, concentration?.R.map((each) => -F * area * each) ?? [])).toBeLessThan(errorEstimate);
    expect(outputs?.lead[1]).toBeGreaterThan(0.1 * (probes.centre.concentration?.R[1] ?? 1));
  });

  test("fills a porous region, where it is a transmission line", () => {
    const porous = { conductivity: 1e9, area: 1e4, kinetics: COUPLE };
    const cell = {
      species: monolayer("bath", 0.5),
      materials: { bath: { conductivity: 1, porous } },
      electrodes: { left: { potential: 0, contact: "matrix" }, right: { potential: 0 } },
    };
    const { re, im } = spectrum(cell, 1).impedance;
    const u = 1e-3 * Math.sqrt(4 * Math.PI * 1e4 * PSEUDO);
    const size = 1e-3 / (u * (Math.cosh(u) - Math.cos(u)));
    expect(
      mismatch([re[0], im[0]], [size * (Math.sinh(u) - Math.sin(u)), -size * (Math.sinh(u) + Math.sin(u))]),
    ).toBeLessThan(1e-5);
  });

  test("lies on the interface of a resistive metal", () => {
    const layers = [
      { name: "metal", thickness: 1e-3 },
      { name: "bath", thickness: 1e-3 },
    ];
    const result = transient(
      {
        geometry: { layers },
        species: monolayer("metal/bath", 0.5),
        materials: { metal: { conductivity: 100 }, bath: { conductivity: 1 } },
        interfaces: { "metal/bath": { metal: "metal", kinetics: { ...COUPLE, k0: 10 } } },
        electrodes: { left: { current: 0.1 }, right: { potential: 0 } },
      },
      1,
    );
    expect(mismatch(result.interfaces?.["metal/bath"].concentration?.O, [SITES / 2 + 0.1 / F])).toBeLessThan(1e-5);
  });
});

describe("a couple of an adsorbed and a dissolved form", () => {
  const kinetics = { law: "redox", oxidized: "M", reduced: "X" };

  test("shares a closed cell's amount by Langmuir's isotherm", () => {
    const species = { M: { diffusivity: 1e-9, bulk: 0.02 }, X: { on: "left", sites: SITES } };
    const { left } = steady({ species, electrodes: { left: { potential: -0.28, kinetics } } }).electrodes;
    const { M = 0, X = 0 } = left.concentration ?? {};
    expect(mismatch([M * 1e-3 + X], [2e-5])).toBeLessThan(1e-9);
    expect(mismatch([X / (SITES - X)], [(M / 1000) * Math.exp(0.28 / VT)])).toBeLessThan(1e-5);
  });

  test.each([[10], [undefined]])("strips a finite deposit, with migration and k0 = %s", (k0) => {
    const species = {
      M: { diffusivity: 1e-9, bulk: 1e-3, charge: 2 },
      K: { diffusivity: 2e-9, bulk: 10, charge: 1 },
      A: { diffusivity: 2e-9, bulk: 10.002, charge: -1 },
      X: { on: "left", initial: SITES },
    };
    const left = {
      potential: {
        ramps: [
          [0, -0.177],
          [6, 0.3],
        ],
      },
      kinetics: { ...kinetics, electrons: 2, k0 },
    };
    const times = Array.from({ length: 31 }, (_, k) => 0.2 * k);
    const cell = {
      tolerance: 1e-3,
      species,
      electrodes: { left, right: { potential: 0 } },
      boundaries: { right: { concentration: "bulk" } },
    };
    const { electrodes, voltammograms } = transient(cell, ...times);
    expect(mismatch(electrodes.left.chargePassed?.slice(-1), [2 * F * SITES])).toBeLessThan(1e-3);
    expect(voltammograms?.left.peaks.map(({ kind }) => kind)).toEqual(["anodic"]);
  });

  test("is the Volmer step of hydrogen evolution, with Tafel's after it", () => {
    const species = { H: { diffusivity: 1e-3, bulk: 1000 }, X: { on: "left", sites: SITES } };
    const { left } = steady({
      species,
      boundaries: { right: { concentration: "bulk" } },
      electrodes: { left: { potential: -VT, kinetics: { law: "redox", oxidized: "H", reduced: "X" } } },
      reactions: [{ on: "left", reactants: ["X", "X"], forward: 1e5 }],
    }).electrodes;
    const covered = SITES / (1 + Math.exp(-1));
    expect(mismatch([left.current], [-2 * F * 1e5 * covered ** 2])).toBeLessThan(1e-5);
  });
});
