import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { solve } from "../../../api/index.ts";
import { Piloting } from "../../../fem/adaptive/pilot.ts";
import { PILOT } from "../../../fem/adaptive/tuning.ts";
import { TransientPilot } from "../../../studies/transient/pilot.ts";
import { Stepper } from "../../../studies/transient/stepper.ts";

// These runs are short, so that the tests are quick. They get the pilot passes of long ones.
const { work } = PILOT;
beforeEach(() => void Object.assign(PILOT, { work: 0 }));
afterEach(() => {
  Object.assign(PILOT, { work });
  vi.restoreAllMocks();
});

const arc = { to: [0, 2], center: [0, 0], open: true };
/** A pulse of current at a disk. Its first mesh errs by thousands of times the tolerance. */
const pulse = {
  tolerance: 3e-4,
  geometry: {
    coordinates: "axisymmetric",
    unit: "mm",
    regions: { bath: { outline: [[0, 0], { to: [1, 0], name: "disk" }, [2, 0], arc] } },
  },
  materials: { bath: { conductivity: 1 } },
  electrodes: {
    disk: {
      kinetics: { law: "butler-volmer", i0: 10, alphaA: 0.5, alphaC: 0.5 },
      capacitance: 1,
      current: { steps: [0.001, 0].map((value, k) => [0.01 * k, value]) },
    },
  },
  study: { type: "transient", times: [1e-4, 0.008, 0.01, 0.0101, 0.018] },
};

/** A potential step in a thin cell, on a row of rectangles. */
const step = {
  tolerance: 1e-4,
  geometry: { layers: [{ name: "bath", thickness: 1e-3 }] },
  species: { O: { diffusivity: 1e-9, bulk: 1 }, R: { diffusivity: 4e-10 } },
  electrodes: { left: { kinetics: { law: "redox", oxidized: "O", reduced: "R", k0: 1e-4 }, potential: -0.05 } },
  study: { type: "transient", times: [0.01, 1, 100] },
};

/** Solves a cell, and counts its runs at full accuracy and its pilot passes. */
function solved(cell) {
  const [runs, passes] = [vi.spyOn(Stepper.prototype, "run"), vi.spyOn(TransientPilot.prototype, "pass")];
  const { electrodes, errorEstimate, unknowns, scales } = solve(cell);
  const [name] = Object.keys(electrodes);
  const shown = cell === pulse ? "potential" : "current";
  const scale = scales.electrodes[name][shown];
  const counts = {
    full: runs.mock.contexts.filter(({ isRough }) => !isRough).length,
    pilots: passes.mock.calls.length,
  };
  const values: number[] = electrodes[name][shown].map((value) => value / scale);
  return { ...counts, runs: runs.mock.calls.length, values, errorEstimate, unknowns };
}

const withoutPilots = new Map<object, ReturnType<typeof solved>>();

function expectAsWithoutPilots(cell, found: ReturnType<typeof solved>): ReturnType<typeof solved> {
  vi.restoreAllMocks();
  vi.spyOn(Piloting, "after").mockReturnValue(undefined);
  const other = withoutPilots.get(cell) ?? solved(cell);
  withoutPilots.set(cell, other);
  expect(other.pilots).toBe(0);
  expect(found.errorEstimate).toBeLessThan(cell.tolerance);
  const differences = other.values.map((value, k) => Math.abs(found.values[k] - value));
  expect(Math.max(...differences)).toBeLessThan(found.errorEstimate);
  return other;
}

test("pilot passes find a smaller mesh, on which the run is stepped in full once", () => {
  const found = solved(pulse);
  expect([found.runs, found.full]).toEqual([2, 1]);
  expect(found.pilots).toBeGreaterThan(1);
  expect(found.unknowns).toBeLessThan(0.85 * expectAsWithoutPilots(pulse, found).unknowns);
});

test("they serve rectangles too", () => {
  const found = solved(step);
  expect([found.full, found.pilots > 0]).toEqual([1, true]);
  expectAsWithoutPilots(step, found);
});

/** Changes what each pilot pass returns. */
function mislead(change: (pass) => object): void {
  const { passIn } = TransientPilot.prototype;
  vi.spyOn(TransientPilot.prototype, "passIn").mockImplementation(function (this, setting) {
    const pass = passIn.call(this, setting);
    return pass && { ...pass, ...change(pass) };
  });
}

test("if they see no error, the run's own estimate carries the refinement on", () => {
  mislead(() => ({ samples: () => [] }));
  const found = solved(pulse);
  expect(found.full).toBeGreaterThan(1);
  expectAsWithoutPilots(pulse, found);
});

test("a run that lies further from the witness than its estimate allowed is not accepted", () => {
  let passes = 0;
  mislead(({ outputs: { values, scales } }) =>
    passes++ === 0 ? { outputs: { values: values.map((value, k) => value + 0.5 * scales[k]), scales } } : {},
  );
  const assessed = vi.spyOn(Piloting.prototype, "pass");
  const found = solved(pulse);
  expect(assessed.mock.contexts[0].witness).toBeDefined();
  expect(found.full).toBeGreaterThan(1);
  expectAsWithoutPilots(pulse, found);
});

test("if they fail, the meshes are stepped roughly instead", () => {
  vi.spyOn(TransientPilot.prototype, "passIn").mockReturnValue(undefined);
  const found = solved(pulse);
  expect(found.runs - found.full).toBeGreaterThan(1);
  expectAsWithoutPilots(pulse, found);
});
