import { expect, test } from "vitest";
import { solve } from "../../../api/index.ts";
import { diskSeries } from "../../../cases/benchmarks/disk-series/index.ts";
import { CDL, DISK_TIME, disk, diskLaw, expectClose, FARADS, modes, OHMS, slab } from "./cells.ts";

function expectRates({ rates, errorEstimate }, exact) {
  expect(rates).toHaveLength(exact.length);
  for (const [k, rate] of exact.entries()) expectClose([rates[k]], [rate], errorEstimate, rate || 1);
}

/** Of the wave cos(nπy) along the slab's working electrode. */
const wave = (n) => (n === 0 ? 1 / (OHMS * FARADS) : (1000 * n * Math.PI) / Math.tanh(n * Math.PI) / CDL);
const count = (length) => Array.from({ length }, (_, n) => n);

test.each([
  ["potential", { potential: 0 }, {}, count(4).map(wave)],
  ["current", { current: 0 }, {}, [0, ...[1, 2, 3].map(wave)]],
  ["a current that it blocks", { current: 1e-3 }, {}, [0, wave(1)]],
  ["potential, by finite differences", { potential: 0 }, { method: "fd", tolerance: 1e-3 }, count(3).map(wave)],
  ["potential, twenty of them", { potential: 0 }, { tolerance: 1e-3, probes: {} }, count(20).map(wave)],
])("a blocking plate under %s", (_, drive, rest, exact) => {
  expectRates(slab({ capacitance: CDL, ...drive }, modes(exact.length), rest), exact);
});

test("two floating blocking plates hold a charge that never decays", () => {
  const result = slab({ capacitance: CDL }, modes(3), { ce: { capacitance: CDL, potential: 0 } });
  const rate = (1000 * Math.PI) / CDL;
  expectRates(result, [0, 0, rate * Math.tanh(Math.PI / 2)]);
});

test.each([1e-9, 1e5])("a reaction of J = %f adds to every rate of the disk", (J) => {
  const result = disk({ kinetics: diskLaw(J), capacitance: CDL }, modes(4), { tolerance: 1e-7 });
  expectRates(
    result,
    [0, ...diskSeries().eigenvalues(3)].map((value) => (value + J) / DISK_TIME),
  );
});

test("the disk's shapes are the series'", () => {
  const { shapes } = disk({ capacitance: CDL }, modes(3), { tolerance: 1e-8, probes: { axis: [0, 0.5] } });
  for (const mode of [1, 2]) {
    const { profile, probes, electrodes } = shapes[mode];
    expect(electrodes.we.potential).toBeCloseTo(1, 12);
    expectClose(
      profile.drop,
      profile.x.map((x) => 1 - diskSeries().modePotential(mode, [x / 1e-3, 0])),
      1e-3,
    );
    expectClose([probes.axis.potential], [diskSeries().modePotential(mode, [0, 0.5])], 1e-4, 1);
  }
});

test("a round vessel has each rate twice", () => {
  const result = solve({
    geometry: { regions: { bath: { outline: { circle: [0, 0], radius: 1, name: "we" } } } },
    materials: { bath: { conductivity: 1 } },
    electrodes: { we: { capacitance: 1, potential: 0 } },
    study: modes(7),
  });
  expectRates(result, [0, 1, 1, 2, 2, 3, 3]);
});

test("nine equal pores have each rate nine times", () => {
  const pore = (k) => ({
    outline: [[2 * k, 0], { to: [2 * k + 1, 0], name: "ce" }, [2 * k + 1, 1], { to: [2 * k, 1], name: "we" }],
  });
  const result = solve({
    geometry: { regions: Object.fromEntries(count(9).map((k) => [`pore ${k}`, pore(k)])) },
    materials: { "*": { conductivity: 1 } },
    electrodes: { we: { capacitance: 1, potential: 0 }, ce: { potential: 0 } },
    study: modes(10),
  });
  expectRates(result, [...count(9).fill(1), Math.PI / Math.tanh(Math.PI)]);
});

test("a long pore has the rates of a transmission line", () => {
  const width = 1e-3;
  const outline = [[0, 0], { to: [1, 0], name: "we" }, [1, width], [0, width], { to: [0, 0], name: "mouth" }];
  const { rates } = solve({
    geometry: { regions: { pore: { outline } } },
    materials: { pore: { conductivity: 1 } },
    electrodes: { we: { capacitance: 1, potential: 0 }, mouth: { potential: 0 } },
    study: modes(3),
  });
  expectClose(
    rates,
    [0.5, 1.5, 2.5].map((n) => n * Math.PI * Math.tanh(n * Math.PI * width)),
    1e-4,
  );
});
