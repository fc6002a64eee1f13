import type { Adsorbate } from "../../../../physics/adsorbed/model.ts";
import { derivative } from "../../../quantity/derivative.ts";
import { binary, type Expression, isSame, mentions, substitute, unary } from "../../../quantity/expression.ts";

/** Whether something is a multiple of coverages, or a free share such as 1 − X/sites. Neither is negative in a true state. */
function isShare(base: Expression, names: readonly string[]): boolean {
  const whole = substitute(base, (name) => (names.includes(name) ? 0 : undefined));
  const slopes = names.map((name) => derivative(base, name));
  const sign = whole === 0 ? 1 : whole === 1 ? -1 : Number.NaN;
  return slopes.every((slope) => typeof slope === "number" && sign * slope >= 0);
}

/**
 * A rate of even order in a coverage grows again beyond zero, which gives Newton's method a second, false steady state. This
 * is the same rate wherever coverages are in their range, but such a factor of it keeps the sign of its base.
 */
export function withSignedPowers(rate: Expression, adsorbates: readonly Adsorbate[]): Expression {
  const names = adsorbates.map(({ name }) => name);
  // A power may be written out, as X*X. Only the first of a product's equal factors keeps its sign, and `met` holds those.
  const signed = (part: Expression, met: Expression[] = []): Expression => {
    if (typeof part === "number" || !names.some((name) => mentions(part, name))) return part;
    if (part.kind === "unary" && part.operator === "negate") return unary("negate", signed(part.a, met));
    if (part.kind === "binary") {
      const { operator, a, b } = part;
      if (operator === "*") return binary(operator, signed(a, met), signed(b, met));
      if (operator === "/") return binary(operator, signed(a, met), b);
      if (operator === "^" && typeof b === "number" && b > 1 && Number.isInteger(b) && isShare(a, names))
        return binary("*", binary("^", unary("abs", a), b - 1), signed(a, met));
      if ((operator === "+" || operator === "-") && !isShare(part, names))
        return binary(operator, signed(a), signed(b));
    }
    if (!isShare(part, names)) return part;
    if (met.some((each) => isSame(each, part))) return unary("abs", part);
    met.push(part);
    return part;
  };
  return signed(rate);
}
