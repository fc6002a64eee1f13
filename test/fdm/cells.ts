import type { SteadyResult } from "../../api/index.ts";
import type { CellCase } from "../../io/models/cell/spec.ts";
import { seeded } from "../solvers/dense/random.ts";

type Vertex = [number, number] | { to: [number, number]; name: string };

/** Columns of two materials with a stepped top, between electrodes of random kinds, with probes. */
export function randomCell(seed: number): CellCase<"steady"> {
  const random = seeded(seed);
  const between = (low: number, high: number): number => low + (high - low) * random();
  const axisymmetric = random() < 0.4;
  const x0 = axisymmetric && random() < 0.5 ? 0.3 : 0;
  const [x1, x2, x3] = [between(0.6, 1), between(1.3, 1.8), between(2.1, 3)];
  const [h0, h1, h2] = [between(0.3, 1.5), between(0.3, 1.5), between(0.3, 1.5)];
  const left: Vertex[] = [
    [x0, 0],
    { to: [0.5, 0], name: "a" },
    [x2, 0],
    [x2, h1],
    { to: [x1, h1], name: "c" },
    [x1, h0],
    [x0, h0],
  ];
  const right: Vertex[] = [[x2, 0], [x3, 0], { to: [x3, h2], name: "b" }, [x2, h2]];
  const laws = [
    undefined,
    { law: "linear", resistance: between(0.1, 1) },
    { law: "butler-volmer", i0: between(0.01, 0.1), alphaA: 0.5, alphaC: 0.3 },
  ] as const;
  const kinetics = (least = 0) => laws[least + Math.floor((3 - least) * random())];
  return {
    geometry: {
      coordinates: axisymmetric ? "axisymmetric" : "planar",
      regions: { left: { outline: left }, right: { outline: right } },
    },
    materials: { left: { conductivity: 1 }, right: { conductivity: 10 ** between(-0.7, 0.7) } },
    electrodes: {
      a: { kinetics: kinetics(), ...(random() < 0.5 ? { potential: 0.3 } : { current: 0.1 }) },
      b: { kinetics: kinetics(), potential: 0 },
      c: { kinetics: kinetics(1) },
    },
    probes: { inside: [between(0.4, 2), between(0.02, 0.28)], on: [x3, h2 * between(0.2, 0.8)] },
  };
}

/** The largest difference between two results, each kind relative to a scale no smaller than the estimate's. */
export function difference(one: SteadyResult, other: SteadyResult): number {
  const electrodes = Object.values(other.electrodes);
  const span =
    Math.max(...electrodes.map(({ potential }) => potential)) -
    Math.min(...electrodes.map(({ potential }) => potential));
  const gross = Math.max(...electrodes.map(({ current, anodicCurrent }) => 2 * anodicCurrent - current));
  const { b } = other.electrodes;
  return Math.max(
    ...Object.entries(one.electrodes).flatMap(([name, { potential, current, anodicCurrent }]) => [
      Math.abs(potential - other.electrodes[name].potential) / span,
      Math.abs(current - other.electrodes[name].current) / gross,
      Math.abs(anodicCurrent - other.electrodes[name].anodicCurrent) / gross,
    ]),
    ...Object.entries(one.probes).map(
      ([name, { potential }]) => Math.abs(potential - other.probes[name].potential) / span,
    ),
    Math.abs(((Number(one.probes.on.currentDensity) - Number(other.probes.on.currentDensity)) * b.area) / b.current),
  );
}
