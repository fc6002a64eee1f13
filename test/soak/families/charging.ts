/** A nonlinear law beside a double layer, behind an ohmic drop, under any waveform. */
import { THERMAL_VOLTAGE } from "../../../cases/maths/constants.ts";
import type { Draw } from "../draw.ts";
import { drawFilm } from "../film.ts";
import type { Exact, Trial } from "../judge.ts";
import { drawKinetics } from "../laws.ts";
import { type Complex, ONE, ZERO } from "../maths/complex.ts";
import { lowered } from "../maths/laplace.ts";
import { resistanceOf } from "../maths/layer.ts";
import { evolve, type Feedback } from "../maths/volterra.ts";
import { currentsOf, densityOf, lawsOf, potentialOf, returnOf, studyOf } from "../numbers.ts";
import { BETWEEN_TIMES } from "../response.ts";
import { drawPlace, drawShape } from "../shapes.ts";
import { drawDrive, drawTimes } from "../waveforms.ts";

/** E − φ and the current, for a unit of the drive and for a unit of the faradaic current. */
export function circuitOf(admittance: (s: Complex) => Complex, resistance: number, byPotential: boolean) {
  const share = (s: Complex): Complex => admittance(s).times(resistance).plus(1).inverse();
  return {
    byDrive: (s: Complex): Complex[] =>
      byPotential ? [share(s), admittance(s).times(share(s))] : [admittance(s).inverse(), ONE],
    byFaradaic: (s: Complex): Complex[] =>
      byPotential ? [share(s).times(-resistance), share(s)] : [admittance(s).inverse().times(-1), ZERO],
  };
}

/** A search for the rate passes through overpotentials at which a law would overflow. */
export const withinVolts = (eta: number, most: number): number => Math.max(-most, Math.min(most, eta));

export function charging(draw: Draw): Trial {
  const open = draw.chance(0.25);
  const shape = drawShape(draw, open ? { end: "open", powers: [2] } : {});
  const { faces, nearArea } = shape;
  const kappa = draw.decades(-4, 2);
  const ohmicFrom = (r: number): number => resistanceOf(shape, r, faces[1]) / kappa;
  const ohmic = ohmicFrom(faces[0]);
  const i0 = (draw.group() * THERMAL_VOLTAGE) / (ohmic * nearArea);
  const kinetics = drawKinetics(draw, i0);
  const typical = draw.sign() * Math.min(i0 * draw.decades(-4, 6), 100 / (ohmic * nearArea));
  const density = kinetics.limit && typical < 0 ? -kinetics.limit * draw.share() : typical;
  const eta = kinetics.overpotential(density);

  const control = draw.pick("current", "potential", "potential", ...(open ? [] : (["reference"] as const)));
  const byPotential = control !== "current";
  const wire = draw.chance(0.2) ? ohmic * draw.decades(-5, 2) : 0;
  const film = drawFilm(draw, 1e-3 * ohmic);
  const lead = wire + film;
  const tip = drawPlace(draw, shape);
  const compensated = control === "reference" ? ohmicFrom(tip) : 0;
  const resistance = ohmic + lead - compensated;
  const capacitance = draw.decades(-2, 0);
  const time = capacitance / (density / eta + (byPotential ? 1 / (resistance * nearArea) : 0));
  const span = time * draw.group();
  const alpha = draw.chance(0.8) ? 1 : draw.between(0.5, 1);
  const Q = capacitance * time ** (alpha - 1);

  const level = byPotential ? kinetics.rest : 0;
  const drive = drawDrive(draw, {
    level,
    size: byPotential ? eta + density * nearArea * resistance : density * nearArea,
    span,
    unit: byPotential ? "V" : "A",
    oneSided: kinetics.limit !== undefined,
    settles: byPotential,
    periods: 4,
  });
  const times = drawTimes(draw, span, drive);
  const { byDrive, byFaradaic } = circuitOf((s) => s.pow(alpha).times(Q * nearArea), resistance, byPotential);
  const system: Feedback = {
    byDrive,
    byRate: byFaradaic,
    reads: 1,
    typical: Math.abs(density * nearArea) * Math.min(1, span / time),
    law: (rate, [read]) => {
      const at = withinVolts(read, 9);
      return [rate - nearArea * kinetics.current(at), 1, -nearArea * kinetics.slope(at)];
    },
  };
  const probed = draw.chance(0.6);

  const exact = (fine: boolean): Exact[] => {
    const { outputs, reached } = evolve(system, lowered(drive.signal, level), times, fine);
    const [etas, currents] = outputs;
    const least = BETWEEN_TIMES * reached[1];
    const beyond = (ohms: number): number[] => currents.map((current) => current * (ohms - compensated));
    const terminal = beyond(ohmic + lead).map((drop, k) => drop + etas[k]);
    const floor = Math.max(BETWEEN_TIMES * reached[0], least * (ohmic + lead));
    return [
      potentialOf(["electrodes", "near", "potential"], terminal, kinetics.rest, floor),
      potentialOf(!open && ["electrodes", "far", "potential"], beyond(0)),
      potentialOf(["probes", "tip", "potential"], beyond(ohmicFrom(tip))),
      potentialOf(probed && ["probes", "surface", "potential"], beyond(ohmic)),
      ...currentsOf(["electrodes", "near"], currents, least),
      ...returnOf(open, currents),
      ...lawsOf(kinetics.laws, etas, nearArea, currents, least),
      ...(probed ? [densityOf("surface", currents, nearArea, least)] : []),
    ];
  };
  const spec = {
    method: shape.method,
    tolerance: draw.tolerance(true),
    geometry: shape.geometry,
    materials: { layer0: { conductivity: kappa } },
    electrodes: {
      near: {
        [byPotential ? "potential" : "current"]: drive.spec,
        ...(control === "reference" && { reference: "tip", counter: "far" }),
        kinetics: kinetics.spec,
        capacitance: { Q, alpha },
        series: wire ? { resistance: wire } : undefined,
        film: film * nearArea || undefined,
      },
      far: open ? undefined : { potential: control === "reference" ? undefined : 0 },
    },
    probes: {
      tip: shape.point(tip, draw.between(0, 1)),
      surface: probed ? shape.point(faces[0], draw.between(0.05, 0.95)) : undefined,
    },
    study: studyOf("transient", times),
  };
  return { spec, exact, files: drive.files, onSwitch: times.map((t) => drive.switches.includes(t)) };
}
