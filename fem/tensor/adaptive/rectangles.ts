import type { Accuracy, Memory } from "../../../forms/discretisation.ts";
import { valueCount } from "../../../solvers/systems/assembly.ts";
import type { Level } from "../../adaptive/level.ts";
import { structureOf } from "../../adaptive/memory.ts";
import { MOST_REMEMBERED_GROWTH } from "../../adaptive/tuning.ts";
import { Corners } from "../../corners.ts";
import type { Layout } from "../../layout.ts";
import type { Blocks } from "../blocks.ts";
import { TensorElements } from "../discretise.ts";
import { TensorSpace } from "../space.ts";
import { estimate } from "./estimate.ts";
import { firstGrid } from "./first-grid.ts";
import { plan, type Refined, raised } from "./plan.ts";
import { singularitiesOf } from "./singular.ts";

/** What a finished solve leaves for the next. `freshSize` is the unknowns of the last one that started afresh. */
interface Kept {
  readonly space: TensorSpace;
  readonly key: string;
  readonly tolerance: number;
  readonly freshSize: number;
}

const store = new WeakMap<Memory, Kept>();

/** The first level of tensor-product elements for a problem. Nothing varies along the axis `uniform`, unless that is −1. */
export function rectangles(layout: Layout, blocks: Blocks, uniform: number, { tolerance, memory }: Accuracy): Level {
  const corners = uniform < 0 ? new Corners(layout, tolerance) : null;
  const singularities = singularitiesOf(blocks, corners);
  const key = memory ? `${uniform} ${structureOf(layout)}` : "";
  const left = memory && store.get(memory);
  if (memory) store.delete(memory);
  const suits = left?.key === key && left.space.grid.blocks === blocks && tolerance <= left.tolerance;
  const kept = suits && left.space.size <= MOST_REMEMBERED_GROWTH * left.freshSize ? left : undefined;

  const levelOf = ({ grid, parents }: Refined, before?: TensorSpace): Level => {
    const space = new TensorSpace(layout, grid);
    let on: TensorElements | undefined;
    const discretise = (): TensorElements => {
      on ??= new TensorElements(space, corners, before && { space: before, parents });
      return on;
    };
    return {
      unknowns: space.size,
      entries: valueCount(space) * space.fields.length ** 2,
      isRecalled: before !== undefined && before === kept?.space,
      discretise,
      estimate(samples) {
        const found = estimate(space, singularities, samples);
        return {
          error: found.error,
          rough: found.rough,
          place() {
            const { share } = found.elements;
            const element = share.reduce((worst, each, k) => (each > share[worst] ? k : worst), 0) >> 1;
            return grid.isOuter(element) ? null : grid.pointAt(element, 0.5, 0.5);
          },
          refine: (goal) => levelOf(plan(grid, singularities, found, { goal, tolerance }, discretise().points), space),
        };
      },
      confirm: () => levelOf(raised(grid, 1), space),
      remember() {
        const freshSize = kept?.tolerance === tolerance ? kept.freshSize : space.size;
        if (memory) store.set(memory, { space, key, tolerance, freshSize });
      },
    };
  };
  const grid = kept?.space.grid ?? firstGrid(layout.problem, blocks, singularities, uniform, tolerance);
  return levelOf(raised(grid, 0), kept?.space);
}
