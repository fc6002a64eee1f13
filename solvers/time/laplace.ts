/** Points s in the upper half plane, and weights w: f(t) = Re Σ w · exp(s·t) · F(s) for a real f. */
export interface Contour {
  readonly re: Float64Array;
  readonly im: Float64Array;
  readonly weightRe: Float64Array;
  readonly weightIm: Float64Array;
}

/**
 * The hyperbola of Weideman and Trefethen (2007) for all times from `first` to `last`. The transform may be singular
 * only within the angle `sector` (below π/2) of the negative real axis. `tolerance` is relative to the size of f over
 * the window, and cannot be met below about 1e-12. Three decades at 1e-8 take about 55 points.
 */
export function laplaceContour(first: number, last: number, tolerance: number, sector = 0): Contour {
  const ratio = Math.max(2, last / first);
  const opening = Math.PI - 2 * sector;
  let best = { angle: 0, reach: 0, decay: 0 };
  for (let k = 1; k < 40; k++) {
    const angle = (opening / 4) * (1 + k / 40);
    const [outer, inner] = [opening - 2 * angle, 4 * angle - opening];
    const reach = Math.acosh((outer * ratio + inner) / (inner * Math.sin(angle)));
    const decay = (Math.PI * outer) / reach;
    // Past this, the terms are so much larger than their sum that rounding shows.
    const growth = (inner / outer) * (1 - Math.sin(angle));
    if (decay > best.decay && growth < 0.2) best = { angle, reach, decay };
  }
  const { angle, reach, decay } = best;
  // The margin covers a double pole at the origin (a ramp), which the theory's constant leaves out.
  const count = Math.ceil((Math.log(1 / Math.max(tolerance, 1e-14)) + 7) / decay);
  const spacing = reach / count;
  const size = (Math.PI * (4 * angle - opening)) / (spacing * ratio * first);
  const [re, im, weightRe, weightIm] = [0, 1, 2, 3].map(() => new Float64Array(count + 1));
  for (let k = 0; k <= count; k++) {
    const [cosh, sinh] = [Math.cosh(k * spacing), Math.sinh(k * spacing)];
    const weight = ((k === 0 ? 0.5 : 1) * size * spacing) / Math.PI;
    re[k] = size * (1 - Math.sin(angle) * cosh);
    im[k] = size * Math.cos(angle) * sinh;
    weightRe[k] = weight * Math.cos(angle) * cosh;
    weightIm[k] = weight * Math.sin(angle) * sinh;
  }
  return { re, im, weightRe, weightIm };
}

/** Writes the factors for which f(t) = Σ ofRe[k] · Re F(s[k]) + ofIm[k] · Im F(s[k]), to share among transforms. */
export function laplaceWeights(contour: Contour, t: number, ofRe: Float64Array, ofIm: Float64Array): void {
  const { re, im, weightRe, weightIm } = contour;
  for (let k = 0; k < re.length; k++) {
    const size = Math.exp(re[k] * t);
    const cos = size * Math.cos(im[k] * t);
    const sin = size * Math.sin(im[k] * t);
    ofRe[k] = weightRe[k] * cos - weightIm[k] * sin;
    ofIm[k] = -(weightRe[k] * sin + weightIm[k] * cos);
  }
}

/** The function of time whose transform has these values at the contour's points. */
export function invertLaplace(contour: Contour, re: Float64Array, im: Float64Array): (t: number) => number {
  const ofRe = new Float64Array(re.length);
  const ofIm = new Float64Array(re.length);
  return (t) => {
    laplaceWeights(contour, t, ofRe, ofIm);
    let sum = 0;
    for (let k = 0; k < re.length; k++) sum += ofRe[k] * re[k] + ofIm[k] * im[k];
    return sum;
  };
}

/** Covers positive, ascending times with windows [first, last] that each span at most `ratio`. */
export function laplaceWindows(times: ArrayLike<number>, ratio = 1000): [first: number, last: number][] {
  const windows: [number, number][] = [];
  for (let k = 0; k < times.length; k++) {
    const open = windows.at(-1);
    if (open && times[k] <= ratio * open[0]) open[1] = times[k];
    else windows.push([times[k], times[k]]);
  }
  return windows;
}
