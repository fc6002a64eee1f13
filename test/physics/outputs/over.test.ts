import { describe, expect, test } from "vitest";
import { solve } from "../../../api/index.ts";
import { AREA, BULK, DIFFUSIVITY, disk, expectOutputs, FARADAY, KAPPA, plane, RADIUS } from "./cells.ts";

const CURRENT = 4 * KAPPA * RADIUS;
const MEAN = CURRENT / (Math.PI * RADIUS ** 2);

/** A unit square in which φ = 1 + a cos(πx) cosh(πy)/cosh π, held by the equilibrium potential of its lid. */
function wave(outputs, method = "fem") {
  const outline = [[0, 0], { to: [1, 0], name: "floor" }, { to: [1, 1], name: "wall" }, { to: [0, 1], name: "lid" }];
  return {
    method,
    geometry: { regions: { bath: { outline } } },
    materials: { bath: { conductivity: 2 } },
    electrodes: { lid: { potential: 1, equilibrium: "-cos(pi*x)" } },
    outputs,
  };
}
const phiAt = (x, y) => 1 + (Math.cos(Math.PI * x) * Math.cosh(Math.PI * y)) / Math.cosh(Math.PI);

function simpson(f, from, to, count = 2000) {
  const weight = (k) => (k % count === 0 ? 1 : k % 2 ? 4 : 2);
  const sum = Array.from({ length: count + 1 }, (_, k) => weight(k) * f(from + ((to - from) * k) / count));
  return (sum.reduce((a, b) => a + b) * (to - from)) / (3 * count);
}

describe.each(["fem", "fd"])("over a square (%s)", (method) => {
  test("integrals and means", () => {
    const outputs = {
      heat: { integral: "joule", over: "bath" },
      square: { mean: "phi^2", over: ["floor", "wall"] },
      gross: { integral: "abs(i)", over: "lid" },
      level: { mean: "phi", over: "bath" },
      spread: { mean: "(phi - level)^2", over: "floor" },
    };
    const result = expectOutputs(wave(outputs, method), {
      heat: Math.PI * Math.tanh(Math.PI),
      square: simpson((s) => phiAt(s, 0) ** 2 + phiAt(1, s) ** 2, 0, 1) / 2,
      gross: 4 * Math.tanh(Math.PI),
      level: 1,
      spread: 0.5 / Math.cosh(Math.PI) ** 2,
    });
    expect(result.outputUnits).toMatchObject({ heat: "W", gross: "A", level: "V" });
  });

  test("a comparison gives a share of an edge or of a region", () => {
    const outputs = {
      edge: { mean: "phi > 1.05 V", over: "floor" },
      region: { mean: "phi > 1.05 V", over: "bath" },
      island: { mean: "hypot(x - 0.31 m, y - 0.43 m) < 1 mm", over: "bath" },
      corner: { mean: "(x < 0.3 m)*(y > 0.8 m)*x", over: "bath" },
    };
    const widthAt = (y) => Math.acos((0.05 * Math.cosh(Math.PI)) / Math.cosh(Math.PI * y)) / Math.PI;
    expectOutputs(wave(outputs, method), {
      edge: widthAt(0),
      region: simpson(widthAt, 0, 1),
      island: Math.PI * 1e-6,
      corner: 0.009,
    });
  });

  test("an extreme is found inside an element, in a corner, on a ridge and on a plateau", () => {
    const outputs = {
      inside: { max: "phi*sin(pi*x)", over: "floor" },
      corner: { max: "phi", over: "bath" },
      ridge: { min: "abs(phi - 1.05 V)/(1 V) + (y/(1 m) - 0.4)^2 + 1", over: "bath" },
      plateau: { max: "min(phi, 1.5 V)", over: "bath" },
      density: { min: "i", over: "lid" },
    };
    const a = 1 / Math.cosh(Math.PI);
    const cosine = (Math.sqrt(1 + 8 * a * a) - 1) / (4 * a);
    expectOutputs(wave(outputs, method), {
      inside: (1 + a * cosine) * Math.sqrt(1 - cosine ** 2),
      corner: 2,
      ridge: 1,
      plateau: 1.5,
      density: -2 * Math.PI * Math.tanh(Math.PI),
    });
  });
});

