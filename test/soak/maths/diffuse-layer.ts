/** Diffuse layers of point ions. Potentials are in RT/F. */
import { FARADAY, THERMAL_VOLTAGE } from "../../../cases/maths/constants.ts";
import { type Complex, ONE, real } from "./complex.ts";

const VACUUM = 8.8541878128e-12;

export interface Ion {
  readonly charge: number;
  readonly bulk: number;
  readonly diffusivity: number;
}

export class Electrolyte {
  /** In F/m. */
  readonly permittivity: number;
  /** In mol/m³. Only `advance` counts it. */
  fixedCharge = 0;

  constructor(
    readonly ions: readonly Ion[],
    relative: number,
  ) {
    this.permittivity = relative * VACUUM;
  }

  /** ∇²ψ, from Poisson's equation with Boltzmann's concentrations. */
  curvature(psi: number): number {
    const density = this.ions.reduce((sum, { charge, bulk }) => sum + charge * bulk * Math.expm1(-charge * psi), 0);
    return (-FARADAY * density) / (this.permittivity * THERMAL_VOLTAGE);
  }

  /** The Debye length where the potential is ψ. */
  length(psi = 0): number {
    const strength = this.ions.reduce((sum, { charge, bulk }) => sum + charge ** 2 * bulk * Math.exp(-charge * psi), 0);
    return Math.sqrt((this.permittivity * THERMAL_VOLTAGE) / (FARADAY * strength));
  }

  /** The charge per area of a plane whose layer has the drop ψ (Grahame 1947). */
  charge(psi: number): number {
    const excess = (u: number): number =>
      Math.abs(u) < 1e-4 ? (u * u * (3 + u + (u * u) / 4)) / 6 : Math.expm1(u) - u;
    const pressure = this.ions.reduce((sum, { charge, bulk }) => sum + bulk * excess(-charge * psi), 0);
    return Math.sign(psi) * Math.sqrt(2 * this.permittivity * FARADAY * THERMAL_VOLTAGE * pressure);
  }

  /** The differential capacitance per area of that layer. */
  capacitance(psi: number): number {
    return (this.permittivity ** 2 * THERMAL_VOLTAGE * this.curvature(psi)) / this.charge(psi);
  }

  /** One step outward of the Poisson–Boltzmann equation in a slab, a cylinder or a sphere (`power` 0 to 2), by Runge and Kutta. */
  advance(power: number, r: number, [psi, slope]: readonly number[], step: number, count: number): number[] {
    const offset = (FARADAY * this.fixedCharge) / (this.permittivity * THERMAL_VOLTAGE);
    const bend = (at: number, u: number, v: number): number =>
      at === 0 ? (this.curvature(u) - offset) / (1 + power) : this.curvature(u) - offset - (power * v) / at;
    const h = step / count;
    for (let k = 0; k < count; k++) {
      const at = r + k * h;
      const a1 = bend(at, psi, slope);
      const a2 = bend(at + h / 2, psi + (h * slope) / 2, slope + (h * a1) / 2);
      const a3 = bend(at + h / 2, psi + (h * (slope + (h * a1) / 2)) / 2, slope + (h * a2) / 2);
      const a4 = bend(at + h, psi + h * (slope + (h * a2) / 2), slope + h * a3);
      psi += h * slope + (h * h * (a1 + a2 + a3)) / 6;
      slope += (h * (a1 + 2 * a2 + 2 * a3 + a4)) / 6;
    }
    return [psi, slope];
  }

  /**
   * For a small signal exp(st) about no charge: the drop in volts from a blocking plane to a reservoir this far away, for
   * each unit of charge per area (Macdonald 1953). There must be two ions, of different diffusivities.
   */
  elastance(s: Complex, width: number): Complex {
    const rates = this.ions.map(({ diffusivity }) => s.over(diffusivity));
    const shares = this.ions.map(
      ({ charge, bulk }) => (FARADAY * charge ** 2 * bulk) / (this.permittivity * THERMAL_VOLTAGE),
    );
    // A mode exp(kx) has Σ share/(k² − rate) = 1. Each k² − rate is a root of its own quadratic, which keeps its digits.
    const gaps = [0, 1].map((j) => {
      const apart = rates[j].minus(rates[1 - j]);
      const half = apart
        .times(-1)
        .plus(shares[0] + shares[1])
        .over(2);
      const product = apart.times(-shares[j]);
      const difference = rates[0]
        .minus(rates[1])
        .plus(shares[0] - shares[1])
        .over(2);
      const root = difference
        .times(difference)
        .plus(shares[0] * shares[1])
        .sqrt();
      const [plus, minus] = [half.plus(root), half.minus(root)];
      return plus.size() > minus.size() ? [plus, product.over(plus)] : [product.over(minus), minus];
    });
    // No ion crosses the plane.
    const [[a, b], [c, d]] = gaps.map((row, j) => row.map((gap) => rates[j].over(gap)));
    const determinant = a.times(d).minus(b.times(c));
    const amplitudes = [b.minus(d).over(determinant), c.minus(a).over(determinant)];
    let [drop, field] = [real(width), ONE];
    amplitudes.forEach((amplitude, m) => {
      const k = gaps[0][m].plus(rates[0]).sqrt();
      drop = drop.minus(amplitude.times(tanh(k.times(width))).over(k));
      field = field.minus(amplitude);
    });
    return drop.over(field).over(this.permittivity);
  }
}

function tanh(z: Complex): Complex {
  if (z.size() < 1e-3) return z.times(ONE.minus(z.times(z).over(3)));
  const decay = z.times(-2).exp();
  return ONE.minus(decay).over(decay.plus(1));
}
