import { gaussLegendre, legendre } from "../../maths/quadrature.ts";
import { checked } from "../../maths/range.ts";
import { addBasis, basisPotentials, dot, MEAN_CURRENT, TERMS } from "./basis.ts";
import { type Mode, spectrum } from "./spectrum.ts";

/** A point of the electrolyte as [r, z], in disk radii. */
export type DiskPoint = readonly [number, number];

/** The potential of the metal, or of the electrolyte at one point, against a reference electrode at infinity. */
export interface DiskResponse {
  /** Infinite for the metal at J = 0, which charges for ever. */
  readonly steady: number;
  /** At θ after the current is switched on; θ = 0 is just after the switch. */
  charging(theta: number): number;
  /**
   * At θ after a current that has flowed for `pulse` is switched off. By default it has flowed for ever,
   * which at J = 0 leaves the metal infinitely high.
   */
  decay(theta: number, pulse?: number): number;
}

/**
 * Lengths are in r0 and potentials in I/(4κr0). Time is θ = κt/(r0 C) and frequency Ω = ωC r0/κ.
 * Modes count from 1, and the first 30 can be listed.
 */
export interface DiskSeries {
  readonly metal: DiskResponse;
  electrolyte(point: DiskPoint): DiskResponse;
  /** The steady i/i_avg at radius r ≤ 1. */
  currentDensity(r: number): number;
  /** 4κr0 Z. */
  impedance(omega: number): { re: number; im: number };
  /** Λ_1, Λ_2, …; a mode decays at the rate Λ + J. Under current control there is also a uniform one, Λ_0 = 0. */
  eigenvalues(count: number, control?: "current" | "potential"): number[];
  /** C_1, C_2, … */
  amplitudes(count: number): number[];
  /** B_0, B_1, …, of the steady potential Σ B_n P_2n(η) M_2n(ξ). */
  steadyCoefficients(count: number): number[];
  /** b_1, b_2, …, of U_mode in the same harmonics. */
  modeCoefficients(mode: number, count: number): number[];
  /** U_mode, scaled so that the metal is at 1. */
  modePotential(mode: number, point: DiskPoint): number;
}

/** Beyond this, modes have more zeros than the basis can follow to 1e-9. */
const RESOLVED_MODES = 30;

function counted(name: string, value: number, most: number): number {
  if (!Number.isInteger(value)) throw new RangeError(`${name} must be a whole number, not ${value}.`);
  return checked(name, value, 1, most);
}

/** The potential of an equipotential disk, (2/π) arccot ξ, by the distances to the near and far rim. */
function primaryPotential([r, z]: DiskPoint): number {
  if (z === 0 && r <= 1) return 1;
  return (2 / Math.PI) * Math.asin(Math.min(1, 2 / (Math.hypot(r - 1, z) + Math.hypot(r + 1, z))));
}

/** The first coefficients, in the paper's harmonics, of the potential of a current density. */
function harmonics(current: readonly number[], count: number): number[] {
  const degree = 2 * (count - 1);
  const moments = new Array<number>(count).fill(0);
  for (const { x: eta, weight } of gaussLegendre(TERMS / 2 + count)) {
    const flux = dot(current, addBasis(new Float64Array(TERMS), eta, weight * eta));
    const p = legendre(degree, eta);
    for (let n = 0; n < count; n++) moments[n] += flux * p[2 * n];
  }
  const atRim = legendre(degree, 0);
  return moments.map((moment, n) => (Math.PI / 2) * (4 * n + 1) * atRim[2 * n] ** 2 * moment);
}

/** One term of a response: it starts to grow at `slope` and levels off at `rate`, if that is not zero. */
interface Relaxation {
  readonly slope: number;
  readonly rate: number;
}

/**
 * `jump` is the exact ohmic step. `base` exceeds it by the 1e-8 or so that belongs to modes faster than any
 * in the basis, which have settled by θ = 1e-7.
 */
