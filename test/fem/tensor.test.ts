import { describe, expect, test } from "vitest";
import { diffusion, field, fixed, linearEquation, scalar } from "../../api/fem.ts";
import { solve } from "../../api/index.ts";
import { Layout } from "../../fem/layout.ts";
import { Axis, equalPieces } from "../../fem/tensor/axis.ts";
import { blocksOf } from "../../fem/tensor/blocks.ts";
import { TensorElements } from "../../fem/tensor/discretise.ts";
import { Grid } from "../../fem/tensor/grid.ts";
import { TensorSpace } from "../../fem/tensor/space.ts";
import { meshRegions } from "../../mesh/index.ts";
import { steadyState } from "../../solvers/nonlinear/steady-state.ts";
import { seeded } from "../mesh/random.ts";

const u = field("u");

/** A unit square that is turned by an angle, with a function from its own coordinates to the plane and one back. */
function square(angle) {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const at = (s, t) => [cos * s - sin * t, sin * s + cos * t];
  const sides = Object.entries({ bottom: [1, 0], right: [1, 1], top: [0, 1], left: [0, 0] });
  const mesh = meshRegions([
    { name: "square", outline: [{ to: at(0, 0) }, ...sides.map(([name, to]) => ({ to: at(...to), name }))] },
  ]);
  return { mesh, at, own: (x, y) => [cos * x + sin * y, cos * y - sin * x] };
}

function solved(problem, count, orderOf) {
  const blocks = blocksOf(problem.mesh, false);
  const axes = blocks.lines.map(
    (lines) =>
      new Axis(
        lines,
        equalPieces(count).map((piece) => ({ ...piece, span: 0 })),
      ),
  );
  const on = new TensorElements(new TensorSpace(new Layout(problem), new Grid(blocks, axes, -1, orderOf)), null);
  const { x } = steadyState(
    on.assemble(() => true),
    { starts: [] },
  );
  return { on, x };
}

test.each([1, 2, 3])("a flux converges at twice the order %d", (order) => {
  const { mesh, own } = square(0.4);
  const influx = scalar("influx");
  // Between closed sides, the field is sinh(t) + cos(πs) sinh(kt), with k² = 1 + π².
  const k = Math.hypot(1, Math.PI);
  const top = (x, y) => Math.sinh(1) + Math.cos(Math.PI * own(x, y)[0]) * Math.sinh(k);
  const terms = [
    diffusion({ field: u, coefficient: 1 }),
    linearEquation(u, [[1, u]], 0, "everywhere"),
    fixed({ field: u, on: "top", value: top }),
    fixed({ field: u, on: "bottom", value: 0, influx }),
  ];
  const [coarse, fine] = [3, 6].map((count) => {
    const { on, x } = solved({ mesh, terms }, count, () => order);
    return Math.abs(x[on.indexOf(influx)] + 1);
  });
  expect(Math.log2(coarse / fine)).toBeGreaterThan(2 * order - 0.3);
});

test.each([0, 1, 2])("elements of any orders from 2 up hold a quadratic field, and draw it: seed %d", (seed) => {
  const random = seeded(seed);
  const { mesh } = square(6 * random());
  const exact = (x, y) => x * x - y * y + 3 * x * y;
  const terms = [diffusion({ field: u, coefficient: 1 }), fixed({ field: u, on: () => true, value: exact })];
  const { on, x } = solved({ mesh, terms }, 6, () => 2 + Math.floor(5 * random() ** 8));
  const sampling = on.sample();
  const { values, gradients } = sampling.read(u, x, false);
  values.forEach((value, k) => {
    const [px, py] = sampling.points.subarray(2 * k);
    expect(Math.abs(value - exact(px, py)) + Math.abs(gradients[2 * k] - 2 * px - 3 * py)).toBeLessThan(1e-10);
  });
});

describe("a square is not taken for one dimension if", () => {
  const outline = [
    [0, 0],
    { to: [1, 0], name: "floor" },
    { to: [1, 1], name: "outlet" },
    { to: [0, 1], name: "roof" },
    { to: [0, 0], name: "inlet" },
  ];
  const cell = (boundaries, more = {}) => ({
    tolerance: 1e-3,
    geometry: { regions: { bath: { outline } } },
    species: { A: { diffusivity: 1, bulk: 1 } },
    boundaries: { roof: { concentration: { A: 1 } }, floor: { flux: { A: 1 } }, ...boundaries },
    probes: { left: [0.1, 0], right: [0.9, 0] },
    ...more,
  });
  const through = { inlet: { outlet: true }, outlet: { outlet: true } };

  test.each([
    [
      "a flux reads x, though only above some concentration",
      cell({ floor: { flux: { A: "1 + if(A > 1.9, x/(1 m), 0)" } } }),
    ],
    [
      "a flux reads x, though only late",
      cell({ floor: { flux: { A: "1 + if(t > 1 s, x/(1 m), 0)" } } }, { study: { type: "transient", times: [2] } }),
    ],
    ["a side wall reacts", cell({ inlet: { flux: { A: "-(1 m/s)*A" } } })],
    ["a flow brings the bulk in at a side", cell(through, { flow: { velocity: [3, 0] } })],
    [
      "a flow across it varies",
      cell(
        { ...through, floor: { concentration: { A: 2 } } },
        { flow: { velocity: [0, "3*x/(1 s)"] }, probes: { left: [0.1, 0.5], right: [0.9, 0.5] } },
      ),
    ],
  ])("%s", (_, spec) => {
    const { left, right } = solve(spec).probes;
    expect(Math.abs([left.concentration.A].flat()[0] - [right.concentration.A].flat()[0])).toBeGreaterThan(0.03);
  });

  test("its modes are asked for", () => {
    const { rates, errorEstimate } = solve(cell({ floor: {} }, { study: { type: "modes", count: 2 } }));
    expect(Math.abs(rates[1] / (1.25 * Math.PI ** 2) - 1)).toBeLessThan(errorEstimate);
  });
});
