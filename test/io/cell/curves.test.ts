import { describe, expect, test } from "vitest";
import { checkCase, resolveCell } from "../../../io/index.ts";
import { checkMesh, measureMesh } from "../../../mesh/index.ts";
import { refusal } from "../case/refusal.ts";

const { PI } = Math;

const curve = (x, y, from, to, more = {}) => ({ curve: [x, y], s: [from, to], name: "rim", ...more });
const LID = [
  [1, 1],
  [0, 1],
];
const floor = (y) => [curve("s", y, 0, 1), ...LID];

function resolve(outline, geometry = {}, rest = {}, options = {}) {
  const spec = {
    geometry: { regions: { bath: { outline } }, ...geometry },
    materials: { "*": { conductivity: 1 } },
    electrodes: { rim: { potential: 1 } },
    ...rest,
  };
  return resolveCell(checkCase(spec), options);
}

function measured(...given: Parameters<typeof resolve>) {
  const { mesh } = resolve(...given);
  checkMesh(mesh);
  return { mesh, ...measureMesh(mesh) };
}

test.each([
  ["a closed curve", [curve("2*cos(s)", "sin(s)", 0, "2*pi")], 2 * PI],
  ["a range that falls, in degrees", [curve("cos(s)", "sin(s)", "180 deg", 0)], PI / 2],
  ["a curve that does not start at the point before it", [[0, 0], curve("s", "1 + s^2", 1, 0)], 1 / 3],
  ["a root at both ends", [curve("s", "sqrt(1 - (s/0.3)^2)", -0.3, "0.1 + 0.2")], 0.15 * PI],
  [
    "a superellipse",
    [curve("sign(cos(s))*abs(cos(s))^0.5", "sign(sin(s))*abs(sin(s))^0.5", 0, "2*pi")],
    3.708149354602744,
  ],
  ["the arches of a cycloid", [curve("s - sin(s)", "1 - cos(s)", 0, "4*pi")], 6 * PI],
  ["a root on both sides of a cusp", [curve("s", "sqrt(abs(s))", -1, 1)], 2 / 3],
  ["an angle at the end of its domain", [curve("s/0.3", "acos(s/0.3)", -0.3, "0.1 + 0.2"), [-1, 0]], PI],
  ["kinks", floor("0.1*abs(sin(5*pi*s))"), 1 - 0.2 / PI],
  ["a choice that leaves out one point", floor("(s < 0.5)*s + (s > 0.5)*(1 - s)"), 0.75],
  ["a quotient that is 0/0", [curve("s", "sin(s)/s", "-pi", "pi")], 2 * 1.851937051982466],
  ["a narrow bump", floor("0.01*exp(-((s - 0.3137)/1e-5)^2)"), 1 - 1e-7 * Math.sqrt(PI)],
  ["a narrow tooth", floor("max(0, 1e-4 - abs(s - 0.3137))"), 1 - 1e-8],
  ["a cusp against a line", [curve("s", "s^3", 0, 1), [1, 0]], 0.25],
  ["copies", [{ repeat: 4, by: [0.25, 0], path: [curve("s/4", "0.2*sin(pi*s)^2", 0, 1)] }, ...LID], 0.9],
])("the area is exact with %s", (_, outline, area) => {
  expect(measured(outline).area).toBeCloseTo(area, 13);
});

test("the edge that joins a curve to the point before it has no name, and rounding makes none", () => {
  const { edgeLengths } = measured([[0, 0], curve("cos(s)", "sin(s)", 0, "pi/2")]);
  expect(edgeLengths.get("rim")).toBeCloseTo(PI / 2, 13);
  const { mesh } = measured([[0, 0], curve("sqrt(cos(s))", "sqrt(sin(s))", 0, "pi/2"), [0, 1]]);
  expect(mesh.segments.filter(({ names }) => names.length === 0)).toHaveLength(2);
});

test("bare numbers are in the geometry's unit, and a curve follows its parameters", () => {
  const outline = [curve("s", "bow*s*(1 - s)", 0, 1)];
  const area = (bow) => measured(outline, { unit: "mm" }, { parameters: { bow: "0.3 mm" } }, { set: { bow } }).area;
  expect(area("0.3 mm")).toBeCloseTo(0.05e-6, 19);
  expect(area("0.12 mm")).toBeCloseTo(0.02e-6, 19);
  expect(measured([curve("2 mm*s", "s*(1 - s)", 0, 1)], { unit: "um" }).area).toBeCloseTo(2e-9 / 6, 22);
});

