import { regionsMet } from "../../../../forms/selection.ts";
import { valueAt } from "../../../../forms/terms.ts";
import type { Mesh } from "../../../../mesh/mesh.ts";
import { thermalVoltage } from "../../../../physics/constants.ts";
import { combineProperties } from "../../../../physics/local/model.ts";
import type { Electrode, Property } from "../../../../physics/model.ts";
import { isNeutralIn, takenUp } from "../../../../physics/species/media/donnan.ts";
import { enrichmentsOf, freeSolution, type Medium } from "../../../../physics/species/media/model.ts";
import { differInIons } from "../../../../physics/species/media/places.ts";
import type { Boundary, Species, Transport } from "../../../../physics/species/model.ts";
import type { Reader } from "../../../case/reader.ts";
import { quote } from "../../../suggest.ts";
import type { CellCase } from "../spec.ts";

/** Two held values that differ by less than this part are the same. */
const AGREEMENT = 1e-9;

type Held = Pick<Boundary, "concentration" | "donnan">;

/** What an edge holds in one medium. Ions that do not balance the charge there are those of a free solution outside. */
function heldIn(
  medium: Medium,
  boundary: Boundary,
  species: readonly Species[],
  isBulk: boolean,
  reader: Reader,
): Held {
  const { concentration, waveforms } = boundary;
  const { partitions } = medium;
  const admitted = (values: readonly (Property | undefined)[]): Held["concentration"] =>
    values.map((value, k) => (partitions[k] > 0 && concentration[k] !== undefined ? value : undefined));
  if (isBulk) {
    const rest = enrichmentsOf(medium, species).map((enrichment, k) => enrichment * species[k].bulk);
    return { concentration: admitted(rest), donnan: medium.donnan };
  }
  const ions = [...species.keys()].filter((k) => species[k].charge !== 0 && concentration[k] !== undefined);
  const isSelective = medium.fixedCharge !== 0 || ions.some((k) => partitions[k] === 0);
  if (ions.length === 0 || !isSelective) return { concentration: admitted(concentration) };
  if (ions.some((k) => typeof concentration[k] !== "number" || waveforms?.[k])) {
    throw reader.error(
      "On a region that has a fixed charge or keeps some ion out, held concentrations of ions must be constants. Draw a layer of solution before it, and hold them on that.",
    );
  }
  const given = concentration.map((held, k) => (ions.includes(k) ? valueAt(held ?? 0, 0, 0) : 0));
  // What is electroneutral in neither sense is passed on, to be refused with the rest.
  if (isNeutralIn(medium, species, given) || !isNeutralIn(freeSolution(species), species, given))
    return { concentration: admitted(concentration) };
  const { concentrations, donnan } = takenUp(medium, species, given);
  if (Number.isNaN(donnan))
    throw reader.error(
      "This solution has no counter-ion for the region beside it. Give one a concentration above zero.",
    );
  return {
    concentration: admitted(concentration.map((held, k) => (ions.includes(k) ? concentrations[k] : held))),
    donnan,
  };
}

/** The same edge, with the true concentration of each species in the first region beside it that admits that. */
function boundaryInMedia(boundary: Boundary, transport: Transport, mesh: Mesh, spec: CellCase, top: Reader): Boundary {
  const { species, media = [] } = transport;
  const { name, waveforms } = boundary;
  const reader = top.at("boundaries", name, "concentration");
  const metals = Object.values(spec.interfaces ?? {}).map(({ metal }) => metal);
  const met = regionsMet(mesh, { edges: name });
  const regions = [...met.keys()].filter((k) => met[k] && !mesh.regionNames[k].some((each) => metals.includes(each)));
  const isBulk = spec.boundaries?.[name].concentration === "bulk";
  const all = regions.map((region) => heldIn(media[region], boundary, species, isBulk, reader));
  const uneven = (what: string): Error =>
    reader.error(
      `${quote(name)} runs along regions that hold ${what} differently, so one value cannot be right in both. Give each region an edge of its own.`,
    );
  const concentration = species.map((each, k) => {
    const holders = [...regions.keys()].filter((i) => all[i].concentration[k] !== undefined);
    if (holders.length === 0 && boundary.concentration[k] !== undefined && !isBulk && each.charge === 0) {
      throw reader
        .at(each.name)
        .keyError(`${quote(each.name)} is absent from the region beside ${quote(name)}. Check its "regions".`);
    }
    // The field of a species is continuous in terms of the free solution that each medium would be in equilibrium with.
    const states = holders.map((i) => {
      const [held, enrichment] = [all[i].concentration[k], enrichmentsOf(media[regions[i]], species)[k]];
      return typeof held === "number" && !waveforms?.[k] ? held / enrichment : enrichment;
    });
    const agrees = (state: number, to: number): boolean => Math.abs(state - to) <= AGREEMENT * to;
    const steps = each.charge !== 0 && regions.some((region) => differInIons({ transport }, region, regions[0]));
    if (states.some((state) => !agrees(state, steps ? each.bulk : states[0]))) throw uneven(quote(each.name));
    const isPartial = steps && holders.length > 0 && (holders.length < regions.length || spec.electrodes?.[name]);
    if (isPartial) throw uneven("the ions");
    return all[holders[0]]?.concentration[k];
  });
  const courses = waveforms?.map((each, k) =>
    (concentration[k] ?? boundary.flux[k]) === undefined ? undefined : each,
  );
  return { ...boundary, concentration, waveforms: courses, donnan: all[0]?.donnan };
}

/** Brings what the edges hold into the media beside them. `reader` is at the top of the case. */
export function withHeldInMedia(transport: Transport, mesh: Mesh, spec: CellCase, reader: Reader): Transport {
  if (!transport.media) return transport;
  const boundaries = transport.boundaries.map((each) => boundaryInMedia(each, transport, mesh, spec, reader));
  return { ...transport, boundaries };
}

/** An ideal electrode stands for the bath beyond it, so the Donnan step from that bath lies between its metal and the cell. */
export function behindDonnanStep(
  electrode: Electrode,
  transport: Transport | undefined,
  temperature: Property,
  reader: Reader,
): Electrode {
  const { name, reactions, capacitance, contact, equilibrium } = electrode;
  const donnan = transport?.boundaries.find((each) => each.name === name)?.donnan;
  if (!donnan || reactions.length > 0 || capacitance || contact) return electrode;
  if (typeof temperature !== "number") {
    throw reader
      .at(name)
      .keyError(
        `Where the "temperature" follows a field, the ideal electrode ${quote(name)} cannot lie on a membrane. Draw a layer of solution between them.`,
      );
  }
  const step = donnan * thermalVoltage(temperature);
  return { ...electrode, equilibrium: combineProperties([equilibrium], (values) => values[0] - step) };
}
