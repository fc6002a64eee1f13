import { isVolume, regionsOf, selectRegions, selectSegments } from "../forms/selection.ts";
import type { Edges, Field, Operand, Scalar, Support } from "../forms/terms.ts";
import type { Mesh, Point } from "../mesh/mesh.ts";
import type { LineRule } from "../solvers/numerics/gauss.ts";
import { addHalfSlope, addSideSlope, addSideValue } from "./differences.ts";
import { type Grid, normalAxis, outward } from "./grid.ts";
import { ABSENT, type Nodes } from "./nodes.ts";
import { addAtPoint, locate, outside } from "./points.ts";
import { SiteList } from "./sites.ts";

/** Where a problem's unknowns are on a grid. */
export interface Numbering {
  readonly mesh: Mesh;
  readonly grid: Grid;
  indexOf(scalar: Scalar): number;
  nodesOf(field: Field): Nodes;
}

interface FieldOperand {
  readonly nodes: Nodes;
  /** The axis of a derivative, or −1. */
  readonly along: number;
  /** For a trace, 1 for each region that it is seen from. */
  readonly from: Uint8Array | null;
  /** 1 for each region in which its field has no unknowns, and reads as zero. */
  readonly zero: Uint8Array | undefined;
}

/** Puts the midpoint rule on a support, with each operand written in unknowns. */
export class Rule {
  readonly list = new SiteList();
  /** The cells or the sides that the sites lie in, in order. */
  readonly places: number[] = [];
  /** A scalar is the index of its unknown. */
  private readonly of: (FieldOperand | number)[];
  private readonly fields: FieldOperand[];
  private readonly grid: Grid;

  constructor(
    private readonly numbering: Numbering,
    of: readonly Operand[],
  ) {
    this.grid = numbering.grid;
    this.of = of.map((operand) => {
      if (operand.kind === "scalar") return numbering.indexOf(operand);
      const field = operand.kind === "field" ? operand : operand.field;
      const nodes = numbering.nodesOf(field);
      const zero = field.zeroIn === undefined ? undefined : selectRegions(numbering.mesh, field.zeroIn);
      const along = operand.kind === "derivative" ? "xy".indexOf(operand.along) : -1;
      if (operand.kind !== "trace") return { nodes, along, from: null, zero };
      const from = selectRegions(numbering.mesh, operand.regions).map((chosen) =>
        operand.inside ? chosen : 1 - chosen,
      );
      return { nodes, along, from, zero };
    });
    this.fields = this.of.filter((operand) => typeof operand !== "number");
  }

  on(over: Support): this {
    if (over === "nowhere") this.nowhere();
    else if (isVolume(over)) this.regions(selectRegions(this.numbering.mesh, regionsOf(over)));
    else if ("point" in over) this.point(over.point, over.edges);
    else this.edges(over.edges);
    return this;
  }

  /** Puts the product of two rules on a cell, or on one of its sides if that is not −1. */
  throughout(cell: number, side: number, [first, second]: readonly LineRule[]): void {
    const { grid, list } = this;
    const isAcross = (axis: number): boolean => side >= 0 && axis === normalAxis(side);
    const place = (axis: number, s: number): number =>
      isAcross(axis) ? grid.middle(side, axis) : grid.centre(cell, axis) + (s - 0.5) * grid.width(cell, axis);
    const size = (isAcross(0) ? 1 : grid.width(cell, 0)) * (isAcross(1) ? 1 : grid.width(cell, 1));
    const sideOf = (operand: FieldOperand): number => (side < 0 ? -1 : this.seenSide(operand, side));
    const cellOf = (operand: FieldOperand): number => (side < 0 ? cell : sideOf(operand) >> 2);
    for (let i = 0; i < first.nodes.length; i++) {
      for (let j = 0; j < second.nodes.length; j++) {
        const point: Point = [place(0, first.nodes[i]), place(1, second.nodes[j])];
        const weight = size * first.weights[i] * second.weights[j] * grid.breadth(point[0]);
        if (side < 0) list.site(...point, weight, grid.region[cell]);
        else this.siteOn(side, ...point, weight);
        this.operands(cellOf, (operand) =>
          addAtPoint(list, operand.nodes, point, cellOf(operand), sideOf(operand), operand.along),
        );
      }
    }
  }

  private nowhere(): void {
    this.list.site(0, 0, 1, -1);
    this.operands(
      () => -1,
      () => {},
    );
  }

