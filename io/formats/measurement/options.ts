import type { Role } from "./units.ts";

/** Each of these overrides what the file says or leaves unsaid. */
export interface MeasurementOptions {
  /** The file's name, for messages. */
  readonly file?: string;
  /** A column's heading, or its position counted from 1. */
  readonly columns?: Readonly<Partial<Record<Role, string | number>>>;
  /** Such as `{ current: "mA/cm2" }`. `impedance` stands for `real`, `imaginary` and `modulus`. */
  readonly units?: Readonly<Partial<Record<Role | "impedance", string>>>;
  /** Whether the file holds Z″ and the phase (`signed`) or −Z″ and minus the phase (`negated`). */
  readonly imaginary?: "signed" | "negated";
  /** Which current the file counts as positive. */
  readonly positive?: "anodic" | "cathodic";
  readonly decimal?: "point" | "comma";
  /** Which table of several, counted from 1, or "all" to join those of one kind. */
  readonly table?: number | "all";
  /** The electrode's area in m², which turns values per area into totals and back. */
  readonly area?: number;
  /** Take the columns of a file with no headings as a potential and a current. */
  readonly polarization?: boolean;
  /** @internal Take the columns of a file with no headings as a time and this. */
  readonly drive?: "current" | "potential" | "flux" | "concentration";
}
