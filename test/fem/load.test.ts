import { expect, test } from "vitest";
import { Corners } from "../../fem/corners.ts";
import { FiniteElements } from "../../fem/discretise.ts";
import { Layout } from "../../fem/layout.ts";
import { Space } from "../../fem/space.ts";
import { field, linearEquation } from "../../forms/terms.ts";
import { meshRegions } from "../../mesh/index.ts";
import { Elements } from "../../mesh/refined/elements.ts";
import { addResiduals } from "../../solvers/systems/assembly.ts";

const mesh = meshRegions(
  [
    {
      name: "round",
      outline: [{ to: [0, 0] }, { to: [1, 0] }, { to: [0, 1], arc: { center: [0, 0], clockwise: false } }],
    },
    { name: "below", outline: [{ to: [0, 0] }, { to: [0.3, -1] }, { to: [1, 0] }] },
  ],
  { maxEdge: 0.5 },
);

function residualOf(constant, over, axisymmetric) {
  const u = field("u", { levelled: true });
  const layout = new Layout({ mesh, axisymmetric, terms: [linearEquation(u, [], constant, over)] });
  const elements = Elements.of(layout.coarse);
  const space = new Space(layout, {
    elements,
    order: Uint8Array.from(elements.coarseTriangle, (element) => 1 + (element % 5)),
  });
  const out = new Float64Array(space.size);
  addResiduals(new FiniteElements(space, new Corners(layout)).assemble(() => true).parts, out.slice(), 0, out);
  return out;
}

test.each([false, true])("a constant load equals the general form's (axisymmetric: %s)", (axisymmetric) => {
  for (const over of ["everywhere", { regions: "round" }]) {
    const [quick, general] = [3, () => 3].map((constant) => residualOf(constant, over, axisymmetric));
    expect(quick[0]).toBeGreaterThan(2);
    for (let i = 0; i < quick.length; i++) expect(quick[i]).toBeCloseTo(general[i], 12);
  }
});
