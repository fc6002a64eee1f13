import type { Discretisation } from "../../forms/discretisation.ts";
import type { CellEquations } from "../cell/equations.ts";
import type { Reading } from "../cell/readings.ts";
import type { Electrode } from "../model.ts";
import { checkBalanced } from "./balance.ts";
import { checkPositive } from "./positive.ts";

/** Throws if a solution shows that the case asked for the impossible. */
export function reviewTransport(equations: CellEquations, on: Discretisation, x: Float64Array): void {
  checkBalanced(equations, on, x);
  checkPositive(equations, on, x);
}

/** Its current is imposed, and only redox couples can carry it. */
export function canStarve({ wiring }: CellEquations, k: number): boolean {
  const { reactions } = wiring.terminals[k].electrode;
  const alone = !wiring.links.some(({ ends }) => ends.includes(k));
  return (
    alone &&
    wiring.imposed(k, null) !== null &&
    reactions.length > 0 &&
    reactions.every(({ rate }) => rate.kind === "redox")
  );
}

/** The species that feed a current of this sign. Null if a solid or another law can feed it for ever. */
export function fuelsOf({ reactions }: Electrode, current: number): number[] | null {
  const fuels = reactions.flatMap(({ rate }) =>
    rate.kind === "redox" ? ((current < 0 ? rate.oxidized : rate.reduced) ?? []) : [],
  );
  return fuels.length === reactions.length ? fuels : null;
}

/** The places among the readings of each current that is imposed on couples, paired with each of their concentrations. */
export function suppliesOf(equations: CellEquations, readings: readonly Reading[]): [number, number][] {
  return equations.terminals.flatMap(({ name }, k) => {
    if (!canStarve(equations, k)) return [];
    const current = readings.findIndex(({ kind, owner }) => kind === "current" && owner === k);
    return readings.flatMap(({ kind, path }, j): [number, number][] =>
      kind === "concentration" && path[0] === "electrodes" && path[1] === name ? [[current, j]] : [],
    );
  });
}

/** For the latest run that stopped: how much longer its last trace of reactant would have lasted, at its pace then. */
export const timeLeft = new WeakMap<CellEquations, number>();

/** Makes a test that says why an imposed current can go on no longer; undefined if none could ever stop. */
export function starvationTest(
  equations: CellEquations,
  on: Discretisation,
): ((x: Float64Array, t: number) => string | undefined) | undefined {
  const { transport, terminals, wiring, cell } = equations;
  const hungry = terminals.map((_, k) => k).filter((k) => canStarve(equations, k));
  if (!transport || hungry.length === 0) return undefined;
  const { solutes } = transport;
  const means = hungry.map((k) => {
    const { name, surface } = terminals[k];
    return solutes.species.map((_, j) => on.measure(solutes.amount(j, { edges: name }, () => 1 / surface.area)));
  });
  // The last moment at which each electrode had plenty more than a trace.
  const earlier = hungry.map(() => ({ t: 0, level: Number.POSITIVE_INFINITY }));
  return (x, t) => {
    for (const [h, k] of hungry.entries()) {
      const current = wiring.imposed(k, t) ?? 0;
      const fuels = fuelsOf(terminals[k].electrode, current);
      // The ceiling on rate constants keeps a trace at the surface, so the run must stop above that.
      const left = 0.2 * cell.tolerance * solutes.coarseness.ceiling;
      if (current === 0 || !fuels) continue;
      const level = Math.max(...fuels.map((j) => means[h][j](x, t) / solutes.scales[j]));
      if (level > 3 * left) earlier[h] = { t, level };
      if (!(level < left)) continue;
      timeLeft.set(equations, (left * (t - earlier[h].t)) / (earlier[h].level - level));
      const names = fuels.map((j) => `"${solutes.species[j].name}"`).join(" and ");
      return `"${terminals[k].name}" has used up ${names} at its surface (the transition time), and nothing else can carry its current.`;
    }
    return undefined;
  };
}
