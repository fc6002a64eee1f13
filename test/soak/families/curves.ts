/**
 * Ellipses, spheroids, waves and stars. The surface's coefficients vary as its primary current density does, so it keeps
 * one overpotential all over, and the cell is a resistance in series with one lumped surface.
 */
import { THERMAL_VOLTAGE } from "../../../cases/maths/constants.ts";
import { type CurvedShape, drawCurvedShape } from "../curved.ts";
import { type Draw, listOf } from "../draw.ts";
import { drawFilm } from "../film.ts";
import type { Exact, Trial } from "../judge.ts";
import { drawKinetics } from "../laws.ts";
import { type Complex, ONE } from "../maths/complex.ts";
import { currentsOf, densityOf, drawFrequencies, potentialOf, returnOf, spectrumOf, studyOf } from "../numbers.ts";
import { responseOf } from "../response.ts";
import { drawDrive, drawTimes } from "../waveforms.ts";

/** One or two layers of a medium whose coefficient is about `typical`, with a probe inside and perhaps one on the curve. */
function drawCell(draw: Draw, typical: number, most: number, mayHaveCusps: boolean) {
  const [open, layers] = [draw.chance(0.2), draw.whole(1, most)];
  let shape: CurvedShape;
  do shape = drawCurvedShape(draw, layers, open);
  while (shape.hasCusps && !mayHaveCusps);
  const { faces } = shape;
  const coefficients = listOf(layers, (k) => typical * (k === 0 ? 1 : draw.decades(-2, 2)));
  const resistanceFrom = (u: number): number =>
    coefficients.reduce(
      (sum, each, k) => sum + shape.resistance(Math.max(u, faces[k]), Math.max(u, faces[k + 1])) / each,
      0,
    );
  const [tip, across] = [faces[0] + (shape.last - faces[0]) * draw.between(0.02, 0.98), draw.between(0.05, 0.95)];
  const isProbed = !shape.hasCusps && draw.chance(0.5);
  const probes = {
    tip: shape.point(tip, draw.between(0.02, 0.98)),
    surface: isProbed ? shape.point(faces[0], across) : undefined,
  };
  const [whole, beyond] = [faces[0], tip].map(resistanceFrom);
  return { shape, open, coefficients, probes, isProbed, whole, beyond, probeArea: shape.area / shape.weight(across) };
}

const weighted = (value: unknown, { weightText }: CurvedShape): string | undefined =>
  value === undefined ? undefined : `(${value})*${weightText}`;

function conductionSpec({ shape, open, coefficients, probes }: ReturnType<typeof drawCell>, near: object): object {
  return {
    geometry: shape.geometry,
    materials: Object.fromEntries(coefficients.map((conductivity, k) => [`layer${k}`, { conductivity }])),
    electrodes: { near, far: open ? undefined : { potential: 0 } },
    probes,
  };
}

/** An ideal surface or a nonlinear one: the steady state, and the spectrum about it. */
export function curvedPolarization(draw: Draw, study: "steady" | "impedance"): Trial {
  const isIdeal = study === "steady" && draw.chance(0.4);
  const cell = drawCell(draw, draw.decades(-4, 2), 2, isIdeal);
  const { shape, whole, beyond, isProbed } = cell;
  const thermal = THERMAL_VOLTAGE / (whole * shape.area);
  const laws = isIdeal ? undefined : drawKinetics(draw, thermal * draw.decades(-3, 3));
  const typical = draw.sign() * draw.decades(-4, 2) * thermal;
  const density = laws?.limit && typical < 0 ? -laws.limit * draw.between(0.01, 0.99) : typical;
  const [current, eta] = [density * shape.area, laws?.overpotential(density) ?? 0];
  const capacitance = draw.decades(-2, 0);
  const frequencies = study === "impedance" ? drawFrequencies(draw, capacitance * whole * shape.area) : [];
  const impedance = (s: Complex): Complex =>
    s
      .times(capacitance)
      .plus(laws?.slope(eta) ?? 0)
      .times(shape.area)
      .inverse()
      .plus(whole);
  const exact = (): Exact[] => [
    potentialOf(["electrodes", "near", "potential"], [current * whole + eta], laws?.rest),
    potentialOf(false, [0]),
    potentialOf(["probes", "tip", "potential"], [current * beyond]),
    potentialOf(isProbed && ["probes", "surface", "potential"], [current * whole]),
    ...currentsOf(["electrodes", "near"], [current]),
    ...returnOf(cell.open, [current]),
    // A current density is relative to the mean of its electrode.
    ...(isProbed
      ? [densityOf("surface", [current], cell.probeArea, (Math.abs(current) * cell.probeArea) / shape.nearArea)]
      : []),
    ...spectrumOf(["impedance"], frequencies, impedance),
  ];
  const kinetics = laws?.spec.map((law) => ({
    ...law,
    ...Object.fromEntries(["i", "i0", "limit"].map((key) => [key, weighted(Reflect.get(law, key), shape)])),
  }));
  const near = {
    ...(draw.chance(0.5) ? { current } : { potential: current * whole + eta + (laws?.rest ?? 0) }),
    kinetics,
    capacitance: study === "impedance" ? weighted(capacitance, shape) : undefined,
  };
  const tolerance = isProbed || draw.chance(0.6) ? draw.tolerance(false) : draw.pick(1e-7, 1e-8, 1e-9);
  return { spec: { tolerance, ...conductionSpec(cell, near), study: studyOf(study, [], frequencies) }, exact };
}

