import { formatQuantity } from "../../../../base/format.ts";
import { guardedExp } from "../../../../physics/kinetics/laws/exponential.ts";
import type { AnodicBranch } from "../../../../physics/model.ts";
import { POSITIVE, type Reader } from "../../../case/reader.ts";
import { list, object, optional, pair } from "../../../case/schema.ts";
import { quantity } from "../../../case/values.ts";
import { type PolarizationCurve, polarizationCurve } from "../../../formats/measurement/polarization.ts";
import { type TafelFit, tafelFit, zeroCrossings } from "../../../formats/measurement/tafel.ts";
import { KINDS } from "../../../quantity/kinds.ts";
import type { Quantity } from "../../../quantity/quantity.ts";
import { quote } from "../../../suggest.ts";
import type { CellContext } from "../context.ts";
import type { LawBase } from "./law.ts";

type Points = readonly (readonly [Quantity, Quantity])[];

/** The metal's dissolution alone: `points`, or a Tafel line that has `currentDensity` at `potential`. */
export interface AnodicBranchSpec {
  readonly points?: Points;
  readonly currentDensity?: Quantity;
  /** In volts per decade. */
  readonly slope?: Quantity;
  /** By default, the measured curve's corrosion potential. */
  readonly potential?: Quantity;
}

/** The keys of a measured law that say which part of its current belongs to the metal. */
export interface MeasuredLaw extends LawBase {
  /** With `deposit`: the part of the current that dissolves the metal. By default, Tafel extrapolation finds it. */
  readonly anodic?: AnodicBranchSpec;
  /** With `deposit`: all of the current plates or strips the metal. */
  readonly plating?: boolean;
}

export const pointsSchema = list(
  pair(quantity, "a pair [potential, current density]"),
  "a list of pairs [potential, current density]",
);

export const anodicBranchSchema = object<AnodicBranchSpec>({
  points: optional(pointsSchema),
  currentDensity: optional(quantity),
  slope: optional(quantity),
  potential: optional(quantity),
});

/** A Tafel fit whose corrosion current moves by more than this factor with the range fitted deserves a warning. */
const WARNING_SPREAD = 1.5;
/** Over this many volts above the corrosion potential, the Tafel line gives way smoothly to the measured curve. */
const BLEND_WIDTH_V = 0.02;
const GIVE_BRANCH = 'Give the branch under "anodic", as in { currentDensity: 10 uA/cm2, slope: 60 mV }';

export function readPoints(points: Points, reader: Reader): PolarizationCurve {
  const potentials = points.map(([potential], k) => reader.at(k, 0).number(potential, KINDS.potential));
  const densities = points.map(([, density], k) => reader.at(k, 1).number(density, KINDS.currentDensity));
  const curve = polarizationCurve(potentials, densities);
  if (!curve) throw reader.error("A curve needs at least two different potentials. Add more points.");
  return curve;
}

/** The lowest potential at which a curve turns anodic. A passive metal's curve may do so again further up. */
function corrosionPotential(curve: PolarizationCurve): number | undefined {
  return zeroCrossings(curve).find(({ rises }) => rises)?.potential;
}

/** Points that span decades are joined by Tafel lines, and go on as such below the lowest. */
function branchThrough(points: Points, reader: Reader): AnodicBranch {
  const curve = readPoints(points, reader);
  const [low] = curve.range;
  for (const [k, [, density]] of points.entries()) {
    if (reader.at(k, 1).number(density, KINDS.currentDensity) >= 0) continue;
    throw reader.at(k, 1).error("An anodic branch has no negative current. Give the metal's dissolution alone.");
  }
  const first = curve.current(low);
  const rate = first > 0 ? curve.slope(low) / first : 0;
  const current = (drop: number): number =>
    drop < low ? first * Math.exp(rate * (drop - low)) : Math.max(0, curve.current(drop));
  return { current, source: { method: "given" } };
}

function givenBranch(spec: AnodicBranchSpec, curve: PolarizationCurve, reader: Reader): AnodicBranch {
  const [, given] = reader.exactlyOne(spec, ["points", "currentDensity"]);
  if (Array.isArray(given)) {
    reader.atMostOne(spec, ["points", "slope", "potential"]);
    return branchThrough(given, reader.at("points"));
  }
  if (spec.slope === undefined) throw reader.error('A Tafel line needs its "slope", such as 60 mV for a decade.');
  const currentDensity = reader.at("currentDensity").number(spec.currentDensity ?? 0, KINDS.currentDensity, POSITIVE);
  const slope = reader.at("slope").number(spec.slope, KINDS.tafelSlope, POSITIVE);
  const potential =
    spec.potential === undefined
      ? corrosionPotential(curve)
      : reader.at("potential").number(spec.potential, KINDS.potential);
  if (potential === undefined) {
    throw reader.error(
      'The curve never turns from cathodic to anodic, so it has no corrosion potential. Add the "potential" at which the line has this current density.',
    );
  }
  return {
    current: (drop) => currentDensity * guardedExp((Math.LN10 * (drop - potential)) / slope),
    source: { method: "given", potential, currentDensity, slope },
  };
}

