import { describe, expect, test } from "vitest";
import { openCase } from "../../../io/case/common.ts";
import { readFrequencies, readTimes } from "../../../io/case/sequence.ts";
import { readWaveform } from "../../../io/case/waveform.ts";
import { switchTimes, waveformAt } from "../../../studies/waveform.ts";
import { refusal } from "./refusal.ts";

const reader = openCase({ parameters: { pulse: "0.1 s", f: "50 Hz" } });
const during = (study) => ({ options: {}, study, end: 100, warnings: new Set() });
const potential = (spec, study = "transient") => readWaveform(spec, "potential", reader, during(study));
const sample = (waveform, times) => times.map((t) => Number(waveformAt(waveform, t).toFixed(12)) + 0);

describe("times and frequencies", () => {
  test("a range hits round values exactly, so that it meets a switch", () => {
    expect(readTimes({ from: 0, to: "0.7 s", count: 8 }, reader)).toEqual([0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]);
    expect(readTimes(["3*pulse", { from: 1, to: 100, perDecade: 1 }], reader)).toEqual([0.3, 1, 10, 100]);
  });

  test("a logarithmic range includes both ends, in either direction", () => {
    const frequencies = readFrequencies({ from: "100 Hz", to: "100 MHz", perDecade: 10 }, reader);
    expect([frequencies.length, frequencies[10], frequencies[60]]).toEqual([61, 1000, 1e8]);
    expect(readFrequencies({ from: 100, to: 0.5, perDecade: 1 }, reader)).toEqual([100, 10, 1, 0.5]);
  });

  test.each([
    [readTimes, ["2 ms", "1 ms"], /out of order: 1 ms follows 2 ms/, [1]],
    [readTimes, [-1], /zero or positive/, [0]],
    [readTimes, [], /empty/, []],
    [readTimes, { from: 0, to: 1, perDecade: 3 }, /cannot reach 0/, ["from"]],
    [readTimes, { from: 0, to: 1 }, /"count" or "perDecade"/, []],
    [readTimes, { from: 0, to: 1, count: 1e12 }, /limit/, ["count"]],
    [readFrequencies, { from: 1, to: 10, perDecade: 1e12 }, /limit/, ["perDecade"]],
    [readFrequencies, [1, 0], /above zero/, [1]],
    [readFrequencies, ["10 rad/s"], /angular/, [0]],
  ])("refusal %#", (read, spec, message, path) => {
    expect(refusal(() => read(spec, reader))).toMatchObject({ message: expect.stringMatching(message), path });
  });
});

describe("waveforms", () => {
  test("a constant stays a number, unless it has a before", () => {
    expect(potential("5 mV")).toBe(0.005);
    expect(potential({ value: 1, before: 2 })).toEqual({
      kind: "pieces",
      pieces: [{ time: 0, value: 1, slope: 0 }],
      before: 2,
    });
  });

  test("steps hold from their time on, and before holds until the first", () => {
    expect(
      sample(
        potential({
          steps: [
            ["pulse", 1],
            ["2*pulse", 0],
          ],
          before: 3,
        }),
        [0, 0.1, 0.15, 0.2],
      ),
    ).toEqual([3, 1, 1, 0]);
    expect(sample(readWaveform({ steps: [[1, 2]] }, "current", reader, during("transient")), [0, 1])).toEqual([0, 2]);
  });

  test("ramps hold their ends, and may jump", () => {
    const ramps = potential({
      ramps: [
        [1, 1],
        [3, 2],
        [3, 5],
        [4, 4],
      ],
    });
    expect(sample(ramps, [0, 2, 3, 3.5, 9])).toEqual([1, 1.5, 5, 4.5, 4]);
  });

  test("a cycle returns to its start, and turns only at the vertices", () => {
    const cycle = potential({ cycle: { start: 0, vertices: ["0.5 V", "-0.5 V"], rate: "100 mV/s", cycles: 2 } });
    expect(switchTimes([cycle])).toEqual([5, 15, 25, 35, 40]);
    expect(sample(cycle, [5, 12, 20, 26, 50])).toEqual([0.5, -0.2, 0, 0.4, 0]);
  });

  test("expressions and functions of t", () => {
    expect(sample(potential("10 mV*sin(2*pi*f*t)"), [0.005])).toEqual([0.01]);
    expect(sample(potential({ formula: "2*t", unit: "mV", with: { t: "min" } }), [30])).toEqual([0.001]);
    expect(
      sample(
        potential((t) => t * t),
        [3],
      ),
    ).toEqual([9]);
    expect(refusal(() => waveformAt(potential("1/t"), 0)).message).toMatch(/not finite at t = 0/);
  });

  test.each([
    [
      {
        steps: [
          [0, 1],
          [2, 0],
          [1, 1],
        ],
      },
      "transient",
      /out of order/,
      ["steps", 2, 0],
    ],
    [{ steps: [[1, 1]] }, "transient", /before the first step/, ["steps", 0, 0]],
    [{ steps: [[0, "1 A"]] }, "transient", /expected a potential/, ["steps", 0, 1]],
    [{ steps: [[0, 1]], ramps: [[0, 1]] }, "transient", /exclude each other/, ["ramps"]],
    [{ cycle: { start: 0, vertices: [1], rate: 0 } }, "transient", /positive/, ["cycle", "rate"]],
    [{ cycle: { start: 0, vertices: [1], rate: 1, cycles: 1e9 } }, "transient", /limit/, ["cycle", "cycles"]],
    [{ steps: [[0, 1]] }, "steady", /waveform.*steady/, []],
    ["1 V/s*t", "impedance", /waveform.*impedance/, []],
  ])("refusal %#", (spec, study, message, path) => {
    expect(refusal(() => potential(spec, study))).toMatchObject({ message: expect.stringMatching(message), path });
  });
});
