import { describe, expect, test } from "vitest";
import { solve } from "../../../api/index.ts";
import { box, butlerVolmer, cellOf, disk, ENDS, expectNear, expectRefusal, linear, slab, solved } from "./cells.ts";

const GROUND = { potential: 0 };

describe("drives", () => {
  test("a potential, a current and a current density agree with Ohm's law", () => {
    for (const drive of [{ potential: 3 }, { current: 1.5 }, { currentDensity: 1.5 }]) {
      const { left } = solved(slab(drive, GROUND)).electrodes;
      expectNear(left.potential, 3, 1e-12);
      expectNear(left.current, 1.5, 1e-12);
    }
  });

  test("currents alone work, and the zero of potential is named", () => {
    const { electrodes, warnings } = solved(slab({ current: 1 }, { current: -1, kinetics: linear(1) }));
    expectNear(electrodes.left.potential, 3);
    expect(warnings.join()).toMatch(/"right" is taken as zero/);
  });

  test("a potentiostat holds E − φ at its reference, and the counter carries the opposite current", () => {
    const we = { potential: 0.3, reference: "tip", counter: "right", kinetics: linear(1) };
    const { electrodes, probes } = solved(slab(we, { kinetics: butlerVolmer(1e-3) }, { probes: { tip: [0.5, 0.3] } }));
    expectNear(electrodes.left.potential - probes.tip.potential, 0.3, 1e-12);
    expectNear(electrodes.right.current, -0.2);
  });

  test("a reference alone works against the open boundary", () => {
    const { electrodes } = solved(disk({ potential: 1, reference: "tip" }, { probes: { tip: [0, 1] } }));
    expectNear(electrodes.disk.current, 8, 2e-6);
  });

  test("a lead's drop is in the terminal's potential", () => {
    const { electrodes } = solved(slab({ potential: 1, series: { resistance: 3 } }, GROUND));
    expectNear(electrodes.left.current, 0.2);
    expectNear(electrodes.left.potential, 1);
  });

  test.each([0, 5, 1e12])("a couple joined through %d ohm", (resistance) => {
    const circuit = [{ between: ["left", "right"], resistance }];
    const { left, right } = solved(slab({ kinetics: linear(1, -1) }, { equilibrium: 0.2 }, { circuit })).electrodes;
    expectNear(left.current, 1.2 / (3 + resistance));
    expectNear(right.potential - left.potential, resistance * left.current, 1e-6, 1);
  });

  test("a source feeds both a cell and a resistor across it", () => {
    const circuit = [{ between: ["left", "right"], resistance: 6 }];
    expectNear(solved(slab({ current: 1 }, GROUND, { circuit })).electrodes.left.current, 0.75);
  });
});

