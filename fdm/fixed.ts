import { LIMITS } from "../base/limits.ts";
import { checkMemory } from "../base/memory.ts";
import type { Method } from "../forms/discretisation.ts";
import { checkCount, checkUnknowns, type FixedMesh, fullPass, piecesIn, resultOf } from "../forms/fixed-mesh.ts";
import type { Problem } from "../forms/terms.ts";
import { FiniteVolumes } from "./finite-volumes.ts";
import { BYTES_PER_UNKNOWN, FLAT, type Spacing } from "./grid.ts";
import type { Layout, Pair } from "./layout.ts";
import { Plan } from "./plan.ts";
import { Richardson } from "./richardson.ts";

/** Equal cells within each block, none of them wider than the size. */
function evenSpacing({ lines, region }: Layout, { mesh }: Problem, { size, halvings }: FixedMesh): Pair<Spacing> {
  const isFlat = Boolean(mesh.oneDimensional);
  const [columns, rows] = lines.map((line, axis) =>
    line.subarray(1).map((end, b) => (isFlat && axis === 1 ? 1 : piecesIn(end - line[b], size))),
  );
  const growth = (isFlat ? 2 : 4) ** halvings;
  const cellsIn = (block: number): number =>
    growth * columns[block % columns.length] * rows[Math.floor(block / columns.length)];
  checkUnknowns(region.reduce((sum, own, block) => sum + (own < 0 ? 0 : cellsIn(block)), 0));
  const all = region.reduce((sum, _, block) => sum + cellsIn(block), 0);
  checkCount(all, LIMITS.gridCells, "cells");
  checkMemory(BYTES_PER_UNKNOWN * all, all);
  const [x, y] = [columns, rows].map((cells) => ({
    cells: Int32Array.from(cells),
    power: new Uint8Array(cells.length + 1).fill(1),
    stretch: new Float64Array(2 * cells.length),
  }));
  return [x, isFlat ? FLAT : y];
}

/** Refuses a shape that suits no grid, and a grid that is too large. */
export function planGrid(problem: Problem, fixed: FixedMesh): Plan {
  return new Plan(problem, (layout) => evenSpacing(layout, problem, fixed));
}

/** The finite-difference method on one even grid, or extrapolated from that and the grids of which it is a halving. */
export function onFixedGrid(fixed: FixedMesh): Method {
  return (problem, study, { onProgress }) => {
    const plan = planGrid(problem, fixed);
    const series = new Richardson(() => 2);
    // Three grids show the order of the extrapolation.
    const first = fixed.extrapolated ? Math.max(0, fixed.halvings - 2) : fixed.halvings;
    let grid: FiniteVolumes | undefined;
    for (let halvings = first; ; halvings++) {
      grid = new FiniteVolumes(plan, halvings, grid);
      checkUnknowns(grid.size);
      onProgress?.({ pass: halvings - first + 1, unknowns: grid.size });
      const pass = fullPass(study, grid);
      const { values } = series.add(pass.outputs.values, pass.outputs.scales);
      if (halvings === fixed.halvings) return resultOf(pass, grid.size, values);
    }
  };
}
