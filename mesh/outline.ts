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

/** An edge that follows a function. An unnamed straight edge joins the point before it to its start, if they differ. */
export interface OutlineCurve {
  /** The point at each s. It must be continuous, and smooth to rounding except at some kinks, cusps and ends. */
  readonly curve: (s: number) => Point;
  /** The curve runs from the first value to the second, which may be the lower. */
  readonly s: readonly [from: number, to: number];
  /** Values of s at which the function is not smooth. Those that are not given are searched for, which takes more spans. */
  readonly breaks?: readonly number[];
  /** Values of s that lie within features narrower than 1/256 of the range, which could otherwise be missed. */
  readonly details?: readonly number[];
  readonly name?: string;
  /** Where the curve is written, for errors. */
  readonly path?: CasePath;
}

/** A closed curve, in either direction. */
export type Loop = readonly OutlineEdge[];

/** Its loops may hold curves if it is a `Region<OutlineEdge | OutlineCurve>`. */
export interface Region<Entry = OutlineEdge> {
  readonly name: string;
  readonly outline: readonly Entry[];
  readonly holes?: readonly (readonly Entry[])[];
  readonly path?: CasePath;
}

/** Names the boundary edges that lie wholly inside a box, given by two opposite corners. */
export interface Selection {
  readonly name: string;
  readonly box: readonly [Point, Point];
  readonly path?: CasePath;
}
