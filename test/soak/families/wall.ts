/** A wall that takes a species at a rate that saturates, or is of second or half order. */
import { type Bath, bathNumbers, bathOutputs, bathSpec, drawPlaces, speciesOf } from "../bath.ts";
import type { Draw } from "../draw.ts";
import type { Exact, Trial } from "../judge.ts";
import { ZERO } from "../maths/complex.ts";
import { constant, steadyGain, type Transfer } from "../maths/laplace.ts";
import { balance, evolve, type Feedback } from "../maths/volterra.ts";
import { studyOf } from "../numbers.ts";
import { BETWEEN_TIMES } from "../response.ts";
import { drawShape } from "../shapes.ts";
import { constantDrive, drawTimes } from "../waveforms.ts";

/** The rate and its slope, as odd functions of the concentration over the bulk. The rate is 1 at the bulk. */
function drawRate(draw: Draw, transient: boolean): { text(u: string): string; at(u: number): [number, number] } {
  // Under a half order a closed cell empties in a finite time, which the collocation cannot pass.
  const order = draw.pick(0, 0, 2, transient ? 2 : 0.5);
  const half = draw.group();
  if (order > 0)
    return {
      text: (u) => `${u}^${order}`,
      at: (u) => [Math.sign(u) * Math.abs(u) ** order, order * Math.abs(u) ** (order - 1)],
    };
  return {
    text: (u) => `${1 + half}*${u}/(${half} + ${u})`,
    at: (u) => [((1 + half) * u) / (half + Math.abs(u)), ((1 + half) * half) / (half + Math.abs(u)) ** 2],
  };
}

export function wall(draw: Draw, study: "steady" | "transient"): Trial {
  const transient = study === "transient";
  const end = draw.pick("edge", "edge", "open", ...(transient ? (["centre"] as const) : []));
  const shape = drawShape(draw, { end, powers: end === "open" && !transient ? [2] : undefined });
  const [diffusivity, bulk] = [draw.decades(-13, -7), draw.decades(-6, 3)];
  const span = (draw.group() * shape.length ** 2) / diffusivity;
  const reach = transient ? Math.sqrt(diffusivity * span) : shape.length;
  const bath: Bath = {
    shape,
    names: ["A"],
    bulks: [bulk],
    medium: { metric: shape, near: shape.faces[0], far: shape.faces[1], diffusivities: [diffusivity] },
    held: [end === "edge" && (!transient || draw.chance(0.5))],
    ...drawPlaces(draw, shape, reach / 30, 10 * reach),
  };
  const transfer: Transfer = (s) => {
    const outputs = bathOutputs(bath, [{ at: "near", inflows: [1], input: 1 }], s);
    return [speciesOf(bath, outputs, 0).surface, ...outputs];
  };
  const gains = transient ? transfer(ZERO.plus(1 / span)).map(({ re }) => re) : steadyGain(transfer, span, true);
  const atBulk = (draw.group() * bulk) / gains[0];
  const rate = drawRate(draw, transient);
  const system: Feedback = {
    byDrive: () => gains.map(() => ZERO),
    byRate: transfer,
    reads: 1,
    typical: Math.min(atBulk, bulk / gains[0]),
    law: (inflow, [departure]) => {
      const [value, slope] = rate.at(1 + departure / bulk);
      return [inflow + atBulk * value, 1, (atBulk * slope) / bulk];
    },
  };
  const times = transient ? drawTimes(draw, span, constantDrive(0)) : [];

  const exact = (fine: boolean): Exact[] => {
    const inflow = balance(system, [0], gains);
    const { outputs, reached } = transient
      ? evolve(system, constant(0), times, fine)
      : { outputs: gains.map((gain) => [gain * inflow]), reached: gains.map(() => 0) };
    const floors = reached.map((most) => BETWEEN_TIMES * most);
    return bathNumbers(bath, outputs.slice(1), floors.slice(1), true);
  };
  const flux = `-(${atBulk / shape.nearArea} mol/(m2 s))*${rate.text(`(A/(${bulk} mol/m3))`)}`;
  const spec = {
    tolerance: draw.tolerance(transient || shape.method === "fd"),
    ...bathSpec(bath, { flux: { A: flux } }),
    study: studyOf(study, times),
  };
  return { spec, exact, onSwitch: times.map((t) => t === 0) };
}
