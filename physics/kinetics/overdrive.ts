import { formatQuantity } from "../../base/format.ts";
import type { Discretisation } from "../../forms/discretisation.ts";
import type { Integral } from "../../forms/quantities.ts";
import { valueAt } from "../../forms/terms.ts";
import { isDimensionless } from "../dimensionless.ts";
import type { Cell } from "../model.ts";
import type { Exchange } from "./exchange.ts";
import { lawOf, readsSpecies } from "./laws/index.ts";

/** In V. No electrolyte is stable this far from an electrode's rest potential. */
const WIDEST_WINDOW = 3;
/** In V. Every electrode reaction lies within this of every reference electrode. */
const FURTHEST_POTENTIAL = 7;

function overdriven(
  exchange: Exchange,
  names: string[],
  on: Discretisation,
  states: readonly Float64Array[],
): string[] {
  const coupled = exchange.surface.reactions.filter(readsSpecies);
  const [first] = coupled;
  if (!first) return [];
  let furthest = { drop: 0, x: 0, y: 0, size: -1 };
  const across = exchange.drop(exchange.over);
  const visit: Integral["integrand"] = (at, gradient) => {
    const drop = across.integrand(at, gradient);
    const size = Math.abs(drop - valueAt(first.equilibrium, at.x, at.y));
    if (size > furthest.size) furthest = { drop, x: at.x, y: at.y, size };
    return 0;
  };
  const measure = on.measure({ ...across, integrand: visit });
  for (const state of states) measure(state, 0);
  const { drop, x, y } = furthest;
  const rest = exchange.rest(x, y);
  if (!(rest === null ? Math.abs(drop) > FURTHEST_POTENTIAL : Math.abs(drop - rest) > WIDEST_WINDOW)) return [];
  const read = names.filter((_, k) => coupled.some((reaction) => lawOf(reaction).species?.includes(k)));
  const from = rest === null ? "" : `, from ${formatQuantity(rest, "V", 3)} at rest`;
  return [
    `On "${first.path[1]}", E − φ reaches ${formatQuantity(drop, "V", 3)}${from}, where a real electrolyte would decompose. Its law is driven past what ${read.map((name) => `"${name}"`).join(" and ")} can supply or take up, as in an electrode that is overcharged or overdischarged. End the run sooner, lower the drive, or add a law for the reaction that takes over.`,
  ];
}

/** Warns of each law that reads concentrations and has been driven to a potential that no electrode reaches. */
export function overdriveWarnings(
  cell: Cell,
  exchanges: readonly Exchange[],
  on: Discretisation,
  states: readonly Float64Array[],
): string[] {
  if (!cell.transport || isDimensionless(cell)) return [];
  const names = cell.transport.species.map(({ name }) => name);
  return exchanges.flatMap((exchange) => overdriven(exchange, names, on, states));
}
