/** Redox couples where the answer needs no time steps: steady waves, spectra, potential steps and imposed currents. */
import { THERMAL_VOLTAGE } from "../../../cases/maths/constants.ts";
import { type Draw, listOf } from "../draw.ts";
import type { Exact, Trial } from "../judge.ts";
import { type Complex, real, ZERO } from "../maths/complex.ts";
import { constant, respond, signalAt, steadyGain, type Transfer } from "../maths/laplace.ts";
import { drawFrequencies, spectrumOf, studyOf } from "../numbers.ts";
import {
  bulksOf,
  drawMechanism,
  drawRedoxCell,
  type End,
  type RedoxCell,
  reactantOf,
  redoxNumbers,
  redoxSpec,
  surfaceOf,
} from "../redox-cell.ts";
import { responseOf } from "../response.ts";
import { constantDrive, drawDrive, drawPulses, drawTimes } from "../waveforms.ts";

/** What hinders a change of the molar rate at a fixed potential: the kinetics, and the transport of both species. */
function hindrance(cell: RedoxCell, eta: number, outputs: readonly Complex[]): Complex {
  const { anodic, cathodic } = cell.couple.factors(eta);
  const [ofO, ofR] = surfaceOf(cell, outputs, ZERO);
  return ofO
    .times(cathodic)
    .minus(ofR.times(anodic))
    .plus(cell.couple.slowness / cell.bath.shape.nearArea);
}

/** The overpotential at which a share of the reactant is used up at the surface, given the bath's real gains. */
function drawOverpotential(draw: Draw, cell: RedoxCell, gains: readonly number[]): number {
  const [[bulkO, bulkR], [ofO, ofR]] = [bulksOf(cell), surfaceOf(cell, gains, 0)];
  const anodic = bulkR > 0 && draw.chance(ofO ? 0.3 : 0.7);
  const rate = draw.share() * (anodic ? (ofR ? -bulkR / ofR : bulkO / ofO) : ofO ? -bulkO / ofO : bulkR / ofR);
  const eta = cell.couple.overpotential(rate / cell.bath.shape.nearArea, bulkO + ofO * rate, bulkR + ofR * rate);
  // Rate constants that level off may never take that share.
  return draw.isMarcus && Number.isNaN(eta) ? Math.sign(rate) * draw.between(0, 0.6) : eta;
}

export function redoxSteady(draw: Draw, study: "steady" | "impedance", ends: readonly End[]): Trial {
  const mechanism = drawMechanism(draw);
  const cell = drawRedoxCell(draw, mechanism, false, draw.chance(0.5), ends);
  const { couple, transfer, span, ohmic, bath } = cell;
  const { nearArea, method } = bath.shape;
  // In a closed cell an EC mechanism runs on until nothing is left, and the exact code loses a catalytic cycle's total.
  if (!cell.supplied && (mechanism === "EC" || mechanism === "catalytic")) return redoxSteady(draw, study, ends);
  const flows = cell.supplied;
  const byCurrent = flows && draw.chance(0.4);
  const plateau = !byCurrent && draw.chance(0.15) ? draw.between(0, 0.5) : 0;
  const gains = steadyGain(transfer, span, true);
  const eta = drawOverpotential(draw, cell, gains) + (reactantOf(cell) ? plateau : -plateau);
  const { anodic, cathodic, alphaC } = couple.factors(eta);
  // On the plateau of the kinetics, a current says nothing of the potential, and the slope is lost in rounding.
  const isLevel = Math.min(alphaC, couple.electrons - alphaC) < 1e-4;
  if (isLevel && (byCurrent || study === "impedance")) return redoxSteady(draw, study, ends);
  const [[bulkO, bulkR], [ofO, ofR]] = [bulksOf(cell), surfaceOf(cell, gains, 0)];
  const slow = couple.slowness / nearArea;
  const total = hindrance(cell, eta, gains.map(real)).re;
  const rate = (anodic * bulkR - cathodic * bulkO) / total;
  // These forms keep the digits of a concentration that is nearly used up.
  const oxidized = (bulkO * (slow - anodic * ofR) + ofO * anodic * bulkR) / total;
  const reduced = (bulkR * (slow + cathodic * ofO) - ofR * cathodic * bulkO) / total;
  const current = couple.charge * rate;

  const frequencies = study === "impedance" ? drawFrequencies(draw, span) : [];
  const push = ((couple.electrons - alphaC) * anodic * reduced + alphaC * cathodic * oxidized) / THERMAL_VOLTAGE;
  const faradaic = (s: Complex): Complex => real(couple.charge * push).over(hindrance(cell, eta, transfer(s)));
  const capacitance =
    study === "impedance" && draw.chance(0.6)
      ? (draw.decades(-6, 4) * span * faradaic(real(1 / span)).re) / nearArea
      : 0;
  const impedance = (s: Complex): Complex =>
    faradaic(s)
      .plus(s.times(capacitance * nearArea))
      .inverse()
      .plus(ohmic);

  const exact = (fine: boolean): Exact[] => {
    const own = steadyGain(transfer, span, fine);
    const molar = (rate * total) / hindrance(cell, eta, own.map(real)).re;
    const least = flows ? 0 : cell.typical;
    const floors = transfer(real(1 / span)).map((_, j) =>
      j % (bath.places.length + 2) < 2 ? least / couple.charge : 0,
    );
    return [
      ...redoxNumbers(
        cell,
        own.map((gain) => [gain * molar]),
        floors,
        [couple.charge * molar],
        [eta],
        least,
      ),
      ...spectrumOf(["impedance"], frequencies, impedance),
      ...spectrumOf(["probes", "surface", "impedance"], bath.probes.surface ? frequencies : [], (s) =>
        impedance(s).times(nearArea),
      ),
    ];
  };
  const drive = byCurrent ? { current } : { potential: couple.formal + eta + current * ohmic };
  const spec = {
    tolerance: draw.tolerance(method === "fd"),
    ...redoxSpec(cell, { ...drive, capacitance: capacitance || undefined }),
    study: studyOf(study, [], frequencies),
  };
  return { spec, exact };
}