  /** With derivatives, each quarter of a cell is a site: ∇u·∇v is then the same five-point stencil as diffusion. */
  private regions(chosen: Uint8Array): void {
    const { grid, list } = this;
    const pieces = this.fields.some(({ along }) => along >= 0) ? 4 : 1;
    for (let cell = 0; cell < grid.region.length; cell++) {
      if (!chosen[grid.region[cell]] || !this.lives(cell)) continue;
      const x = grid.centre(cell, 0);
      this.places.push(cell);
      for (let quarter = 0; quarter < pieces; quarter++) {
        const shift = pieces === 1 ? 0 : (outward(quarter) * grid.width(cell, 0)) / 4;
        const weight = (grid.width(cell, 0) * grid.width(cell, 1) * grid.breadth(x + shift)) / pieces;
        list.site(x, grid.centre(cell, 1), weight, grid.region[cell]);
        this.operands(
          () => cell,
          ({ nodes, along }) => {
            if (along < 0) list.add(1, nodes.cell[cell]);
            else addHalfSlope(list, 1, nodes, 4 * cell + 2 * along + ((quarter >> along) & 1));
          },
        );
      }
    }
  }

  private edges(edges: Edges): void {
    const { grid, list } = this;
    const chosen = selectSegments(this.numbering.mesh, edges);
    for (const side of grid.edgeSides) {
      if (!chosen[grid.segment(side)] || !this.serves(side)) continue;
      this.places.push(side);
      this.siteOn(side, grid.middle(side, 0), grid.middle(side, 1), grid.area(side));
      this.operands(
        (operand) => this.seenSide(operand, side) >> 2,
        (operand) => {
          if (operand.along < 0) addSideValue(list, 1, operand.nodes, this.seenSide(operand, side));
          else addSideSlope(list, 1, operand.nodes, this.seenSide(operand, side), operand.along);
        },
      );
    }
  }

  private point(point: Point, edges?: Edges): void {
    const { grid, list } = this;
    const found = locate(grid, point);
    const chosen = edges === undefined ? null : selectSegments(this.numbering.mesh, edges);
    const sides = found.flatMap((each) => each.sides).filter((side) => this.serves(side));
    const having = (test: (nodes: Nodes, side: number) => unknown): number | undefined =>
      sides.find((side) => this.fields.some(({ nodes }) => test(nodes, side)));
    const side = chosen
      ? sides.find((each) => chosen[grid.segment(each)])
      : (having((nodes, each) => nodes.plan.held[grid.segment(each)]) ??
        having((nodes, each) => nodes.side[each] !== ABSENT) ??
        sides[0]);
    if (side === undefined && chosen) throw outside(point, "on the edge that it is meant to");
    const cell = side === undefined ? found.find((each) => this.lives(each.cell))?.cell : side >> 2;
    if (cell === undefined) throw outside(point, "in the cell");
    if (side === undefined) list.site(...point, 1, grid.region[cell]);
    else this.siteOn(side, ...point, 1);
    const sideOf = (operand: FieldOperand): number => (side === undefined ? -1 : this.seenSide(operand, side));
    const cellOf = (operand: FieldOperand): number => (side === undefined ? cell : sideOf(operand) >> 2);
    this.operands(cellOf, (operand) =>
      addAtPoint(list, operand.nodes, point, cellOf(operand), sideOf(operand), operand.along),
    );
  }

  private operands(cellOf: (operand: FieldOperand) => number, addDeviation: (operand: FieldOperand) => void): void {
    for (const operand of this.of) {
      if (typeof operand === "number") this.list.operand(operand);
      else if (operand.zero && operand.nodes.cell[cellOf(operand)] === ABSENT) this.list.operand(-1);
      else {
        this.list.operand(operand.along < 0 ? operand.nodes.level(cellOf(operand)) : -1);
        addDeviation(operand);
      }
    }
  }

  private siteOn(side: number, x: number, y: number, weight: number): void {
    const [nx, ny] = normalAxis(side) === 0 ? [outward(side), 0] : [0, outward(side)];
    this.list.site(x, y, weight, this.grid.region[side >> 2], side, nx, ny);
  }

  private lives(cell: number): boolean {
    return this.fields.every((operand) => this.isRead(operand, cell));
  }

  private isRead({ nodes, zero }: FieldOperand, cell: number): boolean {
    return nodes.cell[cell] !== ABSENT || zero?.[this.grid.region[cell]] === 1;
  }

  private sees(operand: FieldOperand, side: number): boolean {
    const { from } = operand;
    return side >= 0 && this.isRead(operand, side >> 2) && (!from || from[this.grid.region[side >> 2]] === 1);
  }

  /** An operand that cannot be read on one side of a face is read on the other. */
  private seenSide(operand: FieldOperand, side: number): number {
    return this.sees(operand, side) ? side : this.grid.opposite(side);
  }

  /** True if a side is one to integrate over. The first trace picks it, or else the first field. */
  private serves(side: number): boolean {
    const trace = this.fields.find(({ from }) => from);
    const leader = trace ?? this.fields[0];
    if (leader && !this.sees(leader, side)) return false;
    const opposite = this.grid.opposite(side);
    if (trace && opposite < side && this.sees(trace, opposite)) return false;
    return this.fields.every((operand) => this.sees(operand, this.seenSide(operand, side)));
  }
}

export function placeSites(numbering: Numbering, over: Support, of: readonly Operand[]): SiteList {
  return new Rule(numbering, of).on(over).list;
}
