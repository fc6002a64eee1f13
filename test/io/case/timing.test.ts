import { describe, expect, test } from "vitest";
import { openCase } from "../../../io/case/common.ts";
import { TIME } from "../../../io/case/timing.ts";
import { readWaveform } from "../../../io/case/waveform.ts";
import { compile } from "../../../io/quantity/expression.ts";
import { enclose } from "../../../io/quantity/interval.ts";
import { KINDS } from "../../../io/quantity/kinds.ts";
import { longestStepIn, switchTimes, waveformAt } from "../../../studies/waveform.ts";

const reader = openCase({});
const read = (spec, end) =>
  readWaveform(spec, "current", reader, { options: {}, study: "transient", end, warnings: new Set() });
const parsed = (text) => reader.value(text, KINDS.current, TIME).expression;
const plain = (text) => {
  const evaluate = compile(parsed(text), ["t"]);
  return (t) => evaluate(Float64Array.of(t));
};

describe("an expression's switches", () => {
  test.each([
    ["if(t < 1, 2, 3)", [1], "pieces"],
    ["(t > 1)*(t <= 1 + 1e-12)", [1, 1.000000000001], "pieces"],
    ["floor(t) + ceil(t/2)", [1, 2, 3], "pieces"],
    ["min(t, 1) + max(0, t - 2.5) + abs(t - 0.3)", [0.3, 1, 2.5], "pieces"],
    ["step(t - 3)", [3], "pieces"],
    ["2*sign(sin(pi*t))", [1, 2, 3], "pieces"],
    ["asin(sin(pi*t))", [0.5, 1.5, 2.5], "pieces"],
    ["acos(cos(pi*t))", [1, 2, 3], "pieces"],
    ["atan(tan(pi*t))", [0.5, 1.5, 2.5], "pieces"],
    ["exp(-((t - 2)/1e-9)^2) > exp(-1)", [2 - 1e-9, 2 + 1e-9], "pieces"],
    ["t^2 - 2*t + 1 < 1e-6", [0.999, 1.001], "pieces"],
    ["cos(2*pi*t) <= 1", [], "pieces"],
    ["1/(t - 1) > 1", [1, 2], "pieces"],
    ["(t < 2e-9)*floor(t/1e-9)", [1e-9, 2e-9], "pieces"],
    ["floor(t^2/4)", [2, Math.sqrt(8)], "pieces"],
    ["max(sin(t), sin(t))", [], "function"],
    ["abs(sin(pi*t))", [1, 2, 3], "function"],
    ["if(t > 1, sqrt(t - 1), 0)", [1], "function"],
    ["exp(-(t - floor(t))/0.1)", [1, 2, 3], "function"],
    ["atan2(t - 1, -1)", [1], "function"],
  ])("%s", (text, switches, kind) => {
    const waveform = read(text, 3);
    expect(waveform.kind).toBe(kind);
    const found = switchTimes([waveform]);
    expect(found).toHaveLength(switches.length);
    for (const [k, t] of switches.entries()) expect(Math.abs(found[k] - t)).toBeLessThan(2e-13 * t);
    for (const t of [0.1, 0.77, 1.3, 2.2, 2.9]) expect(waveformAt(waveform, t)).toBeCloseTo(plain(text)(t), 12);
  });

  test("a train written with floor is the same as its pulses, to the last digit", () => {
    const written = read("if(t/(20 ms) - floor(t/(20 ms)) < 0.95, -2.5 A, 7.5 A)", 400);
    const listed = read(
      {
        pulses: [
          ["19 ms", -2.5],
          ["1 ms", 7.5],
        ],
      },
      400,
    );
    expect(written.pieces).toHaveLength(40_001);
    expect(
      written.pieces.filter(({ time, value }, k) => time !== listed.pieces[k].time || value !== listed.pieces[k].value),
    ).toEqual([]);
  });

  test("a curved drive has its new value on each switch, and its old one just before", () => {
    const waveform = read("exp(-(t/0.1 - floor(t/0.1)))", 100);
    expect(waveform.timing.switches).toHaveLength(1000);
    for (const t of waveform.timing.switches) {
      expect(waveform.at(t)).toBeCloseTo(1, 9);
      expect(waveform.at(t * (1 - 4 * Number.EPSILON))).toBeCloseTo(Math.exp(-1), 9);
    }
  });
});