describe("a curve is refused", () => {
  const HERE = ["geometry", "regions", "bath", "outline", 0];

  test.each([
    [
      "that crosses itself",
      [curve("s - 2*sin(s)", "1 - 2*cos(s)", -3, 3)],
      "crosses itself at (0, 1.638 m), where s = -1.89549 and s = 1.89549",
    ],
    [
      "that crosses itself at its start",
      [curve("sin(s)", "sin(2*s)", 0, "2*pi")],
      "itself at (0, 0), where s = 0 and s = 3.14159",
    ],
    ["that goes round too far", [curve("2*cos(s)", "sin(s)", 0, 6.2832)], "runs over itself at (2 m, 0)"],
    [
      "that turns back",
      [curve("sin(s)", "sin(s)^2", 0, 3), [0, 1]],
      "runs over itself between (1 m, 1 m) and (141.1 mm, 19.91 mm) (s = 3)",
    ],
    ["that has no value", floor("sqrt(0.5 - s)"), "not finite at s = 0.5, just beyond (500 mm, 0)"],
    ["that is infinite at an end", floor("ln(s)"), "not finite at s = 0, just beyond"],
    ["that has a pole", floor("-1/(s - 0.3)^2"), "at s = 0.3, just beyond (296.9 mm, -102.4 km)"],
    [
      "that jumps",
      floor("0.1*floor(3*s)"),
      "jumps by 100 mm at s = 0.333333, from (333.3 mm, 0) to (333.3 mm, 100 mm)",
    ],
    ["that jumps with no choice in it", floor("0.1*atan(1/(s - 0.3))"), "jumps by 314.2 mm at s = 0.3,"],
    [
      "that stands still",
      [curve(2, 2, 0, 1), ...LID],
      "no length beside the size of the cell. From s = 0 on it stays at (2 m, 2 m)",
    ],
    ["that has too many waves", floor("1e-7*sin(1e5*s)"), "pass the limit of 10000 spans near s = 0."],
  ])("%s", (_, outline, message) => {
    expect(refusal(() => resolve(outline))).toMatchObject({ message: expect.stringContaining(message), path: HERE });
  });

  test.each([
    ["with no range", [curve("s", "s", 1, 1), ...LID], "starts and ends at s = 1", ["s"]],
    ["with a range that has a unit", [curve("s", "s", 0, "1 mm"), ...LID], "expected a pure number", ["s", 1]],
    ["of the wrong dimension", floor("s*1 V"), "expected a length", ["curve", 1]],
    ["that reads x", floor("x^2"), '"x" is not a parameter', ["curve", 1]],
    ["with too many kinks", floor("abs(sin(1e6*s))"), "more kinks than the limit of 10000", ["curve"]],
    [
      "that is open",
      [curve("cos(s)", "sin(s)", 0, "pi", { open: true })],
      "A curve cannot be an open boundary",
      ["open"],
    ],
  ])("%s", (_, outline, message, keys) => {
    const path = [...HERE, ...keys];
    expect(refusal(() => resolve(outline))).toMatchObject({ message: expect.stringContaining(message), path });
  });

  test("that crosses its outline, or another region's", () => {
    expect(refusal(() => resolve(floor("2*sin(pi*s)"))).message).toMatch(
      /crosses itself at .*the curve "rim" \(s = 0\.(166667|833333)\)/,
    );
    const regions = {
      wide: { outline: [curve("2*cos(s)", "sin(s)", 0, "2*pi")] },
      round: { outline: { circle: [2, 0], radius: 1 } },
    };
    expect(refusal(() => resolve([], { regions })).message).toMatch(
      /"wide" and "round" overlap at .*the curve "rim" \(s = /,
    );
  });

  test("that passes the axis between its samples, but not one that touches it", () => {
    const ring = (radius) => [curve(`1 + ${radius}*cos(s)`, "sin(s)", 0.2, "0.2 + 2*pi")];
    const error = refusal(() => resolve(ring(1.000001), { coordinates: "axisymmetric" }));
    expect(error).toMatchObject({ message: expect.stringContaining("s = 3.14159, at (-1 µm, 0)"), path: HERE });
    expect(measured(ring(1), { coordinates: "axisymmetric" }).area).toBeCloseTo(PI, 13);
  });

  test("that `boundaries` opens", () => {
    const outline = [curve("cos(s)", "sin(s)", 0, "pi", { name: "sky" }), { to: [1, 0], name: "rim" }];
    expect(refusal(() => resolve(outline, {}, { boundaries: { sky: { open: true } } }))).toMatchObject({
      message: expect.stringContaining('"sky" is a curve, which cannot be an open boundary'),
      path: ["boundaries", "sky", "open"],
    });
  });

  test("that is copied too often", () => {
    const outline = [{ repeat: 2001, by: [1, 0], path: [curve("s", "s*(1 - s)", 0, 1)] }, [0, 9]];
    expect(refusal(() => resolve(outline)).message).toContain("2001 curves in the outlines, and the limit is 2000");
  });
});
