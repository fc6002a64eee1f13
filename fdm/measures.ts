import type { Measure } from "../forms/discretisation.ts";
import type { Integral } from "../forms/quantities.ts";
import { type Grid, normalAxis } from "./grid.ts";
import { type Numbering, placeSites } from "./quadrature.ts";
import { Sites } from "./sites.ts";

function whole(sites: Sites): Measure {
  return (x, t, gradient, rate, shift) => {
    let total = 0;
    for (let s = 0; s < sites.count; s++) {
      total += sites.weight(s) * sites.evaluate(s, x, t, rate, shift);
      if (gradient) sites.addResidual(s, gradient);
    }
    return total;
  };
}

/** Pairs of sites that follow each other along an edge. */
function neighbours(grid: Grid, { side: sides }: Sites): [number, number][] {
  const siteOf = new Map(Array.from(sides, (side, s) => [side, s]));
  return Array.from(sides).flatMap((side, s): [number, number][] => {
    const ahead = side < 0 ? -1 : grid.opposite((side & ~3) + 2 * (1 - normalAxis(side)) + 1);
    const next = ahead < 0 ? undefined : siteOf.get((ahead & ~3) + (side & 3));
    return next === undefined ? [] : [[s, next]];
  });
}

/** The integral where the integrand is positive. A change of sign is placed within its face, to keep the order. */
function positivePart(grid: Grid, sites: Sites): Measure {
  const pairs = neighbours(grid, sites);
  const values = new Float64Array(sites.count);
  const half = (s: number): number => grid.width(sites.side[s] >> 2, 1 - normalAxis(sites.side[s])) / 2;
  return (x, t, gradient, rate, shift) => {
    let total = 0;
    for (let s = 0; s < sites.count; s++) {
      values[s] = sites.evaluate(s, x, t, rate, shift);
      if (!(values[s] > 0)) continue;
      total += sites.weight(s) * values[s];
      if (gradient) sites.addResidual(s, gradient);
    }
    for (const [a, b] of pairs) {
      if (values[a] > 0 === values[b] > 0) continue;
      const slope = Math.abs(values[b] - values[a]) / (half(a) + half(b));
      for (const s of [a, b]) {
        const beyond = half(s) - Math.abs(values[s]) / slope;
        if (beyond > 0) total += (sites.weight(s) * slope * beyond ** 2) / (4 * half(s));
      }
    }
    return total;
  };
}

export function measureIntegral(numbering: Numbering, quantity: Integral): Measure {
  const sites = new Sites(placeSites(numbering, quantity.over, quantity.of), quantity.of.length, quantity.integrand);
  return quantity.positivePart ? positivePart(numbering.grid, sites) : whole(sites);
}
