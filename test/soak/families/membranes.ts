/** Ions in a stack of solutions and ion exchangers. */
import { FARADAY, THERMAL_VOLTAGE } from "../../../cases/maths/constants.ts";
import { bisect } from "../../../cases/maths/convergence.ts";
import { ascending, type Draw, listOf } from "../draw.ts";
import type { Exact, Trial } from "../judge.ts";
import { type Complex, real } from "../maths/complex.ts";
import { constant, respond } from "../maths/laplace.ts";
import { areaAt, HELD, profile, resistanceOf } from "../maths/layer.ts";
import { drawFrequencies, potentialOf, spectrumOf } from "../numbers.ts";
import { drawStack } from "./media.ts";

interface Exchanger {
  readonly fixedCharge: number;
  readonly porosity: number;
  readonly partitions: readonly number[];
}

/** The concentrations in a medium, and last its potential in units of RT/F, when it is in equilibrium with a free solution in the same form. */
function donnan(
  { fixedCharge, partitions }: Exchanger,
  charges: readonly number[],
  outside: readonly number[],
): number[] {
  const at = (step: number): number[] => charges.map((z, k) => partitions[k] * outside[k] * Math.exp(-z * step));
  const step = bisect((each) => at(each).reduce((net, c, k) => net + charges[k] * c, fixedCharge), -60, 60);
  return [...at(step), outside[charges.length] + step];
}

/**
 * Any ions cross any stack. Their fluxes are drawn, and the Nernst–Planck equations are then integrated from the left by the
 * Runge–Kutta method, which gives what the right must hold.
 */
