import { INITIAL_INSET, type Initial } from "../forms/terms.ts";
import { ABSENT, type Nodes } from "./nodes.ts";

/** Writes into x a field's initial values, at the centres of the cells and on the faces that have unknowns. */
export function writeInitial(nodes: Nodes, initial: Exclude<Initial, number>, x: Float64Array): void {
  const { grid, cell, side } = nodes;
  const visit = (write: (unknown: number, level: number, value: () => number) => void): void => {
    for (let c = 0; c < cell.length; c++)
      write(cell[c], nodes.level(c), () => initial(grid.centre(c, 0), grid.centre(c, 1), grid.region[c]));
    for (const s of grid.edgeSides) {
      const inset = (axis: number): number =>
        grid.middle(s, axis) + INITIAL_INSET * (grid.centre(s >> 2, axis) - grid.middle(s, axis));
      write(side[s], nodes.level(s >> 2), () => initial(inset(0), inset(1), grid.region[s >> 2]) - nodes.lift(s));
    }
  };
  // A level is the field's value at the places that have no unknown of their own.
  visit((unknown, level, value) => {
    if (unknown < 0 && unknown !== ABSENT && level >= 0) x[level] = value();
  });
  visit((unknown, level, value) => {
    if (unknown >= 0) x[unknown] = value() - (level < 0 ? 0 : x[level]);
  });
}
