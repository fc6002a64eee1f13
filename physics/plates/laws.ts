import { type CasePath, InputError } from "../../base/errors.ts";
import { formatQuantity } from "../../base/format.ts";
import type { Law, Stop } from "./model.ts";

/** Why a run cannot go on, and where. */
export type Fault = Omit<Stop, "time">;

/** The plates are exhausted when every element's resistance is this many times what it was when fresh. */
export const EXHAUSTED_RATIO = 1e6;

export function resistanceOf(law: Law, charge: number, current: number): number {
  return typeof law === "number" ? law : law(charge, current);
}

export function ignoresCurrent(law: Law): boolean {
  return typeof law === "number" || law.ignoresCurrent === true;
}

/** What is wrong with a resistance, if anything. */
export function faultOf(resistance: number): string | undefined {
  if (Number.isNaN(resistance)) return "has no value";
  if (resistance <= 0) return "turns negative or infinite";
  return resistance === Number.POSITIVE_INFINITY ? "turns infinite" : undefined;
}

/** The resistance with no charge drawn and no current, which must be usable. */
export function freshResistance(law: Law, path: CasePath): number {
  const resistance = resistanceOf(law, 0, 0);
  if (faultOf(resistance) === undefined) return resistance;
  throw new InputError(
    `This resistance must be positive and finite on a fresh plate at rest, but there it is ${Number.isNaN(resistance) ? "not a number" : resistance}. Check its signs and units.`,
    path,
  );
}

/** A law's value and derivatives at one state, by forward differences. */
export class LawSlopes {
  value = 0;
  byCharge = 0;
  byCurrent = 0;

  /** Takes the local charge and current that are typical of the run. */
  constructor(
    private readonly charge: number,
    private readonly current: number,
  ) {}

  /** The slope by the charge is left at zero unless it is wanted. */
  evaluate(law: Law, charge: number, current: number, wantsByCharge = true): void {
    const value = resistanceOf(law, charge, current);
    const moreCharge = 1e-8 * (Math.abs(charge) + 1e-3 * this.charge);
    const moreCurrent = 1e-8 * (Math.abs(current) + 1e-3 * this.current);
    this.value = value;
    this.byCharge = wantsByCharge ? (resistanceOf(law, charge + moreCharge, current) - value) / moreCharge : 0;
    this.byCurrent = ignoresCurrent(law) ? 0 : (resistanceOf(law, charge, current + moreCurrent) - value) / moreCurrent;
  }
}

export function stopWarning({ time, reason }: Stop): string {
  const minutes = time >= 120 ? ` (${Number((time / 60).toPrecision(5))} min)` : "";
  const when = time >= 1 ? `${Number(time.toPrecision(6))} s` : formatQuantity(time, "s");
  return `The run stopped at t = ${when}${minutes}: ${reason}. The results end before that time.`;
}
