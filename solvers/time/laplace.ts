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