describe("floating and inner electrodes", () => {
  const divided = (middle, left = { potential: 1 }) => {
    const regions = {
      a: { outline: box(0, 0, 1, 1, [undefined, "middle", undefined, "left"]) },
      b: { outline: box(1, 0, 2, 1, [undefined, "right"]) },
    };
    return cellOf([], { left, middle, right: GROUND }, {}, { regions });
  };

  test.each([
    [{}, 0.5],
    [{ kinetics: linear(1) }, 0.25],
  ])("a bipolar plate passes the current through both faces", (middle, current) => {
    const { electrodes } = solved(divided(middle));
    expectNear(electrodes.left.current, current);
    expectNear(electrodes.middle.anodicCurrent, current);
    expectNear(electrodes.middle.potential, 0.5);
    expectNear(electrodes.middle.area, 2);
  });

  test("a driven inner electrode feeds both sides", () => {
    expectNear(solved(divided({ potential: 1 }, GROUND)).electrodes.middle.current, 2);
  });

  test("a blocking electrode passes nothing and takes the solution's potential", () => {
    const { electrodes, probes } = solve(slab({ potential: 1 }, { capacitance: 0.2 }, { probes: { p: [1, 0.5] } }));
    expect(Math.abs(electrodes.left.current)).toBeLessThan(1e-13);
    expectNear(electrodes.right.potential, 1);
    expectNear(probes.p.potential, 1);
    expect(Math.abs(solve(divided({ capacitance: 0.2 })).electrodes.left.current)).toBeLessThan(1e-13);
  });

  test("an ideal cylinder in a uniform field gathers 4κEa", () => {
    const bath = {
      outline: [[3, 0], { to: [3, 0], center: [0, 0], open: true }],
      holes: [{ circle: [0.7, 0.4], radius: 1, name: "rod" }],
    };
    const { electrodes } = solved(cellOf([], { rod: {} }, {}, { regions: { bath }, farField: [0.6, 0.8] }));
    expectNear(electrodes.rod.anodicCurrent, 4, 2e-6);
  });

  test("parts that do not touch are solved side by side, and one with no electrode is harmless", () => {
    const regions = {
      a: { outline: box(0, 0, 2, 1, ENDS) },
      b: { outline: box(0, 2, 4, 3, [undefined, "d", undefined, "c"]) },
      c: { outline: box(0, 4, 1, 5) },
    };
    const wired = { left: { potential: 1 }, right: GROUND, c: { current: 1 }, d: { current: -1 } };
    const { electrodes } = solved(cellOf([], wired, {}, { regions }));
    expectNear(electrodes.left.current, 0.5);
    expectNear(electrodes.c.potential - electrodes.d.potential, 4);
  });

  test("touching ideal electrodes at one potential share the current by area", () => {
    const outline = [
      [0, 0],
      [2, 0],
      { to: [2, 1], name: "right" },
      [0, 1],
      { to: [0, 0.3], name: "upper" },
      { to: [0, 0], name: "lower" },
    ];
    const shorted = { circuit: [{ between: ["upper", "lower"], resistance: 0 }] };
    for (const [lower, more] of [
      [{ potential: 2 }, {}],
      [{}, shorted],
    ]) {
      const { electrodes } = solved(cellOf(outline, { upper: { potential: 2 }, lower, right: GROUND }, more));
      expectNear(electrodes.lower.current, 0.3, 1e-6, 1);
    }
    expectRefusal(cellOf(outline, { upper: { potential: 2 }, lower: GROUND }), /touch.*insulating gap/, ["electrodes"]);
  });
});

describe("cells at rest", () => {
  const kinetics = butlerVolmer(1, { equilibrium: 0.34 });
  test.each([
    ["equal potentials", slab({ potential: 5 }, { potential: 5 })],
    ["nothing applied", slab(GROUND, GROUND)],
    ["an open circuit", slab({ kinetics }, { potential: 0.1, kinetics: butlerVolmer(1e-6, { equilibrium: -0.76 }) })],
    ["a disk at its equilibrium", disk({ potential: 0.34, kinetics }, { probes: { rim: [1, 0] } })],
    ["a floating disk", disk({ kinetics }, { probes: { rim: [1, 0] } })],
  ])("%s", (_, cell) => {
    for (const { current } of Object.values(solve(cell).electrodes)) expect(Math.abs(current)).toBeLessThan(1e-13);
  });
});

describe("impossible demands", () => {
  const anode = { law: "tafel", i0: 1, alphaA: 0.5 };
  test.each([
    [slab({ current: 1 }, { current: -0.5 }), /cannot balance/, ["current"]],
    [slab({ current: -1, kinetics: anode }, GROUND), /Tafel law gives only positive/, ["left"]],
    [slab({ current: -3, kinetics: butlerVolmer(1, { limit: 2 }) }, GROUND), /limiting current is/, ["left"]],
    [slab({ current: 1, capacitance: 0.2 }, GROUND), /blocks/, ["left"]],
    [slab({ potential: 1, reference: "p" }, {}, { probes: { p: [1, 0.5] } }), /no way back/, ["reference"]],
    [slab({ potential: 1 }, GROUND, { probes: { p: [3, 0.5] } }), /outside the cell/, ["probes", "p"]],
    [slab({ potential: 1 }, GROUND, { materials: { bath: { conductivity: -1 } } }), /positive|above/, ["conductivity"]],
    [slab({ potential: 1 }, GROUND, { circuit: [{ between: ["left", "right"], resistance: 0 }] }), /short/, []],
  ])("refusal %#", (cell, message, path) => expectRefusal(cell, message, path));
});
