// As on triangles, the error of quadrature is the difference between a Gauss and a Lobatto rule, weighted by the adjoint.

import { InputError } from "../../../base/errors.ts";
import type { Sample } from "../../../forms/discretisation.ts";
import { PatchEvaluator } from "../../../forms/patches.ts";
import { isAlongEdges } from "../../../forms/selection.ts";
import { isInitial, type Term } from "../../../forms/terms.ts";
import { lineDifference } from "../../adaptive/rough-data.ts";
import { AXES } from "../blocks.ts";
import { axisOf, elementOf } from "../grid.ts";
import { ruleFor, TensorPatcher } from "../patches.ts";
import type { TensorSpace } from "../space.ts";
import { groupsOf, VolumePart } from "../volume.ts";
import { readsAxis } from "./uniform.ts";

/** The difference of the two rules along one axis of one element. */
interface Check {
  readonly axis: number;
  readonly element: number;
  readonly unknowns: Int32Array;
  /** One entry for each of the unknowns. */
  residual(x: Float64Array, t: number): ArrayLike<number>;
}

function volumeChecks(space: TensorSpace, terms: readonly Term[], axis: number): Check[] {
  const { grid, layout } = space;
  const isRead = readsAxis(layout.problem, grid.blocks, axis);
  const uneven = terms.filter((term) =>
    term.kind === "diffusion"
      ? isRead && typeof term.coefficient !== "number"
      : term.kind === "form" && (isRead || term.convective || term.kinked),
  );
  return groupsOf(space, axis === grid.uniform ? [] : uneven).flatMap((group) => {
    const elements = group.elements.filter((element) => !grid.isOuter(element));
    // The Gauss half of the difference for order p − 1 has the p + 2 points with which elements are integrated.
    const ruleOf = (order: number, each: number) => (each === axis ? lineDifference(order - 1) : ruleFor(order));
    const part = new VolumePart(space, { ...group, elements }, ruleOf);
    return elements.map(
      (element, k): Check => ({
        axis,
        element,
        unknowns: part.index.subarray(part.start[k], part.start[k + 1]),
        residual: (x, t) => part.residualOf(k, x, t),
      }),
    );
  });
}

function edgeChecks(space: TensorSpace, term: Term, whole: Float64Array): Check[] {
  const { grid, layout } = space;
  if (term.kind !== "form" || !isAlongEdges(term.over)) return [];
  const patcher = new TensorPatcher(space, term.of);
  return patcher.sides(term.over.edges).flatMap((side): Check[] => {
    const [element, axis] = [elementOf(side), 1 - axisOf(side)];
    // A nonlinear law may be too steep for quadrature even at a smooth potential.
    const isSteep = term.kinked || (!term.linear && term.symmetric);
    if (grid.order(element, axis) === 0 || !(isSteep || readsAxis(layout.problem, grid.blocks, axis))) return [];
    const patch = patcher.alongSide(side, lineDifference(grid.sideOrder(side)));
    const evaluator = new PatchEvaluator(term.of.length, term.integrand, [patch]);
    const residual = (x: Float64Array, t: number): Float64Array => {
      evaluator.evaluate(patch, x, t);
      evaluator.addResidual(patch, whole);
      return Float64Array.from(patch.unknowns, (unknown) => {
        const value = whole[unknown] ?? 0;
        if (unknown >= 0) whole[unknown] = 0;
        return value;
      });
    };
    return [{ axis, element, unknowns: patch.unknowns, residual }];
  });
}

/** Estimates the error of quadrature in data that vary with position, and in steep rate laws. */
export class RoughData {
  private readonly checks: Check[];
  /** Of what is stored at t = 0. */
  private readonly ofStart: Set<Check>;

  constructor(space: TensorSpace) {
    const terms = space.layout.problem.terms.filter((term) => term.kind !== "form" || !term.timeOrder);
    const whole = new Float64Array(space.size);
    const checksOf = (some: readonly Term[]): Check[] => [
      ...AXES.flatMap((axis) => volumeChecks(space, some, axis)),
      ...some.flatMap((term) => edgeChecks(space, term, whole)),
    ];
    this.ofStart = new Set(checksOf(terms.filter(isInitial)));
    this.checks = [...checksOf(terms.filter((term) => !isInitial(term))), ...this.ofStart];
  }

  /** Calls `add` with the error that each element brings to each output, along each axis. */
  visit(
    { primal, duals, perturbation, time = 0, startWeight = 0 }: Sample,
    add: (element: number, axis: number, output: number, error: number) => void,
  ): void {
    for (const check of perturbation || duals.length === 0 ? [] : this.checks) {
      const weight = this.ofStart.has(check) ? startWeight : 1;
      if (weight === 0) continue;
      let residual: ArrayLike<number>;
      try {
        residual = check.residual(primal[0], time);
      } catch (error) {
        // A property may be invalid on the very edge of a cell, where the solve never reads it.
        if (error instanceof InputError) continue;
        throw error;
      }
      const { unknowns, element, axis } = check;
      duals.forEach(([dual], output) => {
        let sum = 0;
        for (let i = 0; i < unknowns.length; i++) if (unknowns[i] >= 0) sum += dual[unknowns[i]] * residual[i];
        add(element, axis, output, weight * Math.abs(sum) || 0);
      });
    }
  }
}
