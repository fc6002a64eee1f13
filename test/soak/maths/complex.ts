/** A complex number. Each operation also takes a real one. */
export class Complex {
  constructor(
    readonly re: number,
    readonly im = 0,
  ) {}

  plus(z: Complex | number): Complex {
    return typeof z === "number" ? new Complex(this.re + z, this.im) : new Complex(this.re + z.re, this.im + z.im);
  }

  minus(z: Complex | number): Complex {
    return typeof z === "number" ? new Complex(this.re - z, this.im) : new Complex(this.re - z.re, this.im - z.im);
  }

  times(z: Complex | number): Complex {
    if (typeof z === "number") return new Complex(this.re * z, this.im * z);
    return new Complex(this.re * z.re - this.im * z.im, this.re * z.im + this.im * z.re);
  }

  over(z: Complex | number): Complex {
    return this.times(typeof z === "number" ? 1 / z : z.inverse());
  }

  inverse(): Complex {
    const size = this.size();
    const [re, im] = [this.re / size, this.im / size];
    const square = (re * re + im * im) * size;
    return new Complex(re / square, -im / square);
  }

  /** |re| + |im|, which is cheaper than the modulus and cannot overflow. */
  size(): number {
    return Math.abs(this.re) + Math.abs(this.im);
  }

  exp(): Complex {
    const modulus = Math.exp(this.re);
    return modulus === 0 ? ZERO : new Complex(modulus * Math.cos(this.im), modulus * Math.sin(this.im));
  }

  log(): Complex {
    return new Complex(Math.log(Math.hypot(this.re, this.im)), Math.atan2(this.im, this.re));
  }

  pow(power: number): Complex {
    return power === 1 ? this : this.log().times(power).exp();
  }

  sqrt(): Complex {
    const root = Math.sqrt((Math.hypot(this.re, this.im) + Math.abs(this.re)) / 2);
    const other = Math.abs(this.im) / (2 * root) || 0;
    const sign = this.im < 0 ? -1 : 1;
    return this.re >= 0 ? new Complex(root, sign * other) : new Complex(other, sign * root);
  }
}

export const ZERO = new Complex(0);
export const ONE = new Complex(1);

export const real = (value: number): Complex => new Complex(value);
export const sum = (terms: readonly Complex[]): Complex => terms.reduce((total, term) => total.plus(term), ZERO);

/** The sum 1 + z·ratio(1) + z²·ratio(1)·ratio(2) + …, until its terms are below rounding. */
export function series(z: Complex, ratio: (k: number) => number): Complex {
  let [term, total] = [ONE, ONE];
  for (let k = 1; term.size() > 1e-17; k++) {
    term = term.times(z).times(ratio(k));
    total = total.plus(term);
  }
  return total;
}

/** Solves a few equations by Gaussian elimination. Each row holds its coefficients and then its right-hand sides. */
export function solveRows(given: readonly Complex[][]): Complex[][] {
  const count = given.length;
  const rows = given.map((row) => {
    const largest = Math.max(...row.slice(0, count).map((entry) => entry.size()));
    return row.map((entry) => entry.over(largest));
  });
  for (let k = 0; k < count; k++) {
    let best = k;
    for (let i = k + 1; i < count; i++) if (rows[i][k].size() > rows[best][k].size()) best = i;
    const inverse = rows[best][k].inverse();
    const pivot = rows[best].map((entry) => entry.times(inverse));
    rows[best] = rows[k];
    rows[k] = pivot;
    rows.forEach((row, i) => {
      if (i !== k && row[k].size() > 0) rows[i] = row.map((entry, j) => entry.minus(row[k].times(pivot[j])));
    });
  }
  return rows.map((row) => row.slice(count));
}
