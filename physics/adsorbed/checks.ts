import { type CasePath, InputError } from "../../base/errors.ts";
import { anySolution } from "../../solvers/numerics/null-space.ts";
import type { Place } from "../fields/model.ts";
import { type Cell, reactionsOf } from "../model.ts";
import { livesAt } from "./model.ts";

function nameOf({ mesh }: Cell, place: Place): string {
  return `"${"edge" in place ? place.edge : (mesh.regionNames[place.regions[0]][0] ?? "*")}"`;
}

/** Throws if the cell's k-th adsorbate does not lie on a place where something reads or makes it. */
export function checkAdsorbedAt(cell: Cell, k: number, place: Place, path: CasePath): void {
  const adsorbate = cell.adsorption?.adsorbates[k];
  if (!adsorbate || livesAt(adsorbate, place)) return;
  const own = [...new Set(adsorbate.places.map((each) => nameOf(cell, each)))].join(" and ");
  const fix =
    "edge" in place || cell.materials[place.regions[0]].porous
      ? `Give ${nameOf(cell, place)} an adsorbate of its own, or add it to the "on" of "${adsorbate.name}".`
      : "Only what belongs to that surface can read it.";
  throw new InputError(
    `"${adsorbate.name}" is adsorbed on ${own}, and this uses it on ${nameOf(cell, place)}. ${fix}`,
    path,
  );
}

/** Throws if a law or a surface reaction makes or takes an adsorbate of another surface. */
export function checkAdsorbed(cell: Cell): void {
  const { electrodes, interfaces = [], materials, adsorption } = cell;
  const all = [
    ...[...electrodes, ...interfaces].flatMap(({ name, reactions }) =>
      reactions.map((law) => ({ ...law, place: { edge: name } })),
    ),
    ...materials.flatMap(
      ({ porous }, k) => porous?.reactions.map((law) => ({ ...law, place: { regions: [k] } })) ?? [],
    ),
    ...(adsorption?.reactions ?? []),
  ];
  for (const { adsorbs = [], place, path } of all)
    for (const [k, moles] of adsorbs.entries()) if (moles !== 0) checkAdsorbedAt(cell, k, place, path);
  checkCharges(cell);
}

/**
 * With migration, some charge for each adsorbate must let every law put one charge into the solution or onto the surface for
 * each electron, and let every surface reaction conserve charge.
 */
function checkCharges(cell: Cell): void {
  const { adsorption, transport } = cell;
  if (!adsorption || !transport?.species.some(({ charge }) => charge !== 0)) return;
  const { adsorbates, reactions } = adsorption;
  const rows = adsorbates.flatMap(({ charge }, k) =>
    charge === undefined ? [] : [adsorbates.map((_, j) => Number(j === k))],
  );
  const sums = adsorbates.flatMap(({ charge }) => charge ?? []);
  for (const each of [...reactionsOf(cell).filter(({ adsorbs }) => adsorbs), ...reactions]) {
    const { adsorbs = [], produces = [], path } = each;
    const dissolved = produces.reduce((sum, moles, k) => sum + moles * transport.species[k].charge, 0);
    rows.push([...adsorbs]);
    sums.push(Number("equilibrium" in each) - dissolved);
    if (anySolution(rows, sums)) continue;
    throw new InputError(
      "With migration, this and the reactions before it cannot all conserve charge, whatever the adsorbates carry. Check the species' charges, and name the ions that take part.",
      path,
    );
  }
}
