/** Adsorbates on a uniform electrode, whose answers are ordinary differential equations and their linearisations. */
import { FARADAY, THERMAL_VOLTAGE } from "../../../cases/maths/constants.ts";
import { ascending, type Draw, listOf } from "../draw.ts";
import type { Exact, Trial } from "../judge.ts";
import { type Complex, real } from "../maths/complex.ts";
import { drawFrequencies, spectrumOf } from "../numbers.ts";
import { drawShell } from "./heated.ts";

/** The root of a rising function, to the last digit. */
function rootOf(f: (x: number) => number, low: number, high: number): number {
  let [a, b] = [low, high];
  for (let step = 0; step < 58; step++) {
    if (f((a + b) / 2) > 0) b = (a + b) / 2;
    else a = (a + b) / 2;
  }
  return (a + b) / 2;
}

/** One step of the fourth order, by extrapolating one to four steps of an implicit method of the first. */
function extrapolated(
  step: (state: number[], t: number, h: number) => number[],
  state: number[],
  t: number,
  h: number,
): number[] {
  const ends = listOf(4, (k) =>
    listOf(k + 1, (j) => j + 1).reduce((now, j) => step(now, t + (j * h) / (k + 1), h / (k + 1)), state),
  );
  return state.map((_, i) => (-ends[0][i] + 24 * ends[1][i] - 81 * ends[2][i] + 64 * ends[3][i]) / 6);
}

/** A sweep from rest through the wave of an adsorbed couple, with ohmic drop and a double layer that may vary. */
export function adsorbedSweep(draw: Draw): Trial {
  const { geometry, ends, area, resistance, point } = drawShell(draw);
  const [sites, electrons, pace, formal] = [
    draw.decades(-9, -2),
    draw.pick(1, 1, 2, 3),
    draw.decades(-3, 6),
    draw.between(-1, 1),
  ];
  const width = THERMAL_VOLTAGE / electrons;
  const charge = electrons * FARADAY * sites;
  const [direction, offset] = [draw.sign(), draw.between(0, 12)];
  const duration = (offset + draw.between(2, 12)) / pace;
  const potentialAt = (t: number): number => formal + direction * width * (pace * t - offset);
  const k0 = draw.chance(0.4) ? undefined : pace * draw.decades(-2, 5);
  const share = draw.between(0.3, 0.7);
  const ohmic = (draw.decades(-3, 1.3) * width) / (charge * pace);
  const double = draw.chance(0.3) ? 0 : (draw.decades(-4, -1.5) * charge) / width;
  const [byCoverage, bend] =
    double > 0 && draw.chance(0.6) ? [draw.between(-0.5, 0.5), draw.pick(0, 0.1) / width] : [0, 0];
  const stored = (u: number, theta: number): number =>
    double * (1 + byCoverage * theta) * (bend ? Math.sinh(bend * (u - formal)) / bend : u - formal) + charge * theta;
  const first = 1 / (1 + Math.exp(direction * offset));
  const times = ascending(listOf(draw.whole(1, 8), () => duration * draw.between(0.02, 1)));
  const varying = `(${double} F/m2)*(1 + ${byCoverage}*O/(${sites} mol/m2))*cosh((${bend} 1/V)*(E - phi - (${formal} V)))`;
  const spec = {
    tolerance: draw.tolerance(true),
    geometry,
    materials: { cell: { conductivity: (resistance(1) * area) / ohmic } },
    species: {
      O: { on: ends[0], initial: sites * first },
      R: { on: ends[0], initial: sites / (1 + Math.exp(-direction * offset)) },
    },
    electrodes: {
      [ends[0]]: {
        potential: { ramps: [0, duration].map((t) => [t, potentialAt(t)]) },
        kinetics: { law: "redox", oxidized: "O", reduced: "R", electrons, formal, k0, alphaC: share * electrons },
        ...(byCoverage ? { capacitance: varying, zeroCharge: formal } : { capacitance: double || undefined }),
      },
      [ends[1]]: { potential: 0 },
    },
    probes: { surface: point(0) },
    study: { type: "transient", times },
  };
  // The state is E − φ and the oxidized share. In a backward Euler step the second follows from the first.
  const step = ([u0, theta0]: number[], t: number, h: number): number[] => {
    const thetaAt = (u: number): number => {
      const f = (u - formal) / width;
      const [up, down] = [Math.exp((1 - share) * f), Math.exp(-share * f)];
      const lag = k0 === undefined ? 0 : 1 / (k0 * h);
      return (lag * theta0 + up) / (lag + up + down);
    };
    const before = stored(u0, theta0);
    const u = rootOf(
      (v) => stored(v, thetaAt(v)) - before - (h * (potentialAt(t) - v)) / ohmic,
      formal - 30 * width,
      formal + 30 * width,
    );
    return [u, thetaAt(u)];
  };
  const exact = (fine: boolean): Exact[] => {
    const count = fine ? 1200 : 400;
    const grid = ascending([...listOf(count, (k) => times[times.length - 1] * (k / count) ** 2), ...times]);
    const states = [[potentialAt(0), first]];
    for (let k = 1; k < grid.length; k++)
      states.push(extrapolated(step, states[k - 1], grid[k - 1], grid[k] - grid[k - 1]));
    const shown = times.map((t) => states[grid.indexOf(t)]);
    const [all, currents] = [grid, times].map((some) =>
      some.map((t) => (area * (potentialAt(t) - states[grid.indexOf(t)][0])) / ohmic),
    );
    const owner = ["electrodes", ends[0]];
    const oxidized = shown.map(([, theta]) => sites * theta);
    return [
      { path: [...owner, "current"], scale: "current", values: currents, floor: Math.max(...all.map(Math.abs)) },
      { path: [...owner, "concentration", "O"], scale: "O", values: oxidized, floor: sites * first },
      { path: ["probes", "surface", "concentration", "O"], scale: "O", values: oxidized },
      {
        path: [...owner, "concentration", "R"],
        scale: "R",
        values: shown.map(([, theta]) => sites * (1 - theta)),
        floor: sites * (1 - first),
      },
      {
        path: [...owner, "chargePassed"],
        scale: "charge",
        values: shown.map(([u, theta]) => area * (stored(u, theta) - stored(potentialAt(0), first))),
      },
    ];
  };
  return { spec, exact };
}

