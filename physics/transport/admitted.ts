import { type CasePath, InputError } from "../../base/errors.ts";
import type { Support } from "../../forms/terms.ts";
import { supportOf } from "../fields/places.ts";
import { lawOf } from "../kinetics/laws/index.ts";
import { type Cell, dissolvingOn, type Interface } from "../model.ts";
import { nameOfRegion } from "../species/media/checks.ts";
import { admits, involvedIn, regionsOfReaction, wetRegionsOf } from "../species/media/places.ts";
import type { Transport } from "../species/model.ts";

/** Every law, flux and reaction must find its species where it acts. */
export function checkAdmitted(cell: Cell, { species, boundaries, homogeneous }: Transport): void {
  const check = (noun: string, used: readonly number[], over: Support, path: CasePath): void => {
    for (const region of wetRegionsOf(cell, over)) {
      const absent = used.find((k) => !admits(cell, region, k));
      if (absent === undefined) continue;
      const [name, where] = [species[absent].name, nameOfRegion(cell, region)];
      throw new InputError(
        `This ${noun} needs "${name}" in the region "${where}", from which it is absent. Add "${where}" to the "regions" of "${name}", or keep the ${noun} to where that lives.`,
        path,
      );
    }
  };
  const checkLaws = ({ reactions }: Interface, over: Support): void => {
    for (const reaction of reactions) {
      const made = [...species.keys()].filter((k) => reaction.produces?.[k]);
      check("law", [...(lawOf(reaction).species ?? []), ...made], over, reaction.path);
    }
  };
  for (const each of [...cell.electrodes, ...(cell.interfaces ?? [])]) checkLaws(each, { edges: each.name });
  for (const [region, { porous }] of cell.materials.entries())
    if (porous) checkLaws(porous, { regions: (k) => k === region });
  for (const { name, flux } of boundaries) {
    for (const [k, given] of flux.entries()) {
      const own = species.map((_, j) => Number(j === k));
      if (given) check("flux", involvedIn(given, own), { edges: name }, ["boundaries", name, "flux", species[k].name]);
    }
  }
  for (const { place, produces, path } of dissolvingOn(cell))
    check(
      "reaction",
      [...species.keys()].filter((k) => produces[k]),
      supportOf(place),
      path,
    );
  const idle = homogeneous.find((reaction) => regionsOfReaction(cell, reaction).length === 0);
  if (idle) {
    throw new InputError(
      'No region holds all the species of this reaction, so it could run nowhere. Check their "regions".',
      idle.path,
    );
  }
  const lost = species.find((_, k) => !wetRegionsOf(cell, "everywhere").some((region) => admits(cell, region, k)));
  if (lost) {
    throw new InputError("Species live only in the solution, and these regions are metals. Name another.", [
      "species",
      lost.name,
      "regions",
    ]);
  }
}
