import type { Pass, Pilot } from "../../forms/discretisation.ts";
import { type Assessment, assess } from "./accept.ts";
import type { Level, SpatialError } from "./level.ts";
import { limited } from "./plan.ts";
import { PILOT } from "./tuning.ts";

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
  private needsWitness = false;
  private isOver = false;
  private lastError: number;
  /** How many passes have hardly lowered the error. */
  private idle = 0;

  /** A mesh is worth a full run once its error in space is within the `allowance`. Undefined if one plan will surely do. */
  static after(solved: Pass<unknown>, run: Assessment, allowance: number): Piloting | undefined {
    const goal = PILOT.aim * allowance;
    return solved.pilot && run.spatial > PILOT.sureWay * goal ? new Piloting(solved.pilot(), run, goal) : undefined;
  }

  private constructor(
    private readonly pilot: Pilot,
    private readonly run: Assessment,
    private readonly goal: number,
  ) {
    this.lastError = run.spatial;
  }

  /**
   * The mesh after that of the run. If the `goal` for it is only `intermediate`, the run is too coarse to be a check on the
   * last one, and the pass on this mesh becomes the witness.
   */
  first(found: SpatialError, goal: number, isIntermediate: boolean): Level {
    if (!isIntermediate) return this.plan(found, this.run.spatial);
    [this.planned, this.needsWitness] = [goal, true];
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
    this.isOver = error < PILOT.sureWay * this.goal;
    return { found, error, next: this.plan(found, error) };
  }

  /** A plan for a long way spends unknowns where they turn out not to be needed. Pilot passes are cheap, so it goes in stages. */
  private plan(found: SpatialError, error: number): Level {
    const { goal } = this;
    const stage = Math.max(goal, error / Math.max(PILOT.leastStage, (error / goal) ** PILOT.stageShare));
    const [far, near] = [goal, stage].map((each) => limited((each * found.error) / error, found.error));
    this.planned = stage > goal ? stage : 0;
    if (found.times) this.pilot.keepOnly(found.times());
    return found.refine(far, near);
  }
}
