import type { Integral, Quantity } from "../../forms/quantities.ts";
import type { Field, Scalar, Support } from "../../forms/terms.ts";
import type { Point } from "../../mesh/mesh.ts";
import { coarseMeshOf } from "../../mesh/refined/coarse-mesh.ts";
import { locateOnSegments } from "../../mesh/refined/locate.ts";
import type { Film } from "../film/film.ts";
import type { Cell, Interface, Property } from "../model.ts";
import type { Surface } from "../surface.ts";
import type { Exchange } from "./exchange.ts";

/** A named surface across which current enters the solution: an electrode, or a resistive metal's interface. */
export interface Face {
  readonly group: "electrodes" | "interfaces";
  readonly name: string;
  readonly electrode: Interface & { readonly equilibrium?: Property };
  readonly surface: Surface;
  readonly exchange: Exchange | null;
  readonly film?: Film;
  readonly current: Quantity;
  readonly isIdeal: boolean;
  /** The potential that it touches. */
  readonly solution: Field | Scalar;
  /** The potential of its metal, if that is the same throughout. */
  readonly metal?: Scalar;
  /** Of its terminal, if it is wired to one. */
  readonly potential?: Scalar;
  /** The current from the metal into the solution, times `sign`. `byGradient` prefers the field to the laws. */
  density(over: Support, sign?: number, byGradient?: boolean): Integral;
}

/** A constant-phase element's current is no multiple of a plain rate of change. A film's current is known without one. */
export function isFractional({ electrode }: Face, cell: Cell): boolean {
  return cell.study.type === "transient" && electrode.film === undefined && (electrode.capacitance?.alpha ?? 1) !== 1;
}

/** The face that a point lies on, by its place in the list, or −1. */
export function faceAt({ mesh }: Cell, faces: readonly Face[], point: Point): number {
  const names = locateOnSegments(coarseMeshOf(mesh), point).flatMap(({ segment }) => mesh.segments[segment].names);
  return faces.findIndex(({ name }) => names.includes(name));
}
