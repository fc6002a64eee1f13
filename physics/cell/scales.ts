import type { Discretisation } from "../../forms/discretisation.ts";
import { valueAt } from "../../forms/terms.ts";
import type { CellEquations } from "./equations.ts";
import { type Flow, lawOf } from "./kinetics.ts";
import type { Reading } from "./readings.ts";
import type { Terminal } from "./terminal.ts";

/** A current this far below what the potentials could drive is their rounding. */
const NOISE = 1e-14;
/** Potentials that differ by less than this part of their size have few digits left in which to differ. */
const LEAST_SPAN = 1e-7;

/** The scale of each kind of number, as the largest over all the states that it is shown. */
export class Scales {
  private lowest = Number.POSITIVE_INFINITY;
  private highest = Number.NEGATIVE_INFINITY;
  private fieldSpan = 0;
  private size = 0;
  private far = 0;
  private partial = 0;
  /** ∫|i| dA of each terminal. */
  private readonly gross: Float64Array;

  constructor(
    private readonly equations: CellEquations,
    private readonly readings: readonly Reading[],
  ) {
    this.gross = new Float64Array(equations.terminals.length);
    if (equations.farCurrent) this.lowest = this.highest = 0;
  }

  /** Takes in one state's readings. Lifts an anodic current that rounding has left below zero or below the total. */
  add(values: Float64Array): void {
    const { readings, gross } = this;
    for (let k = 0; k < readings.length; k++) {
      const { kind, owner } = readings[k];
      const value = values[k];
      if (kind === "potential") {
        this.lowest = Math.min(this.lowest, value);
        this.highest = Math.max(this.highest, value);
        this.size = Math.max(this.size, Math.abs(value));
      } else if (kind === "anodic" && owner !== undefined) {
        // The total current is read just before it.
        values[k] = Math.max(value, values[k - 1], 0);
        gross[owner] = Math.max(gross[owner], 2 * values[k] - values[k - 1]);
      } else if (kind === "current") this.far = Math.max(this.far, Math.abs(value));
      else if (kind === "partial") this.partial = Math.max(this.partial, Math.abs(value));
      else if (kind === "growth") this.partial = Math.max(this.partial, Math.abs(value) / (readings[k].factor ?? 1));
    }
  }

  addField(on: Discretisation, x: Float64Array): void {
    const [least, most] = on.range(this.equations.solution, x);
    this.fieldSpan = Math.max(this.fieldSpan, most - least);
    this.size = Math.max(this.size, Math.abs(least), Math.abs(most));
  }

  get potential(): number {
    return Math.max(this.highest - this.lowest, this.fieldSpan, LEAST_SPAN * this.size) || Number.POSITIVE_INFINITY;
  }

  /** One for each reading. Infinite where nothing flows. */
  list(): Float64Array {
    const { terminals } = this.equations;
    const noises = terminals.map((terminal) => this.noise(terminal));
    // A current needs two electrodes, so the worse of the best two limits it.
    const sorted = noises.toSorted((a, b) => b - a);
    const noise = sorted[this.equations.farCurrent ? 0 : 1] ?? sorted[0] ?? 0;
    const above = (scale: number, floor: number): number => (scale > floor ? scale : Number.POSITIVE_INFINITY);
    const current = Math.max(this.far, ...this.gross);
    return Float64Array.from(this.readings, ({ kind, owner = 0, factor = 1 }) => {
      if (kind === "potential") return this.potential;
      if (kind === "current" || kind === "anodic") return above(current, noise);
      if (kind !== "density") return factor * above(Math.max(current, this.partial), noise);
      const floor = Math.max(Math.min(noise, noises[owner]), 1e-12 * Math.min(current, noises[owner] / NOISE));
      return above(this.gross[owner], floor) / terminals[owner].surface.area;
    });
  }

  /** The current that rounding alone could drive through an electrode at rest. */
  private noise({ electrode, exchange, surface }: Terminal): number {
    const { cell } = this.equations;
    const [x, y] = surface.point;
    const ohmic = surface.conductance / surface.area;
    const rest = exchange ? (exchange.rest(x, y) ?? 0) : valueAt(electrode.equilibrium, x, y);
    let opposed = 0;
    const flow: Flow = { current: 0, slope: 0 };
    for (const reaction of electrode.reactions) {
      flow.current = 0;
      lawOf(reaction, cell.temperature)(rest, 0, x, y, flow);
      opposed += electrode.reactions.length > 1 ? Math.abs(flow.current) : 0;
    }
    const charges = electrode.reactions.length === 0 || (electrode.capacitance && cell.study.type === "transient");
    const conductance = charges ? ohmic : Math.min(ohmic, Math.abs(flow.slope));
    return NOISE * surface.area * (opposed + conductance * Math.max(this.size, Math.abs(rest)));
  }
}
