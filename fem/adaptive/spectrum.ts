import { functionCount, jacobiSeries, MAX_ORDER, scaledLegendre } from "../element/basis.ts";
import { shapesAt, triangleRule } from "../element/quadrature.ts";

/** How many of the highest degrees are looked at. */
export const DEGREES = 3;

/** The orthonormal polynomials of exactly this degree (Dubiner 1991), one after another, at the given points. */
function orthonormal(degree: number, at: Float64Array): Float64Array {
  const points = at.length / 3;
  const table = new Float64Array((degree + 1) * points);
  const [legendre, jacobi, slope] = [0, 1, 2].map(() => new Float64Array(MAX_ORDER + 1));
  for (let q = 0; q < points; q++) {
    scaledLegendre(degree, at[3 * q + 2] - at[3 * q + 1], 1 - at[3 * q], legendre);
    for (let i = 0; i <= degree; i++) {
      jacobiSeries(degree - i, 2 * i + 1, 2 * at[3 * q] - 1, jacobi, slope);
      table[i * points + q] = Math.sqrt(2 * (2 * i + 1) * (degree + 1)) * legendre[i] * jacobi[degree - i];
    }
  }
  return table;
}

const tables: Float64Array[] = [];

/** For each of the top degrees k: the parts of degree k − 1 of ∂/∂u and ∂/∂v of each function of degree k or more. */
function spectrumTable(order: number): Float64Array {
  if (tables[order]) return tables[order];
  const { points, at, weights } = triangleRule(order + 1);
  const { du, dv } = shapesAt(order, order + 1);
  const entries: number[] = [];
  for (let degree = order; degree > Math.max(0, order - DEGREES); degree--) {
    const modes = orthonormal(degree - 1, at);
    for (let mode = 0; mode < degree; mode++) {
      for (let i = firstOf(degree); i < functionCount(order); i++) {
        let alongU = 0;
        let alongV = 0;
        for (let q = 0; q < points; q++) {
          alongU += weights[q] * modes[mode * points + q] * du[i * points + q];
          alongV += weights[q] * modes[mode * points + q] * dv[i * points + q];
        }
        entries.push(alongU, alongV);
      }
    }
  }
  tables[order] = Float64Array.from(entries);
  return tables[order];
}

function firstOf(degree: number): number {
  return degree === 1 ? 1 : functionCount(degree - 1);
}

/** A leaf's energy norm is |A ∇u|² + m |∇u|², with ∇ in its own coordinates: the four entries of A, then m. */
export const NORM_SIZE = 5;

/** Adds the energy that a polynomial holds in each of its top degrees, the highest first. Changes the coefficients. */
export function addSpectrum(
  order: number,
  coefficients: Float64Array,
  norms: Float64Array,
  norm: number,
  out: Float64Array,
): void {
  const table = spectrumTable(order);
  const count = functionCount(order);
  coefficients[1] -= coefficients[0];
  coefficients[2] -= coefficients[0];
  let entry = 0;
  for (let k = 0; k < DEGREES && k < order; k++) {
    const first = firstOf(order - k);
    for (let mode = 0; mode < order - k; mode++) {
      let u = 0;
      let v = 0;
      for (let i = first; i < count; i++, entry += 2) {
        u += table[entry] * coefficients[i];
        v += table[entry + 1] * coefficients[i];
      }
      const x = u * norms[norm] + v * norms[norm + 2];
      const y = u * norms[norm + 1] + v * norms[norm + 3];
      out[k] += x * x + y * y + norms[norm + 4] * (u * u + v * v);
    }
  }
}

const grams: Float64Array[] = [];

/** For the functions of the top degree, ∫ ∇φ·∇ψ of only the top degree of their gradients, in the leaf's coordinates. */
export function topDegreeGram(order: number): Float64Array {
  const table = spectrumTable(order);
  const n = order + 1;
  grams[order] ??= new Float64Array(n * n).map((_, entry) => {
    let sum = 0;
    for (let mode = 0; mode < order; mode++) {
      const [i, j] = [Math.floor(entry / n), entry % n].map((k) => 2 * (mode * n + k));
      sum += table[i] * table[j] + table[i + 1] * table[j + 1];
    }
    return sum;
  });
  return grams[order];
}
