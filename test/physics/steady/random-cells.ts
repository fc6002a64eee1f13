import type { ElectrodeResult, SteadyResult } from "../../../api/index.ts";
import type { CellCase } from "../../../io/models/cell/spec.ts";

function generator(seed: number): () => number {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

/** A star-shaped polygon, perhaps with a round hole or inclusion, and two to four electrodes of any kind. */
export function randomCell(seed: number): CellCase<"steady"> {
  const random = generator(seed);
  const between = (low: number, high: number) => low + (high - low) * random();
  const decades = (low: number, high: number) => 10 ** between(low, high);
  const pick = <T extends unknown[]>(...choices: T): T[number] => choices[Math.floor(random() * choices.length)];
  const count = pick(4, 5, 6, 7, 8, 10);
  const axisymmetric = random() < 0.3;
  const middle = axisymmetric ? between(1.05, 2) : 0;
  const points = Array.from({ length: count }, (_, k) => {
    const [angle, radius] = [(2 * Math.PI * (k + between(-0.3, 0.3))) / count, between(0.4, 1)];
    return [middle + radius * Math.cos(angle), radius * Math.sin(angle)];
  });
  const law = (): object => {
    const [i0, alphaA, alphaC, equilibrium] = [decades(-4, 3), between(0.3, 1), between(0.3, 1), between(-0.1, 0.1)];
    const both = { law: "butler-volmer", i0, alphaA, alphaC, equilibrium };
    const corroding = [
      { law: "tafel", i0, alphaA, equilibrium: equilibrium - 0.1, name: "metal" },
      { law: "tafel", i0, alphaC, equilibrium, limit: i0 * decades(1, 4), name: "oxygen" },
    ];
    return pick(both, both, { law: "linear", resistance: decades(-5, 0), equilibrium }, corroding);
  };
  const names = new Map([
    [0, "a"],
    [2 + Math.floor(random() * (count - 3)), "b"],
  ]);
  const surface = () => (random() < 0.35 ? {} : { kinetics: law() });
  const electrodes: Record<string, object> = {
    a: { ...surface(), potential: pick(1, -1) * decades(-2, 0.3) },
    b: { ...surface(), potential: 0 },
  };
  if (random() < 0.5) {
    names.set(1, "c");
    electrodes.c = { kinetics: law(), ...pick({}, { potential: between(-0.2, 0.2) }) };
  }
  const outline = [points[0], ...points.map((_, k) => ({ to: points[(k + 1) % count], name: names.get(k) }))];
  const regions: Record<string, { outline: unknown; holes?: unknown[] }> = { bath: { outline } };
  const conductivity = decades(-1, 2);
  const materials: Record<string, { conductivity: number }> = { bath: { conductivity } };
  const circle = { circle: [middle, 0], radius: between(0.02, 0.1) };
  const inside = pick("nothing", "nothing", "wire", "inclusion");
  if (inside === "wire") {
    regions.bath.holes = [{ ...circle, name: "wire" }];
    electrodes.wire = surface();
  } else if (inside === "inclusion") {
    const square = [0, 1, 2, 3].map((k) => [middle + 0.1 * Math.cos(k * 1.6), 0.1 * Math.sin(k * 1.6)]);
    const shape = pick(circle, square);
    regions.bath.holes = [shape];
    regions.inclusion = { outline: shape };
    materials.inclusion = { conductivity: conductivity * decades(-3, 3) };
  }
  const mix = (a: number[], b: number[], s: number) => [a[0] + s * (b[0] - a[0]), a[1] + s * (b[1] - a[1])];
  const probes: Record<string, number[]> = {};
  if (random() < 0.6) probes.inner = mix([middle, 0], pick(...points), between(0.4, 0.9));
  if (random() < 0.5) probes.surface = mix(points[0], points[1], between(0.05, 0.95));
  if (random() < 0.25) probes.corner = pick(...points);
  const coordinates = axisymmetric ? "axisymmetric" : "planar";
  return {
    geometry: { coordinates, unit: pick("mm", "cm", "m"), regions },
    materials,
    electrodes,
    probes,
  } as object as CellCase<"steady">;
}

const gross = ({ anodicCurrent, current }: ElectrodeResult) => 2 * anodicCurrent - current;

/** The sum of all currents into the solution, over their scale. */
export function imbalance({ electrodes, openBoundary }: SteadyResult): number {
  const all = Object.values(electrodes);
  const sum = all.reduce((total, { current }) => total + current, openBoundary?.current ?? 0);
  return sum === 0 ? 0 : Math.abs(sum) / Math.max(...all.map(gross));
}

/** The largest difference between two results, each number relative to the scale of its kind, and where it is. */
export function difference(result: SteadyResult, truth: SteadyResult): { error: number; where: string } {
  const electrodes = Object.values(truth.electrodes);
  const potentials = [...electrodes, ...Object.values(truth.probes)].map(({ potential }) => potential);
  const span = Math.max(...potentials) - Math.min(...potentials);
  const current = Math.max(...electrodes.map(gross));
  let worst = { error: 0, where: "" };
  const compare = (where: string, value: number, exact: number, scale: number): void => {
    const error = Math.abs(value - exact) / scale;
    if (error > worst.error) worst = { error, where };
  };
  for (const [name, exact] of Object.entries(truth.electrodes)) {
    for (const key of ["potential", "current", "anodicCurrent"] as const)
      compare(`${name}.${key}`, result.electrodes[name][key], exact[key], key === "potential" ? span : current);
  }
  for (const [name, exact] of Object.entries(truth.probes))
    compare(`${name}.potential`, result.probes[name].potential, exact.potential, span);
  const [density, exact] = [result, truth].map(({ probes }) => probes.surface?.currentDensity ?? 0);
  compare("surface.currentDensity", density, exact, gross(truth.electrodes.a) / truth.electrodes.a.area);
  return worst;
}
