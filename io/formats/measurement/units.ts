import { sameDimension } from "../../quantity/dimension.ts";
import { KINDS, siUnit } from "../../quantity/kinds.ts";
import { parseUnit } from "../../quantity/unit-parser.ts";
import { scale } from "../../quantity/units.ts";
import { QuantityError } from "../../quantity/value.ts";

export type Role =
  | "frequency"
  | "real"
  | "imaginary"
  | "modulus"
  | "phase"
  | "time"
  | "potential"
  | "current"
  | "flux"
  | "concentration"
  | "output";

/** The unit of a column. */
export interface ColumnUnit {
  readonly name: string;
  /** Its size in SI units; for a phase, in radians. */
  readonly size: number;
  /** A current per area, or an impedance times an area. */
  readonly specific: boolean;
  /** Of an output, which may have any: the same unit in SI. */
  readonly si?: string;
}

/** The unit that each column is in if nothing says otherwise. */
export const USUAL_UNITS: Readonly<Record<Role, string>> = {
  frequency: "Hz",
  real: "ohm",
  imaginary: "ohm",
  modulus: "ohm",
  phase: "deg",
  time: "s",
  potential: "V",
  current: "A",
  flux: "mol/(m2 s)",
  concentration: "mol/m3",
  output: "SI",
};

/** Spellings in lower case, since files come back from spreadsheets in any case. */
const SPELLINGS: Readonly<Record<string, string>> = {
  Hz: "hz|hertz",
  ohm: "ohms?|ω",
  s: "s|secs?|seconds?",
  V: "v|volts?",
  A: "a|amps?|amperes?",
};
const UNPREFIXED: readonly (readonly [usual: string, spellings: RegExp, size: number])[] = [
  ["Hz", /^(1\/s|s\^?-1)$/, 1],
  ["Hz", /^rad(\/s(ec)?|[ .*·]?s\^?-1)$/, 1 / (2 * Math.PI)],
  ["deg", /^(deg|degrees?|grad|°|o|\ufffd)$/, Math.PI / 180],
  ["deg", /^(rad|radians?)$/, 1],
  ["s", /^(min|mins|minutes?)$/, 60],
  ["s", /^(h|hrs?|hours?)$/, 3600],
  ["s", /^(d|days?)$/, 86400],
];
const AREA = /^(\/|[ _]per[ _]|[ .*·⋅×x_-]*) ?([cdmuμ]?m)\^?[({]?(-?)2[)}]?$/;

/** The prefix that a letter means. Mega and milli differ only in case, and only hertz and ohms come in both. */
function prefixOf(written: string, symbol: string, usual: string): string | undefined {
  if (written.toLowerCase() !== "m" || (usual !== "Hz" && usual !== "ohm")) return written.toLowerCase();
  const caseLost = usual === "Hz" ? symbol[0] !== "H" || symbol === "HZ" : /^OHM|^ω/.test(symbol);
  return caseLost ? undefined : written;
}

/** Letter case tells mM from mm, so the units of amounts are read as a case's are. */
function readAmountUnit(name: string, role: "flux" | "concentration" | "output"): ColumnUnit | undefined {
  if (role === "output" && name === USUAL_UNITS.output) return { name, size: 1, specific: false };
  try {
    const unit = parseUnit(name.replace(/mol\/([dmc]?)l$/i, "mol/$1L").replace(/^([munµμ]?)MOL/, "$1mol"));
    const found = { name, size: scale(1, unit), specific: false };
    // A scale with a zero of its own is no multiple of a unit.
    if (role === "output") return /(°|deg) ?C|℃/.test(name) ? undefined : { ...found, si: siUnit(unit.dimension) };
    if (sameDimension(unit.dimension, KINDS[role].dimension)) return found;
  } catch (error) {
    if (!(error instanceof QuantityError)) throw error;
  }
  return undefined;
}

/** Reads the unit in a heading, such as `mA/cm²`, `KHZ` or `Ω·cm2`, if it suits the column. */
export function readColumnUnit(text: string, role: Role): ColumnUnit | undefined {
  const name = text.replace(/Â/g, "").trim();
  if (role === "flux" || role === "concentration" || role === "output") return readAmountUnit(name, role);
  const folded = name
    .normalize("NFKC")
    .replace(/−/g, "-")
    .replace(/ *\/ */g, "/");
  const usual = USUAL_UNITS[role];
  const special = UNPREFIXED.find(([kind, spellings]) => kind === usual && spellings.test(folded.toLowerCase()));
  if (special) return { name, size: special[2], specific: false };
  const match =
    usual === "deg" ? null : new RegExp(`^([fpnuμmkg]?) ?(${SPELLINGS[usual]})([^a-z].*|[cm]m.*)?$`, "iu").exec(folded);
  const prefix = match ? prefixOf(match[1], match[2], usual) : undefined;
  if (!match || prefix === undefined) return undefined;
  let symbols = `${prefix.replace("g", "G")}${usual}`;
  if (match[3]) {
    const [area, joint, length, minus] = AREA.exec(match[3].toLowerCase()) ?? [];
    if (area === undefined) return undefined;
    const divides = /\/|per/.test(joint) !== (minus === "-") || (usual === "A" && joint === "_");
    if (usual !== (divides ? "A" : "ohm")) return undefined;
    symbols += ` ${length}^${divides ? -2 : 2}`;
  }
  return { name, size: scale(1, parseUnit(symbols)), specific: match[3] !== undefined };
}
