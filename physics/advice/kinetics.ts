import { formatQuantity } from "../../base/format.ts";
import type { Discretisation } from "../../forms/discretisation.ts";
import { valueAt } from "../../forms/terms.ts";
import type { CellEquations } from "../cell/equations.ts";
import type { Exchange } from "../cell/exchange.ts";
import { guardedExp } from "../cell/kinetics.ts";
import { thermalVoltage } from "../constants.ts";
import type { Reaction } from "../model.ts";
import { isDimensionless } from "./dimensionless.ts";

/** The part of its current by which an approximate law may differ from Butler–Volmer's. */
const TOLERATED = 0.2;

type OfOverpotential = (eta: number, x: number, y: number) => number;

/** A law that stands in for Butler–Volmer's. Both functions give magnitudes of current density. */
interface Approximation {
  readonly current: OfOverpotential;
  readonly error: OfOverpotential;
  /** The η that carries a current density, if any does. */
  readonly overpotential: OfOverpotential;
}

function approximationOf({ rate }: Reaction, { surface }: Exchange, thermal: number): Approximation | undefined {
  if (rate.kind === "linear" && rate.linearises) {
    const { resistance, linearises } = rate;
    return {
      current: (eta, x, y) => Math.abs(eta) / valueAt(resistance, x, y),
      error(eta, x, y) {
        const [a, c] = [valueAt(linearises.alphaA, x, y) / thermal, valueAt(linearises.alphaC, x, y) / thermal];
        return Math.abs((guardedExp(a * eta) - guardedExp(-c * eta)) / (a + c) - eta) / valueAt(resistance, x, y);
      },
      overpotential: (density, x, y) => density * valueAt(resistance, x, y),
    };
  }
  // Beside other laws, a Tafel line is one side of a mixed potential, and its "equilibrium" may be any point on it.
  if (rate.kind !== "exponential" || surface.reactions.length > 1) return undefined;
  const { i0, alphaA, alphaC } = rate;
  if (alphaA !== undefined && alphaC !== undefined) return undefined;
  const slope = (x: number, y: number): number => (valueAt(alphaA ?? 0, x, y) - valueAt(alphaC ?? 0, x, y)) / thermal;
  return {
    current: (eta, x, y) => valueAt(i0, x, y) * guardedExp(slope(x, y) * eta),
    // The missing branch is taken to mirror the given one, and to cancel it at most.
    error: (eta, x, y) => valueAt(i0, x, y) * Math.exp(-Math.abs(slope(x, y) * eta)),
    overpotential: (density, x, y) => Math.log(Math.abs(density) / valueAt(i0, x, y)) / slope(x, y),
  };
}

/** Below this |η|, in V, the error of a linear law is rounding. */
const AT_REST = 1e-6;

function verdict({ path, rate }: Reaction, eta: number, error: number): string[] {
  if (!(error > TOLERATED) || !Number.isFinite(eta)) return [];
  const [law, at] = [
    `of "${path[1]}" is used at`,
    `|η| ≈ ${formatQuantity(Math.abs(eta) < AT_REST ? 0 : Math.abs(eta), "V", 2)}`,
  ];
  if (rate.kind !== "linear")
    return [
      `The Tafel law ${law} ${at}, too near equilibrium to leave out the reverse reaction. Use law: butler-volmer.`,
    ];
  if (Math.abs(eta) < AT_REST) return [];
  const by = error < 1 ? `${Math.round(100 * error)} %` : "more than its whole current";
  return [`The linear law ${law} ${at}, so far from equilibrium that it is off by ${by}. Use law: butler-volmer.`];
}

/** Warns of each linear or Tafel law that some solved states take out of its range. Points count by their current. */
export function kineticsAdvice(
  equations: CellEquations,
  on: Discretisation,
  states: readonly Float64Array[],
): string[] {
  if (isDimensionless(equations.cell)) return [];
  const thermal = thermalVoltage(equations.cell.temperature);
  return equations.exchanges.flatMap((exchange) =>
    exchange.surface.reactions.flatMap((reaction) => {
      const law = approximationOf(reaction, exchange, thermal);
      if (!law) return [];
      const drop = exchange.drop(exchange.over);
      let part = law.current;
      const measure = on.measure({
        ...drop,
        integrand: (at, gradient) =>
          part(drop.integrand(at, gradient) - valueAt(reaction.equilibrium, at.x, at.y), at.x, at.y),
      });
      const total = (of: OfOverpotential): number => {
        part = of;
        return states.reduce((sum, state) => sum + measure(state, 0), 0);
      };
      // One integral settles the usual case, in which there is nothing to say.
      const excess = total((eta, x, y) => law.error(eta, x, y) - TOLERATED * law.current(eta, x, y));
      if (!(excess > 0)) return [];
      const current = total(law.current);
      const error = TOLERATED + excess / current;
      return verdict(reaction, total((eta, x, y) => Math.abs(eta) * law.current(eta, x, y)) / current, error);
    }),
  );
}

/** The same before any solve, for the electrodes whose mean current density is known. */
export function expectedKineticsAdvice({ cell, terminals }: CellEquations): string[] {
  if (isDimensionless(cell)) return [];
  const wired = new Set(cell.circuit.flatMap(({ between }) => between));
  return terminals.flatMap(({ name, electrode: { drive, reactions, capacitance }, exchange, surface }) => {
    if (!exchange || !drive || drive.kind === "potential" || typeof drive.value !== "number") return [];
    const [reaction, other] = reactions;
    const charges = capacitance && cell.study.type === "transient";
    if (!reaction || other || reaction.limit !== undefined || charges || wired.has(name)) return [];
    const law = approximationOf(reaction, exchange, thermalVoltage(cell.temperature));
    if (!law) return [];
    const eta = law.overpotential(drive.value / (drive.kind === "current" ? surface.area : 1), ...surface.point);
    return verdict(reaction, eta, law.error(eta, ...surface.point) / law.current(eta, ...surface.point));
  });
}