/** With no ohmic drop, a step of potential leaves the equations linear. */
export function redoxStep(draw: Draw, ends: readonly End[]): Trial {
  const cell = drawRedoxCell(draw, drawMechanism(draw), true, false, ends);
  const { couple, transfer, span } = cell;
  const eta =
    drawOverpotential(
      draw,
      cell,
      transfer(real(1 / span)).map(({ re }) => re),
    ) +
    (reactantOf(cell) ? 1 : -1) * (draw.chance(0.2) ? draw.between(0, 0.5) : 0);
  const { anodic, cathodic } = couple.factors(eta);
  const [bulkO, bulkR] = bulksOf(cell);
  const stepped: Transfer = (s) => {
    const outputs = transfer(s);
    const rate = real(anodic * bulkR - cathodic * bulkO).over(hindrance(cell, eta, outputs));
    return [rate.times(couple.charge), ...outputs.map((output) => output.times(rate))];
  };
  const times = drawTimes(draw, span, constantDrive(0));
  const response = responseOf([{ transfer: stepped, signal: constant(1) }], times, span);
  const [least, ...floors] = response.floors;
  const exact = (fine: boolean): Exact[] => {
    const [currents, ...outputs] = response.outputs(fine);
    return redoxNumbers(
      cell,
      outputs,
      floors,
      currents,
      times.map(() => eta),
      least,
    );
  };
  const spec = {
    tolerance: draw.tolerance(true),
    ...redoxSpec(cell, { potential: couple.formal + eta }),
    study: studyOf("transient", times),
  };
  return { spec, exact, onSwitch: times.map((t) => t === 0) };
}

/** Under an imposed current the concentrations are linear in it, up to Sand's time. A train has up to 3000 pulses. */
export function redoxCurrent(draw: Draw, ends: readonly End[], isTrain = false): Trial {
  const cell = drawRedoxCell(draw, drawMechanism(draw), true, draw.chance(0.4), ends);
  const { couple, span, bath } = cell;
  const transfer: Transfer = (s) => cell.transfer(s).map((output) => output.over(couple.charge));
  const [bulkO, bulkR] = bulksOf(cell);
  const moments = listOf(cell.bath.medium.reaction ? 20 : 1, (k) => 0.999 * span * 0.4 ** k).reverse();
  const history = surfaceOf(cell, respond(transfer, constant(1), moments, true), [])[reactantOf(cell)];
  // A catalytic cycle with unequal diffusivities may deplete the surface most on its way to the steady state.
  const [peak, last] = [Math.max(...history), history[history.length - 1]];
  const used = last > 0 && peak > last * (1 + 1e-9) ? 1.05 * peak : last;
  const size = (-draw.share() * bulksOf(cell)[reactantOf(cell)]) / used;
  // Rate constants that level off must be able to carry the current to the end, with some room.
  const [leftO, leftR] = surfaceOf(cell, respond(transfer, constant(size), [span], true), [0]);
  const flux = (1.2 * size) / (couple.charge * bath.shape.nearArea);
  if (draw.isMarcus && Number.isNaN(couple.overpotential(flux, bulkO + 1.1 * leftO[0], bulkR + 1.1 * leftR[0])))
    return redoxCurrent(draw, ends, isTrain);
  // Without any product, a couple at zero current has no finite potential.
  if (isTrain && bulkR === 0) return redoxCurrent(draw, ends, isTrain);
  const range = { level: 0, size, span, unit: "A", oneSided: true, periods: isTrain ? 3000 : 4 };
  const drive = bulkR > 0 ? (isTrain ? drawPulses : drawDrive)(draw, range) : constantDrive(size);
  const times = drawTimes(draw, span, drive).filter((t) => t > 0 || bulkR > 0);
  const response = responseOf([{ transfer, signal: drive.signal }], times, span);
  const currents = times.map((t) => signalAt(drive.signal, t));
  const exact = (fine: boolean): Exact[] => {
    const outputs = response.outputs(fine);
    const [ofO, ofR] = surfaceOf(
      cell,
      outputs,
      times.map(() => 0),
    );
    const etas = currents.map((current, k) =>
      couple.overpotential(current / (couple.charge * bath.shape.nearArea), bulkO + ofO[k], bulkR + ofR[k]),
    );
    return redoxNumbers(cell, outputs, response.floors, currents, etas, 1e-3 * Math.abs(size));
  };
  const spec = {
    tolerance: draw.tolerance(true),
    ...redoxSpec(cell, { current: drive.spec }),
    study: studyOf("transient", times),
  };
  return { spec, exact, files: drive.files, onSwitch: times.map((t) => drive.switches.includes(t)) };
}
