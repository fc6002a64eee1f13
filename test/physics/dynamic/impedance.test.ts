import { describe, expect, test } from "vitest";
import { diskSeries } from "../../../cases/benchmarks/disk-series/index.ts";
import {
  AREA,
  BUTLER_VOLMER,
  CDL,
  DISK_AREA,
  DISK_OHMS,
  DISK_TIME,
  disk,
  diskLaw,
  expectClose,
  expectSpectrum,
  FARADS,
  impedance,
  LINEAR,
  OHMS,
  slab,
} from "./cells.ts";

const FREQUENCIES = [1e3, 1e-3, 80, 1e7, 80, 3];
const OMEGAS = FREQUENCIES.map((frequency) => 2 * Math.PI * frequency);
const inverse = ([re, im]) => [re / (re * re + im * im), -im / (re * re + im * im)];
const plus = (...terms) => terms.reduce(([a, b], [c, d]) => [a + c, b + d]);
const arc = (omega) => inverse([1 / 40, omega * FARADS]);
const randles = { kinetics: LINEAR, capacitance: CDL };

describe("a circuit", () => {
  const cpe = (omega) => inverse([Math.cos, Math.sin].map((part) => AREA * omega ** 0.8 * part(0.4 * Math.PI)));
  const constantPhase = { capacitance: { Q: 1, alpha: 0.8 } };
  test.each([
    ["under a current", { ...randles, current: 1e-3 }, {}, (omega) => plus([OHMS, 0], arc(omega))],
    ["under a potential", { ...randles, potential: 0.1 }, {}, (omega) => plus([OHMS, 0], arc(omega))],
    ["that stores nothing", { potential: 0.1 }, {}, () => [OHMS, 0]],
    [
      "with a lead",
      { ...randles, series: { resistance: 2, inductance: 1e-6 } },
      {},
      (omega) => plus([12, 1e-6 * omega], arc(omega)),
    ],
    [
      "of two blocking plates",
      { capacitance: CDL },
      { ce: { capacitance: CDL } },
      (omega) => [OHMS, -2 / (omega * FARADS)],
    ],
    [
      "with a link across it",
      randles,
      { circuit: [{ between: ["we", "ce"], resistance: 100 }] },
      (omega) => inverse(plus([0.01, 0], inverse(plus([OHMS, 0], arc(omega))))),
    ],
    [
      "on a potentiostat",
      { ...randles, potential: 0.1, reference: "tip", counter: "ce" },
      { ce: randles },
      (omega) => plus([2.5, 0], arc(omega)),
    ],
    ["with a constant-phase element", constantPhase, {}, (omega) => plus([OHMS, 0], cpe(omega))],
    [
      "with that and a capacitor",
      constantPhase,
      { ce: { ...randles, potential: 0 } },
      (omega) => plus([OHMS, 0], cpe(omega), arc(omega)),
    ],
    ["by finite differences", randles, { method: "fd" }, (omega) => plus([OHMS, 0], arc(omega))],
  ])("%s", (_, we, rest, exact) => {
    expectSpectrum(slab(we, impedance(FREQUENCIES), rest).impedance, OMEGAS.map(exact), 1e-6);
  });

  test("against a reference probe, with its local impedance", () => {
    const result = slab(randles, impedance(FREQUENCIES, { reference: "tip" }));
    const exact = OMEGAS.map((omega) => plus([2.5, 0], arc(omega)));
    expectSpectrum(result.impedance, exact, 1e-6);
    for (const local of [result.probes.face.impedance, ...result.localImpedance.impedance])
      expectSpectrum(
        local,
        exact.map((z) => z.map((part) => part * AREA)),
        1e-5,
      );
    expect(result.dispersionOnset).toBeNull();
  });

  test("gives back its capacitance and its exponent", () => {
    const plain = slab({ capacitance: CDL }, impedance(FREQUENCIES));
    expectClose(
      plain.effectiveCapacitance,
      OMEGAS.map(() => FARADS),
      1e-6,
    );
    expectClose(
      plain.cpeExponent,
      OMEGAS.map(() => 1),
      1e-5,
    );
    expectClose(
      slab(constantPhase, impedance(FREQUENCIES)).cpeExponent,
      OMEGAS.map(() => 0.8),
      1e-5,
    );
    expect(slab({ kinetics: LINEAR }, impedance([1])).effectiveCapacitance).toEqual([null]);
  });

  test("takes a blocking electrode with a current as at rest, and says so", () => {
    const { impedance: z, electrodes, warnings } = slab({ capacitance: CDL, current: 1e-3 }, impedance(FREQUENCIES));
    expectSpectrum(
      z,
      OMEGAS.map((omega) => [OHMS, -1 / (omega * FARADS)]),
      1e-6,
    );
    expect(electrodes.we.current).toBeCloseTo(0, 12);
    expect(warnings.join()).toMatch(/"we" blocks.*at rest/);
  });
});

