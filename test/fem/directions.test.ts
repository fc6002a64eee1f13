import { expect, test } from "vitest";
import { diffusion, field, fixed, pointValue, solveProblem, weakForm } from "../../api/fem.ts";
import { solve } from "../../api/index.ts";
import { withLayers } from "../../fem/adaptive/layers.ts";
import { refine } from "../../fem/adaptive/refine.ts";
import { framesOf } from "../../fem/element/geometry.ts";
import { Layout } from "../../fem/layout.ts";
import { Space } from "../../fem/space.ts";
import { carry } from "../../fem/transfer.ts";
import { meshRegions } from "../../mesh/index.ts";
import { Elements } from "../../mesh/refined/elements.ts";

const u = field("u");

/** Only the estimate can know of this layer, since the rod is held at the bulk concentration. */
test.each([1e2, 1e4])("the estimate finds a reaction layer that is 1/%d of a rod's radius", (ratio) => {
  const [radius, diffusivity] = [1e-3, 1e-9];
  const outline = [
    [-3, -2],
    [4, -2],
    [4, 3],
    [-3, 2],
  ];
  const { boundaries, errorEstimate, unknowns } = solve({
    tolerance: 1e-5,
    geometry: { unit: "mm", regions: { bath: { outline, holes: [{ circle: [0, 0], radius: 1, name: "rod" }] } } },
    species: { A: { diffusivity, bulk: 1 } },
    reactions: [{ reactants: ["A"], forward: diffusivity * (ratio / radius) ** 2 }],
    boundaries: { rod: { concentration: { A: 1 } } },
  });
  // The flux is 2πD·z·K₁(z)/K₀(z), whose series in 1/z has lost less than 1e-8 here.
  const exact = 2 * Math.PI * diffusivity * (ratio + 1 / 2 - 1 / (8 * ratio) + 1 / (8 * ratio ** 2));
  expect(Math.abs(boundaries.rod.flux.A / exact - 1)).toBeLessThan(errorEstimate);
  expect(unknowns).toBeLessThan(20_000);
});

test("a front across a slanted cell, which follows no wall, is right within its estimate", () => {
  const width = 0.01;
  const exact = (x, y) => Math.tanh((y - 0.43 - 0.1 * x) / width);
  const mesh = meshRegions([
    {
      name: "cell",
      outline: [
        [0, 0],
        [2, 0],
        [1.8, 1.2],
        [0, 1],
      ].map((to) => ({ to, name: "rim" })),
    },
  ]);
  // This is the Allen–Cahn equation, with a source that keeps its front from sliding.
  const reaction = weakForm({
    over: "everywhere",
    of: [u],
    integrand({ x, y, value: [at] }, residual, jacobian) {
      const scale = 2.02 / width ** 2;
      residual[0] = scale * (at ** 3 - at + 2 * (at - exact(x, y)));
      jacobian[0] = scale * (3 * at ** 2 + 1);
    },
  });
  const terms = [diffusion({ field: u, coefficient: 1 }), reaction, fixed({ field: u, on: "rim", value: exact })];
  const outputs = { inside: pointValue(u, [1, 0.54]) };
  const { values, errorEstimate } = solveProblem({ mesh, terms, varies: true }, { outputs, tolerance: 1e-4 });
  expect(Math.abs(values.inside / exact(1, 0.54) - 1)).toBeLessThan(errorEstimate);
});

test("cuts along a layer double its elements, and a solution is carried over them", () => {
  const outline = [{ to: [1, 0], name: "wall" }, { to: [0.4, 0.9] }, { to: [0, 0] }];
  const mesh = meshRegions([{ name: "cell", outline }]);
  const form = weakForm({ over: "everywhere", of: [u], integrand() {} });
  const layout = new Layout({ mesh, terms: [form] });
  const elements = withLayers(Elements.of(layout.coarse), [{ edges: "wall", thickness: 1e-4 }], () => false);
  const cornersOf = (some, element) =>
    [0, 1, 2].map((k) => [...framesOf(some, element, new Float64Array(3).with(k, 1)).subarray(0, 2)]);
  const level = elements.coarseTriangle.map((_, element) => {
    const heights = cornersOf(elements, element).map(([, y]) => y);
    const k = [0, 1, 2].find((j) => Math.abs(heights[(j + 1) % 3] - heights[(j + 2) % 3]) < 1e-12);
    return k === undefined ? -1 : 3 * element + k;
  });
  const chosen = [...level.keys()].filter((element) => level[element] >= 0);
  const order = new Uint8Array(elements.count).fill(1);
  const refined = refine(elements, { order, cuts: { elements: chosen, level }, layered: true, gradings: new Map() });
  expect(refined.elements.count).toBeLessThan(2.2 * elements.count);

  const [before, after] = [new Space(layout, { elements, order }), new Space(layout, refined)];
  const valuesOn = (space, at) => {
    const x = new Float64Array(space.size);
    for (let element = 0; element < space.elements.count; element++) {
      for (const [k, point] of cornersOf(space.elements, element).entries())
        x[space.fields[0].unknowns[space.start[element] + k]] = at(...point);
    }
    return x;
  };
  const plane = (x, y) => 1 + 2 * x + 30 * y;
  const carried = carry(after, { space: before, ...refined }, [form], valuesOn(before, plane));
  expect([...carried]).toEqual([...valuesOn(after, plane)].map((value) => expect.closeTo(value, 9)));
});
