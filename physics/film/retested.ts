import type { Integrand, Operand, WeakForm } from "../../forms/terms.ts";

/** The same form, with what it added to the equation of one operand added to that of another, which it does not read. */
export function retested(form: WeakForm, from: Operand, to: Operand): WeakForm {
  const [row, n] = [form.of.indexOf(from), form.of.length];
  if (row < 0) return form;
  const [values, slopes] = [new Float64Array(n), new Float64Array(n * n)];
  const integrand: Integrand = (at, residual, jacobian) => {
    const wantsJacobian = at.wantsJacobian !== false;
    for (let i = 0; i < n; i++) values[i] = 0;
    for (let k = 0; wantsJacobian && k < n * n; k++) slopes[k] = 0;
    form.integrand(at, values, slopes);
    for (let i = 0; i < n; i++) {
      const target = i === row ? n : i;
      residual[target] = values[i];
      for (let j = 0; wantsJacobian && j < n; j++) jacobian[target * (n + 1) + j] = slopes[i * n + j];
    }
  };
  return { ...form, of: [...form.of, to], integrand, symmetric: false, isUniform: false, coefficients: undefined };
}