/**
 * Below the corrosion potential the branch is the anodic Tafel line. Above it, the branch is the measured current less
 * the cathodic line, so that it follows an active peak and a passive range.
 */
function extrapolated(curve: PolarizationCurve, fit: TafelFit, area: number): AnodicBranch {
  const { potential, anodic, cathodic, range } = fit;
  const current = (drop: number): number => {
    const eta = drop - potential;
    const line = fit.current * Math.exp(anodic * Math.min(eta, BLEND_WIDTH_V));
    if (eta <= 0) return line / area;
    const rest = Math.max(0, curve.current(drop) + fit.current * Math.exp(-cathodic * eta));
    const t = Math.min(1, eta / BLEND_WIDTH_V);
    const share = t * t * (3 - 2 * t);
    return ((1 - share) * line + share * rest) / area;
  };
  const slope = anodic > 0 ? Math.LN10 / anodic : null;
  return {
    current,
    source: { method: "tafel", potential, currentDensity: fit.current / area, slope, range: [...range] },
  };
}

/** Fits are cached, because a sweep or a parameter fit reads the same curve at every step. */
const fits = new WeakMap<PolarizationCurve, ReturnType<typeof tafelFit>>();

/**
 * The anodic branch as far as the curve itself tells it, for a curve whose currents are to be divided by `area`.
 * Undefined for a curve that may plate and is nowhere anodic, since its `deposit` can mean nothing else.
 */
function separateBranch(
  curve: PolarizationCurve,
  area: number,
  mayPlate: boolean,
  warn: (warning: string) => void,
): AnodicBranch | undefined {
  if (mayPlate && !curve.potentials.some((potential) => curve.current(potential) > 0)) {
    warn(
      `is nowhere anodic, so all its current is taken to plate the metal. If it does, add plating: true. If the current reduces oxygen or water, nothing plates. ${GIVE_BRANCH.replace(" }", ", potential: -0.6 V }")}.`,
    );
    return undefined;
  }
  const potential = corrosionPotential(curve);
  if (potential !== undefined && !fits.has(curve)) fits.set(curve, tafelFit(curve, potential));
  const fit = fits.get(curve);
  if (!fit) {
    const lack = potential === undefined ? "never turns from cathodic to anodic" : "has no clean Tafel region";
    warn(
      `${lack}, so only its net anodic current counts as corrosion. That is a lower bound, and misses all of it at the corrosion potential. ${GIVE_BRANCH}, or add plating: true to a plating curve.`,
    );
    return { current: (drop) => Math.max(0, curve.current(drop)) / area, source: { method: "net" } };
  }
  if (fit.spread > WARNING_SPREAD) {
    warn(
      `gives corrosion currents that differ by a factor of ${formatQuantity(fit.spread, "", 2)}, as the range of its Tafel lines is changed. ${GIVE_BRANCH}, if you know it.`,
    );
  }
  if (zeroCrossings(curve).some((zero) => !zero.rises && zero.potential > fit.potential)) {
    warn(
      `turns cathodic again above its corrosion potential, and there the cathodic current hides the metal's. ${GIVE_BRANCH}, or as points, to have a rate in that range.`,
    );
  }
  return extrapolated(curve, fit, area);
}

/** The anodic branch of a measured curve. The curve sums several reactions, and `deposit` counts only the metal's. */
export function readBranch(
  curve: PolarizationCurve,
  area: number,
  spec: MeasuredLaw,
  reader: Reader,
  context: CellContext,
): AnodicBranch | undefined {
  const key = spec.anodic ? "anodic" : "plating";
  if (!spec.deposit) {
    if (!spec[key]) return undefined;
    throw reader
      .at(key)
      .keyError(`"${key}" says which current plates or dissolves the metal. Add "deposit", to say which metal.`);
  }
  if (spec.anodic && spec.plating)
    throw reader
      .at("anodic")
      .keyError('A plating curve has no anodic branch to separate. Take out "anodic" or "plating".');
  if (spec.anodic) return givenBranch(spec.anodic, curve, reader.at("anodic"));
  if (spec.plating) return undefined;
  const warn = (warning: string): void =>
    void context.warnings.add(`The measured curve of ${quote(String(reader.path[1]))} ${warning}`);
  return separateBranch(curve, area, spec.plating === undefined, warn);
}
