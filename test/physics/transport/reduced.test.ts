import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { solve } from "../../../api/index.ts";
import { SolveError } from "../../../base/errors.ts";
import { TensorElements } from "../../../fem/tensor/discretise.ts";
import { Defect } from "../../../solvers/reduced/defect.ts";
import { ReducedModel } from "../../../solvers/reduced/model.ts";
import { Reducer } from "../../../studies/transient/reducer.ts";
import { Stepper } from "../../../studies/transient/stepper.ts";
import { allowSmallModels } from "../../small-models.ts";

beforeEach(allowSmallModels);
afterEach(() => vi.restoreAllMocks());

const arc = { to: [0, 20], center: [0, 0], open: true };
/** A microdisk with slow kinetics, so that its surface is far from uniform. The last time lies on a switch. */
const cell = {
  tolerance: 3e-3,
  geometry: {
    coordinates: "axisymmetric",
    unit: "um",
    regions: { bath: { outline: [[0, 0], { to: [10, 0], name: "disk" }, [20, 0], arc] } },
  },
  species: { O: { diffusivity: 1e-9, bulk: 1 }, R: { diffusivity: 4e-10 } },
  electrodes: {
    disk: {
      kinetics: { law: "redox", oxidized: "O", reduced: "R", k0: 1e-4 },
      potential: { steps: [-0.05, 0.05, -0.1, 0].map((value, k) => [0.1 * k, value]) },
    },
  },
  study: { type: "transient", times: [0.02, 0.09, 0.12, 0.19, 0.25, 0.3] },
};

/** Solves the cell, and says whether its last run was that of a reduced model. */
function solved() {
  const runs = vi.spyOn(Stepper.prototype, "run");
  const { electrodes, errorEstimate, scales } = solve(cell);
  const trail = runs.mock.calls.at(-1)[3];
  return { ...electrodes.disk, errorEstimate, scale: scales.electrodes.disk.current, isReduced: trail !== undefined };
}

let whole: ReturnType<typeof solved> | undefined;

function expectAsWhole(found: ReturnType<typeof solved>): void {
  vi.restoreAllMocks();
  vi.spyOn(Reducer, "of").mockReturnValue(undefined);
  whole ??= solved();
  const differences = whole.current.slice(0, -1).map((current, k) => Math.abs(found.current[k] - current));
  expect(Math.max(...differences) / whole.scale).toBeLessThan(found.errorEstimate / 3);
  expect(found.current.at(-1) / whole.current.at(-1)).toBeCloseTo(1, 2);
}

test("a reduced model of a few dozen unknowns gives what the whole system does", () => {
  const checks = vi.spyOn(ReducedModel.prototype, "smaller");
  const found = solved();
  const model = checks.mock.contexts.at(-1);
  expect(found.isReduced).toBe(true);
  expect(model.system.size).toBeLessThan(Math.min(100, model.full.size / 10));
  expectAsWhole(found);
});

test("a model that is kept from the shapes of the surface is found out, and the whole system is stepped", () => {
  vi.spyOn(Defect.prototype, "surfaceChanges").mockImplementation(function (this) {
    const { surface, assembly } = this.model.full;
    return [Float64Array.from(surface, (i) => 1 - assembly.modes[i])];
  });
  const found = solved();
  expect(found.isReduced).toBe(false);
  expectAsWhole(found);
});

test("a model that has too few vectors in the bulk is found out, and is made again", () => {
  const { build } = Reducer.prototype;
  const builds = vi.spyOn(Reducer.prototype, "build").mockImplementation(function (this, changes, precision, extra) {
    return build.call(this, changes, 300 * precision, extra);
  });
  const found = solved();
  const precisions = builds.mock.calls.map(([, precision]) => precision);
  expect(Math.min(...precisions)).toBeLessThan(cell.tolerance / 30);
  expectAsWhole(found);
});

test("a model that blows up and fails leaves nothing in the result or its scales", () => {
  const { extended } = ReducedModel.prototype;
  let calls = 0;
  vi.spyOn(ReducedModel.prototype, "extended").mockImplementation(function (this, { x, rate }) {
    if (++calls > 2) throw new SolveError("The model has failed.");
    return extended.call(this, { x: x.map((value) => 1e6 * value), rate });
  });
  const found = solved();
  expect([found.isReduced, calls > 2]).toEqual([false, true]);
  expectAsWhole(found);
  expect(found.scale / whole.scale).toBeCloseTo(1, 2);
});

test("a reduced model of a band on rectangles gives what the whole system does", () => {
  const band = {
    ...cell,
    tolerance: 1e-2,
    geometry: {
      unit: "um",
      regions: { bath: { outline: [[0, 0], { to: [300, 0], name: "disk" }, [600, 0], [600, 400], [0, 400]] } },
    },
    study: { type: "transient", times: [0.02, 0.09, 0.12, 0.19, 0.25] },
  };
  const runs = vi.spyOn(Stepper.prototype, "run");
  const found = solve(band);
  const { model } = runs.mock.calls.at(-1)[3];
  expect(runs.mock.contexts.at(-1).on).toBeInstanceOf(TensorElements);
  expect(model.system.size).toBeLessThan(model.full.size / 6);
  vi.spyOn(Reducer, "of").mockReturnValue(undefined);
  const { current } = solve(band).electrodes.disk;
  const differences = current.map((each, k) => Math.abs(found.electrodes.disk.current[k] - each));
  expect(Math.max(...differences) / found.scales.electrodes.disk.current).toBeLessThan(found.errorEstimate / 3);
});
