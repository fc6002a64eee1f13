import { describe, expect, it } from "vitest";
import { Memory, parseCase, solve } from "../../../api/index.ts";
import { FARADAY } from "../../../cases/maths/constants.ts";
import { thermalVoltage } from "../../../physics/constants.ts";
import { D, disk, LAYER, run, slab } from "../transport/cells.ts";

const [SODIUM, CHLORIDE] = [1.334e-9, 2.032e-9];
const junction = (working: object, method = "fem") =>
  run(slab(), {
    method,
    tolerance: method === "fd" ? 3e-3 : 1e-4,
    species: {
      Na: { diffusivity: SODIUM, bulk: 10, charge: 1 },
      Cl: { diffusivity: CHLORIDE, bulk: 10, charge: -1 },
    },
    boundaries: { far: { concentration: { Na: 10, Cl: 10 } }, working: { concentration: { Na: 100, Cl: 100 } } },
    electrodes: { far: { potential: 0 }, working },
    probes: { middle: [LAYER / 2, LAYER / 2] },
  });

describe("a cell with no drive", () => {
  it.each(["fem", "fd"])("gives the potential of a liquid junction, by %s", (method) => {
    const { electrodes, errorEstimate } = junction({ current: 0 }, method);
    const exact = thermalVoltage(298.15) * ((CHLORIDE - SODIUM) / (CHLORIDE + SODIUM)) * Math.LN10;
    expect(Math.abs(electrodes.working.potential / exact - 1)).toBeLessThan(errorEstimate);
  });

  it.each(["fem", "fd"])("gives the current of a shorted junction, by %s", (method) => {
    const { electrodes, errorEstimate } = junction({ potential: 0 }, method);
    const exact = FARADAY * (SODIUM - CHLORIDE) * 90;
    expect(Math.abs(electrodes.working.current / exact - 1)).toBeLessThan(errorEstimate);
  });

  it("comes back to rest from a remembered solution", () => {
    const kinetics = { law: "butler-volmer", i0: 10, alphaA: 0.5, alphaC: 0.5 };
    const cell = parseCase(
      JSON.stringify({
        ...disk,
        parameters: { I: 1e-8 },
        materials: { bath: { conductivity: 64 } },
        electrodes: { working: { current: "I", kinetics } },
        probes: { centre: [0, 0] },
      }),
    );
    const memory = new Memory();
    expect(solve(cell, { memory }).electrodes.working.potential).toBeGreaterThan(0.01);
    expect(solve(cell, { memory, set: { I: 0 } }).electrodes.working.potential).toBe(0);
  });
});

describe("a trace species beside a plentiful one", () => {
  it.each(["fem", "fd"])("gets its own digits, by %s", (method) => {
    const [trace, length] = [1e-5, LAYER / 12];
    const result = run(slab(), {
      method,
      species: { A: { diffusivity: D }, H: { diffusivity: D } },
      reactions: [{ reactants: ["H"], products: [], forward: D / length ** 2 }],
      boundaries: { working: { concentration: { A: 1000, H: trace } }, far: { concentration: { A: 0, H: 0 } } },
      probes: { near: [LAYER / 3, length] },
    });
    const flux = (D * trace * 12) / Math.tanh(12);
    const near = (trace * Math.sinh(11)) / Math.sinh(12);
    expect(Math.abs(result.boundaries.working.flux.H - flux)).toBeLessThan(result.errorEstimate * flux);
    expect(Math.abs(result.probes.near.concentration.H - near)).toBeLessThan(result.errorEstimate * trace);
    expect(result.scales.probes.near.concentration.H).toBeCloseTo(trace, 12);
  });
});
