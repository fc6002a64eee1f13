import { agm } from "../../maths/elliptic.ts";
import { type QuadraturePoint, tanhSinh } from "../../maths/quadrature.ts";

/**
 * Current densities on the unit disk as polynomials f_k(η), η = √(1 − r²), orthonormal under r dr = η dη.
 * The paper's even Legendre polynomials resolve the rim to 1/n². With the odd degrees too it is 1/n⁴,
 * so a hundred terms do for short times and high frequencies what would otherwise take many thousands.
 */
export const TERMS = 96;

/** A point of the half space, with the η of the place on the disk nearest to it. */
interface Target {
  readonly r: number;
  readonly z: number;
  readonly eta: number;
}

// The three-term recurrence of the Jacobi polynomials P_k^(0,1)(2η − 1), normalised.
const CENTRE = Float64Array.from({ length: TERMS }, (_, k) => (1 + 1 / ((2 * k + 1) * (2 * k + 3))) / 2);
const COUPLING = Float64Array.from({ length: TERMS + 1 }, (_, k) => Math.sqrt(k * (k + 1)) / (4 * k + 2));
const INVERSE_COUPLING = COUPLING.map((value) => 1 / value);

/** Adds weight · f_k(η) to each sums[k]. */
export function addBasis(sums: Float64Array, eta: number, weight: number): Float64Array {
  let previous = 0;
  let value = Math.SQRT2 * weight;
  for (let k = 0; k < TERMS; k++) {
    sums[k] += value;
    const next = ((eta - CENTRE[k]) * value - COUPLING[k] * previous) * INVERSE_COUPLING[k + 1];
    previous = value;
    value = next;
  }
  return sums;
}

/**
 * Adds the potential of each f_k from the rings between the target and the rim (side −1) or the centre (side +1).
 * A ring's potential is 1/AGM of its farthest and nearest distances; its logarithm sits at an end of the rule.
 */
function addRings(sums: Float64Array, { r, z, eta }: Target, side: 1 | -1, rule: QuadraturePoint[]): Float64Array {
  const toCentre = Math.min(r, 1) ** 2 / (1 + eta);
  const width = side === 1 ? toCentre : eta;
  if (width === 0) return sums;
  const beyondRim = Math.max(0, (r - 1) * (r + 1));
  for (const { x, rest, weight } of rule) {
    const ringEta = eta + side * width * x;
    const radius = Math.sqrt((side === 1 ? width * rest : toCentre + width * x) * (1 + ringEta));
    const gap = (beyondRim + width * x * (eta + ringEta)) / (r + radius);
    const mean = agm(Math.sqrt((r + radius) ** 2 + z * z), Math.sqrt(gap * gap + z * z));
    addBasis(sums, ringEta, (width * weight * ringEta) / mean);
  }
  return sums;
}

const FINE_RULE = tanhSinh(72, 4);

/** The potential at (r, z) of each basis current, at unit conductivity. */
export function basisPotentials(r: number, z: number): Float64Array {
  const target = { r, z, eta: r < 1 ? Math.sqrt((1 - r) * (1 + r)) : 0 };
  return addRings(addRings(new Float64Array(TERMS), target, -1, FINE_RULE), target, 1, FINE_RULE);
}

/** G_kl = ∫ f_k φ_l r dr, where φ_l is the potential of f_l. The kernel is symmetric, so half of it is integrated. */
export function resistanceMatrix(): number[][] {
  const inner = tanhSinh(36, 3.2);
  const half = Array.from({ length: TERMS }, () => new Float64Array(TERMS));
  for (const { x: eta, rest, weight } of tanhSinh(72, 3.2)) {
    const target = { r: Math.sqrt(rest * (1 + eta)), z: 0, eta };
    const potentials = addRings(new Float64Array(TERMS), target, -1, inner);
    for (let l = 0; l < TERMS; l++) addBasis(half[l], eta, weight * eta * potentials[l]);
  }
  return half.map((row, k) => Array.from(row, (value, l) => value + half[l][k]));
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  return sum;
}

/** The paper's potentials make the total current 4, so this is the mean current density. */
export const MEAN_CURRENT = 4 / Math.PI;
