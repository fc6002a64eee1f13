/** Periodic states of nonlinear cells: a couple under pulses of current or of potential, and a law beside a double layer. */
import { THERMAL_VOLTAGE } from "../../../cases/maths/constants.ts";
import type { Draw } from "../draw.ts";
import type { Exact, Trial } from "../judge.ts";
import { drawKinetics } from "../laws.ts";
import { real, ZERO } from "../maths/complex.ts";
import { signalAt, steadyGain, type Transfer } from "../maths/laplace.ts";
import { resistanceOf } from "../maths/layer.ts";
import { currentsOf, potentialOf } from "../numbers.ts";
import { type Cycle, cycleResponseOf, drawCycle, withMeans } from "../periodic.ts";
import { bulksOf, drawMechanism, drawRedoxCell, type End, redoxNumbers, redoxSpec, surfaceOf } from "../redox-cell.ts";
import { BETWEEN_TIMES } from "../response.ts";
import { drawShape } from "../shapes.ts";

/** Under an imposed current the concentrations are linear in it. No part of the drive could use up the reactant. */
export function periodicCurrent(draw: Draw, ends: readonly End[]): Trial {
  const mechanism = drawMechanism(draw);
  const cell = drawRedoxCell(draw, mechanism, true, draw.chance(0.4), ends);
  const { couple, span, bath } = cell;
  const [bulkO, bulkR] = bulksOf(cell);
  // Without a product in the bulk, the potential at no current is the logarithm of a vanishing remainder.
  if (!cell.supplied || bulkR === 0) return periodicCurrent(draw, ends);
  const transfer: Transfer = (s) => [...cell.transfer(s).map((output) => output.over(couple.charge)), real(1)];
  const [used] = surfaceOf(cell, steadyGain(transfer, span, true), 0);
  const cycle = drawCycle(draw, { level: 0, size: (-draw.share() * bulkO) / used, span, unit: "A", oneSided: true });
  const response = cycleResponseOf([{ transfer, signal: cycle.signal }], cycle);
  const exact = (fine: boolean): Exact[] => {
    const outputs = response.outputs(fine);
    const currents = outputs[outputs.length - 1];
    const [ofO, ofR] = surfaceOf(
      cell,
      outputs,
      currents.map(() => 0),
    );
    const etas = currents.map((current, k) =>
      couple.overpotential(current / (couple.charge * bath.shape.nearArea), bulkO + ofO[k], bulkR + ofR[k]),
    );
    const numbers = redoxNumbers(cell, outputs, response.floors, currents, etas, response.floors[outputs.length - 1]);
    return withMeans(numbers, cycle, ["electrodes.near.potential"]);
  };
  const spec = { tolerance: draw.tolerance(true), ...redoxSpec(cell, { current: cycle.spec }), study: cycle.study };
  return { spec, exact };
}

/** A Nernstian metal, or a couple whose halves diffuse alike, has the surface concentration that its potential sets. */
export function periodicPotential(draw: Draw, ends: readonly End[]): Trial {
  const cell = drawRedoxCell(draw, draw.pick("E", "E", "metal"), true, false, ends);
  const { couple, span, bath } = cell;
  const { diffusivities, far } = bath.medium;
  const isEndless = far === Number.POSITIVE_INFINITY && !cell.supplied;
  if (couple.slowness > 0 || isEndless || new Set(diffusivities).size > 1) return periodicPotential(draw, ends);
  const [bulkO, bulkR] = bulksOf(cell);
  const unit = THERMAL_VOLTAGE / couple.electrons;
  const level = cell.reduced === undefined ? couple.overpotential(0, bulkO, bulkR) : unit * draw.between(-2, 8);
  const cycle = drawCycle(
    draw,
    {
      level: couple.formal + level,
      size: -unit * draw.decades(-2, 1.3),
      span,
      unit: "V",
      oneSided: cell.reduced === undefined,
    },
    true,
  );
  const departureAt = (potential: number): number => {
    const ratio = Math.exp((potential - couple.formal) / unit);
    return cell.reduced === undefined ? bulkR * ratio - bulkO : (bulkR * ratio - bulkO) / (1 + ratio);
  };
  const transfer: Transfer = (s) => {
    const outputs = [...cell.transfer(s), real(couple.charge)];
    return outputs.map((output) => output.over(surfaceOf(cell, outputs, ZERO)[0]));
  };
  const signal = { pieces: cycle.signal.pieces.map((piece) => ({ ...piece, value: departureAt(piece.value) })) };
  const response = cycleResponseOf([{ transfer, signal }], cycle);
  const etas = [...cycle.times.map((t) => signalAt(cycle.signal, t) - couple.formal), 0, 0];
  const exact = (fine: boolean): Exact[] => {
    const outputs = response.outputs(fine);
    const last = outputs.length - 1;
    const numbers = redoxNumbers(cell, outputs, response.floors, outputs[last], etas, response.floors[last]);
    return withMeans(numbers, cycle, ["electrodes.near.potential"]);
  };
  const spec = { tolerance: draw.tolerance(true), ...redoxSpec(cell, { potential: cycle.spec }), study: cycle.study };
  return { spec, exact };
}

/**
 * The periodic solution of dη/dt = rate(η, drive), by the classical Runge–Kutta method and false position. It gives what
 * `read` gives at each of the cycle's times, and then the means of those numbers and of their sizes.
 */
