import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../../base/errors.ts";
import { openCase } from "../../../io/case/common.ts";
import { toFunction } from "../../../io/case/reader.ts";
import { derivative } from "../../../io/quantity/derivative.ts";
import { erf, erfc } from "../../../io/quantity/erf.ts";
import { KINDS, siUnit } from "../../../io/quantity/kinds.ts";
import { refusal } from "../case/refusal.ts";

const reader = openCase({ parameters: { r0: "2.5 mm", L: "1 cm", h: "2 mm", A: "1 cm2", m: 2, kappa: "0.64 S/cm" } });

describe("quantities", () => {
  test.each([
    ["0.64 S/cm", "conductivity", 64],
    ["64 S/m", "conductivity", 64],
    ["1/(2 ohm cm)", "conductivity", 50],
    ["50 uF/cm2", "areaCapacitance", 0.5],
    ["50 \u00B5F cm-2", "areaCapacitance", 0.5],
    ["50\u03BCF/cm²", "areaCapacitance", 0.5],
    ["60 \u2126·cm²", "areaResistance", 0.006],
    ["60 \u03A9*cm^2", "areaResistance", 0.006],
    ["1 mA cm⁻²", "currentDensity", 10],
    ["1 A/dm2", "currentDensity", 100],
    ["1 mA/A", "currentDensity", 10],
    ["1×10⁻³ A", "current", 1e-3],
    ["−0.45\u00A0V", "potential", -0.45],
    ["5\u200B mV", "potential", 0.005],
    ["120 mV/dec", "tafelSlope", 0.12],
    ["1 mM", "concentration", 1],
    ["25 degC", "temperature", 298.15],
    ["−5 °C", "temperature", 268.15],
    ["1600 rpm", "frequency", (1600 * Math.PI) / 30],
    ["8.314 J/mol K", "molarEntropy", 8.314],
    ["1 h", "time", 3600],
    ["2*h", "length", 0.004],
    ["3 mm-r0", "length", 0.0005],
    ["2*r0 + 1 mm", "length", 0.006],
    ["2*r0*cos(60 deg)", "length", 0.0025],
    ["2/L*r0", "number", 0.5],
    ["1/(4*kappa*r0)", "resistance", 1.5625],
    ["R*T/F", "potential", (8.314462618 * 298.15) / 96485.33212],
    ["-2^2", "number", -4],
    ["2^3^2", "number", 512],
    ["8/4/2 - 3 - 1", "number", -3],
    ["if(h < L, 1 V, 2 V)", "potential", 1],
  ])("%s is %s", (text, kind, expected) => {
    expect(reader.number(text, KINDS[kind]) / expected).toBeCloseTo(1, 14);
  });

  test("one length is one number, however it is written", () => {
    expect(new Set(["3 mm", "0.3 cm", "3000 um", "0.003"].map((text) => reader.number(text, KINDS.length))).size).toBe(
      1,
    );
  });

  test.each([
    ["1 V", "length", /expected a length.*this is a potential/],
    ["1 mm + 1 V", "length", /adds a length and a potential/],
    ["exp(r0)", "number", /must be a pure number/],
    ["0,64 S/cm", "conductivity", /decimal comma/],
    ["1 ohms cn2", "areaResistance", /not a unit.*"cm2"/],
    ["2*r1", "length", /Did you mean "r0"/],
    ["2 L", "length", /write \*L/],
    ["2*R", "resistance", /molar entropy/],
    ["2*x", "length", /may depend on x and y/],
    ["1/0", "number", /not finite/],
    [Number.NaN, "number", /not a finite/],
    ["(1", "number", /closing bracket/],
    ["constructor(1)", "number", /not a function/],
    [`${"(".repeat(500)}1${")".repeat(500)}`, "number", /limit/],
    ["1+".repeat(1e5), "number", /limit/],
  ])("refusal %#", (text, kind, message) => {
    const error = refusal(() => reader.at("here").number(text, KINDS[kind]));
    expect(error.message).toMatch(message);
    expect(error.path).toEqual(["here"]);
  });

  test("the SI unit of every kind reads back as 1", () => {
    for (const kind of Object.values(KINDS)) expect(reader.number(`1 ${siUnit(kind.dimension)}`, kind)).toBe(1);
  });

  test("any text gives a finite number or an InputError", () => {
    const token = fc.constantFrom(
      ..."1 0 2.5 1e308 - + * / ^ ( ) , < mm m L h s ² % degC exp min if r0 pi .".split(" "),
      " ",
    );
    const check = (tokens) => {
      try {
        return Number.isFinite(reader.number(tokens.join(""), KINDS.length));
      } catch (error) {
        return error instanceof InputError;
      }
    };
    fc.assert(fc.property(fc.array(token, { maxLength: 10 }), check), { seed: 1, numRuns: 3000 });
  });

  test("a formula works in its own units", () => {
    const spec = { formula: "0.3 + 0.1*x + r0", unit: "S/cm", with: { x: "cm", r0: "mm" } };
    expect(reader.property(spec, KINDS.conductivity)(0.02, 0)).toBeCloseTo(300, 10);
    expect(refusal(() => reader.property({ ...spec, with: { x: "s" } }, KINDS.conductivity)).message).toMatch(/length/);
  });
});