/** A double layer with a leak, under any drive. */
export function curvedCharging(draw: Draw): Trial {
  const cell = drawCell(draw, draw.decades(-4, 2), 2, false);
  const { shape, whole, beyond } = cell;
  const [capacitance, conductance] = [draw.decades(-2, 0), draw.decades(-3, 3) / (whole * shape.area)];
  const span = capacitance * whole * shape.area * draw.decades(-2, 2);
  const byPotential = draw.chance(0.5);
  const film = drawFilm(draw, 1e-2 * whole);
  const transfer = (s: Complex): Complex[] => {
    const impedance = s
      .times(capacitance)
      .plus(conductance)
      .times(shape.area)
      .inverse()
      .plus(whole + film);
    const current = byPotential ? impedance.inverse() : ONE;
    return [current, current.times(impedance), current.times(beyond)];
  };
  const size = (draw.sign() * draw.decades(-4, 0)) / (byPotential ? 1 : whole);
  const drive = drawDrive(draw, { level: 0, size, span, unit: byPotential ? "V" : "A", settles: true, periods: 20 });
  const times = drawTimes(draw, span, drive);
  const response = responseOf([{ transfer, signal: drive.signal }], times, span);
  const exact = (fine: boolean): Exact[] => {
    const [current, terminal, atTip] = response.outputs(fine);
    return [
      potentialOf(["electrodes", "near", "potential"], terminal, 0, response.floors[1]),
      potentialOf(
        false,
        times.map(() => 0),
      ),
      potentialOf(["probes", "tip", "potential"], atTip),
      ...currentsOf(["electrodes", "near"], current, response.floors[0]),
      ...returnOf(cell.open, current),
    ];
  };
  const near = {
    [byPotential ? "potential" : "current"]: drive.spec,
    kinetics: { law: "linear", resistance: `${1 / conductance}/${shape.weightText}` },
    capacitance: weighted(capacitance, shape),
    film: film ? `${film * shape.area}/${shape.weightText}` : undefined,
  };
  const tolerance = draw.tolerance(drive.dear === true);
  return {
    spec: {
      tolerance,
      ...conductionSpec(cell, near),
      probes: { tip: cell.probes.tip },
      study: { type: "transient", times },
    },
    exact,
    files: drive.files,
    onSwitch: times.map((t) => drive.switches.includes(t)),
  };
}

/** A species that the surface holds at zero, or takes at a rate of first or second order. */
export function curvedDiffusion(draw: Draw): Trial {
  const order = draw.pick(0, 1, 2);
  const cell = drawCell(draw, draw.decades(-13, -7), 1, order === 0);
  const { shape, whole, beyond } = cell;
  const bulk = draw.decades(-6, 3);
  const left = order === 0 ? 0 : 1 / (1 + draw.decades(-3, 3));
  const flux = (bulk * (1 - left)) / whole;
  const concentration = (probe: string | false, departure: number): Exact => ({
    path: probe ? ["probes", probe, "concentration", "A"] : undefined,
    scale: "concentration",
    values: [departure],
    datum: bulk,
  });
  const exact = (): Exact[] => [
    { path: ["boundaries", "near", "flux", "A"], scale: "flux", values: [-flux] },
    concentration("tip", -flux * beyond),
    concentration(cell.isProbed && "surface", -flux * whole),
  ];
  const rate = `-(${flux / shape.area} mol/(m2 s))*(A/(${left * bulk} mol/m3))^${order}`;
  const spec = {
    tolerance: draw.chance(0.7) ? draw.tolerance(false) : 1e-8,
    geometry: shape.geometry,
    species: { A: { diffusivity: cell.coefficients[0], bulk } },
    boundaries: {
      near: order === 0 ? { concentration: { A: 0 } } : { flux: { A: weighted(rate, shape) } },
      far: cell.open ? undefined : { concentration: { A: bulk } },
    },
    probes: cell.probes,
  };
  return { spec, exact };
}