/** A reversible step to an intermediate, which a second step and a reaction of the second order take away. */
export function adsorbedSteps(draw: Draw, study: "steady" | "impedance"): Trial {
  const { geometry, ends, area, resistance, point } = drawShell(draw);
  const [sites, pace, f] = [draw.decades(-8, -3), draw.decades(-4, 7), draw.between(-4, 8)];
  const [alpha, beta] = [draw.between(0.2, 0.8), draw.between(0.1, 0.9)];
  const [k1, k2, k3] = [pace, pace * draw.decades(-3, 3), draw.chance(0.5) ? pace * draw.decades(-3, 3) : 0];
  const [up, down, second] = [k1 * Math.exp((1 - alpha) * f), k1 * Math.exp(-alpha * f), k2 * Math.exp(beta * f)];
  const linear = up + down + second;
  const theta = (2 * up) / (linear + Math.sqrt(linear ** 2 + 8 * k3 * up));
  const charge = FARADAY * sites;
  const density = 2 * charge * (second * theta + k3 * theta ** 2);
  const ohmic = (draw.decades(-3, 1) * THERMAL_VOLTAGE) / density;
  const double = draw.chance(0.2) ? 0 : (draw.decades(-3, 1) * charge) / THERMAL_VOLTAGE;
  const frequencies = drawFrequencies(draw, 1 / linear).slice(0, 10);
  const branch = (slope: number): string => `exp((${slope / THERMAL_VOLTAGE} 1/V)*eta)`;
  const covered = `X/(${sites} mol/m2)`;
  const isRedox = draw.chance(0.5);
  const drive = draw.chance(0.5) ? { potential: f * THERMAL_VOLTAGE + ohmic * density } : { currentDensity: density };
  const spec = {
    tolerance: draw.tolerance(false),
    geometry,
    materials: { cell: { conductivity: (resistance(1) * area) / ohmic } },
    species: { X: { on: ends[0], ...(isRedox && { sites }), initial: draw.pick(0, sites / 2) } },
    reactions: k3 ? [{ on: ends[0], reactants: ["X", "X"], forward: k3 / sites }] : undefined,
    electrodes: {
      [ends[0]]: {
        ...drive,
        capacitance: double || undefined,
        kinetics: [
          isRedox
            ? { law: "redox", oxidized: "X", k0: k1, alphaC: alpha }
            : {
                law: "formula",
                i: `(${charge * k1} A/m2)*((1 - ${covered})*${branch(1 - alpha)} - ${covered}*${branch(-alpha)})`,
                produces: { X: 1 },
              },
          { law: "formula", i: `(${charge * k2} A/m2)*${covered}*${branch(beta)}`, produces: { X: -1 } },
        ],
      },
      [ends[1]]: { potential: 0 },
    },
    probes: { surface: point(0) },
    study: study === "steady" ? { type: study } : { type: study, electrode: ends[0], frequencies },
  };
  // The slopes of the two steps by f, at a fixed coverage.
  const [ofFirst, ofSecond] = [(1 - alpha) * up * (1 - theta) + alpha * down * theta, beta * second * theta];
  const impedance = (s: Complex): Complex =>
    real((ofFirst - ofSecond) * (second - up - down))
      .over(s.plus(linear + 4 * k3 * theta))
      .plus(ofFirst + ofSecond)
      .times(charge / THERMAL_VOLTAGE)
      .plus(s.times(double))
      .inverse()
      .plus(ohmic)
      .over(area);
  const exact = (): Exact[] => [
    { path: ["electrodes", ends[0], "current"], scale: "current", values: [area * density] },
    { path: ["electrodes", ends[0], "potential"], scale: "potential", values: [f * THERMAL_VOLTAGE + ohmic * density] },
    { scale: "potential", values: [0, ohmic * density] },
    { path: ["electrodes", ends[0], "concentration", "X"], scale: "X", values: [sites * theta] },
    { path: ["probes", "surface", "concentration", "X"], scale: "X", values: [sites * theta] },
    ...(study === "impedance" ? spectrumOf(["impedance"], frequencies, impedance) : []),
  ];
  return { spec, exact };
}