describe("pulses", () => {
  test("stop after their count", () => {
    const waveform = read(
      {
        pulses: [
          [1, 2],
          [0.5, 2],
          [0.5, -1],
        ],
        count: 2,
      },
      10,
    );
    expect(waveform.pieces.map(({ time, value }) => [time, value])).toEqual([
      [0, 2],
      [1.5, -1],
      [2, 2],
      [3.5, -1],
      [4, 0],
    ]);
  });

  test.each([
    [
      {
        pulses: [
          [0.001, 1],
          [0.001, 0],
        ],
      },
      /9,000,000 cycles/,
    ],
    ["t/0.002 - floor(t/0.002) < 0.5", /9,000,000 cycles/],
  ])("too many are refused with their number: %j", (spec, message) => {
    expect(() => read(spec, 18_000)).toThrow(message);
  });
});

describe("steps as long as the panels allow see every feature", () => {
  // Each is integrated by Simpson's rule over such steps, which is rough but would be nowhere near if one were missed.
  test.each([
    ["exp(-((t - 1234.5)/1e-6)^2)", 1e-6 * Math.sqrt(Math.PI)],
    ["((t - 1800)/1e-6)^2*exp(-((t - 1800)/1e-6)^2)", 0.5e-6 * Math.sqrt(Math.PI)],
    ["1/(1 + ((t - 100)/1e-5)^2)", 1e-5 * Math.PI],
    ["tanh((t - 7)/1e-6) - tanh((t - 7.00001)/1e-6)", 2e-5],
    ["1/(1 + exp((7 - t)/1e-6)) - 1/(1 + exp((7.00001 - t)/1e-6))", 1e-5],
    ["1/cosh((t - 3600)/1e-4)", 0.5e-4 * Math.PI],
    ["sin(10*t)^2", 1800],
    ["cos(pi*t/900)^1000000", 3600 * Math.sqrt(2 / (Math.PI * 1e6))],
    ["exp(-t/1e-9)", 1e-9],
  ])("%s", (text, integral) => {
    const { at, timing } = read(text, 3600);
    let [sum, steps] = [0, 0];
    for (let t = 0; t < 3600; steps++) {
      const h = Math.min(longestStepIn(timing, t, true), 3600 - t);
      for (const from of [t, t + h / 2]) sum += (h * (at(from) + 4 * at(from + h / 4) + at(from + h / 2))) / 12;
      t += h;
    }
    expect(Math.abs(sum / integral - 1)).toBeLessThan(0.01);
    expect(steps).toBeLessThan(text.startsWith("sin") ? 20_000 : 1000);
  });

  test("a quotient that is 0/0 at one moment is no fault", () => {
    expect(read("sin(t - 1.234)/(t - 1.234)", 3).timing.switches).toEqual([]);
  });
});

test.each([
  ["exp(-((t - 1)/1e-15)^2)", /Near t = 1 s .* faster than the digits/],
  ["1/(t - 1.234)", /Near t = 1.234 s this expression is not finite/],
  ["sign(sin(1/t))", /Near t = 0 s this expression jumps faster/],
  ["sqrt(1 - t)", /not finite at t = 1.0/],
  ["sqrt(t - 1) > 0.5", /not a number/],
  ["sin(t)^2 + cos(t)^2 < 1 + 1e-15", /all but equal/],
])("refuses %s", (text, message) => expect(() => read(text, 3)).toThrow(message));

test("the bounds of random expressions hold their values", () => {
  let seed = 14;
  const random = () => {
    seed = (seed * 48271) % 2147483647;
    return seed / 2147483647;
  };
  const pick = (list) => list[Math.floor(random() * list.length)];
  const UNARY =
    "exp expm1 ln sqrt sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh erf erfc abs sign floor".split(" ");
  UNARY.push(..."erfcx ellipk ellipe besselj0 besselj1 besseli0 besseli1 besselk0 besselk1".split(" "));
  const draw = (depth) => {
    if (depth === 0) return pick(["t", "t", `(${(4 * random() - 2).toFixed(2)})`]);
    const [a, b] = [draw(depth - 1), draw(depth - 1)];
    return pick([
      `${pick(UNARY)}(${a})`,
      `(${a} ${pick(["+", "-", "*", "/"])} ${b})`,
      `(${a})^${pick([2, 3, -1, -2, 0.5])}`,
      `${pick(["min", "max", "hypot", "atan2"])}(${a}, ${b})`,
    ]);
  };
  let checked = 0;
  for (let round = 0; round < 1500; round++) {
    const text = `t + ${draw(3)}`;
    const from = 4 * random();
    const to = from + 10 ** (1 - 3 * random());
    const [low, high] = enclose(parsed(text), { t: [from, to] });
    const at = plain(text);
    for (let k = 0; k < 5; k++) {
      const value = at(from + random() * (to - from));
      if (!Number.isFinite(value)) continue;
      const slack = 1e-12 * Math.abs(value);
      expect(value >= low - slack && value <= high + slack, text).toBe(true);
      checked++;
    }
  }
  expect(checked).toBeGreaterThan(3000);
});
