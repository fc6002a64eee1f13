import { GRADING } from "../../../mesh/refined/divide.ts";
import { SLOW_DECAY } from "../../adaptive/tuning.ts";
import { type Axis, equalPieces, type Piece, piecesBetween } from "../axis.ts";
import type { Singularity } from "./singular.ts";
import * as tuned from "./tuning.ts";

/** One way to cut an interval. */
export interface Division {
  readonly pieces: readonly Piece[];
  /** For each end that is taken to be singular, the power of the width with which the error falls there. */
  readonly powers: readonly (number | undefined)[];
  /** It takes a kink out of the adjoint, which gains as much as another halving would. */
  readonly isSmoothing?: boolean;
}

/** The error of one element along one axis. */
export interface ElementError {
  readonly share: number;
  readonly decay: number;
  readonly skew: number;
  readonly isRough: boolean;
  readonly holdsProbe: boolean;
}

/** What is known along one axis beside the errors. */
export interface Setting {
  readonly axis: Axis;
  /** The coordinates of the probes. */
  readonly probes: readonly number[];
  singularitiesOn(line: number): Singularity[];
  /** The solution varies along both axes. */
  readonly isPlane: boolean;
  /** The estimate is so large that it says little of how fast the error falls. */
  readonly isDoubtful: boolean;
}

/** An interval narrower than this part of its span is not divided, since its square would soon underflow. */
const LEAST_WIDTH = 1e-60;
/** Places in an interval that are nearer than this part of it are one. */
const SAME_PLACE = 1e-6;

/** Whether an error falls slowly with the order, because of something at one end of the interval. */
export function comesFrom(end: number, { decay, skew, isRough }: ElementError): boolean {
  return !isRough && decay > SLOW_DECAY && (2 * end - 1) * skew > tuned.CLEAR_SKEW;
}

/** The solution and the adjoint each bring a factor width^λ. The flux of a shared vertex brings only one. */
function powerOf({ least, shared }: Singularity): number {
  return shared ? Math.min(1, least) : 2 * Math.min(least, 1.5);
}

/** The ways to cut interval k that are worth weighing, for the errors of its elements. The first leaves it whole. */
export function divisionsOf(k: number, errors: readonly ElementError[], setting: Setting): Division[] {
  const { axis, isPlane, isDoubtful } = setting;
  const { width } = axis.intervals[k];
  const powers = [0, 1].map((end) => {
    const found = setting.singularitiesOn(axis.lineAt(k, end)).map(powerOf);
    return found.length > 0 ? Math.min(...found) : undefined;
  });
  const whole = { pieces: equalPieces(1), powers };
  if (width < LEAST_WIDTH) return [whole];
  const places = (axis.isOuter(k) ? [] : setting.probes)
    .map((at) => (at - axis.position(k, 0)) / axis.slope(k, 0))
    .sort((a, b) => a - b);
  const probes = places.filter((s, j) => s < 1 - SAME_PLACE && s > Math.max(0, places[j - 1] ?? 0) + SAME_PLACE);
  // The adjoint of a value at a point has a kink there. In one dimension it is smooth on both sides.
  const isProbed = probes.length > 0 && (!isPlane || (probes.length === 1 && Math.abs(probes[0] - 0.5) < 0.4));
  const halves = {
    pieces: isProbed ? piecesBetween(probes) : equalPieces(2),
    powers,
    isSmoothing: isProbed && !isPlane,
  };
  const counts = errors.some(({ isRough }) => isRough) ? [4, 8] : isPlane ? [] : [4];
  const graded = [0, 1].flatMap((end) => {
    const line = axis.lineAt(k, end);
    const mayBeSteep =
      line >= 0 ||
      axis.intervals[k + 2 * end - 1].width < 0.1 * width ||
      places.some((s) => Math.abs(s - end) <= SAME_PLACE);
    if (!mayBeSteep || !errors.some((error) => comesFrom(end, error))) return [];
    // Where no singular vertex is known, rings are laid on the guess that a layer lies there.
    const guessed = powers.with(end, powers[end] ?? 2);
    return Array.from(
      { length: powers[end] !== undefined && !isDoubtful ? tuned.MOST_RINGS : tuned.MOST_BLIND_RINGS },
      (_, last) => {
        const distances = Array.from({ length: last + 1 }, (_, ring) => GRADING ** (last + 1 - ring));
        return { pieces: end === 0 ? piecesBetween(distances) : piecesBetween([], distances), powers: guessed };
      },
    );
  });
  return [whole, halves, ...counts.map((count) => ({ pieces: equalPieces(count), powers })), ...graded];
}