function response(jump: number, base: number, terms: readonly Relaxation[]): DiskResponse {
  const stored = (pulse: number, since: number): number =>
    terms.reduce((sum, { slope, rate }) => {
      const charged = rate === 0 ? pulse : -Math.expm1(-rate * pulse) / rate;
      return sum + slope * charged * Math.exp(-rate * since);
    }, 0);
  return {
    steady: base + stored(Infinity, 0),
    charging: (theta) => (checked("θ", theta, 0) === 0 ? jump : base + stored(theta, 0)),
    decay: (theta, pulse = Infinity) => {
      const unsettled = checked("θ", theta, 0) === 0 && pulse > 0 ? base - jump : 0;
      return unsettled + stored(checked("The pulse", pulse, 0, Infinity), theta);
    },
  };
}

/**
 * The disk electrode of Nişancıoğlu and Newman (1973): a capacitance in parallel with a linear reaction of rate
 * J = (αa + αc) F i0 r0/(RTκ), under a set total current. Good to about 1e-10 for θ ≥ 1e-4, J ≤ 100 and Ω ≤ 1e4.
 */
export function diskSeries(J = 0): DiskSeries {
  checked("J", J, 0);
  const { modes, potentialControl, uniformPotential } = spectrum();
  const uniform = [MEAN_CURRENT * Math.SQRT1_2, ...new Array<number>(TERMS - 1).fill(0)];
  const mode = (index: number): Mode => modes[counted("The mode", index, RESOLVED_MODES) - 1];
  const resolved = <T>(all: readonly T[], count: number): T[] =>
    all.slice(0, counted("The count", count, RESOLVED_MODES));
  const potentialsAt = ([r, z]: DiskPoint): Float64Array => basisPotentials(checked("r", r, 0), checked("z", z, 0));

  /** A potential that is `level` under a uniform current and to which each mode contributes its share at J = 0. */
  const superpose = (jump: number, level: number, shares: number[], ...others: Relaxation[]): DiskResponse => {
    const terms = modes.map(({ eigenvalue }, i) => ({ slope: shares[i] * eigenvalue, rate: eigenvalue + J }));
    const base = shares.reduce((rest, share) => rest - share, level);
    return response(jump, base, [...others, ...terms]);
  };
  const electrolyte = (point: DiskPoint): DiskResponse => {
    const potentials = potentialsAt(point);
    const shares = modes.map(({ current }) => dot(current, potentials));
    return superpose(primaryPotential(point), dot(uniform, potentials), shares);
  };
  const amplitudes = modes.map(({ amplitude }) => amplitude);
  const metal = superpose(1, uniformPotential, amplitudes, { slope: MEAN_CURRENT, rate: J });

  return {
    metal,
    electrolyte,
    currentDensity(r) {
      const surface = electrolyte([checked("r", r, 0, 1), 0]).steady;
      return J === 0 ? 1 : (J * (metal.steady - surface)) / MEAN_CURRENT;
    },
    impedance(omega) {
      const size = J * J + checked("Ω", omega, 0) ** 2;
      if (size === 0) throw new RangeError("At J = 0 the impedance is infinite at Ω = 0.");
      let re = uniformPotential + (MEAN_CURRENT * J) / size;
      let im = (-MEAN_CURRENT * omega) / size;
      for (const { eigenvalue, amplitude } of modes) {
        const weight = amplitude / ((eigenvalue + J) ** 2 + omega * omega);
        re -= weight * (size + J * eigenvalue);
        im -= weight * omega * eigenvalue;
      }
      return { re, im };
    },
    eigenvalues: (count, control = "current") =>
      resolved(control === "current" ? modes.map(({ eigenvalue }) => eigenvalue) : potentialControl, count),
    amplitudes: (count) =>
      resolved(modes, count).map(({ amplitude, eigenvalue }) => (amplitude * eigenvalue) / (eigenvalue + J)),
    steadyCoefficients(count) {
      const current = uniform.map((value, k) =>
        modes.reduce((rest, { current, eigenvalue }) => rest - (current[k] * J) / (eigenvalue + J), value),
      );
      return harmonics(current, counted("The count", count, TERMS));
    },
    modeCoefficients(index, count) {
      const { current, amplitude } = mode(index);
      const [, ...coefficients] = harmonics(current, counted("The count", count, TERMS) + 1);
      return coefficients.map((value) => value / amplitude);
    },
    modePotential: (index, point) => dot(mode(index).current, potentialsAt(point)) / mode(index).amplitude,
  };
}
