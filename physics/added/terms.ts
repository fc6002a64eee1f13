import { cached } from "../../base/cached.ts";
import type { Discretisation } from "../../forms/discretisation.ts";
import { type Integral, integral, integralOf, type Quantity } from "../../forms/quantities.ts";
import {
  diffusionForm,
  during,
  type Field,
  isStorage,
  type Operand,
  type Scalar,
  type Term,
  unknownOf,
  unknownsOf,
  type WeakForm,
} from "../../forms/terms.ts";
import { Written } from "../../studies/written/index.ts";
import { switchesOf } from "../../studies/written/physics.ts";
import { checkedDiffusion } from "../../studies/written/values.ts";
import { periodOf } from "../drives.ts";
import type { Cell } from "../model.ts";
import type { Maker } from "../piece.ts";
import { Effects } from "./effects.ts";
import type { Added, Meaning } from "./model.ts";
import { type Replacement, type Resolved, replacementOf, resolverOf, TERMS } from "./stand-ins.ts";
import { substitutedForm, substitutedIntegral } from "./substitute.ts";

/** The terms that a program adds to a cell, in the true unknowns of that cell. */
export class AddedEquations {
  readonly written: Written;
  readonly effects: Effects;
  readonly terms: readonly Term[];
  /** The fields and scalars that the terms bring along. */
  readonly own: readonly (Field | Scalar)[];
  readonly switches: readonly number[];
  private readonly resolved = new Map<Field | Scalar, Resolved>();

  constructor(
    cell: Cell,
    readonly added: Added,
    private readonly resolve: (meaning: Meaning) => Resolved,
  ) {
    const { mesh, study } = cell;
    this.switches = switchesOf(added.switches, periodOf(cell));
    const { terms, outputs = {}, initial, standIns, lessons } = added;
    const { fields, scalars } = unknownsOf(terms);
    const read = Object.values(outputs).flatMap((each) => (each.kind === "scalar" ? each : each.of.map(unknownOf)));
    for (const unknown of [...fields, ...scalars, ...read]) this.resolvedOf(unknown);
    this.own = [...fields, ...scalars].filter((unknown) => !standIns.has(unknown));
    const ofEach = (pick: (resolved: Resolved) => number): Map<Field | Scalar, number> =>
      new Map([...this.resolved].map(([unknown, each]) => [unknown, pick(each)]));
    const draft = {
      mesh,
      // A diffusion term of the cell's own unknowns is one more form to them.
      terms: terms.map((term, k) =>
        term.kind === "diffusion" && standIns.has(term.field) ? diffusionForm(checkedDiffusion(term, k, TERMS)) : term,
      ),
      outputs,
      initial,
      start: ofEach(({ constant }) => constant),
      sizes: ofEach(({ scale }) => scale),
    };
    const written = new Written(draft, lessons, study.type === "transient", TERMS);
    this.written = written;
    this.effects = new Effects(written, (k) => this.replacementsOf((written.terms[k] as WeakForm).of));
    this.terms = written.terms.flatMap((term, k) => {
      const isPlain = term.kind !== "form" || term.of.every((operand) => !standIns.has(unknownOf(operand)));
      const inCell = isPlain ? term : substitutedForm(term, this.replacementsOf(term.of), `terms[${k}]`);
      return isStorage(inCell) ? during(["dynamic", "relaxed"], [inCell]) : inCell;
    });
  }

  mayJumpAt(t: number): boolean {
    const readsCurrent = [...this.resolved.keys()].some(
      (unknown) => this.added.standIns.get(unknown)?.kind === "current",
    );
    return readsCurrent || this.switches.some((each) => Math.abs(each - t) <= 1e-12 * t);
  }

  /** One of the outputs, in the unknowns of the cell. */
  quantityOf(output: Quantity): Quantity {
    const whole = output.kind === "scalar" ? integralOf(output, "nowhere") : output;
    return substitutedIntegral(whole, this.replacementsOf(whole.of));
  }

  /** ∫|r| for the residuals r that the terms add to the balances of some unknowns, in one state. */
  grossFlow(on: Discretisation, x: Float64Array, unknowns: readonly (Field | Scalar)[]): number {
    const sizeOf = ({ over, of, integrand }: WeakForm): Integral => {
      const [residual, jacobian] = [of.length, of.length ** 2].map((length) => new Float64Array(length));
      const counts = of.map((operand) => operand.kind !== "derivative" && unknowns.includes(unknownOf(operand)));
      return integral({
        over,
        of,
        integrand(at) {
          integrand(at, residual.fill(0), jacobian);
          return residual.reduce((sum, each, i) => sum + (counts[i] ? Math.abs(each) : 0), 0);
        },
      });
    };
    const forms = this.terms.filter((term): term is WeakForm => term.kind === "form" && !term.timeOrder);
    return forms.reduce((sum, form) => sum + on.measure(sizeOf(form))(x, 0), 0);
  }

  private resolvedOf(unknown: Field | Scalar): Resolved | undefined {
    const meaning = this.added.standIns.get(unknown);
    return meaning && cached(this.resolved, unknown, () => this.resolve(meaning));
  }

  private replacementsOf(of: readonly Operand[]): Replacement[] {
    return of.map((operand) => replacementOf(operand, this.resolvedOf(unknownOf(operand))));
  }
}

export const addedEquationsOf: Maker<AddedEquations | undefined> = (cell, need) =>
  cell.added && new AddedEquations(cell, cell.added, need(resolverOf));
