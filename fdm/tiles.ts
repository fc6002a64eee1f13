import { type Patch, SITE_SIZE } from "../forms/patches.ts";
import type { Extent, Operand } from "../forms/terms.ts";
import { type Tiling, tilingOf } from "../forms/tiles/tile.ts";
import { gaussRule } from "../solvers/numerics/gauss.ts";
import { normalAxis } from "./grid.ts";
import { type Numbering, Rule } from "./quadrature.ts";
import { type SiteList, Sites } from "./sites.ts";

/** Within a cell, a field is the cubic through the cells around it. */
const POINTS = 4;

/** Some sites in one cell, as a patch. */
function patchOf({ geometry, region, first, lift, index, factor }: SiteList, count: number): Patch {
  const points = region.length;
  const unknowns: number[] = [];
  const operands = Array.from({ length: count }, (_, k) => {
    const entriesAt = (q: number): [number, number] => [
      first[q * count + k] + 1,
      first[q * count + k + 1] ?? index.length,
    ];
    const rows = new Map<number, number>();
    for (let q = 0; q < points; q++)
      for (const unknown of index.slice(...entriesAt(q))) rows.set(unknown, rows.get(unknown) ?? rows.size + 1);
    const table = new Float64Array((rows.size + 1) * points).fill(1, 0, points);
    for (let q = 0; q < points; q++)
      for (let [e, end] = entriesAt(q); e < end; e++) table[(rows.get(index[e]) ?? 0) * points + q] = factor[e];
    const start = unknowns.length;
    unknowns.push(index[first[k]], ...rows.keys());
    return {
      first: start,
      count: rows.size + 1,
      table,
      lift: Float64Array.from(region, (_, q) => lift[q * count + k]),
    };
  });
  return {
    points,
    sites: Float64Array.from(geometry.slice(0, SITE_SIZE * points)),
    region: region[0],
    unknowns: Int32Array.from(unknowns),
    operands,
  };
}

/** The cells of some regions, or their faces on some edges. */
export function tilesOfGrid(numbering: Numbering, of: readonly Operand[], over: Extent): Tiling {
  const { grid, mesh } = numbering;
  const midpoints = new Rule(numbering, of).on(over);
  const { places, list } = midpoints;
  const isOnEdges = list.side[0] >= 0;
  const each = list.region.length / places.length;
  const tiling = tilingOf(places.length, (k) => {
    const rules = [0, 1].map((axis) => {
      const isFlat = isOnEdges ? axis === normalAxis(places[k]) : false;
      return gaussRule(isFlat || (axis === 1 && mesh.oneDimensional) ? 1 : POINTS);
    });
    const rule = new Rule(numbering, of);
    rule.throughout(isOnEdges ? places[k] >> 2 : places[k], isOnEdges ? places[k] : -1, rules);
    const [first, second] = rules.map(({ nodes }) => nodes.length);
    return { patch: patchOf(rule.list, of.length), shape: second === 1 ? [1, first] : [first, second] };
  });
  const numberOf = new Int32Array((isOnEdges ? 4 : 1) * grid.region.length).fill(-1);
  for (const [k, place] of places.entries()) numberOf[place] = k;
  /** The tile beside one, across a side of its cell, or −1. */
  const neighbourOf = (place: number, toward: number): number => {
    const side = grid.opposite((isOnEdges ? place & ~3 : 4 * place) + toward);
    return side < 0 ? -1 : numberOf[isOnEdges ? (side & ~3) + (place & 3) : side >> 2];
  };
  let shared: Sites | undefined;
  return {
    ...tiling,
    grid: {
      centres(integrand) {
        shared ??= new Sites(list, of.length, integrand);
        const sites = shared;
        const size = (cell: number): number => {
          let sum = 0;
          for (let s = cell * each; s < (cell + 1) * each; s++) sum += sites.weight(s);
          return sum;
        };
        return {
          size,
          read(cell, { x, t, rate, shift }, gradient) {
            sites.integrand = integrand;
            let mean = 0;
            for (let s = cell * each; s < (cell + 1) * each; s++) {
              mean += (each > 1 ? sites.weight(s) / size(cell) : 1) * sites.evaluate(s, x, t, rate, shift);
              if (gradient) sites.addResidual(s, gradient);
            }
            return mean;
          },
        };
      },
      spread(values, cell) {
        let total = 0;
        for (let axis = 0; axis < (mesh.oneDimensional ? 1 : 2); axis++) {
          if (isOnEdges && axis === normalAxis(places[cell])) continue;
          let most = Number.NaN;
          for (let toward = 2 * axis; toward < 2 * axis + 2; toward++) {
            const change = Math.abs(values[neighbourOf(places[cell], toward)] - values[cell]);
            if (!(change <= most) && !Number.isNaN(change)) most = change;
          }
          total += Number.isNaN(most) ? Number.POSITIVE_INFINITY : most;
        }
        return total;
      },
    },
  };
}
