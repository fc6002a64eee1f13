import type { Accuracy } from "../../forms/discretisation.ts";
import { valueCount } from "../../solvers/systems/assembly.ts";
import { Corners } from "../corners.ts";
import { FiniteElements } from "../discretise.ts";
import { CENTROID, framesOf } from "../element/geometry.ts";
import type { Layout } from "../layout.ts";
import { type Refinement, Space } from "../space.ts";
import type { Ancestry } from "../transfer.ts";
import { estimate } from "./estimate.ts";
import type { Level } from "./level.ts";
import { recall, remember } from "./memory.ts";
import { Planner } from "./plan.ts";
import type { Refined } from "./refine.ts";
import { LEAST_ERROR } from "./tuning.ts";

/** The first level of triangles for a problem. */
export function triangles(layout: Layout, { tolerance, memory }: Accuracy): Level {
  const kept = recall(memory, layout, tolerance);
  const corners = new Corners(layout, tolerance, kept?.corners);
  const planner = new Planner(layout, corners, Math.max(tolerance, LEAST_ERROR), kept);

  const levelOf = (refinement: Refinement, ancestry?: Ancestry): Level => {
    const isRecalled = refinement === kept?.space;
    const space = new Space(layout, refinement, isRecalled ? kept?.space : undefined);
    let on: FiniteElements | undefined;
    const discretise = (): FiniteElements => {
      on ??= new FiniteElements(space, corners, ancestry, isRecalled ? kept?.diffusions : []);
      return on;
    };
    const following = (refined: Refined): Level =>
      levelOf(refined, { space, parent: refined.parent, partner: refined.partner });
    return {
      unknowns: space.size,
      entries: valueCount(space) * space.fields.length,
      isRecalled,
      discretise,
      estimate(samples) {
        const found = estimate(space, corners, samples, discretise().points);
        const { error, rough, share } = found;
        return {
          error,
          rough,
          place() {
            const element = share.reduce((worst, part, k) => (part > share[worst] ? k : worst), 0);
            const [x, y] = framesOf(space.elements, element, CENTROID);
            return space.elements.isOuter(element) ? null : [x, y];
          },
          refine(goal) {
            const anew = planner.again(refinement, found, goal);
            return anew ? levelOf(anew) : following(planner.next(refinement, found, goal, discretise().points));
          },
        };
      },
      confirm: () => following(planner.confirm(refinement)),
      remember() {
        const freshSize = kept?.tolerance === tolerance ? kept.freshSize : space.size;
        const { history, layered } = planner;
        remember(memory, {
          space,
          corners,
          diffusions: discretise().diffusions(),
          history,
          layered,
          tolerance,
          freshSize,
        });
      },
    };
  };
  if (!kept) return levelOf(planner.first());
  return levelOf(kept.space, { space: kept.space, parent: Int32Array.from(kept.space.order.keys()) });
}
