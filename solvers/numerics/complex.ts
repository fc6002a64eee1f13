export interface Complex {
  readonly re: number;
  readonly im: number;
}

export function complex(re: number, im = 0): Complex {
  return { re, im };
}

export const ONE = complex(1);

export function add(a: Complex, b: Complex): Complex {
  return complex(a.re + b.re, a.im + b.im);
}

/** factor · a + offset. */
export function scaled(a: Complex, factor: number, offset = 0): Complex {
  return complex(factor * a.re + offset, factor * a.im);
}

export function times(a: Complex, b: Complex): Complex {
  return complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
}

export function over(a: Complex, b: Complex): Complex {
  const size = Math.abs(b.re) + Math.abs(b.im);
  const [cos, sin] = [b.re / size, b.im / size];
  const divisor = b.re * cos + b.im * sin;
  return complex((a.re * cos + a.im * sin) / divisor, (a.im * cos - a.re * sin) / divisor);
}

export function modulus({ re, im }: Complex): number {
  const squared = re * re + im * im;
  return squared > 1e-280 && squared < 1e280 ? Math.sqrt(squared) : Math.hypot(re, im);
}

/** The principal root. Each part is accurate, however small beside the other. */
export function sqrt(a: Complex): Complex {
  const large = Math.sqrt((modulus(a) + Math.abs(a.re)) / 2);
  if (large === 0) return complex(0);
  const small = Math.abs(a.im) / (2 * large);
  const sign = a.im < 0 ? -1 : 1;
  return a.re >= 0 ? complex(large, sign * small) : complex(small, sign * large);
}

export function exp({ re, im }: Complex): Complex {
  const size = Math.exp(re);
  return size === 0 ? complex(0) : complex(size * Math.cos(im), size * Math.sin(im));
}

export function log(a: Complex): Complex {
  return complex(Math.log(modulus(a)), Math.atan2(a.im, a.re));
}

/** x·coth(x) − 1 for Re x ≥ 0, given x and its square. It neither cancels near 0 nor overflows. */
export function cothExcess(x: Complex, square: Complex): Complex {
  if (x.re > 20) return scaled(x, 1, -1);
  if (modulus(x) < 1) {
    // Lambert's continued fraction.
    let tail = complex(0);
    for (let odd = modulus(x) < 0.03 ? 9 : 21; odd >= 3; odd -= 2) tail = over(square, scaled(tail, 1, odd));
    return tail;
  }
  const [sinh, sin] = [Math.sinh(x.re), Math.sin(x.im)];
  const divisor = sinh * sinh + sin * sin;
  const coth = complex((sinh * Math.cosh(x.re)) / divisor, (-sin * Math.cos(x.im)) / divisor);
  return scaled(times(x, coth), 1, -1);
}
