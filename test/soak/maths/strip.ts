/** A strip from `from` to `to` on the floor of a rectangle, whose roof is held at zero. */
export interface Strip {
  readonly length: number;
  readonly height: number;
  readonly from: number;
  readonly to: number;
}

/** u ∂c/∂x = D ∇²c − k c. The flow comes in at zero (Danckwerts), and nothing diffuses out at the far end. */
export interface Medium {
  readonly diffusivity: number;
  readonly speed: number;
  readonly rate: number;
}

/** A point, or the mean over the strip. */
export type Place = readonly [x: number, y: number] | "mean";

/**
 * The steady field of a unit flux through the strip. It is a series of cosines in y, each of which solves an ordinary
 * equation in x. Above the strip, the field of an endless one is taken out and added in closed form.
 */
export function underFlux(strip: Strip, { diffusivity, speed, rate }: Medium, place: Place, fine: boolean): number {
  const { length, height, from, to } = strip;
  const kappa = Math.sqrt(rate / diffusivity);
  const [x, y] = place === "mean" ? [(from + to) / 2, 0] : place;
  const isAbove = x >= from && x <= to;
  const endless =
    kappa === 0
      ? height - y
      : (-Math.exp(-kappa * y) * Math.expm1(-2 * kappa * (height - y))) / (kappa * (1 + Math.exp(-2 * kappa * height)));
  const terms = (fine ? 20 : 10) * (200 + height * (kappa + speed / diffusivity + 20 / (to - from)));
  let sum = isAbove ? endless / diffusivity : 0;
  for (let n = 0; n < terms; n++) {
    const wave = ((n + 0.5) * Math.PI) / height;
    const sink = diffusivity * wave ** 2 + rate;
    const root = Math.sqrt(speed ** 2 + 4 * diffusivity * sink);
    // The rates at which a disturbance dies away upstream and downstream.
    const [up, down] = [(speed + root) / (2 * diffusivity), (2 * sink) / (speed + root)];
    const [ofUp, ofDown] = [up, down].map((each) => -Math.expm1(-each * (to - from)) / each);
    const [atInlet, atOutlet] = [ofUp * Math.exp(-up * from), ofDown * Math.exp(-down * (length - to))];
    const [ratio, acrossUp, acrossDown] = [down / up, Math.exp(-up * length), Math.exp(-down * length)];
    const fromInlet = (ratio * (atInlet + ratio * atOutlet * acrossUp)) / (1 - ratio ** 2 * acrossUp * acrossDown);
    const fromOutlet = ratio * (atOutlet + fromInlet * acrossDown);
    let value: number;
    if (place === "mean") {
      const reflected = fromInlet * Math.exp(-down * from) * ofDown + fromOutlet * Math.exp(-up * (length - to)) * ofUp;
      value = (reflected - ofDown / down - ofUp / up) / (to - from);
    } else {
      value = fromInlet * Math.exp(-down * x) + fromOutlet * Math.exp(-up * (length - x));
      if (isAbove) value -= Math.exp(-down * (x - from)) / down + Math.exp(-up * (to - x)) / up;
      else value += x < from ? ofUp * Math.exp(-up * (from - x)) : ofDown * Math.exp(-down * (x - to));
    }
    sum += (2 * value * Math.cos(wave * y)) / (height * root);
  }
  return sum;
}

/** What the field of a unit flux from t = 0 on still lacks of its steady state, with no flow. It is a double series of modes. */
export function stillLacking(
  strip: Strip,
  { diffusivity, rate }: Medium,
  place: Place,
  t: number,
  fine: boolean,
): number {
  const { length, height, from, to } = strip;
  const highest = Math.sqrt((fine ? 40 : 30) / (diffusivity * t));
  let sum = 0;
  for (let m = 0; m * Math.PI < highest * length; m++) {
    const along = (m * Math.PI) / length;
    const load = m === 0 ? to - from : (Math.sin(along * to) - Math.sin(along * from)) / along;
    const shape = place === "mean" ? load / (to - from) : Math.cos(along * place[0]);
    for (let across = Math.PI / (2 * height); across < highest; across += Math.PI / height) {
      const decay = diffusivity * (along ** 2 + across ** 2) + rate;
      const mode = shape * (place === "mean" ? 1 : Math.cos(across * place[1]));
      sum += ((m === 0 ? 2 : 4) * load * mode * Math.exp(-decay * t)) / (length * height * decay);
    }
  }
  return sum;
}

function arithmeticGeometricMean(b: number): number {
  let pair = [1, b];
  for (let step = 0; step < 40; step++) pair = [(pair[0] + pair[1]) / 2, Math.sqrt(pair[0] * pair[1])];
  return pair[0];
}

/**
 * The flux between a strip that is held at 1 and the roof, for a unit diffusivity and depth. Jacobi's sn maps the rectangle
 * to a half plane, where the flux follows from the cross-ratio of the ends of the two.
 */
export function conductance({ length, height, from, to }: Strip): number {
  const nome = Math.exp((-2 * Math.PI * height) / length);
  const series = (term: (n: number) => number): number =>
    Array.from({ length: 40 }, (_, n) => term(n)).reduce((a, b) => a + b);
  const rootOfModulus = series((n) => 2 * nome ** ((n + 0.5) ** 2)) / series((n) => (n ? 2 : 1) * nome ** (n * n));
  const [first, second] = [from, to].map((x) => {
    const angle = Math.PI * (x / length - 0.5);
    const odd = series((n) => 2 * (-1) ** n * nome ** ((n + 0.5) ** 2) * Math.sin((2 * n + 1) * angle));
    return odd / series((n) => (n ? 2 : 1) * (-1) ** n * nome ** (n * n) * Math.cos(2 * n * angle)) / rootOfModulus;
  });
  const corner = rootOfModulus ** -2;
  const ratio = (2 * corner * (second - first)) / ((corner - first) * (corner + second));
  return arithmeticGeometricMean(Math.sqrt(ratio)) / arithmeticGeometricMean(Math.sqrt(1 - ratio));
}
