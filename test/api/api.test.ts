import { existsSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { defineCase, describeError, inspect, parseCase, SolveError, solve } from "../../api/index.ts";
import { refusal } from "../io/case/refusal.ts";
import { SLAB } from "../io/cell/slab.ts";

const TEXT = `geometry:
  regions:
    bath:
      outline:
        - [0, 0]
        - [2, 0]
        - { to: [2, 1], name: right }
        - [0, 1]
        - { to: [0, 0], name: left }
materials:
  bath: { conductivity: 3 }
electrodes:
  left: { potential: 1 }
  right: { potential: 0 }
probes: { tip: [1, 0.5] }
`;

describe("solve", () => {
  test("gives Ohm's law for a slab, and follows what is set", () => {
    const slab = defineCase(SLAB);
    expect(solve(slab).electrodes.left.current).toBeCloseTo(5, 9);
    expect(solve(slab, { set: { L: "4 mm" }, tolerance: 1e-8 }).electrodes.left.current).toBeCloseTo(2.5, 9);
  });

  test("takes a function as a rate law", () => {
    const electrodes = { left: { potential: 1, kinetics: (eta) => eta / 2e-4 }, right: { potential: 0 } };
    expect(solve(defineCase({ ...SLAB, electrodes })).electrodes.left.current).toBeCloseTo(2.5, 6);
  });

  test("a parsed case survives JSON", () => {
    const copy = JSON.parse(JSON.stringify(parseCase(TEXT)));
    expect(solve(copy).probes.tip.potential).toBeCloseTo(0.5, 9);
  });
});

describe("errors", () => {
  test.each([
    ["  left:", "  lfet:", /^cell.yaml:13:3: electrodes.lfet: There is no edge "lfet". Did you mean "left"\?/],
    ["conductivity: 3", "conductivity: 1 - x", /^cell.yaml:11:25: materials.bath.conductivity: .*positive/],
    ["- [0, 1]", "- [1, -1]", /^cell.yaml:[4-9]:\d+: geometry.regions.bath/],
    ["[1, 0.5]", "[5, 0.5]", /^cell.yaml:15:11: probes.tip: /],
  ])("%s as %s points into the text", (from, to, message) => {
    const spec = parseCase(TEXT.replace(from, to), { file: "cell.yaml" });
    expect(describeError(refusal(() => solve(spec)))).toMatch(message);
  });

  test("a fault in the options has no line", () => {
    expect(describeError(refusal(() => solve(parseCase(TEXT), { set: { "a b": 1 } })))).toMatch(
      /^set\["a b"\]: The case has no/,
    );
  });

  test("defineCase checks keys at once", () => {
    expect(describeError(refusal(() => defineCase({ ...SLAB, probe: {} })))).toMatch(/^probe: Unknown key/);
  });

  test("a failed solve is described by its message", () => {
    expect(describeError(new SolveError("It diverged."))).toBe("It diverged.");
  });
});

describe("inspect", () => {
  test("measures a case given as bytes", () => {
    expect(inspect(new TextEncoder().encode(TEXT), { file: "cell.yaml" })).toMatchObject({
      kind: "cell",
      area: expect.closeTo(2, 12),
      edges: { left: { length: expect.closeTo(1, 12) } },
      regions: { bath: { area: expect.closeTo(2, 12) } },
      electrodes: { left: { drive: "potential", surface: "ideal" } },
      probes: { tip: [1, 0.5] },
    });
  });

  test("needs no more than a geometry", () => {
    const { edges, parameters } = inspect({ parameters: SLAB.parameters, geometry: SLAB.geometry });
    expect(Object.keys(edges).sort()).toEqual(["left", "right"]);
    expect(parameters).toEqual({ L: { value: 0.002, unit: "m" } });
  });

  const sample = "../shared/samples/mesh/annulus.msh";
  test.skipIf(!existsSync(sample))("measures a mesh file (needs the shared samples)", () => {
    const { area, edges } = inspect(readFileSync(sample), { file: "annulus.msh", unit: "mm" });
    expect(area * 1e6).toBeCloseTo(0.7352671039, 9);
    expect(Object.keys(edges).sort()).toEqual(["exter", "inter"]);
  });
});
