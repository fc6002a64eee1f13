import type { ElementValues } from "../forms/discretisation.ts";
import { SITE_SIZE } from "../forms/patches.ts";
import type { Integral } from "../forms/quantities.ts";
import { unknownOf } from "../forms/terms.ts";
import { addSideValue } from "./differences.ts";
import { ABSENT } from "./nodes.ts";
import type { Numbering } from "./quadrature.ts";
import { SiteList, Sites } from "./sites.ts";

/** The sides of a cell, and then its centre. */
const CENTRE = 4;

/** A grid knows a value only at the centres and sides of its cells. Within each cell it is taken as the plane that those give. */
export function planesInCells(
  numbering: Numbering,
  { of, integrand }: Pick<Integral, "of" | "integrand">,
  x: Float64Array,
  t: number,
): ElementValues[] {
  const { grid } = numbering;
  const sources = of
    .map(unknownOf)
    .map((unknown) => (unknown.kind === "scalar" ? numbering.indexOf(unknown) : numbering.nodesOf(unknown)));
  const cells = [...grid.region.keys()].filter(
    (cell) => grid.region[cell] >= 0 && sources.every((each) => typeof each === "number" || each.cell[cell] !== ABSENT),
  );
  const list = new SiteList();
  for (const cell of cells) {
    for (let k = 0; k <= CENTRE; k++) {
      const place = (axis: number): number => (k < CENTRE ? grid.middle(4 * cell + k, axis) : grid.centre(cell, axis));
      list.site(place(0), place(1), 1, grid.region[cell]);
      for (const source of sources) {
        list.operand(typeof source === "number" ? source : source.level(cell));
        if (typeof source === "number") continue;
        if (k < CENTRE) addSideValue(list, 1, source, 4 * cell + k);
        else list.add(1, source.cell[cell]);
      }
    }
  }
  const known = new Sites(list, of.length, integrand);
  const all = new Float64Array(known.count).map((_, s) => known.evaluate(s, x, t));
  return cells.map((cell, c) => ({
    order: 0,
    region: grid.region[cell],
    read(first, second) {
      const [left, right, below, above, centre] = all.subarray((CENTRE + 1) * c);
      const [width, height] = [grid.width(cell, 0), grid.width(cell, 1)];
      const values = new Float64Array(first.nodes.length * second.nodes.length);
      const sites = new Float64Array(SITE_SIZE * values.length);
      for (let i = 0, q = 0; i < first.nodes.length; i++) {
        for (let j = 0; j < second.nodes.length; j++, q++) {
          const across = first.nodes[i] - 0.5;
          const up = second.nodes[j] - 0.5;
          values[q] = centre + across * (right - left) + up * (above - below);
          sites[SITE_SIZE * q] = grid.centre(cell, 0) + across * width;
          sites[SITE_SIZE * q + 1] = grid.centre(cell, 1) + up * height;
          sites[SITE_SIZE * q + 2] =
            first.weights[i] * second.weights[j] * width * height * grid.breadth(sites[SITE_SIZE * q]);
        }
      }
      return { sites, values };
    },
  }));
}