export function membraneSteady(draw: Draw): Trial {
  const count = draw.whole(1, 5);
  const stack = drawStack(draw, count);
  const { faces } = stack;
  const charges = [draw.pick(1, 1, 2), draw.pick(-1, -1, -2), draw.pick(1, 2, -1), draw.pick(1, -1)].slice(
    0,
    draw.whole(2, 4),
  );
  const [n, salt] = [charges.length, draw.decades(-2, 3)];
  const bulks = charges.map(() => salt * draw.decades(-2, 0));
  const net = bulks.reduce((sum, c, k) => sum + charges[k] * c, 0);
  bulks[Number(net > 0)] -= net / charges[Number(net > 0)];
  const diffusivities = charges.map(() => draw.decades(-9.5, -8));
  const first = draw.whole(0, count - 1);
  const media = listOf(count, (j): Exchanger => {
    const isCharged = j === first || draw.chance(0.3);
    const isSelective = j > 0 && j < count - 1 && draw.chance(0.3);
    return {
      fixedCharge: isCharged ? draw.sign() * Math.min(3000, salt * draw.decades(-1, 4)) : 0,
      porosity: draw.chance(0.5) ? 1 : draw.decades(-1.5, 0),
      partitions: charges.map(() => (isSelective ? draw.decades(-1, 1) : 1)),
    };
  });
  const rests = media.map((medium) => donnan(medium, charges, [...bulks, 0]));
  const places = media.map((_, j) => faces[j] + draw.between(0.05, 0.95) * (faces[j + 1] - faces[j]));
  const limits = charges.map(
    (_, k) =>
      diffusivities[k] /
      media.reduce(
        (sum, { porosity }, j) => sum + resistanceOf(stack, faces[j], faces[j + 1]) / (porosity ** 1.5 * rests[j][k]),
        0,
      ),
  );
  const drift = draw.sign() * draw.decades(-3, 0.5);
  let fluxes = limits.map((limit, k) => limit * (charges[k] * drift + draw.sign() * draw.decades(-3, 0.5)));

  const march = (steps: number) => {
    const departures = charges.map(() => 0);
    let outside = [...bulks, 0];
    let [lowest, highest, isSmooth] = [0, 0, true];
    const inside = media.map((medium, j) => {
      const slope = (r: number, state: readonly number[]): number[] => {
        const pulls = fluxes.map((flux, k) => flux / (areaAt(stack, r) * diffusivities[k] * medium.porosity ** 1.5));
        const field =
          -pulls.reduce((sum, pull, k) => sum + charges[k] * pull, 0) /
          charges.reduce((sum, z, k) => sum + z * z * state[k], 0);
        return [...pulls.map((pull, k) => -pull - charges[k] * state[k] * field), field];
      };
      let state = isSmooth ? donnan(medium, charges, outside) : outside;
      const note = (): void => {
        [lowest, highest] = [Math.min(lowest, state[n]), Math.max(highest, state[n])];
        for (let k = 0; k < n; k++) {
          departures[k] = Math.max(
            departures[k],
            Math.abs(state[k] - rests[j][k]) / Math.max(1, rests[j][k] / bulks[k]),
          );
          isSmooth &&= state[k] > 0.02 * rests[j][k] && state[k] < 30 * rests[j][k];
        }
      };
      const [found] = [
        [faces[j], places[j]],
        [places[j], faces[j + 1]],
      ].map(([from, to]) => {
        const h = (to - from) / steps;
        note();
        for (let i = 0; i < steps; i++) {
          const ahead = (by: readonly number[], part: number): number[] =>
            slope(
              from + (i + part) * h,
              state.map((value, k) => value + part * h * by[k]),
            );
          const a = ahead(state, 0);
          const b = ahead(a, 0.5);
          const c = ahead(b, 0.5);
          const d = ahead(c, 1);
          state = state.map((value, k) => value + (h / 6) * (a[k] + 2 * b[k] + 2 * c[k] + d[k]));
          note();
        }
        return state;
      });
      outside = state.map((value, k) => value / (medium.partitions[k] ?? 1));
      return found;
    });
    const right = isSmooth
      ? donnan({ fixedCharge: 0, porosity: 1, partitions: charges.map(() => 1) }, charges, outside)
      : [];
    return { inside, right, departures, lowest, highest, isSmooth };
  };
  while (!march(50).isSmooth) fluxes = fluxes.map((flux) => flux / 1.5);
  const [rough, finer] = [march(300), march(600)];

  const names = ["A", "B", "C", "D"].slice(0, n);
  const byName = <Value>(make: (k: number) => Value) => Object.fromEntries(names.map((name, k) => [name, make(k)]));
  const current = FARADAY * fluxes.reduce((sum, flux, k) => sum + charges[k] * flux, 0);
  const gross = FARADAY * fluxes.reduce((sum, flux, k) => sum + Math.abs(charges[k] * flux), 0);
  const spec = {
    tolerance: draw.tolerance(false),
    geometry: stack.geometry,
    species: byName((k) => ({ diffusivity: diffusivities[k], bulk: bulks[k], charge: charges[k] })),
    materials: Object.fromEntries(
      media.map(({ partitions, ...rest }, j) => [`L${j}`, { ...rest, partition: byName((k) => partitions[k]) }]),
    ),
    boundaries: { left: { concentration: "bulk" }, right: { concentration: byName((k) => finer.right[k]) } },
    electrodes: {
      left: { potential: 0 },
      right: draw.chance(0.5) ? { current: -current } : { potential: THERMAL_VOLTAGE * finer.right[n] },
    },
    probes: Object.fromEntries(places.map((place, j) => [`p${j}`, [place]])),
  };
  const exact = (fine: boolean): Exact[] => {
    const { inside, right, departures, lowest, highest } = fine ? finer : rough;
    const largest = Math.max(...fluxes.map(Math.abs), Math.abs(current) / FARADAY);
    const conductances = [0, count - 1].map(
      (j, end) => (media[j].porosity ** 1.5 * areaAt(stack, faces[j + end])) / (faces[count] - faces[0]),
    );
    return [
      potentialOf(["electrodes", "right", "potential"], [THERMAL_VOLTAGE * right[n]]),
      ...[0, lowest, highest].map((each) => potentialOf(false, [THERMAL_VOLTAGE * each])),
      {
        path: ["electrodes", "left", "current"],
        scale: "current",
        values: [current],
        floor: Math.abs(current) < 1e-2 * gross ? gross : 0,
      },
      ...names.map((name, k) => {
        const own = conductances.map((each, end) => (each * diffusivities[k] * rests[end * (count - 1)][k]) / bulks[k]);
        const couldFlow = (departures[k] + Math.abs(charges[k]) * bulks[k] * (highest - lowest)) * Math.max(...own);
        const rounding = (1e-13 / spec.tolerance) * Math.max(couldFlow, largest);
        const floor = Math.min(largest, Math.max(rounding, 1e-3 * departures[k] * Math.min(...own)));
        return { path: ["boundaries", "right", "flux", name], scale: `flux of ${name}`, values: [-fluxes[k]], floor };
      }),
      ...inside.flatMap((state, j) => [
        potentialOf(["probes", `p${j}`, "potential"], [THERMAL_VOLTAGE * state[n]]),
        ...names.map((name, k) => ({
          path: ["probes", `p${j}`, "concentration", name],
          scale: `${name} in ${j}`,
          values: [state[k] - rests[j][k]],
          datum: rests[j][k],
          floor: (departures[k] * rests[j][k]) / bulks[k],
        })),
      ]),
    ];
  };
  return { spec, exact };
}

