// If no term but its storage changes with a field's value, as in an insulated body, a steady state leaves the field's level
// open. A spectrum, modes and a periodic state are then taken about the state that stores as much as the initial values do.

import { InputError } from "../../base/errors.ts";
import type { Discretisation } from "../../forms/discretisation.ts";
import { integralOf } from "../../forms/quantities.ts";
import { isVolume } from "../../forms/selection.ts";
import {
  during,
  type Field,
  isStorage,
  linearEquation,
  type Scalar,
  scalar,
  type Term,
  unknownsOf,
  valueAt,
  weakForm,
} from "../../forms/terms.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { coarseMeshOf } from "../../mesh/refined/coarse-mesh.ts";
import { looseParts } from "../written/determined.ts";
import type { Written } from "../written/index.ts";
import { placesOn } from "../written/trials.ts";

/** A leak is rounding or quadrature if it would bend the field by less than this many tolerances of its size. */
const MOST_LEAK = 100;

/** The total of one field, which the Lagrange multiplier `leak` holds. That comes out as zero if the sources balance. */
export class HeldTotal {
  readonly leak: Scalar;

  constructor(
    readonly field: Field,
    private readonly written: Written,
    private readonly mesh: Mesh,
  ) {
    this.leak = scalar(`the leak of ${field.name}`);
  }

  /** No trial has shown a term that changes with its value, and nor has the solve so far. */
  get holds(): boolean {
    const { field, written, mesh } = this;
    const isRead = [...written.forms].some(([k, { watched, trials }]) => {
      const { of } = watched;
      const changes = (slope: number, entry: number): boolean => slope !== 0 && of[entry % of.length] === field;
      return !isStorage(written.terms[k]) && trials.some(({ slopes }) => slopes.some(changes));
    });
    const isStored = this.stores.some(({ over }) => isVolume(over));
    if (isRead || !isStored || written.lessons.has(this.lesson)) return false;
    const parts = new Set(looseParts(written, mesh, field, false));
    return (
      parts.has(0) && !parts.has(1) && !written.terms.some((term) => term.kind === "fixed" && term.field === field)
    );
  }

  terms(): Term[] {
    const { field, leak, written } = this;
    const totals = this.stores.map(({ over, of, integrand }) => {
      const [n, starts] = [of.length, written.startsOf(of)];
      const [residuals, storage] = [n, n * n].map((length) => new Float64Array(length));
      return weakForm({
        over,
        of: [...of, leak],
        linear: true,
        integrand(at, residual, jacobian) {
          const own = {
            value: at.value.subarray(0, n),
            level: at.level.subarray(0, n),
            deviation: at.deviation.subarray(0, n),
          };
          integrand({ ...at, ...own }, residuals.fill(0), storage);
          for (const [k, entry] of storage.entries()) {
            if (of[Math.floor(k / n)] !== field) continue;
            const start = starts[k % n];
            jacobian[n * (n + 1) + (k % n)] += entry;
            residual[n] +=
              entry * (at.value[k % n] - (typeof start === "number" ? start : start(at.x, at.y, at.region)));
          }
        },
      });
    });
    // The last pivot of the field's own matrix is zero. A term at a point puts some of it among the unknowns that are pivoted.
    const pivoted = linearEquation(field, [[0, field]], 0, { point: this.inside });
    const steady = [...totals, linearEquation(field, [[1, leak]], 0, "everywhere"), pivoted];
    return [...during(["steady", "relaxed"], steady), ...during(["dynamic"], [linearEquation(leak, [[1, leak]])])];
  }

  /** Starts the solve again without it, if some term has turned out to change with the field's value. */
  confirm(): void {
    if (!this.holds) this.written.lessons.learn(this.lesson);
  }

  /** Throws if a steady state needs the leak. */
  checkBalance(on: Discretisation, x: Float64Array, tolerance: number): void {
    const { field, written, mesh } = this;
    const coefficients = written.terms.map((term) =>
      term.kind === "diffusion" && term.field === field ? valueAt(term.coefficient, ...this.inside) : 0,
    );
    const leak = x[on.indexOf(this.leak)];
    const bend = (Math.abs(leak) * coarseMeshOf(mesh).size ** 2) / Math.max(...coefficients);
    const [low, high] = on.range(field, x);
    if (!(bend > MOST_LEAK * (tolerance * (high - low) + 1e-14 * Math.max(-low, high)))) return;
    const net = on.measure(integralOf(this.leak, { regions: field.regions ?? (() => true) }))(x, 0);
    throw new InputError(
      `There is no steady state: nothing fixes the level of "${field.name}", and its sources add up to ${net.toPrecision(3)}. Balance them, fix its value on an edge, or use a transient study.`,
    );
  }

  private get lesson(): string {
    return `a term changes with "${this.field.name}"`;
  }

  private get stores(): Extract<Term, { kind: "form" }>[] {
    return this.written.terms.filter(isStorage).filter(({ of }) => of.includes(this.field));
  }

  private get inside(): readonly [number, number] {
    return placesOn(this.mesh, { regions: this.field.regions ?? (() => true) })[0].at;
  }
}

export function heldTotalsOf(written: Written, mesh: Mesh): HeldTotal[] {
  if (mesh.segments.some(({ open }) => open)) return [];
  return unknownsOf(written.terms)
    .fields.map((field) => new HeldTotal(field, written, mesh))
    .filter(({ holds }) => holds);
}
