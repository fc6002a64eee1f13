import { DisjointSets } from "../../base/disjoint-sets.ts";
import { selectRegions, selectSegments } from "../../forms/selection.ts";
import type { Field } from "../../forms/terms.ts";
import type { Point } from "../../mesh/mesh.ts";
import { connectedParts } from "../../mesh/refined/parts.ts";
import { MAPPED_SIZE, rootsOf } from "../../mesh/refined/roots.ts";
import type { Cell } from "../model.ts";
import type { Wiring } from "./wiring.ts";

/** Which paths for current to count. */
export interface Paths {
  /** Through double layers too. */
  readonly charging: boolean;
  /** The terminal whose own source is left out. */
  readonly without?: number;
  /** Counts a reference probe's control of a potential instead of its potentiostat's current. */
  readonly forPotential?: boolean;
}

/** The cell as a graph. Its nodes are the terminals, then the connected parts of the solution, then the ground. */
export class Network {
  readonly ground: number;
  /** For each terminal, the nodes of the parts that it touches. */
  readonly touches: number[][];
  /** The node of the part that lies beyond each open segment. */
  readonly openParts: number[];
  /** Those from which a steady current can leave for infinity. In the plane there are none. */
  readonly drains: number[];
  private readonly part: Int32Array;

  constructor(
    private readonly cell: Cell,
    readonly wiring: Wiring,
    solution: Field,
  ) {
    const { mesh } = cell;
    const roots = rootsOf(mesh);
    const { part, count } = connectedParts(roots, selectRegions(mesh), selectSegments(mesh, solution.cuts ?? []));
    const first = wiring.terminals.length;
    this.part = part.map((k) => first + k);
    this.ground = first + count;
    this.touches = wiring.terminals.map(({ surface }) => [
      ...new Set(surface.segments.flatMap((segment) => surface.neighbours(segment).map((root) => this.part[root]))),
    ]);
    this.openParts = [...new Set(this.part.subarray(roots.innerCount))];
    this.drains = cell.axisymmetric ? this.openParts : [];
  }

  nodeOf(root: number): number {
    return this.part[root];
  }

  /** A point well inside the part of the solution that has this node. */
  pointIn(node: number): Point {
    const mapped = new Float64Array(MAPPED_SIZE);
    rootsOf(this.cell.mesh).map(this.part.indexOf(node), 1 / 3, 1 / 3, 1 / 3, mapped);
    return [mapped[0], mapped[1]];
  }

  join({ charging, without, forPotential }: Paths): DisjointSets {
    const { wiring, ground } = this;
    const sets = new DisjointSets(ground + 1);
    wiring.terminals.forEach(({ blocks, electrode: { drive } }, k) => {
      if (charging || !blocks) for (const part of this.touches[k]) sets.join(k, part);
      if (drive?.kind !== "potential" || k === without) return;
      if (drive.counter !== undefined) sets.join(k, wiring.indexOf(drive.counter));
      else if (drive.reference === undefined || !forPotential) sets.join(k, ground);
    });
    for (const { ends } of wiring.links) sets.join(...ends);
    for (const part of this.drains) sets.join(part, ground);
    return sets;
  }

  /** The groups of nodes from which no path leads to the ground. */
  islands(paths: Paths): number[][] {
    const sets = this.join(paths);
    const groups = new Map<number, number[]>();
    for (let node = 0; node < this.ground; node++) {
      const group = sets.find(node);
      if (group === sets.find(this.ground)) continue;
      if (!groups.get(group)?.push(node)) groups.set(group, [node]);
    }
    return [...groups.values()];
  }

  terminalsIn(nodes: readonly number[]): number[] {
    return nodes.filter((node) => node < this.wiring.terminals.length);
  }
}
