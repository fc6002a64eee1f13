import { doubles, integers } from "../base/pool.ts";
import type { Field } from "../forms/terms.ts";
import type { Leaves } from "../mesh/refined/leaves.ts";
import { endCorner, startCorner, triangleOf } from "../mesh/refined/topology.ts";
import { alongSide, functionCount, MAX_ORDER, projectOnSide, sideFunction } from "./element/basis.ts";
import { framesOf } from "./element/geometry.ts";
import type { FieldLayout, Layout, Tie } from "./layout.ts";
import { findNodes } from "./nodes.ts";

/** A mesh and the polynomial order of each leaf. */
export interface Refinement {
  readonly leaves: Leaves;
  readonly order: Uint8Array;
}

/** On each leaf a field is its part's level, plus Σ (unknown + lift) · shape function. */
export interface FieldSpace {
  readonly layout: FieldLayout;
  /** The unknown of each shape function of each leaf, or −1. */
  readonly unknowns: Int32Array;
  readonly lift: Float64Array | null;
}

const UNSET = -2;
const projected = new Float64Array(MAX_ORDER + 1);

/** The unknowns of all fields on one refinement, numbered leaf by leaf after the border. */
export class Space {
  readonly leaves: Leaves;
  readonly order: Uint8Array;
  /** Where each leaf's shape functions begin in a field's lists. */
  readonly start: Int32Array;
  /** The segment that each side lies on, or −1. */
  readonly segmentOf: Int32Array;
  /** The sides of inner leaves that lie on a segment. */
  readonly namedSides: number[] = [];
  readonly fields: readonly FieldSpace[];
  size: number;

  constructor(
    readonly layout: Layout,
    { leaves, order }: Refinement,
  ) {
    this.leaves = leaves;
    this.order = order;
    this.start = integers(leaves.count + 1);
    for (let leaf = 0; leaf < leaves.count; leaf++)
      this.start[leaf + 1] = this.start[leaf] + functionCount(order[leaf]);
    this.segmentOf = leaves.areRoots ? leaves.roots.segmentOf : integers(3 * leaves.count);
    for (let side = 0; side < 3 * leaves.count; side++) {
      if (!leaves.areRoots) this.segmentOf[side] = leaves.segmentOf(side);
      if (this.segmentOf[side] >= 0 && !leaves.isOuter(triangleOf(side))) this.namedSides.push(side);
    }
    this.size = layout.borderSize;
    this.fields = layout.fields.map((field) => this.number(field));
  }

  of(field: Field): FieldSpace {
    return this.fields[this.layout.fieldIndex(field)];
  }

  /** The connected part of a field that a leaf belongs to, or −1 outside the field. */
  partOf({ part }: FieldLayout, leaf: number): number {
    return part[this.leaves.root[leaf]];
  }

  /** The lower of the orders on its two sides. */
  sideOrder(side: number): number {
    const twin = this.leaves.topology.twin[side];
    return Math.min(this.order[triangleOf(side)], twin < 0 ? MAX_ORDER : this.order[triangleOf(twin)]);
  }

  /** Writes a leaf's coefficients, less the level. Returns false if all are zero. */
  gather({ unknowns, lift }: FieldSpace, leaf: number, x: Float64Array, out: Float64Array, lifted = true): boolean {
    const first = this.start[leaf];
    const count = this.start[leaf + 1] - first;
    let any = false;
    for (let i = 0; i < count; i++) {
      const unknown = unknowns[first + i];
      out[i] = (unknown < 0 ? 0 : x[unknown]) + (lift && lifted ? lift[first + i] : 0);
      if (out[i] !== 0) any = true;
    }
    return any;
  }

  /** The side across which a field is continuous with this one, or −1. */
  joinedTwin(layout: FieldLayout, side: number): number {
    const twin = this.leaves.topology.twin[side];
    if (twin < 0 || (this.segmentOf[side] >= 0 && layout.cut[this.segmentOf[side]])) return -1;
    return this.partOf(layout, triangleOf(twin)) < 0 ? -1 : twin;
  }

