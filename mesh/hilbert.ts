const BITS_PER_AXIS = 15;
/** Each key is multiplied by this and has its index added, so that the built-in sort of doubles orders the indices. */
const INDEX_RANGE = 2 ** 23;

/** The indices of points (x, y, x, y, …) in their order along a Hilbert curve. */
export function hilbertOrder(points: Float64Array): Int32Array {
  const count = points.length / 2;
  let [left, bottom, side] = [Infinity, Infinity, 0];
  for (let k = 0; k < count; k++) {
    left = Math.min(left, points[2 * k]);
    bottom = Math.min(bottom, points[2 * k + 1]);
  }
  for (let k = 0; k < count; k++) side = Math.max(side, points[2 * k] - left, points[2 * k + 1] - bottom);
  // Short of a whole number, so that round coordinates do not fall on cell borders, where rounding would decide.
  const scale = side > 0 ? (2 ** BITS_PER_AXIS - Math.SQRT2) / side : 0;
  const keys = new Float64Array(count);
  for (let k = 0; k < count; k++) {
    keys[k] =
      hilbertKey(((points[2 * k] - left) * scale) | 0, ((points[2 * k + 1] - bottom) * scale) | 0) * INDEX_RANGE + k;
  }
  keys.sort();
  const order = new Int32Array(count);
  for (let k = 0; k < count; k++) order[k] = keys[k] - Math.floor(keys[k] / INDEX_RANGE) * INDEX_RANGE;
  return order;
}

function hilbertKey(x: number, y: number): number {
  let key = 0;
  for (let bit = BITS_PER_AXIS - 1; bit >= 0; bit--) {
    const right = (x >> bit) & 1;
    const up = (y >> bit) & 1;
    key = (key << 2) | ((3 * right) ^ up);
    // The lower quadrants are transposed, and the lower right one is also reflected; masks spare the branches.
    const swap = (x ^ y) & (up - 1);
    const reflect = -right & (up - 1);
    x ^= swap ^ reflect;
    y ^= swap ^ reflect;
  }
  return key;
}
