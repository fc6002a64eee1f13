import { valueAt } from "../../forms/terms.ts";
import { type Point, pointOf } from "../../mesh/mesh.ts";
import { coarseMeshOf } from "../../mesh/refined/coarse-mesh.ts";
import { segmentAt } from "../../mesh/refined/curve.ts";
import { longestTime } from "../drives.ts";
import { Composition } from "./composition.ts";
import type { SpeciesFields } from "./fields.ts";
import type { HomogeneousReaction } from "./model.ts";

/** The fastest first-order rate that the reactions in solution could reach. */
export function fastestReaction(
  reactions: readonly HomogeneousReaction[],
  solutes: SpeciesFields,
  [x, y]: Point,
): number {
  const typical = new Composition(solutes).set(solutes.scales);
  const rates = reactions.map(({ rate }) => {
    typical.evaluate(rate, 0, x, y);
    return Math.max(...typical.slopes.map(Math.abs));
  });
  return Math.max(0, ...rates);
}

/** The rate of the fastest nonlinear reaction, against diffusion across the cell; at least 1. */
export function damkohlerOf(solutes: SpeciesFields): number {
  const { cell, model, species } = solutes;
  const point = pointOf(cell.mesh, 0);
  const nonlinear = model.homogeneous.filter(({ rate }) => !rate.linear);
  const rate = fastestReaction(nonlinear, solutes, point);
  if (rate === 0) return 1;
  const slowest = Math.min(...species.map(({ diffusivity }) => valueAt(diffusivity, ...point)));
  return Math.max(1, (rate * coarseMeshOf(cell.mesh).size ** 2) / slowest);
}

/** How far beyond an open arc a species diffuses in the longest time, or before the slowest reaction takes it. */
export function diffusionReach(solutes: SpeciesFields): number {
  const { cell, model, species } = solutes;
  let reach = 0;
  for (const segment of solutes.bounded ? [] : cell.mesh.segments.filter(({ open }) => open)) {
    const { at } = segmentAt(cell.mesh, segment, 0.5);
    const rates = model.homogeneous.map((each) => fastestReaction([each], solutes, at)).filter((rate) => rate > 0);
    const time = Math.max(longestTime(cell), cell.study.type === "transient" ? 0 : 1 / Math.min(...rates));
    for (const { diffusivity } of species) reach = Math.max(reach, 4 * Math.sqrt(valueAt(diffusivity, ...at) * time));
  }
  return reach;
}
