/** Solutions whose equilibria all turn on one master species: acids and bases in water, or metals with a ligand. */
import { type Draw, listOf } from "./draw.ts";

/** Its concentration is exp(log + power · μ), with μ the logarithm of the master's, times a factor common to its family. */
export interface Solute {
  readonly name: string;
  readonly diffusivity: number;
  readonly charge: number;
  /** 0 for the master and what is made of it alone. */
  readonly family: number;
  readonly power: number;
  readonly log: number;
}

/** In (mol/m³)². */
const WATER = 1e-8;
const LOG_RANGE = 200;

/** Its components are the master, and then the total of each family. */
export class Chemistry {
  readonly count: number;

  constructor(readonly solutes: readonly Solute[]) {
    this.count = 1 + Math.max(...solutes.map(({ family }) => family));
  }

  get hasWater(): boolean {
    return this.solutes.some(({ power }) => power < 0);
  }

  /** Each component's sum of some values, one for each species. */
  sums(values: ArrayLike<number>): number[] {
    const sums = new Array<number>(this.count).fill(0);
    this.solutes.forEach(({ family, power }, k) => {
      sums[0] += power * values[k];
      if (family > 0) sums[family] += values[k];
    });
    return sums;
  }

  /** The concentrations at a μ, where each family has a given total, or with `weighted` a given Σ D c. */
  at(mu: number, totals: readonly number[], weighted = false): number[] {
    const shares = this.solutes.map(({ log, power }) => Math.exp(log + power * mu));
    const sums = this.sums(weighted ? shares.map((share, k) => share * this.solutes[k].diffusivity) : shares);
    return this.solutes.map(({ family }, k) =>
      family === 0 ? shares[k] : (totals[family] * shares[k]) / sums[family],
    );
  }

  /** The concentrations at which the components have given sums of D c, by secant steps within a bracket. */
  speciate(sums: readonly number[], guess: number): number[] {
    if (!(this.hasWater || sums[0] > 0)) return this.solutes.map(() => Number.NaN);
    const excess = (mu: number): number =>
      this.at(mu, sums, true).reduce(
        (sum, c, k) => sum + this.solutes[k].power * this.solutes[k].diffusivity * c,
        -sums[0],
      );
    let [low, high, mu] = [-LOG_RANGE / 2, LOG_RANGE / 8, Math.log(guess)];
    let [before, excessBefore] = [mu + 1e-6, excess(mu + 1e-6)];
    for (let step = 0; step < 200 && Math.abs(mu - before) > 1e-14; step++) {
      const now = excess(mu);
      if (now === 0) break;
      if (now > 0) high = mu;
      else low = mu;
      const next = mu - Math.max(-4, Math.min(4, (now * (mu - before)) / (now - excessBefore)));
      [before, excessBefore, mu] = [mu, now, next >= low && next <= high && step % 8 < 7 ? next : (low + high) / 2];
    }
    return this.at(mu, sums, true);
  }

  /** Each species but the first of its family forms from the one before and the master. */
  get reactions(): object[] {
    const [master] = this.solutes;
    return this.solutes.flatMap(({ name, family, power, log }, k) => {
      if (power < 0) return { reactants: [], products: [master.name, name], equilibrium: Math.exp(log) };
      const before = this.solutes[k - 1];
      if (before?.family !== family) return [];
      return { reactants: [before.name, master.name], products: [name], equilibrium: Math.exp(log - before.log) };
    });
  }

  byName(values: readonly unknown[]): Record<string, unknown> {
    return Object.fromEntries(this.solutes.map(({ name }, k) => [name, values[k]]));
  }
}

/** A chemistry, with a way to draw electroneutral solutions of it. */
export interface Recipe {
  readonly chemistry: Chemistry;
  /** The typical concentration. Each solution has this much of an inert salt or more, if its species have charges. */
  readonly level: number;
  /** The first family is left out if it `lacks` that. */
  solution(lacks: boolean): number[];
}

export function drawRecipe(draw: Draw, charged: boolean): Recipe {
  const isAcid = draw.chance(0.6);
  const [base, level] = [draw.decades(-12, -8), draw.decades(-2, 3)];
  const spread = draw.pick(0, 0.3, 0.7, 0.7);
  const sign = charged ? (isAcid ? 1 : -1) : 0;
  const solutes: Solute[] = [];
  const add = (name: string, family: number, power: number, log: number, charge: number): void => {
    solutes.push({ name, family, power, log, charge: charge + 0, diffusivity: base * draw.decades(-spread, spread) });
  };
  add(isAcid ? "H" : "L", 0, 1, 0, sign);
  if (isAcid) add("OH", 0, -1, Math.log(WATER), -sign);
  else if (draw.chance(0.3)) add("L2", 0, 2, Math.log(draw.group() / level), 2 * sign);
  const families = draw.whole(isAcid ? 0 : 1, 2);
  for (let family = 1; family <= families; family++) {
    const [steps, first] = [draw.whole(1, 3), -sign * draw.whole(0, 2)];
    for (let power = 0, log = 0; power <= steps; power++) {
      add(`${"AB"[family - 1]}${power}`, family, power, log, first + power * sign);
      log += Math.log(isAcid ? draw.decades(-1, 9) : draw.decades(-2, 5) / level);
    }
  }
  if (charged) for (const [k, name] of ["Na", "Cl"].entries()) add(name, families + 1 + k, 0, 0, 1 - 2 * k);
  const chemistry = new Chemistry(solutes);
  const solution = (lacks: boolean): number[] => {
    const totals = listOf(chemistry.count, (j) =>
      j > families || (lacks && j === 1) ? 0 : level * draw.decades(-4, 0),
    );
    const most = Math.log10(level);
    const master = isAcid ? draw.decades(Math.log10(WATER) - most, most) : level * draw.decades(-4, 0);
    const c = chemistry.at(Math.log(master), totals);
    if (!charged) return c;
    const net = c.reduce((sum, each, k) => sum + solutes[k].charge * each, 0);
    const salt = level * draw.decades(-1.5, 1.5);
    return [...c.slice(0, -2), salt + Math.max(0, -net), salt + Math.max(0, net)];
  };
  return { chemistry, level, solution };
}
