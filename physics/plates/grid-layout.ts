import type { BlockPattern } from "../../solvers/sparse/index.ts";
import { freshResistance } from "./laws.ts";
import { type GridPlates, type Law, SIDES } from "./model.ts";

/** The loss, then both plates' potentials at each end of a link. */
export const LINK_BLOCK = 5;

/**
 * The numbering of a pair of grids. The unknowns are the loss, each plate's potentials above its tab, the elements'
 * currents, and their charges less the mean charge. A link is a pair of facing ribs.
 */
export class GridLayout {
  readonly nodes: number;
  readonly links: number;
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** For each link, its place in `laws`: along x or y, and inner or on the outline. */
  readonly kind: Uint8Array;
  /** By plate, then by kind. */
  readonly laws: readonly (readonly Law[])[];
  /** Where each plate's potentials, the currents and the charges begin. */
  readonly potentials: readonly [number, number];
  readonly currents: number;
  readonly charges: number;
  /** The potentials that lie on a tab, which stay zero. */
  readonly held: Int32Array;

  constructor(readonly plates: GridPlates) {
    const { columns, rows } = plates;
    const nodes = columns * rows;
    this.nodes = nodes;
    this.links = 2 * nodes - columns - rows;
    this.potentials = [1, 1 + nodes];
    this.currents = 1 + 2 * nodes;
    this.charges = 1 + 3 * nodes;
    this.from = new Int32Array(this.links);
    this.to = new Int32Array(this.links);
    this.kind = new Uint8Array(this.links);
    let link = 0;
    const join = (from: number, to: number, kind: number): void => {
      this.from[link] = from;
      this.to[link] = to;
      this.kind[link++] = kind;
    };
    for (let node = 0; node < nodes; node++) {
      const [column, row] = this.place(node);
      if (column + 1 < columns) join(node, node + 1, row === 0 || row === rows - 1 ? 2 : 0);
      if (row + 1 < rows) join(node, node + columns, column === 0 || column === columns - 1 ? 3 : 1);
    }
    this.laws = SIDES.map((side) =>
      (["ribs", "frame"] as const).flatMap((part) =>
        (["x", "y"] as const).map((along) => {
          freshResistance(plates[side][part][along], [side, part, along]);
          return plates[side][part][along];
        }),
      ),
    );
    const held = SIDES.flatMap((side, k) =>
      plates[side].tab.map(([column, row]) => this.potentials[k] + row * columns + column),
    );
    this.held = Int32Array.from(new Set(held));
  }

  place(node: number): [column: number, row: number] {
    const { columns } = this.plates;
    return [node % columns, Math.floor(node / columns)];
  }

  /** The matrix that is left when currents and charges are eliminated: links, then elements, then held potentials. */
  pattern(): BlockPattern {
    const { nodes, links, from, to, held } = this;
    const [positive, negative] = this.potentials;
    const free = Int32Array.from({ length: this.currents }, (_, i) => i);
    for (const i of held) free[i] = -1;
    const start = new Int32Array(links + nodes + held.length + 1);
    const index = new Int32Array(LINK_BLOCK * links + 3 * nodes + held.length);
    let block = 0;
    const add = (unknowns: readonly number[]): void => {
      index.set(unknowns, start[block]);
      start[block + 1] = start[block] + unknowns.length;
      block++;
    };
    const pair = (node: number): number[] => [free[positive + node], free[negative + node]];
    for (let link = 0; link < links; link++) add([0, ...pair(from[link]), ...pair(to[link])]);
    for (let node = 0; node < nodes; node++) add([0, ...pair(node)]);
    for (const i of held) add([i]);
    return { size: this.currents, start, index };
  }
}
