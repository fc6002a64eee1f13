import type { Pass, Pilot } from "../../forms/discretisation.ts";
import { type Assessment, assess } from "./accept.ts";
import type { Level, SpatialError } from "./level.ts";
import { limited } from "./plan.ts";
import { PILOT, STAGES } from "./tuning.ts";

/** What a pilot pass has found on a mesh that needs more refinement. */
export interface Piloted {
  readonly found: SpatialError;
  readonly error: number;
  readonly next: Level;
}

/** Leads from one stepped pass to the mesh of the next, by pilot passes. */
export class Piloting {
  /** The estimated error that the latest mesh was planned for, or 0 if that mesh may be the last. */
  planned = 0;
  /** The pilot pass that the next run is to be compared with, besides the run before. */
  witness: Assessment | undefined;
  private isOver = false;
  private lastError: number;
  /** How many passes have hardly lowered the error. */
  private idle = 0;

  /**
   * A mesh is worth a full run once its error in space is within about the `allowance`. If the next one is `intermediate`,
   * the run is too coarse to be a check on the last, and the pass on that mesh becomes the witness. Undefined where a pilot would not pay.
   */
  static after(
    solved: Pass<unknown>,
    run: Assessment,
    allowance: number,
    isIntermediate: boolean,
  ): Piloting | undefined {
    const goal = PILOT.aim * allowance;
    const pilot = run.spatial > STAGES.short.sure * goal ? solved.pilot?.() : undefined;
    return pilot && (isIntermediate || pilot.work > PILOT.work)
      ? new Piloting(pilot, run, goal, isIntermediate)
      : undefined;
  }

  private constructor(
    private readonly pilot: Pilot,
    private readonly run: Assessment,
    private readonly goal: number,
    private needsWitness: boolean,
  ) {
    this.lastError = run.spatial;
  }

  /** The mesh after that of the run. An intermediate one is planned for `goal`. */
  first(found: SpatialError, goal: number): Level {
    if (!this.needsWitness) return this.plan(found, this.run.spatial);
    this.planned = goal;
    return found.refine(goal);
  }

  /** Undefined if this mesh is to be stepped, because it is good enough or because the pilot cannot be trusted on it. */
  pass(level: Level): Piloted | undefined {
    const solved = this.isOver ? undefined : this.pilot.pass(level.discretise());
    const found = solved && level.estimate(solved.samples());
    if (!solved || !found || Number.isNaN(found.error + solved.otherError)) return undefined;
    const errors = assess(solved, found.error, [this.run]);
    const error = errors.spatial;
    if (error <= this.goal) this.planned = 0;
    if (error > this.lastError / PILOT.leastGain) this.idle++;
    if (error <= this.goal || this.idle > 1) return undefined;
    if (this.needsWitness) {
      // As with a rough run, its other errors must not drown those of its mesh.
      if (errors.other > Math.max(found.error, this.planned)) {
        this.planned = found.error;
        return undefined;
      }
      [this.witness, this.needsWitness] = [errors, false];
    }
    this.lastError = error;
    return { found, error, next: this.plan(found, error) };
  }

  /** A plan for a long way spends unknowns where they turn out not to be needed. Pilot passes are cheap, so it goes in stages. */
  private plan(found: SpatialError, error: number): Level {
    const { goal } = this;
    const { share, least, sure } = STAGES[this.pilot.work > PILOT.work ? "short" : "long"];
    this.isOver = error < sure * goal;
    const stage = this.isOver ? goal : Math.max(goal, error / Math.max(least, (error / goal) ** share));
    const [far, near] = [goal, stage].map((each) => limited((each * found.error) / error, found.error));
    this.planned = stage > goal ? stage : 0;
    if (found.times) this.pilot.keepOnly(found.times());
    return found.refine(far, near);
  }
}
