import type { Point } from "../../mesh/mesh.ts";
import { Axis } from "./axis.ts";
import { AXES, type Blocks, type Pair } from "./blocks.ts";

/** A sliver is thinner than this part of its length. */
const SLIVER = 0.25;

/** A side is 4 · element + 2 · axis + end: that of an element which lies at the start (0) or end (1) of an axis. */
export function sideOf(element: number, axis: number, end: number): number {
  return 4 * element + 2 * axis + end;
}

export function elementOf(side: number): number {
  return side >> 2;
}

export function axisOf(side: number): number {
  return (side >> 1) & 1;
}

export function endOf(side: number): number {
  return side & 1;
}

/** The rectangles between the cuts of two axes. They are numbered along the first axis first, those outside the cell too. */
export class Grid {
  readonly count: number;
  /** For each element, a coarse triangle that has its region and parts, or −1 outside the cell. */
  readonly triangle: Int32Array;
  /** The elements that lie in the cell. */
  readonly elements: number[] = [];
  /** The segment that each side lies on, or −1. */
  readonly segmentOf: Int32Array;
  /** The sides that lie on a segment, but for those of elements beyond an open edge. */
  readonly namedSides: number[] = [];
  private readonly columns: number;

  /** At 2 · element + axis. */
  private readonly orders: Uint8Array;

  /** `orderOf` gives the order along an axis of the element on two intervals. It is 0 along `uniform`, if that is an axis. */
  constructor(
    readonly blocks: Blocks,
    readonly axes: Pair<Axis>,
    readonly uniform: number,
    orderOf: (axis: number, first: number, second: number) => number,
  ) {
    this.columns = axes[0].intervals.length;
    this.count = this.columns * axes[1].intervals.length;
    this.triangle = new Int32Array(this.count);
    this.segmentOf = new Int32Array(4 * this.count).fill(-1);
    for (let element = 0; element < this.count; element++) {
      this.triangle[element] = blocks.triangleAt(this.span(element, 0), this.span(element, 1));
      if (this.triangle[element] < 0) continue;
      this.elements.push(element);
      for (let side = 4 * element; side < 4 * element + 4 && !this.isOuter(element); side++) {
        const axis = axisOf(side);
        const line = axes[axis].lineAt(this.index(element, axis), endOf(side));
        if (line >= 0) this.segmentOf[side] = blocks.segmentAt(axis, line, this.span(element, 1 - axis));
        if (this.segmentOf[side] >= 0) this.namedSides.push(side);
      }
    }
    this.orders = new Uint8Array(2 * this.count).map((_, k) =>
      (k & 1) === uniform ? 0 : orderOf(k & 1, this.index(k >> 1, 0), this.index(k >> 1, 1)),
    );
    for (const axis of AXES) if (axis !== uniform) this.level(axis);
  }

  /** The same intervals and orders on blocks that have as many spans, wherever their lines lie. */
  movedTo(blocks: Blocks): Grid {
    if (blocks === this.blocks) return this;
    const [first, second] = AXES.map((axis) => new Axis(blocks.lines[axis], this.axes[axis].intervals));
    const grid = new Grid(blocks, [first, second], this.uniform, () => 0);
    // The constructor would spread the high orders once more.
    grid.orders.set(this.orders);
    return grid;
  }

  elementAt(first: number, second: number): number {
    return first + this.columns * second;
  }

  /** The number of an element's interval on an axis. */
  index(element: number, axis: number): number {
    return axis === 0 ? element % this.columns : (element / this.columns) | 0;
  }

  order(element: number, axis: number): number {
    return this.orders[2 * element + axis];
  }

  /** The higher of the orders that the two elements of a side have along it. */
  sideOrder(side: number): number {
    const [twin, axis] = [this.twin(side), 1 - axisOf(side)];
    return Math.max(this.order(elementOf(side), axis), twin < 0 ? 0 : this.order(elementOf(twin), axis));
  }

  /** The length of an element along an axis. */
  size(element: number, axis: number): number {
    return this.axes[axis].slope(this.index(element, axis), 0.5);
  }

  span(element: number, axis: number): number {
    return this.axes[axis].intervals[this.index(element, axis)].span;
  }

  region(element: number): number {
    return this.blocks.coarse.region[this.triangle[element]];
  }

  isOuter(element: number): boolean {
    return this.axes[0].isOuter(this.index(element, 0));
  }

  /** The side of the neighbouring element that lies on the same edge, or −1. */
  twin(side: number): number {
    const [element, axis, step] = [elementOf(side), axisOf(side), 2 * endOf(side) - 1];
    if (!this.axes[axis].intervals[this.index(element, axis) + step]) return -1;
    const other = element + step * (axis === 0 ? 1 : this.columns);
    return this.triangle[other] < 0 ? -1 : sideOf(other, axis, 1 - endOf(side));
  }

  /** The point at two coordinates that run from 0 to 1 in an element. */
  pointAt(element: number, first: number, second: number): Point {
    const { axes, blocks } = this;
    return blocks.pointAt(
      axes[0].position(this.index(element, 0), first),
      axes[1].position(this.index(element, 1), second),
    );
  }

  /**
   * A side has only the functions that both its elements have. So each element gets the order along an axis that a neighbour
   * wants, and from there orders fall by one at most. A sliver passes a lack on undiminished, so it gets the full order.
   */
  private level(axis: number): void {
    const { orders } = this;
    const across = 1 - axis;
    const wanted = orders.slice();
    for (const end of [0, 1]) {
      for (const element of end === 0 ? this.elements : this.elements.toReversed()) {
        const twin = this.twin(sideOf(element, across, end));
        if (twin < 0) continue;
        const isSliver = this.size(element, across) < SLIVER * this.size(element, axis);
        const least = this.order(elementOf(twin), axis) - (isSliver || this.uniform >= 0 ? 0 : 1);
        orders[2 * element + axis] = Math.max(orders[2 * element + axis], least, wanted[2 * elementOf(twin) + axis]);
      }
    }
  }
}
