/** Nonlinear laws at both ends of a resistive layer: the steady state, and the spectrum about it. */
import { FARADAY, THERMAL_VOLTAGE } from "../../../cases/maths/constants.ts";
import type { Draw } from "../draw.ts";
import { drawFilm } from "../film.ts";
import type { Exact, Trial } from "../judge.ts";
import { drawKinetics } from "../laws.ts";
import { type Complex, ZERO } from "../maths/complex.ts";
import { areaAt, resistanceOf } from "../maths/layer.ts";
import {
  currentsOf,
  densityOf,
  drawFrequencies,
  lawsOf,
  potentialOf,
  returnOf,
  spectrumOf,
  studyOf,
} from "../numbers.ts";
import { drawPlace, drawShape } from "../shapes.ts";

const COPPER = { molarMass: 0.063546, density: 8960, electrons: 2 };

export function polarization(draw: Draw, study: "steady" | "impedance"): Trial {
  const open = draw.chance(0.25);
  const shape = drawShape(draw, open ? { end: "open", powers: [2] } : {});
  const { faces, nearArea } = shape;
  const kappa = draw.decades(-4, 2);
  const ohmicFrom = (r: number): number => resistanceOf(shape, r, faces[1]) / kappa;
  const ohmic = ohmicFrom(faces[0]);
  const i0 = (draw.group() * THERMAL_VOLTAGE) / (ohmic * nearArea);
  const near = drawKinetics(draw, i0);
  // The ohmic drop lies between a fraction of a microvolt and some hundreds of volts.
  const typical = (draw.sign() * draw.decades(-5, 4) * THERMAL_VOLTAGE) / (ohmic * nearArea);
  const density = near.limit && typical < 0 ? -near.limit * draw.share() : typical;
  const current = density * nearArea;
  const farArea = areaAt(shape, shape.last);
  const candidate = drawKinetics(draw, Math.abs(current / farArea) * draw.group());
  const far = open || candidate.limit || draw.chance(0.5) ? undefined : candidate;
  const [eta, farEta] = [near.overpotential(density), far?.overpotential(-current / farArea) ?? 0];

  const lead = draw.chance(0.2) ? ohmic * draw.decades(-5, 2) : 0;
  const film = drawFilm(draw, 1e-3 * ohmic);
  const resistance = lead + film;
  const control = draw.pick(
    "current",
    "currentDensity",
    "potential",
    "potential",
    ...(open ? [] : (["reference"] as const)),
  );
  const tip = drawPlace(draw, shape);
  const probed = draw.chance(0.6);
  const farRest = far?.rest ?? 0;
  const [end, datum] = control === "reference" ? [-current * ohmicFrom(tip), 0] : [-farEta, -farRest];
  const terminal = end + current * (ohmic + resistance) + eta;
  const capacitance = draw.decades(-2, 0);
  const alpha = draw.chance(0.75) ? 1 : draw.between(0.5, 1);
  const time = (capacitance * ohmic * nearArea * draw.group()) / (1 + near.slope(eta) * ohmic * nearArea);
  const Q = capacitance * time ** (alpha - 1);
  const frequencies = study === "impedance" ? drawFrequencies(draw, time) : [];
  const impedance = (s: Complex): Complex => {
    const surface = s.pow(alpha).times(Q).plus(near.slope(eta)).times(nearArea).inverse();
    const counter = far ? s.times(capacitance).plus(far.slope(farEta)).times(farArea).inverse() : ZERO;
    return surface.plus(ohmic + resistance).plus(control === "reference" ? -ohmicFrom(tip) : counter);
  };
  const [[metal, law]] = Object.entries(near.laws);
  const perCharge = COPPER.molarMass / (COPPER.density * COPPER.electrons * FARADAY);
  const growth = -law(eta) * perCharge;
  const deposits = draw.chance(0.3);
  const growthFloor =
    perCharge * Math.max(Math.abs(density), ...Object.values(near.laws).map((each) => Math.abs(each(eta))));
  const growthAt = (path: string[]): Exact[] =>
    deposits ? [{ path: [...path, "growthRate"], scale: "growth", values: [growth], floor: growthFloor }] : [];

  const exact = (): Exact[] => [
    potentialOf(["electrodes", "near", "potential"], [terminal], datum + near.rest),
    potentialOf(!open && ["electrodes", "far", "potential"], [end + farEta], datum + farRest),
    potentialOf(["probes", "tip", "potential"], [end + current * ohmicFrom(tip)], datum),
    potentialOf(probed && ["probes", "surface", "potential"], [end + current * ohmic], datum),
    ...currentsOf(["electrodes", "near"], [current]),
    ...returnOf(open, [current]),
    ...lawsOf(near.laws, [eta], nearArea, [current]),
    ...growthAt(["electrodes", "near", "reactions", metal]),
    ...(probed ? [densityOf("surface", [current], nearArea), ...growthAt(["probes", "surface"])] : []),
    ...spectrumOf(["impedance"], frequencies, impedance),
    ...spectrumOf(["probes", "surface", "impedance"], probed ? frequencies : [], (s) => impedance(s).times(nearArea)),
  ];

  const potential = datum + near.rest + terminal;
  const drive = {
    current: { current },
    currentDensity: { currentDensity: density },
    potential: { potential },
    reference: { potential, reference: "tip", counter: "far" },
  }[control];
  const charges = study === "impedance";
  const spec = {
    method: shape.method,
    tolerance: draw.tolerance(shape.method === "fd"),
    geometry: shape.geometry,
    materials: { layer0: { conductivity: kappa } },
    electrodes: {
      near: {
        ...drive,
        kinetics: near.spec.map((each, k) => (k === 0 && deposits ? { ...each, deposit: COPPER } : each)),
        capacitance: charges ? { Q, alpha } : undefined,
        series: lead ? { resistance: lead } : undefined,
        film: film * nearArea || undefined,
      },
      far: open
        ? undefined
        : {
            potential: control === "reference" ? undefined : 0,
            kinetics: far?.spec,
            capacitance: far && charges ? capacitance : undefined,
          },
    },
    probes: {
      tip: shape.point(tip, draw.between(0, 1)),
      surface: probed ? shape.point(faces[0], draw.between(0.05, 0.95)) : undefined,
    },
    study: studyOf(study, [], frequencies),
  };
  return { spec, exact };
}
