import { InputError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { dot } from "../../solvers/numerics/dot.ts";

/** A stoichiometric number below this is the rounding of zero. */
export const ZERO_STOICHIOMETRY = 1e-9;

/** Leaves out each sum that holds all the species of another. */
function minimal(sums: readonly Float64Array[]): Float64Array[] {
  const within = (a: Float64Array, b: Float64Array): boolean => a.every((weight, k) => weight === 0 || b[k] > 0);
  return sums.filter(
    (sum, i) => !sums.some((other, j) => j !== i && within(other, sum) && (j < i || !within(sum, other))),
  );
}

/**
 * The moieties of some reactions: the smallest sums of species, with no negative weight, that none of them changes.
 * Total carbonate is one. A species that is in no moiety, as H and OH are not in water, can never run out.
 * This is Farkas's algorithm (Schuster and Höfer 1991), which takes in one reaction at a time.
 */
export function moietiesOf(reactions: readonly ArrayLike<number>[], count: number): Float64Array[] {
  let sums: Float64Array[] = Array.from({ length: count }, (_, k) => new Float64Array(count).fill(1, k, k + 1));
  for (const reaction of reactions) {
    const changes = sums.map((sum) => dot(sum, Float64Array.from(reaction)));
    const [rising, falling] = [1, -1].map((sign) =>
      [...sums.keys()].filter((i) => sign * changes[i] > ZERO_STOICHIOMETRY),
    );
    if (rising.length * falling.length > LIMITS.moieties) {
      throw new InputError(
        `These reactions conserve more sums of species than the limit of ${LIMITS.moieties}. Use fewer reactions.`,
        ["reactions"],
      );
    }
    const balanced = rising.flatMap((i) =>
      falling.map((j) => {
        const sum = sums[i].map((weight, k) => changes[i] * sums[j][k] - changes[j] * weight);
        const least = Math.min(...sum.filter((weight) => weight > 0));
        return sum.map((weight) => weight / least);
      }),
    );
    sums = minimal([...sums.filter((_, i) => Math.abs(changes[i]) <= ZERO_STOICHIOMETRY), ...balanced]);
  }
  return sums;
}
