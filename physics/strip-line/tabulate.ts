import type { Estimate } from "../../solvers/time/index.ts";

const DEGREE = 16;
const POINTS = Array.from({ length: DEGREE + 1 }, (_, k) => Math.cos((Math.PI * k) / DEGREE));

interface Panel {
  readonly from: number;
  readonly to: number;
  asked: number;
  fit?: { readonly coefficients: number[]; readonly error: number };
  halves?: readonly [Panel, Panel];
}

/** Fits a Chebyshev series if one is as good as the values themselves, and otherwise splits the panel. */
function fitOrSplit(panel: Panel, exact: (t: number) => Estimate): void {
  const { from, to } = panel;
  const middle = (from + to) / 2;
  const samples = POINTS.map((point) => exact(middle + point * (to - middle)));
  const half = (k: number): number => (k % DEGREE ? 1 : 0.5);
  const coefficients = POINTS.map((_, j) => {
    const terms = samples.map(({ value }, k) => half(k) * value * Math.cos((Math.PI * j * k) / DEGREE));
    return (2 * half(j) * terms.reduce((sum, term) => sum + term, 0)) / DEGREE;
  });
  const noise = Math.max(...samples.map(({ error }) => error));
  const tail = coefficients.slice(-3).reduce((sum, value) => sum + Math.abs(value), 0);
  if (tail <= noise) panel.fit = { coefficients, error: tail + 2 * noise };
  else {
    panel.halves = [
      { from, to: middle, asked: 0 },
      { from: middle, to, asked: 0 },
    ];
  }
}

/** The same function of a time, read from polynomials wherever it is asked for often and is smooth. */
export function tabulate(exact: (t: number) => Estimate): (t: number) => Estimate {
  const octaves = new Map<number, Panel>();
  return (t) => {
    if (t === 0) return exact(t);
    const octave = Math.floor(Math.log2(t));
    let panel: Panel = octaves.get(octave) ?? { from: 2 ** octave, to: 2 ** (octave + 1), asked: 0 };
    if (panel.asked === 0) octaves.set(octave, panel);
    while (panel.halves) panel = panel.halves[t < panel.halves[0].to ? 0 : 1];
    if (++panel.asked === DEGREE) fitOrSplit(panel, exact);
    if (!panel.fit) return exact(t);
    const { coefficients, error } = panel.fit;
    const x = (2 * t - panel.from - panel.to) / (panel.to - panel.from);
    let next = 0;
    let after = 0;
    for (let j = DEGREE; j > 0; j--) {
      const term = coefficients[j] + 2 * x * next - after;
      after = next;
      next = term;
    }
    return { value: coefficients[0] + x * next - after, error };
  };
}