/** The spectrum of an ion that is deposited on sites, at rest in a layer whose far side is held or closed. */
export function adsorbedIon(draw: Draw): Trial {
  const [sites, bulk, diffusivity, electrons] = [
    draw.decades(-7, -4),
    draw.decades(-3, 3),
    draw.decades(-12, -8),
    draw.pick(1, 2),
  ];
  const thickness = (sites / bulk) * draw.decades(-1, 4);
  const [theta, alpha, isClosed] = [draw.between(0.02, 0.98), draw.between(0.3, 0.7), draw.chance(0.4)];
  const time = thickness ** 2 / diffusivity;
  const f = Math.log(((1 - theta) * bulk) / (1000 * theta));
  // The rate of either direction, in mol/(m² s).
  const exchange = draw.chance(0.4)
    ? Number.POSITIVE_INFINITY
    : ((bulk * diffusivity) / thickness) * draw.decades(-2, 3);
  const k0 = Number.isFinite(exchange) ? exchange / (sites * theta * Math.exp((1 - alpha) * f)) : undefined;
  const frequencies = drawFrequencies(draw, time).slice(0, 8);
  const spec = {
    tolerance: draw.tolerance(true),
    geometry: { layers: [{ name: "cell", thickness }] },
    species: { M: { diffusivity, bulk }, X: { on: "left", sites, initial: isClosed ? sites * theta : 0 } },
    boundaries: isClosed ? undefined : { right: { concentration: "bulk" } },
    electrodes: {
      left: {
        potential: (f * THERMAL_VOLTAGE) / electrons,
        kinetics: { law: "redox", oxidized: "M", reduced: "X", electrons, k0, alphaC: alpha * electrons },
      },
    },
    study: { type: "impedance", electrode: "left", frequencies },
  };
  const impedance = (s: Complex): Complex => {
    const root = s.times(time).sqrt();
    const echo = root
      .times(-2)
      .exp()
      .times(isClosed ? -1 : 1);
    const diffusion = real(1)
      .minus(echo)
      .over(echo.plus(1))
      .over(root)
      .times(thickness / (diffusivity * bulk));
    return s
      .times(sites * theta * (1 - theta))
      .inverse()
      .plus(diffusion)
      .plus(1 / exchange)
      .times(THERMAL_VOLTAGE / (electrons ** 2 * FARADAY));
  };
  const exact = (): Exact[] => [
    { path: ["electrodes", "left", "concentration", "X"], scale: "X", values: [sites * theta] },
    ...spectrumOf(["impedance"], frequencies, impedance),
  ];
  return { spec, exact };
}
