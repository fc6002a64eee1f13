import { formatQuantity } from "../../base/format.ts";
import type { Discretisation } from "../../forms/discretisation.ts";
import type { Integral } from "../../forms/quantities.ts";
import { type Site, valueAt } from "../../forms/terms.ts";
import type { CellEquations } from "../cell/equations.ts";
import type { Exchange } from "../cell/exchange.ts";
import { readsSpecies } from "../cell/kinetics.ts";
import type { CellResult } from "../result.ts";
import type { Transport } from "../transport/model.ts";
import { isDimensionless } from "./dimensionless.ts";

/** In mol/m³. Few things dissolve beyond `solution`, water itself is below `liquid`, and no solid is denser than `solid`. */
const MOST = { solution: 10_000, liquid: 60_000, solid: 300_000 };
/** A case that itself gives a very strong solution may exceed that by this factor. */
const HEADROOM = 1.5;
/** In m²/s. An uncharged species slower than this lives in a solid, as lithium does in an electrode. */
const SLOWEST_SOLUTE = 1e-11;
/** In V. No electrolyte is stable this far from an electrode's rest potential. */
const WIDEST_WINDOW = 3;
/** In V. Every electrode reaction lies within this of every reference electrode. */
const FURTHEST_POTENTIAL = 7;

/** Shows `visit` each point of a quantity's support, with the integrand's value there, in each of some states. */
function visitPoints(
  on: Discretisation,
  quantity: Integral,
  states: readonly Float64Array[],
  visit: (value: number, at: Site) => void,
): void {
  const integrand: Integral["integrand"] = (at, gradient) => {
    visit(quantity.integrand(at, gradient), at);
    return 0;
  };
  const measure = on.measure({ ...quantity, integrand });
  for (const state of states) measure(state, 0);
}

/** The concentration of a species above which a result is beyond belief. */
function ceilingOf({ species, boundaries }: Transport, k: number): number {
  const { charge, diffusivity, bulk } = species[k];
  if (charge === 0 && typeof diffusivity === "number" && diffusivity < SLOWEST_SOLUTE) return MOST.solid;
  const held = boundaries.map(({ concentration }) => concentration[k]).filter((value) => typeof value === "number");
  return Math.min(MOST.liquid, Math.max(MOST.solution, HEADROOM * Math.max(bulk, ...held)));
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
export function concentrationAdvice(
  { cell, transport }: CellEquations,
  on: Discretisation,
  states: readonly Float64Array[],
): string[] {
  if (!transport || isDimensionless(cell)) return [];
  const { solutes, model } = transport;
  const peaks = model.species.map(({ bulk }) => bulk);
  // The fields' ranges are cheap, and settle the usual case. The ion that balances the others' charge has no field.
  const departures = solutes.fields.map((field) =>
    Math.max(...states.flatMap((x) => on.range(field, x).map(Math.abs))),
  );
  const reach = departures.reduce(
    (sum, most, f) => sum + most * (Math.abs(model.species[solutes.solved[f]].charge) || 1),
    0,
  );
  if (peaks.every((bulk, k) => bulk + reach <= ceilingOf(model, k))) return [];
  const metals = new Set(cell.interfaces?.flatMap(({ metal }) => metal));
  const solution = solutes.integral({ regions: (region) => !metals.has(region) }, () => 0);
  visitPoints(on, solution, states, () => {
    for (let k = 0; k < peaks.length; k++) peaks[k] = Math.max(peaks[k], solutes.concentrations[k]);
  });
  solutes.reset();
  return crowdingWarning(model, peaks);
}

/** The same from a result's own numbers, since a transient keeps whole states at only a few of its times. */
export function reportedConcentrationAdvice({ cell }: CellEquations, result: CellResult): string[] {
  const { transport } = cell;
  if (!transport || isDimensionless(cell) || result.warnings.some((warning) => warning.includes(DILUTE))) return [];
  const places = [...Object.values(result.electrodes), ...Object.values(result.probes)];
  const peaks = transport.species.map(({ name }) =>
    places.flatMap(({ concentration }) => concentration?.[name] ?? []).reduce((most, each) => Math.max(most, each), 0),
  );
  return crowdingWarning(transport, peaks);
}

function overdriven(
  exchange: Exchange,
  names: readonly string[],
  on: Discretisation,
  states: readonly Float64Array[],
): string[] {
  const coupled = exchange.surface.reactions.filter(readsSpecies);
  const [first] = coupled;
  if (!first) return [];
  let furthest = { drop: 0, x: 0, y: 0, size: -1 };
  visitPoints(on, exchange.drop(exchange.over), states, (drop, { x, y }) => {
    const size = Math.abs(drop - valueAt(first.equilibrium, x, y));
    if (size > furthest.size) furthest = { drop, x, y, size };
  });
  const { drop, x, y } = furthest;
  const rest = exchange.rest(x, y);
  if (!(rest === null ? Math.abs(drop) > FURTHEST_POTENTIAL : Math.abs(drop - rest) > WIDEST_WINDOW)) return [];
  const read = names.filter((_, k) =>
    coupled.some(({ rate }) =>
      rate.kind === "coupled"
        ? rate.current.bySpecies[k]
        : rate.kind === "redox" && [rate.oxidized, rate.reduced].includes(k),
    ),
  );
  const from = rest === null ? "" : `, from ${formatQuantity(rest, "V", 3)} at rest`;
  return [
    `On "${first.path[1]}", E − φ reaches ${formatQuantity(drop, "V", 3)}${from}, where a real electrolyte would decompose. Its law is driven past what ${read.map((name) => `"${name}"`).join(" and ")} can supply or take up, as in an electrode that is overcharged or overdischarged. End the run sooner, lower the drive, or add a law for the reaction that takes over.`,
  ];
}

/** Warns of each law that reads concentrations and has been driven to a potential that no electrode reaches. */
export function overdriveAdvice(
  { cell, exchanges }: CellEquations,
  on: Discretisation,
  states: readonly Float64Array[],
): string[] {
  if (!cell.transport || isDimensionless(cell)) return [];
  const names = cell.transport.species.map(({ name }) => name);
  return exchanges.flatMap((exchange) => overdriven(exchange, names, on, states));
}
