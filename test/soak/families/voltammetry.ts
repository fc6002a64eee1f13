/** A redox couple under sweeps and pulses, with an ohmic drop and a double layer, from thin layers to open baths. */
import { THERMAL_VOLTAGE } from "../../../cases/maths/constants.ts";
import type { Draw } from "../draw.ts";
import type { Exact, Trial } from "../judge.ts";
import { type Complex, ZERO } from "../maths/complex.ts";
import { constant, lowered } from "../maths/laplace.ts";
import { evolve, type Feedback } from "../maths/volterra.ts";
import { potentialOf, studyOf } from "../numbers.ts";
import {
  bulksOf,
  drawMechanism,
  drawRedoxCell,
  type End,
  reactantOf,
  redoxNumbers,
  redoxSpec,
  surfaceOf,
} from "../redox-cell.ts";
import { BETWEEN_TIMES, responseOf } from "../response.ts";
import { drawStaircase } from "../staircase.ts";
import { drawDrive, drawSweep, drawTimes, type Range } from "../waveforms.ts";
import { circuitOf, withinVolts } from "./charging.ts";

export function voltammetry(draw: Draw, ends: readonly End[], pulses?: "squareWave" | "differentialPulse"): Trial {
  const cell = drawRedoxCell(draw, drawMechanism(draw), true, draw.chance(0.4), ends);
  const { couple, span, ohmic, transfer } = cell;
  const { nearArea } = cell.bath.shape;
  const [bulkO, bulkR] = bulksOf(cell);
  const unit = THERMAL_VOLTAGE / couple.electrons;
  // Without any product a couple has no rest, from which a double layer could start.
  const rests = bulkR > 0;
  const rest = rests ? couple.overpotential(0, bulkO, bulkR) : 0;
  const byPotential = !rests || pulses !== undefined || draw.isMarcus || draw.chance(0.85);
  const sweeps = byPotential && !pulses && draw.chance(0.6);
  const charges = !byPotential || (rests && (ohmic > 0 || sweeps) && draw.chance(0.6));
  const stepped = responseOf([{ transfer, signal: constant(1) }], [0.999 * span], span).outputs(true);
  const limiting = Math.abs(
    (couple.charge * bulksOf(cell)[reactantOf(cell)]) / surfaceOf(cell, stepped, [])[reactantOf(cell)][0],
  );
  const capacitance = charges ? (draw.decades(-7, 3) * limiting * span) / unit : 0;

  const level = rests ? rest : unit * draw.between(2, 14);
  // Most sweeps cross the wave, which slow kinetics move. The others stay close to where they start.
  const half = Math.min(rest, couple.overpotential(-limiting / couple.charge / nearArea, bulkO, 0.01 * bulkR) || 0);
  const beyond = unit * draw.between(1, 14);
  const across = reactantOf(cell) ? beyond : Math.max(half, -1) - beyond - level;
  const size = byPotential
    ? across * (draw.chance(0.8) ? 1 : draw.decades(-5, 0))
    : (reactantOf(cell) ? 1 : -1) * draw.share() * limiting;
  const range: Range = {
    level: byPotential ? couple.formal + level : 0,
    size,
    span,
    unit: byPotential ? "V" : "A",
    oneSided: !byPotential || cell.reduced === undefined || cell.oxidized === undefined || draw.chance(0.6),
    settles: byPotential && cell.supplied,
    periods: 2,
  };
  const staircase = pulses && drawStaircase(draw, pulses, range, unit);
  const drive = staircase ?? (sweeps ? drawSweep(draw, range) : drawDrive(draw, range));
  const signal = lowered(drive.signal, byPotential ? couple.formal + rest : 0);
  const times = staircase?.times ?? drawTimes(draw, span, drive);

  // With no ohmic drop, the charging current is the capacitance times the rate of the sweep, and is added afterwards.
  const direct = byPotential && ohmic === 0 ? capacitance : 0;
  const { byDrive, byFaradaic } = circuitOf((s) => s.times(capacitance - direct), ohmic, byPotential);
  const joined = ([eta, current]: Complex[], bath: Complex[]): Complex[] => [
    eta,
    ...surfaceOf(cell, bath, ZERO),
    current,
    ...bath,
  ];
  const nothing = stepped.map(() => ZERO);
  const system: Feedback = {
    byDrive: (s) => joined(byDrive(s), nothing),
    byRate: (s) =>
      joined(
        byFaradaic(s).map((each) => each.times(couple.charge)),
        transfer(s),
      ),
    reads: 3,
    typical: (Math.abs(byPotential ? limiting * Math.min(1, size / across) : size) * 0.01) / couple.charge,
    law: (rate, [eta, ofO, ofR]) => {
      const { anodic, cathodic, alphaC } = couple.factors(withinVolts(rest + eta, 5));
      const [forward, back, slow] = [anodic * (bulkR + ofR), cathodic * (bulkO + ofO), couple.slowness / nearArea];
      const push = ((couple.electrons - alphaC) * forward + alphaC * back) / THERMAL_VOLTAGE;
      return [slow * rate - forward + back, slow, -push, cathodic, -anodic];
    },
  };

  const exact = (fine: boolean): Exact[] => {
    const { outputs, reached } = evolve(system, signal, times, fine);
    const [etas, , , currents, ...bath] = outputs;
    const [volts, , , least, ...floors] = reached.map((most) => BETWEEN_TIMES * most);
    const slopeAt = (t: number): number => signal.pieces.findLast(({ time }) => time <= t)?.slope ?? 0;
    return [
      ...redoxNumbers(
        cell,
        bath,
        floors,
        currents.map((current, k) => current + direct * slopeAt(times[k])),
        etas.map((eta) => rest + eta),
        Math.max(least, BETWEEN_TIMES * direct * Math.abs(slopeAt(0))),
      ),
      ...(staircase?.numbersOf(currents) ?? []),
      potentialOf(false, [], 0, Math.max(volts, least * ohmic)),
    ];
  };
  const electrode = {
    [byPotential ? "potential" : "current"]: drive.spec,
    capacitance: capacitance / nearArea || undefined,
  };
  const spec = {
    tolerance: draw.tolerance(true),
    ...redoxSpec(cell, electrode),
    study: staircase ? { type: "transient" } : studyOf("transient", times),
  };
  return { spec, exact, files: drive.files, onSwitch: times.map((t) => drive.switches.includes(t)) };
}