/** A membrane that keeps the co-ion out lies between two layers of a 1:1 salt, which diffuses in each as one species. */
export function idealMembrane(draw: Draw, study: "transient" | "impedance"): Trial {
  const stack = drawStack(draw, 3);
  const { faces } = stack;
  const [sign, bulk] = [draw.sign(), draw.decades(-2, 2.5)];
  const [counter, co, inner] = [draw.decades(-9.5, -8), draw.decades(-9.5, -8), draw.decades(-12, -9)];
  const [fixed, porosity] = [draw.decades(1, 3.5), draw.decades(-1, 0)];
  const [salt, left] = [(2 * counter * co) / (counter + co), co / (counter + co)];
  const span = ((faces[1] - faces[0]) ** 2 / salt) * draw.decades(-3, 1);
  const sides = [
    [faces[1], faces[0], 1],
    [faces[2], faces[3], porosity],
  ] as const;
  /** The change in the salt at each face, for a unit current from left to right. */
  const transfer = (s: Complex): Complex[] =>
    sides.map(([face, far, open], side) => {
      const [, flow] = profile(stack, s.over(salt * Math.sqrt(open)).sqrt(), face, far, HELD)(face);
      return real(((2 * side - 1) * sign * left) / (FARADAY * salt * open ** 1.5)).over(flow);
    });
  const frequencies = drawFrequencies(draw, span);
  const times = ascending(listOf(draw.whole(1, 3), () => span * draw.decades(-1, 0)));
  const most = Math.max(...respond(transfer, constant(1), times, true).flat().map(Math.abs));
  const current = study === "transient" ? (draw.sign() * Math.min(0.95, draw.share()) * bulk) / most : 0;
  const spec = {
    tolerance: draw.tolerance(study === "transient"),
    geometry: stack.geometry,
    species: {
      A: { diffusivity: counter, bulk, charge: sign },
      B: { diffusivity: co, bulk, charge: -sign, regions: ["L0", "L2"] },
    },
    materials: { L1: { fixedCharge: -sign * fixed, diffusivity: { A: inner } }, L2: { porosity } },
    boundaries: { left: { concentration: "bulk" }, right: { concentration: "bulk" } },
    electrodes: { left: { current }, right: { potential: 0 } },
    probes: { p0: [faces[1]], p1: [faces[2]] },
    study: study === "transient" ? { type: study, times } : { type: study, electrode: "left", frequencies },
  };
  const resistances = [
    ...sides.map(([face, far, open]) => resistanceOf(stack, face, far) / ((counter + co) * bulk * open ** 1.5)),
    resistanceOf(stack, faces[1], faces[2]) / (inner * fixed),
  ];
  const ohmic = (THERMAL_VOLTAGE / FARADAY) * resistances.reduce((sum, each) => sum + each);
  const impedance = (s: Complex): Complex => {
    const [before, after] = transfer(s);
    return after
      .minus(before)
      .times((2 * sign * left * THERMAL_VOLTAGE) / bulk)
      .plus(ohmic);
  };
  const exact = (fine: boolean): Exact[] =>
    study === "impedance"
      ? spectrumOf(["impedance"], frequencies, impedance)
      : respond(transfer, constant(1), times, fine).map((values, side) => ({
          path: ["probes", `p${side}`, "concentration", "B"],
          scale: "salt",
          values: values.map((value) => current * value),
          datum: bulk,
        }));
  return { spec, exact };
}
