import { InputError } from "../../base/errors.ts";
import { copyPlace, newSite } from "../../forms/patches.ts";
import { isSameOperand, PointwiseList } from "../../forms/pointwise.ts";
import type { Integral } from "../../forms/quantities.ts";
import { type Integrand, type Operand, type Site, unknownOf, type WeakForm } from "../../forms/terms.ts";
import { addMultiple, dot } from "../../solvers/numerics/dot.ts";
import { nameOf } from "../../studies/written/watched.ts";
import { pointwiseOf, type Replacement, TERMS } from "./stand-ins.ts";

/** Shows a user's integrand its own operands, at a site of those that replace them. */
class Substitution {
  readonly of: readonly Operand[];
  /** For each of the user's operands: its slopes by the new ones at the last site, and the rows that it is tested by. */
  readonly slopes: Float64Array[];
  readonly rows: (readonly (readonly [factor: number, place: number])[])[];
  private readonly list: PointwiseList;
  private readonly site: Site;

  /** An integral has no rows. */
  constructor(
    private readonly replacements: readonly Replacement[],
    hasRows: boolean,
  ) {
    const tested = replacements.map(({ rows }) => (hasRows && typeof rows !== "string" ? rows : []));
    const parts = replacements.map(pointwiseOf);
    // The first operands keep their order, since it decides the side of an edge and what a flow carries.
    const all = parts.flatMap((part, i) => [...part.of, ...tested[i].map(([, row]) => row)]);
    const of = all.filter((operand, k) => all.findIndex((other) => isSameOperand(operand, other)) === k);
    const placeOf = (row: Operand): number => of.findIndex((other) => isSameOperand(row, other));
    this.of = of;
    this.list = new PointwiseList(parts, of);
    this.rows = tested.map((rows) => rows.map(([factor, row]) => [factor, placeOf(row)] as const));
    this.slopes = parts.map(() => new Float64Array(of.length));
    this.site = newSite(parts.length, (length) => new Float64Array(length));
  }

  load(at: Site): Site {
    const { site, list, slopes, replacements } = this;
    list.load(at);
    copyPlace(at, site);
    site.wantsJacobian = at.wantsJacobian;
    for (let i = 0; i < slopes.length; i++) {
      const { constant, curved } = replacements[i];
      list.addGradient(i, 1, slopes[i].fill(0));
      site.value[i] = list.values[i];
      site.level[i] = curved ? 0 : constant + dot(slopes[i], at.level);
      site.deviation[i] = curved ? list.values[i] : dot(slopes[i], at.deviation);
      site.rate[i] = dot(slopes[i], at.rate);
    }
    return site;
  }
}

export function substitutedForm(form: WeakForm, replacements: readonly Replacement[], label: string): WeakForm {
  const [n, { timeOrder }] = [form.of.length, form];
  const isAffine = replacements.every(({ curved }) => !curved);
  if (timeOrder && !isAffine) {
    throw new InputError(
      `${label} is storage, but reads a species at equilibrium. Make the stored amount a field of its own.`,
      TERMS,
    );
  }
  // Storage multiplies changes alone, so a constant part must not reach its residual.
  const substitution = new Substitution(
    timeOrder ? replacements.map((each) => ({ ...each, constant: 0 })) : replacements,
    true,
  );
  const { of, rows, slopes } = substitution;
  const [residuals, jacobians] = [n, n * n].map((length) => new Float64Array(length));
  const integrand: Integrand = (at, residual, jacobian) => {
    form.integrand(substitution.load(at), residuals.fill(0), jacobians.fill(0));
    const wantsJacobian = at.wantsJacobian !== false;
    for (let i = 0; i < n; i++) {
      const refusal = replacements[i].rows;
      if (typeof refusal === "string" && residuals[i] !== 0)
        throw new InputError(`${label} adds to the equation of ${nameOf(form.of[i])}. ${refusal}`, TERMS);
      for (let r = 0; r < rows[i].length; r++) {
        const factor = rows[i][r][0];
        const row = rows[i][r][1];
        residual[row] += factor * residuals[i];
        for (let j = 0; j < n && wantsJacobian; j++) {
          const entry = factor * jacobians[i * n + j];
          for (let k = 0; k < of.length && entry !== 0; k++) jacobian[row * of.length + k] += entry * slopes[j][k];
        }
      }
    }
  };
  const isOwnRow = ({ sum, rows }: Replacement): boolean =>
    sum.length === 1 && rows.length === 1 && typeof rows !== "string" && unknownOf(rows[0][1]) === unknownOf(sum[0][1]);
  const marks = {
    linear: form.linear && isAffine,
    symmetric: form.symmetric && replacements.every(isOwnRow),
    kinked: !isAffine,
  };
  return { ...form, ...marks, constant: undefined, of, integrand };
}

export function substitutedIntegral(quantity: Integral, replacements: readonly Replacement[]): Integral {
  const substitution = new Substitution(replacements, false);
  const { of, slopes } = substitution;
  const own = new Float64Array(replacements.length);
  const integrand: Integral["integrand"] = (at, gradient) => {
    const value = quantity.integrand(substitution.load(at), own.fill(0));
    for (let i = 0; i < own.length; i++) addMultiple(gradient, own[i], slopes[i]);
    return value;
  };
  return { ...quantity, of, integrand };
}
