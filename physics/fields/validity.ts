import type { InputError } from "../../base/errors.ts";
import type { Discretisation } from "../../forms/discretisation.ts";
import { termsOf } from "../../forms/terms.ts";
import type { StateVariables } from "../local/coupling.ts";

/** A run has stalled if so many steps take it less than this share of its time further. */
const STALL = { steps: 1000, share: 1e-4 };

/**
 * Looks for states in which a property or a coefficient is out of its range, as a negative conductivity is. The terms note
 * every such value that they meet, so a state needs looking at only if one has been noted since the last look.
 */
export class Validity {
  /** What was seen between the times of the latest run on a discretisation. */
  private readonly seen = new WeakMap<Discretisation, InputError>();
  /** The first that held in a state of the latest run. */
  private first: InputError | undefined;

  constructor(private readonly state: StateVariables) {}

  /** Makes a watch on the steps of a run. It only takes note, since a coarse mesh may overshoot, unless the run then stalls. */
  watch(on: Discretisation): (x: Float64Array, t: number) => void {
    this.seen.delete(on);
    this.first = undefined;
    let [steps, mark] = [0, 0];
    return (x, t) => {
      const found = this.seen.has(on) ? undefined : this.test(on, x, t);
      if (found) this.seen.set(on, found);
      if (!this.seen.has(on) || ++steps % STALL.steps > 0) return;
      // Where a storage passes through zero, the field is thrown back from either side, in steps that never grow.
      if (Math.abs(t - mark) < STALL.share * t) throw this.seen.get(on);
      mark = t;
    };
  }

  /** The function that this returns says whether any value has been noted since. */
  watchRange(): () => boolean {
    const before = this.state.invalid;
    return () => this.state.invalid !== before;
  }

  /** Throws if a run has passed through such a state, or if one of some steady states is one. */
  check(on: Discretisation, states: readonly Float64Array[]): void {
    const noted = this.state.invalid;
    for (const x of states) {
      this.state.invalid = noted;
      const found = this.test(on, x, 0);
      if (found) throw found;
    }
    if (this.seen.has(on)) throw this.seen.get(on);
  }

  /** The value out of range that a failed solve met, if it met one. */
  faultBehind({ message }: Error): InputError | undefined {
    if (this.first) return this.first;
    const passed = this.state.invalid?.();
    if (passed) passed.message += ` The solve met this on its way, and failed. ${message}`;
    return passed;
  }

  private test(on: Discretisation, x: Float64Array, t: number): InputError | undefined {
    const { state } = this;
    if (!state.invalid) return undefined;
    Object.assign(state, { invalid: undefined });
    const residual = new Float64Array(on.size);
    for (const part of on.assemble(termsOf("dynamic")).parts) if (!part.linear) part.addResidual(x, t, residual);
    const found = state.invalid?.();
    this.first ??= found;
    return found;
  }
}
