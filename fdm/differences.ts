import { normalAxis, outward } from "./grid.ts";
import { ABSENT, type Nodes } from "./nodes.ts";
import type { SiteList } from "./sites.ts";

// Each function adds `factor` times some value of a field's deviation to the last operand of a list.

/** The change from the centre of a cell to a side. Between two cells, it is such that the flux is continuous. */
export function addRise(list: SiteList, factor: number, nodes: Nodes, side: number): void {
  const { grid, cell } = nodes;
  if (nodes.side[side] !== ABSENT) {
    list.add(factor, nodes.side[side], nodes.lift(side));
    list.add(-factor, cell[side >> 2]);
  } else if (nodes.continues(side)) {
    const opposite = grid.opposite(side);
    const [own, other] = [nodes.coefficient[side >> 2], nodes.coefficient[opposite >> 2]];
    const ratio = own === other ? 1 : own / other;
    const share = factor / (1 + (ratio * grid.distance(opposite)) / grid.distance(side));
    list.add(share, cell[opposite >> 2]);
    list.add(-share, cell[side >> 2]);
  } else if (nodes.plan.isLocal[grid.region[side >> 2]] && nodes.continues(side ^ 1)) {
    // No condition says that a local state is level at a wall, so it goes on as it came.
    addRise(list, -factor, nodes, side ^ 1);
  }
}

export function addSideValue(list: SiteList, factor: number, nodes: Nodes, side: number): void {
  if (nodes.side[side] !== ABSENT) list.add(factor, nodes.side[side], nodes.lift(side));
  else {
    list.add(factor, nodes.cell[side >> 2]);
    addRise(list, factor, nodes, side);
  }
}

/** The derivative along a side's axis, in the half of the cell next to it. */
export function addHalfSlope(list: SiteList, factor: number, nodes: Nodes, side: number): void {
  addRise(list, (factor * outward(side)) / nodes.grid.distance(side), nodes, side);
}

/** The derivative along either axis, on a side. */
export function addSideSlope(list: SiteList, factor: number, nodes: Nodes, side: number, axis: number): void {
  if (axis === normalAxis(side)) addHalfSlope(list, factor, nodes, side);
  else for (const upper of [0, 1]) addHalfSlope(list, factor / 2, nodes, (side & ~3) + 2 * axis + upper);
}
