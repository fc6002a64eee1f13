import { gapBetween } from "../parametric/sampled.ts";
import { distance, pointAt, project } from "../plan/curve.ts";
import type { Piece } from "../plan/pieces.ts";
import { NONE, next, type Triangulation, triangleOf } from "./triangulation.ts";

/** At each vertex, the size of the nearest features of the drawing plus `growth` times the distance from them. */
export class SizeField {
  private readonly sizes: number[];

  constructor(
    private readonly mesh: Triangulation,
    pieces: readonly Piece[],
    isFeature: (vertex: number) => boolean,
    private readonly growth: number,
  ) {
    this.sizes = Array.from({ length: mesh.vertexCount }, () => Infinity);
    const { sizes } = this;
    for (let side = 0; side < 3 * mesh.triangleCount; side++) {
      const vertex = mesh.start[side];
      if (mesh.region[triangleOf(side)] === NONE || !isFeature(vertex)) continue;
      const nearest = Math.min(
        mesh.squaredDistance(vertex, mesh.end(side)),
        mesh.squaredDistance(vertex, mesh.apex(side)),
      );
      sizes[vertex] = Math.min(sizes[vertex], Math.sqrt(nearest));
      if (mesh.piece[next(side)] === NONE) continue;
      const facing = pieces[mesh.piece[next(side)]];
      const here = { x: mesh.points[2 * vertex], y: mesh.points[2 * vertex + 1], id: vertex };
      const [x, y] = pointAt(facing, Math.min(1, Math.max(0, project(facing, here.x, here.y))));
      sizes[vertex] = Math.min(sizes[vertex], distance(here, { x, y, id: NONE }));
    }
    // The spans of a parametric curve are as long as its bends allow, so they measure its features.
    for (const { a, b, spans } of pieces) {
      if (!spans) continue;
      for (const { id } of [a, b]) sizes[id] = Math.min(sizes[id], gapBetween(spans[0].first, spans[0].last));
    }
    for (const { b } of pieces) this.inherit(b.id);
    for (const { a } of pieces.toReversed()) this.inherit(a.id);
  }

  at(vertex: number): number {
    return this.sizes[vertex];
  }

  /**
   * Takes a vertex's size from its neighbours, and from its distance to those that are across a gap from it.
   * New vertices must come in the order of their numbers.
   */
  inherit(vertex: number, isAcrossGap?: (other: number) => boolean): void {
    const { mesh, sizes, growth } = this;
    let size = vertex < sizes.length ? sizes[vertex] : Infinity;
    let side = mesh.sideAt[vertex];
    do {
      if (mesh.region[triangleOf(side)] !== NONE || mesh.piece[side] !== NONE) {
        const other = mesh.end(side);
        size = Math.min(size, sizes[other] + (growth && growth * Math.sqrt(mesh.squaredDistance(vertex, other))));
        if (isAcrossGap?.(other)) size = Math.min(size, Math.sqrt(mesh.squaredDistance(vertex, other)));
      }
      side = mesh.around(side);
    } while (side !== mesh.sideAt[vertex]);
    sizes[vertex] = size;
  }
}
