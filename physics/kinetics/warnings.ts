import { formatQuantity } from "../../base/format.ts";
import type { Discretisation } from "../../forms/discretisation.ts";
import type { Integral } from "../../forms/quantities.ts";
import { valueAt } from "../../forms/terms.ts";
import { thermalVoltage } from "../constants.ts";
import { isDimensionless } from "../dimensionless.ts";
import type { Cell, Reaction } from "../model.ts";
import type { Exchange } from "./exchange.ts";
import type { Face } from "./face.ts";
import { lawOf, readsSpecies } from "./laws/index.ts";
import type { Simplification } from "./laws/law.ts";
import type { Terminal } from "./terminal.ts";

/** The part of its current by which an approximate law may differ from Butler–Volmer's. */
const MOST_LAW_ERROR = 0.2;

function simplificationOf(reaction: Reaction, { surface }: Exchange, thermal: number): Simplification | undefined {
  const law = lawOf(reaction).simplification?.(thermal);
  // Beside other laws, a Tafel line is one side of a mixed potential, and its "equilibrium" may be any point on it.
  return law?.name === "Tafel" && surface.reactions.length > 1 ? undefined : law;
}

/** Below this |η|, in V, the error of a linear law is rounding. */
const LEAST_OVERPOTENTIAL = 1e-6;

function rangeWarning({ path }: Reaction, { name }: Simplification, eta: number, error: number): string[] {
  if (!(error > MOST_LAW_ERROR) || !Number.isFinite(eta)) return [];
  const law = `of "${path[1]}" is used at`;
  const at = `|η| ≈ ${formatQuantity(Math.abs(eta) < LEAST_OVERPOTENTIAL ? 0 : Math.abs(eta), "V", 2)}`;
  if (name === "Tafel")
    return [
      `The Tafel law ${law} ${at}, too near equilibrium to leave out the reverse reaction. Use law: butler-volmer.`,
    ];
  if (Math.abs(eta) < LEAST_OVERPOTENTIAL) return [];
  const by = error < 1 ? `${Math.round(100 * error)} %` : "more than its whole current";
  return [`The linear law ${law} ${at}, so far from equilibrium that it is off by ${by}. Use law: butler-volmer.`];
}

/** Warns of each linear or Tafel law that some solved states take out of its range. Points count by their current. */
export function rangeWarnings(
  cell: Cell,
  exchanges: readonly Exchange[],
  on: Discretisation,
  states: readonly Float64Array[],
): string[] {
  if (isDimensionless(cell)) return [];
  const thermal = thermalVoltage(cell.temperature);
  return exchanges.flatMap((exchange) =>
    exchange.surface.reactions.flatMap((reaction) => {
      const law = simplificationOf(reaction, exchange, thermal);
      if (!law) return [];
      const drop = exchange.drop(exchange.over);
      let part = law.current;
      const measure = on.measure({
        ...drop,
        integrand: (at, gradient) =>
          part(drop.integrand(at, gradient) - valueAt(reaction.equilibrium, at.x, at.y), at.x, at.y),
      });
      const total = (of: Simplification["current"]): number => {
        part = of;
        return states.reduce((sum, state) => sum + measure(state, 0), 0);
      };
      // One integral settles the usual case, in which there is nothing to say.
      const excess = total((eta, x, y) => law.error(eta, x, y) - MOST_LAW_ERROR * law.current(eta, x, y));
      if (!(excess > 0)) return [];
      const current = total(law.current);
      const error = MOST_LAW_ERROR + excess / current;
      return rangeWarning(reaction, law, total((eta, x, y) => Math.abs(eta) * law.current(eta, x, y)) / current, error);
    }),
  );
}

/** The same before any solve, for the electrodes whose mean current density is known. */
export function expectedRangeWarnings(cell: Cell, terminals: readonly Terminal[]): string[] {
  if (isDimensionless(cell)) return [];
  const wired = new Set(cell.circuit.flatMap(({ between }) => between));
  return terminals.flatMap(({ name, electrode: { drive, reactions, capacitance }, exchange, surface }) => {
    if (!exchange || !drive || drive.kind === "potential" || typeof drive.value !== "number") return [];
    const [reaction, other] = reactions;
    const charges = capacitance && cell.study.type === "transient";
    if (!reaction || other || reaction.limit !== undefined || charges || wired.has(name)) return [];
    const law = simplificationOf(reaction, exchange, thermalVoltage(cell.temperature));
    if (!law) return [];
    const eta = law.overpotential(drive.value / (drive.kind === "current" ? surface.area : 1), ...surface.point);
    return rangeWarning(reaction, law, eta, law.error(eta, ...surface.point) / law.current(eta, ...surface.point));
  });
}

/** Warns of each measured curve that a state leaves, or that allows other states. */
export function curveWarnings(faces: readonly Face[], on: Discretisation, x: Float64Array): string[] {
  return faces.flatMap(({ name, electrode, exchange }) =>
    electrode.reactions.flatMap(({ measured }) => {
      if (!measured || !exchange) return [];
      const [low, high] = measured.range;
      const beyond = [exchange.drop(exchange.over, -1, low), exchange.drop(exchange.over, 1, high)];
      const range = `${formatQuantity(low, "V")} to ${formatQuantity(high, "V")}`;
      const left = beyond.some((excess) => on.measure({ ...excess, positivePart: true })(x, 0) > 0);
      return [
        ...(left ? [`On "${name}", E − φ leaves the measured range of ${range}, so the curve was extrapolated.`] : []),
        ...(measured.monotone
          ? []
          : [`The measured curve of "${name}" falls in places, so this solution may not be the only one.`]),
      ];
    }),
  );
}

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
