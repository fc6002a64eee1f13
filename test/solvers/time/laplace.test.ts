import { expect, test } from "vitest";
import { laplaceContour } from "../../../solvers/time/index.ts";

const power = (exponent) => (re, im) => {
  const [size, angle] = [Math.hypot(re, im) ** exponent, exponent * Math.atan2(im, re)];
  return [size * Math.cos(angle), size * Math.sin(angle)];
};
const pairs = [
  { name: "a step", transform: power(-1), exact: () => 1 },
  { name: "a ramp", transform: power(-2), exact: (t) => t },
  { name: "Cottrell's current", transform: power(-0.5), exact: (t) => 1 / Math.sqrt(Math.PI * t) },
  { name: "a decay", transform: (re, im) => power(-1)(re + 1, im), exact: (t) => Math.exp(-t) },
  {
    name: "a damped wave",
    sector: Math.PI / 4,
    transform: (re, im) => power(-1)((re + 1) ** 2 - im ** 2 + 1, 2 * (re + 1) * im),
    exact: (t) => Math.exp(-t) * Math.sin(t),
  },
];

test.each(pairs)("$name is recovered over a whole window", ({ transform, exact, sector }) => {
  for (const tolerance of [1e-4, 1e-8, 1e-11]) {
    for (const ratio of [1, 10, 1000, 1e5]) {
      const contour = laplaceContour(0.5, 0.5 * ratio, tolerance, sector);
      const values = Array.from(contour.re, (re, k) => transform(re, contour.im[k]));
      // f(t) = Re Σ w · exp(s·t) · F(s).
      const inverse = (t) =>
        values.reduce((sum, [re, im], k) => {
          const [wRe, wIm, phase] = [contour.weightRe[k], contour.weightIm[k], contour.im[k] * t];
          const turned = (wRe * re - wIm * im) * Math.cos(phase) - (wRe * im + wIm * re) * Math.sin(phase);
          return sum + Math.exp(contour.re[k] * t) * turned;
        }, 0);
      const times = Array.from({ length: 21 }, (_, k) => 0.5 * ratio ** (k / 20));
      const scale = Math.max(...times.map(exact));
      for (const t of times) expect(Math.abs(inverse(t) - exact(t))).toBeLessThan(tolerance * scale);
    }
  }
});
