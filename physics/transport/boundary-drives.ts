import {
  type Field,
  fixed,
  linearEquation,
  type Scalar,
  type Site,
  scalar,
  type Term,
  weakForm,
} from "../../forms/terms.ts";
import { justBefore } from "../../solvers/time/index.ts";
import { driveAt, type Waveform } from "../../studies/waveform.ts";
import type { Solutes } from "../species/solutes.ts";

/**
 * A flux or a held concentration that is even along its edge and follows a waveform. Its value is an unknown with the
 * equation value = waveform(t), so that time enters only there, just as it does for an electrode's source.
 */
export class BoundaryDrive {
  /** The waveform is the load in this scalar's equation. It takes up what the edge adds to the equation of `value`. */
  readonly multiplier: Scalar;
  /** The flux, or the concentration's departure from the bulk. */
  private readonly value: Scalar;

  constructor(
    readonly edge: string,
    readonly field: Field,
    readonly waveform: Waveform,
    readonly isHeld: boolean,
    private readonly bulk: number,
  ) {
    this.value = scalar(`${edge} ${field.name}`);
    this.multiplier = scalar(`${edge} ${field.name} multiplier`);
  }

  /** What the value does on the edge. A held concentration passes its flux on to `influx`. */
  terms(influx: Scalar | undefined): Term[] {
    const { field, edge, value } = this;
    const balance = linearEquation(value, [[1, this.multiplier]]);
    if (this.isHeld) return [fixed({ field, on: edge, value: 0, plus: value, influx }), balance];
    const source = weakForm({
      over: { edges: edge },
      of: [field, value],
      linear: true,
      symmetric: true,
      integrand(at, residual, jacobian) {
        residual[0] = -at.value[1];
        residual[1] = -at.value[0];
        jacobian[1] = jacobian[2] = -1;
      },
    });
    return [source, balance];
  }

  /**
   * The value's own equation, in time or in the steady state before the run. A held concentration takes its new value
   * only after a switch: on it, nothing has diffused yet, and no mesh could hold the step at the edge.
   */
  equation(timed: boolean, startsAtRest: boolean): Term {
    const { waveform, isHeld, bulk } = this;
    const moment = (t: number): number | null => {
      if (!timed || (isHeld && t === 0 && !startsAtRest)) return null;
      return isHeld ? justBefore(t) : t;
    };
    const load = ({ t }: Site): number => (isHeld ? bulk : 0) - driveAt(waveform, moment(t));
    return linearEquation(this.multiplier, [[1, this.value]], load);
  }
}

export function boundaryDrives({ model, solved, fields, species }: Solutes): BoundaryDrive[] {
  return model.boundaries.flatMap(({ name, waveforms, flux }) =>
    solved.flatMap((k, f) => {
      const waveform = waveforms?.[k];
      return waveform ? new BoundaryDrive(name, fields[f], waveform, !flux[k], species[k].bulk) : [];
    }),
  );
}