describe("a disk", () => {
  const hertz = (omega) => omega / (2 * Math.PI * DISK_TIME);
  test.each([0, 10])("meets 1e-8 at J = %d", (J) => {
    const omegas = [0.01, 1, 30, 1e3];
    const we = { capacitance: CDL, ...(J > 0 && { kinetics: diskLaw(J) }) };
    const result = disk(we, impedance(omegas.map(hertz)), { tolerance: 1e-8 });
    const exact = omegas
      .map((omega) => diskSeries(J).impedance(omega))
      .map(({ re, im }) => [re * DISK_OHMS, im * DISK_OHMS]);
    expectSpectrum(result.impedance, exact, result.errorEstimate);
  });

  test("has the slope of its polarization curve at low frequency", () => {
    const we = (current) => ({ kinetics: BUTLER_VOLMER, capacitance: CDL, current });
    const [low, high] = [0.999e-3, 1.001e-3].map(
      (current) => disk(we(current), { type: "steady" }, { tolerance: 1e-9 }).electrodes.we.potential,
    );
    expectSpectrum(disk(we(1e-3), impedance([1e-4]), { tolerance: 1e-6 }).impedance, [[(high - low) / 2e-6, 0]], 3e-6);
  });

  test("has an onset of dispersion that does not depend on the frequencies asked for", () => {
    const onset = (frequencies) => disk({ capacitance: CDL }, impedance(frequencies)).dispersionOnset;
    const dense = onset({ from: 0.01, to: 1e5, perDecade: 10 });
    expect(dense).toBeGreaterThan(hertz(0.1));
    expect(dense).toBeLessThan(hertz(2));
    expectClose([onset([1e-2, 1e5]), onset([1e4, 1e5])], [dense, dense], 0.02);
    expect(onset([0.01, 0.1])).toBeNull();
  });

  test("has the primary distribution as its local impedance at high frequency", () => {
    const { probes } = disk({ capacitance: CDL }, impedance([hertz(1e5)]), { probes: { centre: [0, 0], rim: [1, 0] } });
    expectSpectrum(probes.centre.impedance, [[2 * DISK_OHMS * DISK_AREA, 0]], 1e-3);
    expect(Math.abs(probes.rim.impedance.re[0])).toBeLessThan(0.02 * DISK_OHMS * DISK_AREA);
  });
});

describe("the parts of a spectrum that are worked out on demand", () => {
  const spectrum = (capacitance = CDL) => slab({ ...randles, capacitance }, impedance([1, 1e3]));

  test("are the same whether they are read at once or after later solves, and in every kind of copy", () => {
    const { localImpedance, dispersionOnset } = spectrum();
    const copies = [
      (result) => JSON.parse(JSON.stringify(result)),
      structuredClone,
      Object.freeze,
      (each) => ({ ...each }),
    ];
    const results = copies.map(() => spectrum());
    expect(spectrum(2 * CDL).localImpedance).not.toEqual(localImpedance);
    copies.forEach((copy, k) => {
      expect(copy(results[k])).toMatchObject({ localImpedance, dispersionOnset });
    });
  });

  test("can be set like any other key", () => {
    const result = Object.assign(spectrum(), { dispersionOnset: 5 });
    expect(result.localImpedance.impedance).toHaveLength(32);
    expect(structuredClone(result).dispersionOnset).toBe(5);
  });

  test("do not see a later change in what a function of the case reads", () => {
    let capacitance = CDL;
    const result = spectrum(() => capacitance);
    capacitance *= 2;
    expect(result.localImpedance.impedance[0].im[1] / spectrum().localImpedance.impedance[0].im[1]).toBeCloseTo(1, 4);
  });
});
