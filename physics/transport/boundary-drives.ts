import {
  type Field,
  fixed,
  linearEquation,
  type Operand,
  type Scalar,
  type Site,
  scalar,
  type Term,
  weakForm,
} from "../../forms/terms.ts";
import { justBefore } from "../../solvers/time/index.ts";
import type { Source } from "../../studies/physics.ts";
import { driveAt, type Waveform } from "../../studies/waveform.ts";
import type { Solutes } from "../species/solutes.ts";

/**
 * A flux or a held concentration that is even along its edge and follows a waveform. Its value is an unknown with the
 * equation value = waveform(t), so that time enters only there, just as it does for an electrode's source.
 */
export class BoundaryDrive {
  /** The waveform is the load in this scalar's equation. It takes up what the edge adds to the equation of `value`. */
  readonly multiplier: Scalar;
  /** The flux, or the departure from the bulk that is held. */
  readonly value: Scalar;

  constructor(
    readonly edge: string,
    /** The species, or the field of the user's own, that it drives. */
    readonly subject: { readonly name: string },
    /** Those that the value depends on. Under equilibria there may be several. */
    readonly waveforms: readonly Waveform[],
    readonly isHeld: boolean,
    /** The value at a time, or with null before the run. */
    private readonly course: (t: number | null) => number,
  ) {
    this.value = scalar(`${edge} ${subject.name}`);
    this.multiplier = scalar(`${edge} ${subject.name} multiplier`);
  }

  /** Its waveforms, as a transient takes them. */
  get sources(): Source[] {
    return this.waveforms.map((waveform) => ({ waveform, row: this.multiplier, factor: 1, lags: this.isHeld }));
  }

  /** The equation of the value's row. */
  balance(): Term {
    return linearEquation(this.value, [[1, this.multiplier]]);
  }

  /** Holds a field at the value, and passes its flux on to `influx`. */
  holding(field: Field, influx: Scalar | undefined): Term[] {
    return [fixed({ field, on: this.edge, value: 0, plus: this.value, influx }), this.balance()];
  }

  /** Feeds the value to some fields, times a factor for each. */
  feeding(fed: readonly (readonly [factor: number, field: Operand])[]): Term[] {
    const sources = fed.map(([factor, field]) =>
      weakForm({
        over: { edges: this.edge },
        of: [field, this.value],
        linear: true,
        symmetric: true,
        integrand(at, residual, jacobian) {
          residual[0] = -factor * at.value[1];
          residual[1] = -factor * at.value[0];
          jacobian[1] = jacobian[2] = -factor;
        },
      }),
    );
    return [...sources, this.balance()];
  }

  /**
   * The value's own equation, in time or in the steady state before the run. A held concentration takes its new value
   * only after a switch: on it, nothing has diffused yet, and no mesh could hold the step at the edge.
   */
  equation(timed: boolean, startsAtRest: boolean): Term {
    const { isHeld } = this;
    const moment = (t: number): number | null => {
      if (!timed || (isHeld && t === 0 && !startsAtRest)) return null;
      return isHeld ? justBefore(t) : t;
    };
    const load = ({ t }: Site): number => -this.course(moment(t));
    return linearEquation(this.multiplier, [[1, this.value]], load);
  }
}

/** Those of the fluxes, and of the held species that take part in no equilibrium. */
export function boundaryDrives(solutes: Solutes): BoundaryDrive[] {
  const { model, components, species } = solutes;
  return model.boundaries.flatMap(({ name, waveforms, flux }) =>
    species.flatMap((each, k) => {
      const waveform = waveforms?.[k];
      if (!waveform || (!flux[k] && (k === solutes.phaseOn(name, k).balancing || components.groupOf(k)))) return [];
      const fieldOf = solutes.heldField(name, k);
      return new BoundaryDrive(name, each, [waveform], !flux[k], (t) =>
        flux[k] ? driveAt(waveform, t) : fieldOf(driveAt(waveform, t)),
      );
    }),
  );
}
