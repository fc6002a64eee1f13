/** A side of a triangle that is curved: its segment's `bulge`, and whether that runs against the triangle's turn. */
export interface CurvedSide {
  readonly bulge: Float64Array;
  readonly reversed: boolean;
}

/** Component `axis` of Σ cₖ zᵏ. */
export function bulgeValue(bulge: Float64Array, axis: number, z: number): number {
  let value = 0;
  for (let k = bulge.length - 2 + axis; k >= 0; k -= 2) value = value * z + bulge[k];
  return value;
}

/** Component `axis` of the derivative of Σ cₖ zᵏ. */
export function bulgeSlope(bulge: Float64Array, axis: number, z: number): number {
  let slope = 0;
  for (let k = bulge.length - 2 + axis; k >= 2; k -= 2) slope = slope * z + (k >> 1) * bulge[k];
  return slope;
}

/**
 * How evenly the curved map covers a triangle: its least Jacobian over its greatest, on a lattice of the given order.
 * Side k runs from corner k to the next. At a cusp the Jacobian must vanish, so toward the corners that `isTip`
 * marks it is allowed to fall in proportion to the distance.
 */
export function evenness(
  points: Float64Array,
  corners: ArrayLike<number>,
  sides: readonly (CurvedSide | null)[],
  isTip: readonly boolean[],
  order: number,
): number {
  const weights = [0, 0, 0];
  const gradient = [0, 0, 0, 0, 0, 0];
  let [least, greatest] = [Infinity, 0];
  const hasTip = isTip.includes(true);
  const steps = hasTip ? 2 * order : order;
  for (let i = 0; i <= steps; i++) {
    for (let j = 0; i + j <= steps; j++) {
      weights[0] = steps - i - j;
      weights[1] = i;
      weights[2] = j;
      // A fold at a cusp starts from the very tip, so the lattice is crowded into the corners.
      if (hasTip) for (let k = 0; k < 3; k++) weights[k] *= weights[k];
      const total = weights[0] + weights[1] + weights[2];
      for (let k = 0; k < 3; k++) weights[k] /= total;
      for (let k = 0; k < 6; k++)
        gradient[k] = points[2 * corners[k >> 1] + (k & 1)] - points[2 * corners[0] + (k & 1)];
      let allowance = 1;
      for (let k = 0; k < 3; k++) {
        if (isTip[k]) allowance *= 1 - weights[k];
        const side = sides[k];
        if (!side) continue;
        const a = side.reversed ? (k + 1) % 3 : k;
        const b = side.reversed ? k : (k + 1) % 3;
        for (let axis = 0; axis < 2; axis++) {
          const value = bulgeValue(side.bulge, axis, weights[b] - weights[a]);
          const slope = weights[a] * weights[b] * bulgeSlope(side.bulge, axis, weights[b] - weights[a]);
          gradient[2 * a + axis] += weights[b] * value - slope;
          gradient[2 * b + axis] += weights[a] * value + slope;
        }
      }
      const jacobian =
        (gradient[2] - gradient[0]) * (gradient[5] - gradient[1]) -
        (gradient[3] - gradient[1]) * (gradient[4] - gradient[0]);
      greatest = Math.max(greatest, Math.abs(jacobian));
      if (allowance > 0) least = Math.min(least, jacobian / allowance);
    }
  }
  return greatest > 0 ? least / greatest : 0;
}
