/** A reaction in the solution of any order, or with a rate that saturates, written with `orders` or as a `rate`. */
import { ascending, type Draw, listOf } from "../draw.ts";
import type { Exact, Trial } from "../judge.ts";

/** A rate as a function of the concentration over the bulk, at which it is 1. */
interface Law {
  at(u: number): number;
  /** The keys of a reaction whose rate at the bulk is given. `factor` multiplies it, and may read t. */
  spec(rate: number, bulk: number, factor?: string): object;
}

function drawLaw(draw: Draw): Law {
  const [order, half] = [draw.pick(0.5, 1.5, 2, 3, draw.between(0.3, 3)), draw.group()];
  const [saturates, isWritten] = [draw.chance(0.3), draw.chance(0.4)];
  return {
    at: (u) => (saturates ? ((1 + half) * u) / (half + u) : u ** order),
    spec(rate, bulk, factor) {
      if (!(saturates || isWritten || factor)) return { forward: rate / bulk ** order, orders: { A: order } };
      const u = `(A/(${bulk} mol/m3))`;
      return {
        rate: `(${rate} mol/(m3 s))*${saturates ? `${1 + half}*${u}/(${half} + ${u})` : `${u}^${order}`}*${factor ?? 1}`,
      };
    },
  };
}

/** Simpson's rule. */
function integrate(f: (s: number) => number, from: number, to: number, steps: number): number {
  const h = (to - from) / steps;
  return listOf(steps, (k) => from + k * h).reduce((sum, s) => sum + (h * (f(s) + 4 * f(s + h / 2) + f(s + h))) / 6, 0);
}

/**
 * A slab that is fed on one face. With R the integral of the rate from the concentration u₀ at its back, u′² = 2R. The
 * distance is integrated in s, where u = u₀ cosh s, which is smooth at the back and spans any number of decades.
 */
function slab(law: Law, back: number, steps: number): { distances: number[]; levels: number[]; slope: number } {
  const end = Math.acosh(1 / back);
  const h = end / steps;
  const gained = (from: number, to: number): number =>
    integrate((s) => law.at(back * Math.cosh(s)) * back * Math.sinh(s), from, to, 2);
  const [distances, levels] = [[0], [back]];
  let total = 0;
  for (let k = 0; k < steps; k++) {
    const pace = (s: number): number =>
      s === 0 ? Math.sqrt(back / law.at(back)) : (back * Math.sinh(s)) / Math.sqrt(2 * (total + gained(k * h, s)));
    distances.push(distances[k] + integrate(pace, k * h, (k + 1) * h, 1));
    levels.push(back * Math.cosh((k + 1) * h));
    total += gained(k * h, (k + 1) * h);
  }
  return { distances, levels, slope: Math.sqrt(2 * total) };
}

const STEPS = 1000;

export function rateSteady(draw: Draw): Trial {
  const [law, back] = [drawLaw(draw), 1 - draw.share()];
  const [diffusivity, other, bulk, length] = [
    draw.decades(-13, -7),
    draw.decades(-1, 1),
    draw.decades(-6, 3),
    draw.decades(-7, -2),
  ];
  const [moles, node] = [draw.whole(1, 3), draw.whole(1, STEPS - 1)];
  const { distances } = slab(law, back, 2 * STEPS);
  const modulus = distances[2 * STEPS];
  const rate = (diffusivity * bulk * (modulus / length) ** 2) / moles;
  const spec = {
    tolerance: draw.tolerance(false),
    geometry: { layers: [{ name: "slab", thickness: length }] },
    species: { A: { diffusivity, bulk }, B: { diffusivity: other * diffusivity } },
    reactions: [{ reactants: listOf(moles, () => "A"), products: ["B"], ...law.spec(rate, bulk) }],
    boundaries: { right: { concentration: "bulk" } },
    probes: { back: [0], inside: [(length * distances[2 * node]) / modulus] },
  };
  const exact = (fine: boolean): Exact[] => {
    const found = slab(law, back, fine ? 2 * STEPS : STEPS);
    // The coarser sum puts the same levels at slightly other distances, which shows its error.
    const drift = found.distances[found.distances.length - 1] / modulus;
    const flux = (drift * diffusivity * bulk * found.slope * modulus) / length;
    const falls = { back: back - 1, inside: found.levels[fine ? 2 * node : node] - 1 };
    return [
      { path: ["boundaries", "right", "flux", "A"], scale: "flux A", values: [flux] },
      { path: ["boundaries", "right", "flux", "B"], scale: "flux B", values: [-flux / moles] },
      ...Object.entries(falls).flatMap(([probe, fall]) => [
        { path: ["probes", probe, "concentration", "A"], scale: "A", values: [bulk * fall], datum: bulk },
        { path: ["probes", probe, "concentration", "B"], scale: "B", values: [(-bulk * fall) / (moles * other)] },
      ]),
    ];
  };
  return { spec, exact };
}

/** A closed cell, which stays uniform. Its rate may be switched on for a while only, or grow with the time. */
export function rateTransient(draw: Draw): Trial {
  const [law, bulk, time] = [drawLaw(draw), draw.decades(-6, 3), draw.decades(-6, 6)];
  const levels = ascending(listOf(draw.whole(1, 4), () => 1 - draw.share())).reverse();
  const doses = (steps: number): number[] =>
    levels.map((u) => integrate((s) => Math.exp(s) / law.at(Math.exp(s)), Math.log(u), 0, steps));
  const fine = doses(2 * STEPS);
  const delay = time * fine[0] * draw.decades(-2, 2);
  const [factor, timeOf] = draw.pick<[string | undefined, (dose: number) => number]>(
    [undefined, (dose) => time * dose],
    [`(t > ${delay} s)`, (dose) => delay + time * dose],
    [`(t/(${time} s))`, (dose) => time * Math.sqrt(2 * dose)],
  );
  const spec = {
    tolerance: draw.tolerance(true),
    geometry: { layers: [{ name: "slab", thickness: 1e-4 }] },
    species: { A: { diffusivity: (1e-8 * draw.decades(-3, 3)) / (time * fine[0]), bulk } },
    reactions: [{ reactants: ["A"], ...law.spec(bulk / time, bulk, factor) }],
    probes: { p: [0] },
    study: { type: "transient", times: fine.map(timeOf) },
  };
  const exact = (isFine: boolean): Exact[] => {
    const found = isFine ? fine : doses(STEPS);
    const values = levels.map((u, k) => bulk * (u - 1 + law.at(u) * (found[k] - fine[k])));
    return [{ path: ["probes", "p", "concentration", "A"], scale: "A", values, datum: bulk }];
  };
  return { spec, exact };
}
