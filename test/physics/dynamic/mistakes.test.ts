import { expect, test } from "vitest";
import { InputError, SolveError } from "../../../base/errors.ts";
import { BUTLER_VOLMER, CDL, impedance, LINEAR, modes, slab, transient } from "./cells.ts";

const we = { kinetics: LINEAR, capacitance: CDL, current: 1e-3 };
const steady = { type: "steady" };
const pulse = {
  steps: [
    [0, 1],
    [1, 0],
  ],
};

function failure(...args) {
  try {
    slab(...args);
  } catch (error) {
    return error;
  }
  throw new Error("It was solved.");
}

test.each([
  ["times out of order", [we, transient([2, 1])], "study.times.1", /order|after/],
  ["a negative time", [we, transient([-1, 1])], "study.times.0", /zero or positive/],
  ["a frequency of zero", [we, impedance([1, 0])], "study.frequencies.1", /positive|above/],
  [
    "steps out of order",
    [
      {
        ...we,
        current: {
          steps: [
            [1, 1],
            [0, 0],
          ],
        },
      },
      transient([1]),
    ],
    "electrodes.we.current.steps.1",
    /order|after/,
  ],
  [
    "a negative capacitance",
    [{ ...we, capacitance: -1 }, transient([1])],
    "electrodes.we.capacitance",
    /zero or positive/,
  ],
  [
    "a reference probe on its own ideal electrode",
    [{ potential: 1, reference: "face" }, steady],
    "electrodes.we.reference",
    /lies on the ideal electrode.*Move the probe/,
  ],
  [
    "a counter electrode that is only an edge",
    [we, steady, { electrodes: { we: { potential: 1, counter: "ce" } } }],
    "electrodes.we.counter",
    /list it under "electrodes"/,
  ],
  ["a probe in the wrong unit", [we, steady, { probes: { tip: [500, 500] } }], "probes.tip", /geometry\.unit/],
  [
    "a name that only looks like a known one",
    [we, impedance([1], { reference: "e\u0301" }), { probes: { "\u00e9": [0.5, 0.5] } }],
    "study.reference",
    /other characters/,
  ],
  ["an unknown electrode", [we, impedance([1], { electrode: "wee" })], "study.electrode", /"we"/],
  ["an unknown probe", [we, impedance([1], { reference: "top" })], "study.reference", /"tip"/],
  [
    "a steady current that is blocked",
    [{ capacitance: CDL, current: 1 }, steady],
    "electrodes.we.current",
    /blocks.*Add kinetics/,
  ],
  [
    "a blocked current before",
    [{ capacitance: CDL, current: { ...pulse, before: 1 } }, transient([1])],
    "electrodes.we.current",
    /blocks/,
  ],
  ["a waveform in a steady study", [{ ...we, current: pulse }, steady], "electrodes.we.current", /transient/],
  [
    "a waveform in an impedance study",
    [{ ...we, current: pulse }, impedance([1])],
    "electrodes.we.current",
    /transient/,
  ],
  [
    "currents that part ways",
    [{ ...we, current: pulse }, transient([2]), { ce: { current: -1 } }],
    "electrodes.ce.current",
    /at t = 1 s/,
  ],
  [
    "a reference on an ideal electrode",
    [{ potential: 0 }, impedance([1], { reference: "face" })],
    "study.reference",
    /Move/,
  ],
  ["modes of a lead alone", [{ potential: 0, series: { inductance: 1 } }, modes(2)], "electrodes.we", /capacitance/],
  ["modes without storage", [{ kinetics: LINEAR }, modes(1)], "electrodes.we", /capacitance/],
  [
    "modes of a constant-phase element",
    [{ capacitance: { Q: 1, alpha: 0.9 } }, modes(1)],
    "electrodes.we.capacitance",
    /plain/,
  ],
  [
    "the impedance of a counter electrode",
    [{ potential: 0, counter: "ce" }, impedance([1], { electrode: "ce" }), { ce: {} }],
    "study.electrode",
    /working/,
  ],
  [
    "a step past what a bare Tafel law carries",
    [{ kinetics: { law: "tafel", i0: 1, alphaA: 0.5 }, current: pulse }, transient([0.5, 2])],
    "electrodes.we",
    /Tafel/,
  ],
])("%s is refused", (_, args, place, message) => {
  const error = failure(...args);
  expect(error).toBeInstanceOf(InputError);
  expect(error.path.join(".")).toContain(place);
  expect(error.message).toMatch(message);
});

test("a drive that has no value is a failure that names the time", () => {
  const error = failure({ ...we, kinetics: BUTLER_VOLMER, current: "1 mA * sqrt(1 - t/(1 s))" }, transient([2]), {
    tolerance: 1e-3,
  });
  expect(error instanceof SolveError || error instanceof InputError).toBe(true);
  expect(error.message).toMatch(/t = 1/);
});

test("electrodes that touch are refused only on a switch that pulls them apart", () => {
  const outline = [[0, 0], { to: [1, 0], name: "we" }, { to: [2, 0], name: "ce" }, [2, 1], [0, 1]];
  const couple = (equilibrium, times) => [
    { kinetics: { ...LINEAR, equilibrium }, capacitance: CDL },
    transient(times),
    {
      ce: { kinetics: LINEAR, capacitance: CDL },
      circuit: [{ between: ["we", "ce"], resistance: 0 }],
      geometry: { unit: "cm", regions: { bath: { outline } } },
      tolerance: 1e-3,
    },
  ];
  expect(failure(...couple(-0.5, [0, 1])).message).toMatch(/touch at .* infinite .* t = 0 s/);
  expect(slab(...couple(-0.5, [1e-5, 1])).electrodes.we.current[0]).toBeGreaterThan(0);
  expect(slab(...couple(0, [0, 1])).electrodes.we.current[0]).toBeCloseTo(0, 12);
});
