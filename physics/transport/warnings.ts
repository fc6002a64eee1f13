import { formatQuantity } from "../../base/format.ts";
import type { Discretisation } from "../../forms/discretisation.ts";
import { isDimensionless } from "../dimensionless.ts";
import type { Cell } from "../model.ts";
import type { CellResult } from "../result.ts";
import type { Transport } from "../species/model.ts";
import type { Solutes } from "../species/solutes.ts";

/** In mol/m³. Few things dissolve beyond `solution`, water itself is below `liquid`, and no solid is denser than `solid`. */
const MOST = { solution: 10_000, liquid: 60_000, solid: 300_000 };
/** A case that itself gives a very strong solution may exceed that by this factor. */
const GIVEN_MARGIN = 1.5;
/** In m²/s. An uncharged species slower than this lives in a solid, as lithium does in an electrode. */
const SLOWEST_SOLUTE = 1e-11;
/** The concentration of a species above which a result is beyond belief. */
function ceilingOf({ species, boundaries }: Transport, k: number): number {
  const { charge, diffusivity, bulk } = species[k];
  if (charge === 0 && typeof diffusivity === "number" && diffusivity < SLOWEST_SOLUTE) return MOST.solid;
  const held = boundaries.map(({ concentration }) => concentration[k]).filter((value) => typeof value === "number");
  return Math.min(MOST.liquid, Math.max(MOST.solution, GIVEN_MARGIN * Math.max(bulk, ...held)));
}

const DILUTE = "The model is that of a dilute solution";

function crowdingWarning(transport: Transport, peaks: readonly number[]): string[] {
  const past = transport.species.flatMap(({ name }, k) =>
    peaks[k] > ceilingOf(transport, k) ? `"${name}" reaches ${formatQuantity(peaks[k] / 1000, "", 2)} M` : [],
  );
  if (past.length === 0) return [];
  return [
    `The concentration of ${past.join(", and that of ")}, which is more than almost any solution can hold. ${DILUTE}, with no limit to solubility, so it does not describe that state. Add a reaction that precipitates the excess, or lower the rate that makes it.`,
  ];
}

/** Warns if some solved states hold, anywhere, a concentration that no solution has. */
export function concentrationWarnings(solutes: Solutes, on: Discretisation, states: readonly Float64Array[]): string[] {
  const { cell, model } = solutes;
  if (states.length === 0 || isDimensionless(cell)) return [];
  const peaks = model.species.map(({ bulk }) => bulk);
  // The fields' ranges are cheap, and settle the usual case. The ion that balances the others' charge has no field.
  const departures = solutes.fields.map((field) =>
    Math.max(...states.flatMap((x) => on.range(field, x).map(Math.abs))),
  );
  const charges = solutes.solved.map((k) => Math.abs(model.species[k].charge) || 1);
  const reach = departures.reduce((sum, most, f) => sum + most * charges[f], 0);
  if (!solutes.hasEquilibria && peaks.every((bulk, k) => bulk + reach <= ceilingOf(model, k))) return [];
  const visit = solutes.visitor(on, (concentrations) => {
    for (let k = 0; k < peaks.length; k++) peaks[k] = Math.max(peaks[k], concentrations[k]);
  });
  for (const x of states) visit(x);
  return crowdingWarning(model, peaks);
}

/** The same from a result's own numbers, since a transient keeps whole states at only a few of its times. */
export function reportedConcentrationWarnings(cell: Cell, result: CellResult): string[] {
  const { transport } = cell;
  if (!transport || isDimensionless(cell) || result.warnings.some((warning) => warning.includes(DILUTE))) return [];
  const places = [...Object.values(result.electrodes), ...Object.values(result.probes)];
  const peaks = transport.species.map(({ name }) =>
    places.flatMap(({ concentration }) => concentration?.[name] ?? []).reduce((most, each) => Math.max(most, each), 0),
  );
  return crowdingWarning(transport, peaks);
}
