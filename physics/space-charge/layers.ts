import { regionsBeside } from "../../forms/selection.ts";
import type { Layer } from "../../forms/terms.ts";
import type { Segment } from "../../mesh/mesh.ts";
import type { Solutes } from "../species/solutes.ts";
import type { Charges } from "./charges.ts";

/** A diffuse layer is followed until it has fallen to this part of the tolerance. */
const TAIL_SHARE = 0.1;

/** The edges between two regions whose fixed charges differ, and the named ones of a region that has any. */
function donnanFaces({ cell, model }: Solutes, fixed: readonly number[]): Set<Segment> {
  const named = [...cell.electrodes, ...model.boundaries].map(({ name }) => name);
  return new Set(
    cell.mesh.segments.filter(({ names }, k) => {
      const [one, other = one] = regionsBeside(cell.mesh, k).map((region) => fixed[region]);
      return one !== other || (one !== 0 && names.some((name) => named.includes(name)));
    }),
  );
}

/**
 * The first mesh must resolve every diffuse layer, since a coarser one would give negative concentrations. An edge that ions
 * cross has a weak layer even with no charge of its own, because the field vanishes there.
 */
export function diffuseLayers(solutes: Solutes, charges: Charges): Layer[] {
  const { cell, model } = solutes;
  const debye = charges.screening.length();
  const reach = -Math.log(TAIL_SHARE * cell.tolerance) * debye;
  const crossed = [
    ...cell.electrodes.filter(({ reactions }) => reactions.length > 0),
    ...model.boundaries.filter(({ flux }) => flux.some((given, k) => given && model.species[k].charge !== 0)),
  ];
  const lengths = new Map([...crossed.map(({ name }) => [name, debye] as const), ...charges.lengths]);
  // A layer that charges takes salt from the solution beyond it, which then varies at every distance.
  const isStill = cell.study.type === "steady";
  const stern = new Set(charges.layers.map(({ name }) => name));
  const faces = donnanFaces(solutes, charges.fixed);
  const ofFaces = { edges: (segment: Segment) => faces.has(segment), thickness: Math.min(debye, charges.donnanLength) };
  return [
    ...[...lengths].map(([name, thickness]) => ({
      edges: name,
      thickness,
      reach: isStill || !stern.has(name) ? reach : undefined,
      isExponential: true,
    })),
    ...(faces.size > 0 ? [{ ...ofFaces, reach, isExponential: true }] : []),
  ];
}
