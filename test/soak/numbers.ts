/** The numbers that a result holds for an electrode with a uniform current, and for a spectrum. */
import { ascending, type Draw, listOf } from "./draw.ts";
import type { Exact } from "./judge.ts";
import { Complex } from "./maths/complex.ts";

/** A total current gives the anodic one too. `owner` is a path such as ["electrodes", "near"]. */
export function currentsOf(owner: readonly string[], values: readonly number[], floor = 0): Exact[] {
  return [
    { path: [...owner, "current"], scale: "current", values, floor },
    { path: [...owner, "anodicCurrent"], scale: "current", values: values.map((value) => Math.max(value, 0)) },
  ];
}

export function densityOf(probe: string, currents: readonly number[], area: number, floor = 0): Exact {
  const values = currents.map((current) => current / area);
  return { path: ["probes", probe, "currentDensity"], scale: `density at ${probe}`, values, floor: floor / area };
}

/** Each value of a spectrum is relative to its own modulus. */
export function spectrumOf(
  path: readonly string[],
  frequencies: readonly number[],
  impedance: (s: Complex) => Complex,
): Exact[] {
  return frequencies.flatMap((frequency, k) => {
    const z = impedance(new Complex(0, 2 * Math.PI * frequency));
    const shared = { scale: `${path.join(".")} ${k}`, floor: Math.hypot(z.re, z.im) };
    return (["re", "im"] as const).map((part) => ({ path: [...path, part, k], values: [z[part]], ...shared }));
  });
}

/** One frequency, a few or many, about that of a time. */
export function drawFrequencies(draw: Draw, time: number): number[] {
  const count = draw.pick(1, draw.whole(2, 4), draw.whole(5, 40));
  const decades = draw.between(0, 6);
  return ascending(listOf(count, () => draw.decades(-decades / 2, decades / 2) / (2 * Math.PI * time)));
}

/** Without a path, the potential only enters the span. */
export function potentialOf(path: readonly string[] | false, values: readonly number[], datum = 0, floor = 0): Exact {
  return { path: path || undefined, scale: "potential", values, datum, floor };
}

/** The currents of named laws may be far larger than their sum, and then set their own scale. */
export function lawsOf(
  laws: Record<string, (eta: number) => number>,
  etas: readonly number[],
  area: number,
  total: readonly number[],
  floor = 0,
): Exact[] {
  return [
    { scale: "laws", values: total, floor },
    ...Object.entries(laws).map(([name, law]) => ({
      path: ["electrodes", "near", "reactions", name, "current"],
      scale: "laws",
      values: etas.map((eta) => area * law(eta)),
    })),
  ];
}

/** The current that leaves through `near` comes back through `far`, or from infinity. */
export function returnOf(open: boolean, currents: readonly number[]): Exact[] {
  const values = currents.map((current) => -current);
  return open
    ? [{ path: ["openBoundary", "current"], scale: "current", values }]
    : currentsOf(["electrodes", "far"], values);
}

export function studyOf(type: string, times: readonly number[], frequencies: readonly number[] = []): object {
  return type === "transient"
    ? { type, times }
    : type === "impedance"
      ? { type, electrode: "near", frequencies }
      : { type };
}