describe("derivatives", () => {
  const variables = new Map([["u", KINDS.number.dimension]]);
  const names = "exp expm1 ln log10 sqrt sin cos tan asin acos atan sinh cosh tanh asinh atanh erf erfc abs".split(" ");
  const others = [
    ...["erfcx(4*u)", "ellipk(0.9*u)", "ellipe(-3*u)"],
    ...["j0", "j1", "i0", "i1", "k0", "k1"].map((kind) => `bessel${kind}(3*u)`),
    "acosh(1 + u)",
    "u^u",
    "2^u/(1 + u^2)",
    "min(u, u^2)",
    "max(u, 1 - u)",
    "hypot(u, 2*u^2)",
    "atan2(u, 1 - u)",
  ];
  test.each([...names.map((name) => `${name}(0.9*u)`), ...others, "if(u > 0.1, -u^3, u)"])("%s", (text) => {
    const { expression } = reader.value(text, KINDS.number, variables);
    const f = toFunction(expression, variables);
    expect(toFunction(derivative(expression, "u"), variables)(0.4)).toBeCloseTo(
      (f(0.4 + 1e-6) - f(0.4 - 1e-6)) / 2e-6,
      8,
    );
  });
});

test("erf and erfc hold to rounding on both sides of their crossover", () => {
  expect(erf(1)).toBeCloseTo(0.8427007929497149, 14);
  expect(erf(-2)).toBeCloseTo(-0.9953222650189527, 14);
  expect(erfc(5) / 1.5374597944280349e-12).toBeCloseTo(1, 13);
});

// The digits are those of mpmath, at a precision of 30.
test.each([
  ["ellipk(0.5)", 1.854074677301372],
  ["ellipk(-3)", 1.078257823749822],
  ["ellipk(0.999)", 4.841132560550297],
  ["ellipe(0.5)", 1.350643881047676],
  ["ellipe(0.999)", 1.002170790834445],
  ["besselj0(1.5)", 0.5118276717359181],
  ["besselj0(24.5)", 0.0236974337340679],
  ["besselj0(300)", -0.03329855487630567],
  ["besselj1(-7)", 0.004682823482345833],
  ["besselj1(25.5)", -0.0620485364914841],
  ["besseli0(-3)", 4.880792585865024],
  ["besseli1(80)", 2.459659579567541e33],
  ["besselk0(1e-8)", 18.53661225961078],
  ["besselk0(2)", 0.1138938727495334],
  ["besselk1(0.01)", 99.9738941182962],
  ["besselk1(6)", 0.001343919717735509],
  ["besselk1(90)", 1.087013445749834e-40],
  ["gamma(4/3)", 0.8929795115692492],
  ["gamma(-2.5)", -0.9453087204829419],
  ["gamma(150)/1e250", 3.80892263763057e10],
  ["erfcx(1)", 0.427583576155807],
  ["erfcx(100)", 0.005641613782989433],
])("%s is %d", (text, value) => {
  expect(Math.abs(reader.number(text, KINDS.number) / value - 1)).toBeLessThan(1e-12);
});

test("a parameter may have the name of a special function", () => {
  expect(openCase({ parameters: { gamma: 3 } }).number("gamma*gamma(gamma)", KINDS.number)).toBeCloseTo(6, 12);
});