describe("on an ideal disk", () => {
  test("whatever is finite is found, out to infinity", () => {
    const outputs = {
      least: { min: "i", over: "disk" },
      mean: { mean: "i", over: "disk" },
      gross: { integral: "abs(i)", over: "disk" },
      moment: { integral: "i*x^2", over: "disk" },
      above: { mean: "i > disk.current/disk.area", over: "disk" },
      heat: { integral: "joule", over: "bath" },
      wall: { min: "phi", over: "plane" },
      area: { integral: 1, over: "plane" },
    };
    expectOutputs(disk({ potential: 1 }, { outputs }), {
      least: MEAN / 2,
      mean: MEAN,
      gross: CURRENT,
      moment: (2 / 3) * CURRENT * RADIUS ** 2,
      above: 1 / 4,
      heat: CURRENT,
      wall: (2 / Math.PI) * Math.asin(1 / 3),
      area: 8 * Math.PI * RADIUS ** 2,
    });
  });

  test("a share that only the rim holds is not missed", () => {
    const outputs = { rim: { mean: `i > ${50 * MEAN}`, over: "disk" } };
    expectOutputs(disk({ potential: 1 }, { outputs, tolerance: 1e-3 }), { rim: 1e-4 });
  });

  test.each([
    [{ max: "abs(i)", over: "disk" }, /i is infinite at \(1 mm, 0\)/],
    [{ max: "joule", over: "bath" }, /joule is infinite at \(1 mm, 0\)/],
    [{ mean: "i^2", over: "disk" }, /Its integral there is infinite too/],
    [{ integral: "phi", over: "bath" }, /does not fade fast enough/],
    [{ max: "1/(x - 0.37 mm)", over: "disk" }, /division by zero/],
    [{ integral: "1/x^2", over: "disk" }, /does not settle/],
    [{ mean: "phi", over: "bath" }, /goes on for ever/],
    [{ mean: "i", over: "plane" }, /only on electrodes and interfaces/],
    [{ mean: "phi", over: "dsik" }, /Did you mean "disk"/],
    [{ mean: "phi", over: ["disk", "bath"] }, /only edges, or only regions/],
    [{ mean: "phi + i", over: "disk" }, /adds a potential and a current density/],
    [{ mean: "E", over: "disk" }, /E could mean the potential of the metal or a parameter/],
    [{ mean: "phi", max: "phi", over: "disk" }, /exclude each other/],
  ])("%j is refused", (a, message) => {
    const spec = disk({ potential: 1 }, { parameters: { E: 1 }, outputs: { a } });
    expect(() => solve(spec)).toThrow(
      expect.objectContaining({ name: "InputError", message: expect.stringMatching(message) }),
    );
  });
});

describe("in a transient", () => {
  test("amounts, fronts and peaks of Cottrell's layer", () => {
    const times = [0, 0.01, 1];
    const outputs = {
      made: { integral: "P", over: "bath" },
      front: { integral: "O < 1 mM", over: "bath" },
      product: { max: "O*P", over: "bath" },
    };
    expectOutputs(plane({ potential: -1 }, { study: { type: "transient", times }, outputs }), {
      made: times.map((t) => 2 * AREA * BULK * Math.sqrt((DIFFUSIVITY * t) / Math.PI)),
      front: times.map((t) => 2 * AREA * 0.4769362762044699 * Math.sqrt(DIFFUSIVITY * t)),
      product: [0, 1, 1],
    });
  });

  test("a run ends at an extreme", () => {
    const current = -1e-4;
    const sand = Math.PI * DIFFUSIVITY * ((FARADAY * AREA * BULK) / (2 * current)) ** 2;
    const study = { type: "transient", times: [2 * sand], until: { least: BULK / 2 } };
    const result = solve(plane({ current }, { study, outputs: { least: { min: "O", over: "bath" } } }));
    expect(Math.abs(result.times[0] / (sand / 4) - 1)).toBeLessThan(result.errorEstimate);
  });
});
