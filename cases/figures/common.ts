import type { Series } from "../../report/figures/chart.ts";
import { colourOf } from "../../report/figures/svg.ts";

export function evenly(from: number, to: number, count: number): number[] {
  return Array.from({ length: count }, (_, k) => from + ((to - from) * k) / (count - 1));
}

/** The k-th curve of a figure: an exact line, with computed dots on it. */
export function compared(
  k: number,
  label: string,
  exact: { x: readonly number[]; y: readonly number[] },
  computed: { x: ArrayLike<number>; y: ArrayLike<number> },
): Series[] {
  const colour = colourOf(k);
  return [
    { ...exact, label, colour, style: "line" },
    { ...computed, colour, style: "dots" },
  ];
}

export function curveOf(x: readonly number[], f: (x: number) => number): { x: readonly number[]; y: number[] } {
  return { x, y: x.map((each) => f(each)) };
}
