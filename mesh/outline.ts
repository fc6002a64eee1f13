import type { CasePath } from "../base/errors.ts";
import type { Point } from "./mesh.ts";

/** One edge of a loop. It starts where the one before it ends; the first starts where the last ends. */
export interface OutlineEdge {
  readonly to: Point;
  /** Makes the edge a circular arc. One that ends where it starts is a whole circle. */
  readonly arc?: { readonly center: Point; readonly clockwise: boolean };
  readonly name?: string;
  readonly open?: boolean;
  /** Where the edge is written, for errors. */
  readonly path?: CasePath;
}

/** A closed curve, in either direction. */
export type Loop = readonly OutlineEdge[];

export interface Region {
  readonly name: string;
  readonly outline: Loop;
  readonly holes?: readonly Loop[];
  readonly path?: CasePath;
}

/** Names the boundary edges that lie wholly inside a box, given by two opposite corners. */
export interface Selection {
  readonly name: string;
  readonly box: readonly [Point, Point];
  readonly path?: CasePath;
}
