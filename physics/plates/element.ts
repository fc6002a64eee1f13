import { ignoresCurrent, LawSlopes, resistanceOf } from "./laws.ts";
import type { Law } from "./model.ts";

/** The inverse of the element's law: the current that a voltage drives, with its derivatives. */
export class Element {
  /** NaN where the law has no usable value. */
  current = 0;
  resistance = 0;
  byVoltage = 0;
  byCharge = 0;
  private readonly slopes: LawSlopes;

  /** Takes the local charge and current that are typical of the run. */
  constructor(
    private readonly law: Law,
    charge: number,
    current: number,
  ) {
    this.slopes = new LawSlopes(charge, current);
  }

  solve(voltage: number, charge: number, wantsByCharge = true): void {
    const { law, slopes } = this;
    const isOhmic = ignoresCurrent(law);
    let current = isOhmic ? 0 : this.invert(voltage, charge);
    slopes.evaluate(law, charge, current, wantsByCharge);
    if (isOhmic) current = slopes.value > 0 ? voltage / slopes.value : Number.NaN;
    this.resistance = slopes.value;
    this.byVoltage = 1 / (slopes.value + slopes.byCurrent * current);
    this.byCharge = -slopes.byCharge * current * this.byVoltage;
    this.current = current + (voltage - slopes.value * current) * this.byVoltage;
  }

  /** Secant steps in the logarithm of the current, kept inside a bracket. */
  private invert(voltage: number, charge: number): number {
    const { law } = this;
    const open = resistanceOf(law, charge, 0);
    if (!(open > 0)) return Number.NaN;
    const guess = voltage / open;
    let low = Number.NEGATIVE_INFINITY;
    let high = Number.POSITIVE_INFINITY;
    let at = 0;
    let before = 0;
    let missedBefore = 0;
    for (let count = 0; count < 100; count++) {
      const current = count === 0 ? guess : guess * Math.exp(at);
      const missed = Math.log(resistanceOf(law, charge, current) / open) + at;
      // The caller takes one more Newton step, which squares this error.
      if (Math.abs(missed) < 1e-7) return current;
      if (missed < 0) low = at;
      else high = at;
      const slope = count === 0 ? 1 : (missed - missedBefore) / (at - before);
      before = at;
      missedBefore = missed;
      const reach = 2 + Math.abs(at);
      at -= Math.max(-reach, Math.min(reach, missed / slope));
      if (at > low && at < high && count % 8 !== 7) continue;
      at = Number.isFinite(low + high) ? (low + high) / 2 : before + (missed < 0 ? reach : -reach);
    }
    return Number.NaN;
  }
}
