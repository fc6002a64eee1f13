import { type CasePath, InputError } from "../../base/errors.ts";
import { formatPoint } from "../../base/format.ts";
import type { Coefficient, Diffusion, Initial } from "../../forms/terms.ts";

/** A value that refuses to be anything but a finite number, and no less than `least`. `what` names it in the message. */
export function checkedValue<Value extends Initial | Coefficient>(
  value: Value,
  what: string,
  path: CasePath,
  least = -Number.MAX_VALUE,
): Value {
  const isSound = (found: number): boolean => found >= least && Number.isFinite(found);
  const refusal = (found: number, place = ""): InputError =>
    new InputError(
      `${what} is ${found}${place}. It must be a finite number${least === 0 ? " that is not negative" : ""}.`,
      path,
    );
  if (typeof value !== "function") {
    if (isSound(value)) return value;
    throw refusal(value);
  }
  const guarded: Initial = (x, y, region) => {
    const found = value(x, y, region);
    if (isSound(found)) return found;
    throw refusal(found, ` at ${formatPoint(x, y)}`);
  };
  return guarded as Value;
}

/** A negative coefficient is refused, unless there is an `onNegative` to tell of it. */
export function checkedDiffusion(
  term: Diffusion,
  k: number,
  path: CasePath,
  onNegative?: (remark: string) => void,
): Diffusion {
  const what = `The coefficient of diffusion in terms[${k}]`;
  if (!onNegative) return { ...term, coefficient: checkedValue(term.coefficient, what, path, 0) };
  const coefficient = checkedValue(term.coefficient, what, path);
  if (typeof coefficient === "number") {
    if (coefficient < 0) onNegative(`${what} is ${coefficient}.`);
    return term;
  }
  let isTold = false;
  const watched: Coefficient = (x, y) => {
    const found = coefficient(x, y);
    if (found < 0 && !isTold) onNegative(`${what} is ${found} at ${formatPoint(x, y)}.`);
    isTold ||= found < 0;
    return found;
  };
  return { ...term, coefficient: watched };
}
