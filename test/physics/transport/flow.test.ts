import { expect, test } from "vitest";
import { levichFactor } from "../../../cases/benchmarks/rotating-disk/exact.ts";
import { FARADAY } from "../../../cases/maths/constants.ts";
import { couple, D, inlaid, off, redox, run, slab, working } from "./cells.ts";

const species = { O: couple().species.O };
const plateau = working({ potential: -0.8, kinetics: { law: "redox", oxidized: "O" } });

/** A band of 2 mm in the floor of a duct. */
function duct(height) {
  const floor = [[-1e-3, 0], [0, 0], { to: [2e-3, 0], name: "working" }, [3e-3, 0]];
  const outline = [...floor, { to: [3e-3, height], name: "out" }, [-1e-3, height], { to: [-1e-3, 0], name: "in" }];
  return { geometry: { regions: { duct: { outline } } }, boundaries: { in: { outlet: true }, out: { outlet: true } } };
}

test("the rotating disk's reference has the listed values", () => {
  expect([levichFactor(100), levichFactor(1000)].map((value) => value.toFixed(6))).toEqual(["0.578927", "0.601605"]);
});

test("a disk at 10,000 rpm has Levich's density inside its rim, and a little more in all", () => {
  const cell = { species, flow: { rotation: "10000 rpm" }, probes: { inner: [1e-3, 0] }, tolerance: 1e-3 };
  const { electrodes, probes } = run(inlaid([2.5e-3, "working"]), cell, plateau);
  const density = -FARADAY * Math.sqrt((1e4 * Math.PI * 1e-6) / 30) * 0.01 * levichFactor(1000);
  expect(off(probes.inner.currentDensity, density)).toBeLessThan(1e-3);
  expect(off(electrodes.working.current / electrodes.working.area, density)).toBeLessThan(1e-3);
});

test("a slow flow past a microdisk does not depend on where the open arc is", () => {
  const cell = { species, flow: { rotation: "100 rpm" }, tolerance: 1e-3 };
  const [near, far] = [inlaid([1e-5, "working"]), inlaid([1e-5, "working"], [4e-4])].map(
    (geometry) => run(geometry, cell, plateau).electrodes.working.current,
  );
  expect(off(near, far)).toBeLessThan(1e-3);
});

test("in the flow that Albery and Bruckenstein assumed, a ring collects their 0.2555", () => {
  const flow = { velocity: ["x*y*(1e6 1/(m s))", "-y^2*(1e6 1/(m s))"] };
  const geometry = inlaid([2.5e-3, "working"], [3.25e-3], [3.75e-3, "ring"]);
  const electrodes = working({ potential: -0.4 }, { ring: { potential: 0.4, kinetics: redox() } });
  const { ring, working: disk } = run(geometry, couple(), { flow, tolerance: 1e-2 }, electrodes).electrodes;
  expect(off(-ring.current / disk.current, 0.25551)).toBeLessThan(3e-3);
});

test.each([1e5, 1e9])(
  "a band in shear flow at Pe = %d follows Lévêque, with the ends of Ackerberg and Newman",
  (peclet) => {
    const flow = { velocity: [`y*(${(peclet * D) / 4e-6} 1/s)`, 0] };
    const { electrodes, boundaries, errorEstimate } = run(duct(1e-3), { species, flow, tolerance: 1e-3 }, plateau);
    const sherwood = 0.807549 * peclet ** (1 / 3) + 0.7058 * peclet ** (-1 / 6) - 0.1984 * peclet ** (-1 / 3);
    const { current } = electrodes.working;
    expect(off(current, -FARADAY * D * sherwood)).toBeLessThan(errorEstimate + 2e-5);
    expect(off(boundaries.in.flux.O + boundaries.out.flux.O, -current / FARADAY)).toBeLessThan(1e-4);
  },
);

test("a slow channel converts all that it carries", () => {
  const flow = { channel: { velocity: 1e-4, to: 2e-5 } };
  const { electrodes } = run(duct(2e-5), { species, flow, tolerance: 1e-3 }, plateau);
  expect(off(electrodes.working.current, -FARADAY * 2e-9)).toBeLessThan(1e-3);
});

test("a flow through a wall, or one that does not keep its volume, is named", () => {
  const boundaries = { working: { concentration: { O: 0 } } };
  expect(() => run(slab(), { species, boundaries, flow: { velocity: [0, -1e-5] } })).toThrow(/comes in through a wall/);
  expect(run(slab(), { species, boundaries, flow: { velocity: [0, 1e-5] } }).warnings.join()).toMatch(
    /leaves through a wall/,
  );
  const open = { ...boundaries, far: { concentration: { O: 1 } } };
  const { warnings } = run(slab(), { species, boundaries: open, flow: { velocity: [0, "-y/(1 s)"] } });
  expect(warnings.join()).toMatch(/does not keep its volume/);
});
