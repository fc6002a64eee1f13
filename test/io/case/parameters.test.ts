import { expect, test } from "vitest";
import { Parameters } from "../../../io/case/parameters.ts";
import { refusal } from "./refusal.ts";

const resolve = (parameters, set = {}) => Object.fromEntries(new Parameters({ parameters }, set).resolved);

test("parameters refer to one another in any order, and follow what is set", () => {
  const parameters = { d: "2*r", r: { value: "1 mm", min: "0.1 mm", max: 0.01 } };
  expect(resolve(parameters)).toEqual({
    d: { value: 0.002, unit: "m" },
    r: { value: 0.001, unit: "m", min: 1e-4, max: 0.01 },
  });
  expect(resolve(parameters, { r: "3 cm" }).d.value).toBe(0.06);
  expect(resolve(parameters, { r: 0.5 }).d).toEqual({ value: 1, unit: "m" });
});

test("a parameter may share its name with the unit in its own value", () => {
  expect(resolve({ m: "2 S/m" }).m).toEqual({ value: 2, unit: "S/m" });
});

test("a parameter's value keeps a unit that shares a letter with another parameter", () => {
  const found = resolve({ m: 2, s: "1 mm", L: "2 mm", kappa: "4 S/m", rate: "50 mV/s", field: "1 V/L" });
  expect([found.kappa.value, found.rate.value, found.field.value]).toEqual([4, 0.05, 500]);
});

test("T is the temperature, unless it is a parameter", () => {
  expect(new Parameters({ temperature: "300 K", parameters: { a: "2*T" } }).resolved.get("a").value).toBe(600);
  expect(new Parameters({ temperature: "T", parameters: { T: "0 degC" } }).temperature).toBe(273.15);
  expect(refusal(() => new Parameters({ temperature: "T" }).temperature).message).toMatch(/depends on itself/);
  expect(refusal(() => new Parameters({ temperature: "-300 degC" }).temperature).message).toMatch(/absolute zero/);
});

test.each([
  [{ a: "b", b: "c", c: "2*a" }, {}, /a → b → c → a/, "parameters.a"],
  [{ "r-0": 1 }, {}, /cannot be used in an expression/, "parameters.r-0"],
  [{ r: { value: 1, min: 2, max: 0 } }, {}, /min is above max/, "parameters.r.min"],
  [{ r: { value: 1, min: 2 } }, {}, /outside/, "parameters.r.value"],
  [{ r: { value: "1 mm", max: "2 V" } }, {}, /expected a length/, "parameters.r.max"],
  [{ r0: "1 mm" }, { ro: 1 }, /Did you mean "r0"/, "set.ro"],
  [{ r0: "1 mm" }, { r0: "1 V" }, /expected a length/, "set.r0"],
])("refuses %j with %j", (parameters, set, message, path) => {
  const error = refusal(() => resolve(parameters, set));
  expect([error.message, error.path.join(".")]).toEqual([expect.stringMatching(message), path]);
});

test("a very long chain is refused before the stack runs out", () => {
  const chain = Object.fromEntries(Array.from({ length: 5000 }, (_, k) => [`p${k}`, `p${k + 1} + 1`]));
  expect(refusal(() => resolve({ ...chain, p5000: 1 })).message).toMatch(/limit/);
});