function shoot(
  { signal, period, times }: Cycle,
  rate: (eta: number, drive: number) => number,
  read: (eta: number, drive: number) => number[],
  bracket: number[],
  steps: number,
): number[][] {
  const cuts = [...new Set([...times, ...signal.pieces.map(({ time }) => time), period])].sort((a, b) => a - b);
  const cycle = (start: number, reads: boolean) => {
    const rows = new Map<number, number[]>();
    const [means, sizes] = [0, 1].map(() => read(start, 0).map(() => 0));
    let change = 0;
    for (const [k, to] of cuts.slice(1).entries()) {
      const at = (j: number): number => cuts[k] + (to - cuts[k]) * (j / steps) ** 3;
      const drive = (t: number): number => signalAt(signal, Math.min(t, to * (1 - 1e-15)));
      for (let j = 0; j < steps; j++) {
        const [t, h] = [at(j), at(j + 1) - at(j)];
        let [slope, total] = [0, 0];
        for (const [node, weight] of [
          [0, 1],
          [0.5, 2],
          [0.5, 2],
          [1, 1],
        ]) {
          const [eta, value] = [start + change + node * h * slope, drive(t + node * h)];
          slope = rate(eta, value);
          total += (weight * h * slope) / 6;
          for (const [n, each] of reads ? read(eta, value).entries() : []) {
            means[n] += (weight * h * each) / (6 * period);
            sizes[n] += (weight * h * Math.abs(each)) / (6 * period);
          }
        }
        change += total;
      }
      rows.set(to, read(start + change, drive(to)));
    }
    return { change, rows: [...times.map((t) => rows.get(t) ?? []), means, sizes] };
  };
  let [a, b] = bracket.map((eta) => [eta, cycle(eta, false).change]);
  for (let round = 0; round < 200 && Math.abs(a[0] - b[0]) > 1e-13 * Math.abs(b[0]) && b[1] !== 0; round++) {
    const eta = (a[0] * b[1] - b[0] * a[1]) / (b[1] - a[1]);
    const next = [eta, cycle(eta, false).change];
    [a, b] = [next[1] * b[1] < 0 ? b : [a[0], a[1] / 2], next];
  }
  const { rows } = cycle(b[0], true);
  return rows[0].map((_, n) => rows.map((row) => row[n]));
}

/** The double layer takes from a tenth of a period to a million periods to charge. */
export function periodicCharging(draw: Draw): Trial {
  const shape = drawShape(draw, {});
  const { faces, nearArea } = shape;
  const kappa = draw.decades(-4, 2);
  const ohmic = (nearArea * resistanceOf(shape, faces[0], faces[1])) / kappa;
  const i0 = (draw.decades(-4, 2) * THERMAL_VOLTAGE) / ohmic;
  const kinetics = drawKinetics(draw, i0);
  const byPotential = draw.chance(0.5);
  const density = (kinetics.limit ? 1 : draw.sign()) * Math.min(i0 * draw.decades(-2, 4), 3 / ohmic);
  const eta = kinetics.overpotential(density);
  const least = byPotential || kinetics.limit ? 0 : kinetics.overpotential(-density);
  const capacitance = draw.decades(-2, 0);
  const fastest =
    Math.max(kinetics.slope(eta), kinetics.slope(least), kinetics.slope(0)) + (byPotential ? 1 / ohmic : 0);
  const level = byPotential ? kinetics.rest : 0;
  const cycle = drawCycle(draw, {
    level,
    size: byPotential ? eta + density * ohmic : density * nearArea,
    span: (capacitance / fastest) * draw.decades(-6, 2),
    unit: byPotential ? "V" : "A",
    oneSided: least === 0,
  });
  const densityAt = (at: number, drive: number): number =>
    byPotential ? (drive - level - at) / ohmic : drive / nearArea;
  const rate = (at: number, drive: number): number => (densityAt(at, drive) - kinetics.current(at)) / capacitance;
  const laws = Object.entries(kinetics.laws);
  const read = (at: number, drive: number): number[] => {
    const total = densityAt(at, drive);
    return [
      at + total * ohmic,
      total * nearArea,
      Math.max(0, total * nearArea),
      ...laws.map(([, law]) => nearArea * law(at)),
    ];
  };
  const exact = (fine: boolean): Exact[] => {
    const [potentials, currents, anodic, ...parts] = shoot(cycle, rate, read, [least, eta], fine ? 600 : 400);
    const floor = BETWEEN_TIMES * currents[currents.length - 1];
    const numbers = [
      potentialOf(["electrodes", "near", "potential"], potentials, kinetics.rest, BETWEEN_TIMES * Math.abs(eta)),
      potentialOf(
        false,
        currents.map(() => 0),
      ),
      potentialOf(
        false,
        currents.map((current) => (current * ohmic) / nearArea),
      ),
      ...currentsOf(["electrodes", "near"], currents, floor),
      { scale: "laws", values: currents, floor },
      ...laws.map(([name], k) => ({
        path: ["electrodes", "near", "reactions", name, "current"],
        scale: "laws",
        values: parts[k],
      })),
    ];
    const path = ["mean", "electrodes", "near", "anodicCurrent"];
    return [...withMeans(numbers, cycle), { path, scale: "mean current", values: [anodic[cycle.times.length]] }];
  };
  const near = { [byPotential ? "potential" : "current"]: cycle.spec, kinetics: kinetics.spec, capacitance };
  const spec = {
    method: shape.method,
    tolerance: draw.tolerance(true),
    geometry: shape.geometry,
    materials: { layer0: { conductivity: kappa } },
    electrodes: { near, far: { potential: 0 } },
    study: cycle.study,
  };
  return { spec, exact };
}
