import { addRowProducts } from "../dense/rows.ts";
import type { SparseFactor } from "../sparse/index.ts";
import type { LinearSolver, System } from "../systems/assembly.ts";
import { unlessSingular } from "../systems/singular.ts";
import type { ErrorNorm } from "./run.ts";
import { SplitSystem } from "./split-system.ts";
import { StageSolver, type Stages } from "./stage.ts";

/** The longest step up to this length on a ladder of powers of √2. Steps that keep to it share their factors. */
function rungBelow(length: number): number {
  const rung = Math.floor(2 * Math.log2(length) + 1e-9);
  return 2 ** (rung >> 1) * (rung & 1 ? Math.SQRT2 : 1);
}

/** The equations of a stage with the interior eliminated. The Schur complement takes the place of shift·M. */
class Surface implements System {
  readonly size: number;
  readonly linear: boolean;
  readonly weights: Float64Array;
  /** What the interior adds when the surface does not move. */
  readonly offset: Float64Array;
  factor: SparseFactor | undefined;
  shift = 0;

  constructor(private readonly split: SplitSystem) {
    this.size = split.surface.length;
    this.linear = split.linear;
    this.weights = Float64Array.from(split.surface, (i) => split.weights[i]);
    this.offset = new Float64Array(this.size);
  }

  residual(x: Float64Array, t: number, out: Float64Array): void {
    const { offset } = this;
    this.split.active.residual(x, t, out);
    for (let i = 0; i < out.length; i++) out[i] += offset[i];
  }

  store(change: Float64Array, out: Float64Array): void {
    const { factor, shift } = this;
    out.fill(0);
    if (factor) addRowProducts(factor.schur, change, out);
    for (let i = 0; i < out.length; i++) out[i] /= shift;
  }

  factorise(x: Float64Array, t: number, shift: number): LinearSolver {
    return this.split.factoriseSurface(this.split.interiorAt(shift), x, t);
  }
}

/** Solves a stage with one sweep each way through the interior, and Newton's method on the surface between them. */
class SplitStages implements Stages {
  readonly newton: StageSolver;
  private readonly surface: Surface;
  /** The last base, and the bulk's residual there. */
  private readonly base: Float64Array;
  private readonly atBase: Float64Array;
  private readonly right: Float64Array;
  private readonly surfaceBase: Float64Array;
  private readonly surfaceChange: Float64Array;
  private readonly zero: Float64Array;

  constructor(
    readonly system: SplitSystem,
    surfaceNorm: ErrorNorm,
  ) {
    this.surface = new Surface(system);
    this.newton = new StageSolver(this.surface, surfaceNorm);
    this.base = new Float64Array(system.size).fill(Number.NaN);
    this.atBase = new Float64Array(system.size);
    this.right = new Float64Array(system.size);
    this.surfaceBase = new Float64Array(this.surface.size);
    this.surfaceChange = new Float64Array(this.surface.size);
    this.zero = new Float64Array(this.surface.size);
  }

  fit(length: number): number {
    return rungBelow(1.1 * length);
  }

  solve(base: Float64Array, known: Float64Array, t: number, shift: number, z: Float64Array, damped: number): boolean {
    const { system, surface, right, atBase, surfaceBase, surfaceChange } = this;
    const kept = system.surface;
    const factor = unlessSingular(() => system.interiorAt(shift));
    if (!factor) return false;
    surface.factor = factor;
    surface.shift = shift;
    this.moveTo(base);
    system.store(known, right);
    for (let i = 0; i < right.length; i++) right[i] = shift * right[i] - atBase[i];
    factor.condense(right);
    for (let i = 0; i < kept.length; i++) {
      surface.offset[i] = -right[kept[i]];
      surfaceBase[i] = base[kept[i]];
      surfaceChange[i] = z[kept[i]];
    }
    if (!this.newton.solve(surfaceBase, this.zero, t, shift, surfaceChange, damped)) return false;
    for (let i = 0; i < kept.length; i++) right[kept[i]] = surfaceChange[i];
    factor.expand(right);
    z.set(right);
    return true;
  }

  propagate(error: Float64Array): void {
    const { system, right, surfaceChange } = this;
    const { factor, shift } = this.surface;
    const kept = system.surface;
    system.store(error, right);
    for (let i = 0; i < error.length; i++) error[i] = shift * right[i];
    factor?.condense(error);
    for (let i = 0; i < kept.length; i++) surfaceChange[i] = error[kept[i]];
    this.newton.solver?.solve(surfaceChange);
    for (let i = 0; i < kept.length; i++) error[kept[i]] = surfaceChange[i];
    factor?.expand(error);
  }

  linearisedAt<Result>(x: Float64Array, t: number, work: () => Result): Result | undefined {
    return this.newton.linearisedAt(
      Float64Array.from(this.system.surface, (i) => x[i]),
      t,
      work,
    );
  }

  private moveTo(base: Float64Array): void {
    let same = 0;
    while (same < base.length && base[same] === this.base[same]) same++;
    if (same === base.length) return;
    this.base.set(base);
    this.system.bulkResidual(base, this.atBase);
  }
}

/** With a norm for the surface of a split system, Newton's method works there alone. */
export function stagesOf(system: System, errorNorm: ErrorNorm, surfaceNorm?: ErrorNorm): Stages {
  if (system instanceof SplitSystem && surfaceNorm) return new SplitStages(system, surfaceNorm);
  return new StageSolver(system, errorNorm);
}
