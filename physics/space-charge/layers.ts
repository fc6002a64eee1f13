import type { Layer } from "../../forms/terms.ts";
import type { Segment } from "../../mesh/mesh.ts";
import { coarseMeshOf } from "../../mesh/refined/coarse-mesh.ts";
import { triangleOf } from "../../mesh/refined/topology.ts";
import type { Solutes } from "../species/solutes.ts";
import type { Charges } from "./charges.ts";

/** A diffuse layer is followed until it has fallen to this part of the tolerance. */
const TAIL_SHARE = 0.1;

/** The edges between two regions whose fixed charges differ. */
function donnanFaces({ cell: { mesh } }: Solutes, fixed: readonly number[]): Set<Segment> {
  const { sideOf, topology, region } = coarseMeshOf(mesh);
  return new Set(
    mesh.segments.filter((_, k) => {
      const sides = [sideOf[k], topology.twin[sideOf[k]]];
      const [one, other] = sides.map((side) => (side < 0 ? undefined : fixed[region[triangleOf(side)]]));
      return one !== undefined && other !== undefined && one !== other;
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
