import { type Int, lasting } from "../../base/wasm.ts";
import { functionCount, jacobiSeries, MAX_ORDER, type Shapes, scaledLegendre } from "../element/basis.ts";
import { shapesAt, type TriangleRule, triangleRule } from "../element/quadrature.ts";
import type { FieldSpace, Space } from "../space.ts";

/** How many of the highest degrees are looked at. */
export const DEGREES = 3;

/** Writes the orthonormal polynomials of exactly this degree (Dubiner 1991), one after another, times the weights. */
function writeOrthonormal(degree: Int, { at, weights }: TriangleRule, out: Float64Array): void {
  const legendre = new Float64Array(MAX_ORDER + 1);
  const jacobi = new Float64Array(MAX_ORDER + 1);
  const slope = new Float64Array(MAX_ORDER + 1);
  for (let q = 0; q < weights.length; q++) {
    scaledLegendre(degree, at[3 * q + 2] - at[3 * q + 1], 1 - at[3 * q], legendre);
    for (let i = 0; i <= degree; i++) {
      jacobiSeries(degree - i, 2 * i + 1, 2 * at[3 * q] - 1, jacobi, slope);
      out[i * weights.length + q] =
        weights[q] * Math.sqrt(2 * (2 * i + 1) * (degree + 1)) * legendre[i] * jacobi[degree - i];
    }
  }
}

/** Writes the products of the basis's ∂/∂u, then ∂/∂v, with the orthonormal polynomials of the top degrees. @wasm */
function writeTable(order: Int, rule: TriangleRule, { points, du, dv }: Shapes, out: Float64Array): void {
  const modes = new Float64Array(order * points);
  for (let degree = order, entry = 0; degree > Math.max(0, order - DEGREES); degree--) {
    const first = firstOf(degree);
    const width = functionCount(order) - first;
    writeOrthonormal(degree - 1, rule, modes);
    for (let mode = 0; mode < degree; mode++, entry += 2 * width) {
      for (let i = 0; i < width; i++) {
        let alongU = 0;
        let alongV = 0;
        for (let q = 0; q < points; q++) {
          alongU += modes[mode * points + q] * du[(first + i) * points + q];
          alongV += modes[mode * points + q] * dv[(first + i) * points + q];
        }
        out[entry + i] = alongU;
        out[entry + width + i] = alongV;
      }
    }
  }
}

/** Each order's table begins at a multiple of this, in one list. */
const TABLE_ROOM = 2 * DEGREES * DEGREES * MAX_ORDER * (MAX_ORDER + 1);
let tables: Float64Array | undefined;
const tabulated = new Uint8Array(MAX_ORDER + 1);

/** The list of tables, with those of these orders in it. */
export function spectrumTables(orders: ArrayLike<number>): Float64Array {
  tables ??= lasting((MAX_ORDER + 1) * TABLE_ROOM);
  for (let k = 0; k < orders.length; k++) {
    const order = orders[k];
    if (tabulated[order]) continue;
    const table = tables.subarray(order * TABLE_ROOM, (order + 1) * TABLE_ROOM);
    writeTable(order, triangleRule(order + 1), shapesAt(order, order + 1), table);
    tabulated[order] = 1;
  }
  return tables;
}

function firstOf(degree: number): number {
  return degree === 1 ? 1 : functionCount(degree - 1);
}

/** An element's energy norm is |A ∇u|² + m |∇u|², with ∇ in its own coordinates: the four entries of A, then m. */
export const NORM_SIZE = 5;
/**
 * The *spectrum* of a field on an element holds the energy of each top degree, the highest first. Then come the energy
 * of a gradient as large as the field's value, which measures rounding, and the energy of its linear part. Last come
 * the squared changes of the top two degrees along each of the three sides.
 */
export const ALONG_SIDES = DEGREES + 2;
export const SPECTRUM_SIZE = ALONG_SIDES + 3;

/** Adds, for each element, the spectrum of a field. @wasm */
export function addSpectra(
  space: Space,
  field: FieldSpace,
  x: Float64Array,
  lifted: boolean,
  tables: Float64Array,
  norms: Float64Array,
  out: Float64Array,
): void {
  const coefficients = new Float64Array(functionCount(MAX_ORDER));
  for (let element = 0, norm = 0; element < space.order.length; element++, norm += NORM_SIZE) {
    if (!space.gather(field, element, x, coefficients, lifted)) continue;
    const order = space.order[element];
    let stiffness = 0;
    for (let k = 0; k < 4; k++) stiffness += norms[norm + k] * norms[norm + k];
    out[SPECTRUM_SIZE * element + DEGREES] += stiffness * coefficients[0] * coefficients[0];
    coefficients[1] -= coefficients[0];
    coefficients[2] -= coefficients[0];
    const slopeX = coefficients[1] * norms[norm] + coefficients[2] * norms[norm + 2];
    const slopeY = coefficients[1] * norms[norm + 1] + coefficients[2] * norms[norm + 3];
    out[SPECTRUM_SIZE * element + DEGREES + 1] += (slopeX * slopeX + slopeY * slopeY) / 2;
    for (let k = 0, entry = order * TABLE_ROOM; k < DEGREES && k < order; k++) {
      const first = firstOf(order - k);
      const width = functionCount(order) - first;
      for (let mode = 0; mode < order - k; mode++, entry += 2 * width) {
        let u = 0;
        let v = 0;
        // @lanes
        for (let i = 0; i < width; i++) {
          const coefficient = coefficients[first + i];
          u += tables[entry + i] * coefficient;
          v += tables[entry + width + i] * coefficient;
        }
        const alongX = u * norms[norm] + v * norms[norm + 2];
        const alongY = u * norms[norm + 1] + v * norms[norm + 3];
        out[SPECTRUM_SIZE * element + k] += alongX * alongX + alongY * alongY + norms[norm + 4] * (u * u + v * v);
        if (k > 1) continue;
        out[SPECTRUM_SIZE * element + ALONG_SIDES] += (u - v) * (u - v);
        out[SPECTRUM_SIZE * element + ALONG_SIDES + 1] += v * v;
        out[SPECTRUM_SIZE * element + ALONG_SIDES + 2] += u * u;
      }
    }
  }
}

const grams: Float64Array[] = [];

/** The matrix ∫ P∇φ·P∇ψ of the top shape functions on the reference triangle, where P keeps only the top degree. */
export function topDegreeGram(order: number): Float64Array {
  const table = spectrumTables([order]).subarray(order * TABLE_ROOM);
  const n = order + 1;
  grams[order] ??= new Float64Array(n * n).map((_, entry) => {
    let sum = 0;
    for (let mode = 0; mode < order; mode++) {
      const [i, j] = [Math.floor(entry / n), entry % n].map((k) => 2 * mode * n + k);
      sum += table[i] * table[j] + table[i + n] * table[j + n];
    }
    return sum;
  });
  return grams[order];
}
