import type { Accuracy } from "../../forms/discretisation.ts";
import type { Problem } from "../../forms/terms.ts";
import { Layout } from "../layout.ts";
import { rectangles } from "../tensor/adaptive/rectangles.ts";
import { uniformAxis } from "../tensor/adaptive/uniform.ts";
import { blocksOf } from "../tensor/blocks.ts";
import { fillsVolume } from "../tensor/volume.ts";
import type { Level } from "./level.ts";
import { triangles } from "./triangles.ts";

/** Chooses the kind of element for a problem, and makes its first level. */
export function firstLevel(problem: Problem, accuracy: Accuracy): Level {
  const layout = new Layout(problem);
  const { mesh, terms, reads } = problem;
  const fills = reads && terms.some((term) => term.kind === "form" && fillsVolume(term));
  const blocks = mesh.oneDimensional || fills ? blocksOf(mesh, reads?.includes(true) ?? true) : null;
  if (!blocks) return triangles(layout, accuracy);
  const uniform = problem.breaksSymmetry && !mesh.oneDimensional ? -1 : uniformAxis(layout, blocks);
  if (uniform < 0) return triangles(layout, accuracy);
  return rectangles(layout, blocks, uniform, accuracy);
}
