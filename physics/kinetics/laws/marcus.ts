// Marcus–Hush–Chidsey kinetics (Chidsey, Science 251, 919, 1991). With x = nFη/RT and λ in units of kT, an oxidation has
//
//     k(x) ∝ ∫ exp(−(u − λ + x)²/4λ) / (1 + eᵘ) du,
//
// and a reduction has k(−x) = k(x) exp(−x). So both are the symmetric Butler–Volmer constants times one even function of x.

/** The quadrature and its cut-off each err by about exp(−DIGITS). */
const DIGITS = 34;
const NEGLIGIBLE = Math.exp(-DIGITS);

/** The factor g(x) = k(x) / (k(0) exp(x/2)), by which both rate constants fall short of Butler–Volmer's. */
export class MarcusFactor {
  /** ln g, and its slope by x, at the point last set. */
  logarithm = 0.5;
  slope = 0.5;
  private lambda = Number.NaN;
  private step = 0.5;
  /** exp(step), and exp(−step²/2λ). */
  private growth = 0.5;
  private narrowing = 0.5;
  private sumAtZero = 0.5;
  /** The mean of eᵘ/(1 + eᵘ) in the last sum, which by parts is the slope of ln k. */
  private vacancy = 0.5;

  set(x: number, lambda: number): void {
    if (lambda !== this.lambda) this.prepare(lambda);
    const size = Math.abs(x);
    const peak = size < lambda ? -(size * size) / (4 * lambda) : lambda / 4 - size / 2;
    this.logarithm = peak + Math.log(this.sum(lambda - size) / this.sumAtZero);
    this.slope = Math.sign(x) * (this.vacancy - 0.5);
  }

  /**
   * The trapezoidal rule errs by exp(d²/4λ − 2πd/h) for any d up to the poles at ±iπ (Trefethen and Weideman, SIAM Review
   * 56, 385, 2014). This takes the longest step h that some d allows.
   */
  private prepare(lambda: number): void {
    const strip = Math.min(Math.PI, Math.sqrt(4 * lambda * DIGITS));
    this.lambda = lambda;
    this.step = (2 * Math.PI * strip) / (DIGITS + (strip * strip) / (4 * lambda));
    this.growth = Math.exp(this.step);
    this.narrowing = Math.exp(-(this.step * this.step) / (2 * lambda));
    this.sumAtZero = this.sum(lambda);
  }

  /** The trapezoidal sum outward from the integrand's peak, over the Gaussian there. Each term follows from the last. */
  private sum(middle: number): number {
    const { lambda, step, growth, narrowing } = this;
    const centre = Math.min(middle, 0);
    const atCentre = Math.exp(centre);
    let total = 1 / (1 + atCentre);
    let vacant = total * total * atCentre;
    for (let side = -1; side <= 1; side += 2) {
      const factor = side > 0 ? growth : 1 / growth;
      let ratio = Math.exp((step * (2 * side * (middle - centre) - step)) / (4 * lambda));
      let gaussian = 1;
      let exponential = atCentre;
      for (let term = 1; term > NEGLIGIBLE * total; ratio *= narrowing) {
        gaussian *= ratio;
        exponential *= factor;
        const filled = 1 / (1 + exponential);
        term = gaussian * filled;
        total += term;
        vacant += term * filled * exponential;
      }
    }
    this.vacancy = vacant / total;
    return total;
  }
}