  /** Projects a function of position on a side. The result holds until the next call. */
  project(side: number, f: (x: number, y: number) => number): Float64Array {
    const along = (s: number): number => {
      const [x, y] = framesOf(this.leaves, triangleOf(side), alongSide(side % 3, [s]));
      return f(x, y);
    };
    projectOnSide(this.sideOrder(side), along, projected);
    return projected;
  }

  private number(layout: FieldLayout): FieldSpace {
    const { leaves, order, start } = this;
    const { nodeOf, count } = findNodes(this, layout);
    const atNode = integers(count).fill(UNSET);
    const unknowns = integers(start[leaves.count]).fill(-1);
    const lifted = layout.field.farGradient || layout.ties.some(({ term }) => typeof term.value !== "number");
    const lift = lifted ? doubles(unknowns.length) : null;
    const nodeLift = doubles(lift ? atNode.length : 0);
    const held = new Uint8Array(3 * leaves.count);

    const hold = (tie: Tie, side: number): void => {
      held[side] = 1;
      const { value } = tie.term;
      const data = typeof value === "number" ? null : this.project(side, (x, y) => value(x, y) - tie.base);
      [startCorner(side), endCorner(side)].forEach((corner, end) => {
        const node = nodeOf[corner];
        if (atNode[node] !== UNSET) return;
        atNode[node] = tie.offset;
        if (data) nodeLift[node] = data[end];
      });
      if (!data || !lift) return;
      const first = start[triangleOf(side)];
      for (let k = 2; k <= this.sideOrder(side); k++) lift[first + sideFunction(side % 3, k)] = data[k];
    };
    for (const tie of layout.ties) {
      const inPart = (leaf: number): boolean => this.partOf(layout, leaf) === tie.part;
      if (tie.segments) {
        for (const side of this.namedSides) {
          if (!tie.segments[this.segmentOf[side]] || !inPart(triangleOf(side))) continue;
          hold(tie, side);
          const twin = this.joinedTwin(layout, side);
          if (twin >= 0 && leaves.isOuter(triangleOf(twin))) hold(tie, twin);
        }
        continue;
      }
      for (let leaf = 0; leaf < leaves.count; leaf++) {
        if (leaves.reachesInfinity(leaf) && inPart(leaf)) atNode[nodeOf[3 * leaf]] = tie.offset;
      }
    }
    const pinOf = new Map(layout.pins.map((corner) => [triangleOf(corner), leaves.roots.vertices[corner]]));
    for (let leaf = 0; leaf < leaves.count && pinOf.size > 0; leaf++) {
      const pin = pinOf.get(leaves.root[leaf]);
      for (let k = 3 * leaf; k < 3 * leaf + 3; k++) if (leaves.vertices[k] === pin) atNode[nodeOf[k]] = -1;
    }

    for (let leaf = 0; leaf < leaves.count; leaf++) {
      if (this.partOf(layout, leaf) < 0) continue;
      const first = start[leaf];
      for (let k = 0; k < 3; k++) {
        const side = 3 * leaf + k;
        const node = nodeOf[side];
        if (atNode[node] === UNSET) atNode[node] = this.size++;
        unknowns[first + k] = atNode[node];
        if (lift) lift[first + k] = nodeLift[node];
        if (order[leaf] === 1 || held[side]) continue;
        const twin = this.joinedTwin(layout, side);
        for (let degree = 2, last = this.sideOrder(side); degree <= last; degree++) {
          unknowns[first + sideFunction(k, degree)] =
            twin >= 0 && twin < side ? unknowns[start[triangleOf(twin)] + sideFunction(twin % 3, degree)] : this.size++;
        }
      }
      for (let degree = 3; degree <= order[leaf]; degree++) {
        for (let i = sideFunction(3, degree); i < functionCount(degree); i++) unknowns[first + i] = this.size++;
      }
    }
    return { layout, unknowns, lift };
  }
}
