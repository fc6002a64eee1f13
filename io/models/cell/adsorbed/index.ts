import { InputError } from "../../../../base/errors.ts";
import { formatQuantity } from "../../../../base/format.ts";
import { valueAt } from "../../../../forms/terms.ts";
import type { Adsorption } from "../../../../physics/adsorbed/model.ts";
import { pointIn } from "../../../../physics/fields/places.ts";
import type { Reader } from "../../../case/reader.ts";
import { KINDS } from "../../../quantity/kinds.ts";
import { quote } from "../../../suggest.ts";
import type { Surroundings } from "../fields/given.ts";
import type { CellCase } from "../spec.ts";
import { readSurfaceReactions } from "./reactions.ts";
import { sitesOf } from "./vacancies.ts";

/** A full layer may be written as parts whose sum exceeds it by this much rounding. */
const ROUNDING = 1e-9;

function checkStart({ adsorbates, vacancies }: Adsorption, { cell: { mesh } }: Surroundings): void {
  for (const { weights } of vacancies) {
    const own = adsorbates.filter((_, k) => weights[k] > 0);
    const point = pointIn(mesh, own[0].places[0]);
    const shares = adsorbates.map(({ initial }, k) => weights[k] && weights[k] * valueAt(initial, ...point));
    const filled = shares.reduce((sum, share) => sum + share);
    if (filled <= 1 + ROUNDING) continue;
    throw new InputError(
      `The coverage of ${own.map(({ name }) => quote(name)).join(" and ")} starts at ${formatQuantity(filled, "", 3)} times the sites that the case gives it. Start with less, or give it more sites.`,
      ["species", adsorbates[shares.indexOf(Math.max(...shares))].name, "initial"],
    );
  }
}

/** The adsorbates and the surface reactions, once the laws have been read. `reader` is at the top of the case. */
export function readAdsorption(
  spec: CellCase,
  reader: Reader,
  context: Surroundings,
  isGrid: boolean,
): Adsorption | undefined {
  const reactions = readSurfaceReactions(spec, reader, context);
  if (context.adsorbates.length + reactions.length === 0) return undefined;
  const adsorbates = context.adsorbates.map((each) => {
    const [here, { charge }] = [reader.at("species", each.name), spec.species?.[each.name] ?? {}];
    if (isGrid && "edge" in each.places[0])
      throw here.at("on").keyError('Finite differences have no adsorbates on edges. Use "method: fem".');
    return charge === undefined ? each : { ...each, charge: here.at("charge").number(charge, KINDS.number) };
  });
  const ofSites = adsorbates.flatMap((each) =>
    each.sites ? { weights: sitesOf(each, adsorbates), path: ["species", each.name, "sites"] } : [],
  );
  const adsorption = { adsorbates, reactions, vacancies: [...ofSites, ...context.vacancies] };
  checkStart(adsorption, context);
  return adsorption;
}
