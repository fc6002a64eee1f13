import { DisjointSets } from "../base/disjoint-sets.ts";
import { type Fixed, valueAt } from "../forms/terms.ts";
import type { Grid } from "./grid.ts";
import type { FieldPlan } from "./plan.ts";

/** A cell outside the field, or a side with no value of its own. An unknown of −1 is one that is held at zero. */
export const ABSENT = -2;

/** More connected pieces than this share one level, to keep the border small. */
const MOST_LEVELS = 32;

/** A Dirichlet constraint on one connected piece. Its sides share one unknown, which a multiplier fixes. */
export interface DirichletConstraint {
  readonly term: Fixed;
  readonly level: number;
  readonly offset: number;
  /** The influx. */
  readonly multiplier: number;
  /** The term's value on the first side. The rest of it is the sides' lift. */
  readonly value: number;
}

/**
 * One field's unknowns on a grid: one in each cell, and one on each face where a term needs the field's value. All are
 * deviations from the level of their connected piece. `take` hands out the next unknown.
 */
export class Nodes {
  readonly cell: Int32Array;
  readonly side: Int32Array;
  readonly holds: DirichletConstraint[] = [];
  readonly levels: number[] = [];
  private readonly piece: Int32Array;
  private readonly lifts = new Map<number, number>();
  private coefficients?: Float64Array;
  /** The pieces whose deviation is pinned to zero somewhere. */
  private readonly anchored = new Set<number>();

  /** Numbers the border: levels, offsets and multipliers. */
  constructor(
    readonly plan: FieldPlan,
    readonly grid: Grid,
    take: () => number,
  ) {
    this.cell = grid.region.map((region) => (plan.lives[region] ? 0 : ABSENT));
    this.side = new Int32Array(4 * this.cell.length).fill(ABSENT);
    this.piece = new Int32Array(this.cell.length);
    if (plan.field.levelled) for (let k = this.findPieces(); k > 0; k--) this.levels.push(take());
    for (const side of grid.edgeSides) {
      const term = plan.held[grid.segment(side)];
      if (!term || this.cell[side >> 2] === ABSENT) continue;
      const level = this.level(side >> 2);
      const value = valueAt(term.value, grid.middle(side, 0), grid.middle(side, 1));
      let hold = this.holds.find((each) => each.term === term && each.level === level);
      if (!hold) {
        hold = { term, level, value, offset: this.anchor(level) ? -1 : take(), multiplier: take() };
        this.holds.push(hold);
      }
      this.side[side] = hold.offset;
      if (value !== hold.value) this.lifts.set(side, value - hold.value);
    }
  }

  /** Numbers the rest, once all fields have their border. */
  numberInner(take: () => number): void {
    const { cell, side: node, grid, plan } = this;
    for (let c = 0; c < cell.length; c++) if (cell[c] !== ABSENT) cell[c] = this.anchor(this.level(c)) ? -1 : take();
    const everywhere = plan.volumeForms.some((form) => form.of.some((operand) => operand.kind === "derivative"));
    for (const side of grid.edgeSides) {
      if (cell[side >> 2] === ABSENT || node[side] !== ABSENT) continue;
      // Only a flux across the half cell would tie the value on a side to the rest.
      if (plan.isLocal[grid.region[side >> 2]]) continue;
      if (!everywhere && !plan.reacts[grid.segment(side)]) continue;
      node[side] = take();
      if (this.continues(side)) node[grid.opposite(side)] = node[side];
    }
  }

  /** The diffusion coefficient in each cell. */
  get coefficient(): Float64Array {
    this.coefficients ??= this.coefficientOf(this.plan.diffusions);
    return this.coefficients;
  }

  coefficientOf(diffusions: FieldPlan["diffusions"]): Float64Array {
    const { grid, plan } = this;
    const values = new Float64Array(this.cell.length);
    for (let c = 0; c < values.length; c++) {
      if (this.cell[c] === ABSENT) continue;
      values[c] = plan.coefficient(grid.region[c], grid.centre(c, 0), grid.centre(c, 1), diffusions);
    }
    return values;
  }

  /** The unknown of a cell's level, or −1. */
  level(cell: number): number {
    return this.levels.length === 0 ? -1 : this.levels[this.piece[cell]];
  }

  /** What a fixed value adds on a side. */
  lift(side: number): number {
    return this.lifts.get(side) ?? 0;
  }

  /** True if the field is continuous through a side. */
  continues(side: number): boolean {
    const opposite = this.grid.opposite(side);
    if (opposite < 0 || this.cell[opposite >> 2] === ABSENT) return false;
    const segment = this.grid.segment(side);
    return segment < 0 || !this.plan.cut[segment];
  }

  private anchor(level: number): boolean {
    if (level < 0 || this.anchored.has(level)) return false;
    this.anchored.add(level);
    return true;
  }

  private findPieces(): number {
    const { cell, piece, grid } = this;
    const sets = new DisjointSets(cell.length);
    for (let side = 0; side < 4 * cell.length; side += 2) {
      if (cell[side >> 2] !== ABSENT && this.continues(side)) sets.join(side >> 2, grid.opposite(side) >> 2);
    }
    let count = 0;
    for (let c = 0; c < cell.length; c++) {
      if (cell[c] !== ABSENT) piece[c] = sets.find(c) === c ? count++ : piece[sets.find(c)];
    }
    if (count <= MOST_LEVELS) return count;
    piece.fill(0);
    return 1;
  }
}
