/** Cells of one coordinate whose conductivity or law follows a field, with answers in closed form or by quadrature. */
import { bisect } from "../../../cases/maths/convergence.ts";
import { tanhSinh } from "../../../cases/maths/quadrature.ts";
import { ascending, type Draw, listOf } from "../draw.ts";
import type { Exact, Trial } from "../judge.ts";
import { type Complex, real } from "../maths/complex.ts";
import { drawFrequencies, potentialOf, spectrumOf } from "../numbers.ts";

const [ROUGH, FINE] = [tanhSinh(32, 3.2), tanhSinh(48, 3.3)];

interface Shell {
  readonly geometry: object;
  /** The names of the inner and the outer edge. */
  readonly ends: readonly [string, string];
  readonly area: number;
  /** The resistance from the inner edge to a part of the way, times the conductivity. */
  resistance(part: number): number;
  point(part: number): number[];
}

/** A slab, or a shell between two cylinders or spheres: as layers, or as a quarter of it drawn with arcs. */
export function drawShell(draw: Draw): Shell {
  const inner = draw.decades(-8, 0);
  const outer = inner * (1 + draw.decades(-1, 1.3));
  const isDrawn = draw.chance(0.6);
  const coordinates = isDrawn ? draw.pick("cylindrical", "spherical") : draw.pick("planar", "cylindrical", "spherical");
  const share = !isDrawn ? 1 : coordinates === "spherical" ? 1 / 2 : 1 / 4;
  const radius = (part: number): number => inner + part * (outer - inner);
  const [area, resistance] = {
    planar: [1, (r: number) => r - inner],
    cylindrical: [2 * Math.PI * inner * share, (r: number) => Math.log(r / inner) / (2 * Math.PI * share)],
    spherical: [4 * Math.PI * inner ** 2 * share, (r: number) => (1 / inner - 1 / r) / (4 * Math.PI * share)],
  }[coordinates] as [number, (r: number) => number];
  const angle = draw.between(0.1, 1.4);
  const center = [0, 0];
  const outline = [
    [inner, 0],
    [outer, 0],
    { to: [0, outer], center, name: "far" },
    [0, inner],
    { to: [inner, 0], center, clockwise: true, name: "near" },
  ];
  const layers = [{ name: "cell", thickness: outer - inner }];
  return {
    geometry: isDrawn
      ? { coordinates: coordinates === "spherical" ? "axisymmetric" : "planar", regions: { cell: { outline } } }
      : { layers, ...(coordinates !== "planar" && { coordinates, radius: inner }) },
    ends: isDrawn ? ["near", "far"] : ["left", "right"],
    area,
    resistance: (part) => resistance(radius(part)),
    point: (part) =>
      isDrawn
        ? [radius(part) * Math.cos(angle), radius(part) * Math.sin(angle)]
        : [radius(part) - (coordinates === "planar" ? inner : 0)],
  };
}

/**
 * Joule heat between two cooled electrodes, with κ = κ0 (1 + aθ). By Kohlrausch, ∫ k/κ dθ = φ(V − φ)/2, so that
 * κ = κ0 exp(aκ0 φ(V − φ)/2k), and ∫ κ dφ is harmonic.
 */
export function kohlrausch(draw: Draw): Trial {
  const { geometry, ends, resistance, point } = drawShell(draw);
  const [volts, kappa, hottest] = [draw.decades(-3, 2), draw.decades(-3, 7), draw.decades(-4, 2)];
  const exponent = draw.sign() * draw.decades(-2, 0.2);
  const slope = Math.expm1(exponent) / hottest;
  const conduction = (slope * kappa * volts ** 2) / (8 * exponent);
  const part = draw.between(0.05, 0.95);
  const cooled = { value: { u: 300 } };
  const current = (rule: typeof FINE, to = 1): number =>
    kappa *
    volts *
    to *
    rule.reduce((sum, { x, weight }) => sum + weight * Math.exp(4 * exponent * x * to * (1 - x * to)), 0);
  const total = current(FINE) / resistance(1);
  const spec = {
    tolerance: draw.tolerance(false),
    geometry,
    materials: { cell: { conductivity: `(${kappa} S/m)*(1 + (${slope} 1/K)*(u - 300 K))` } },
    // Where the conductivity rises with the heat, a current is the drive that has one answer.
    electrodes: {
      [ends[0]]: exponent > 0 && draw.chance(0.5) ? { current: total } : { potential: volts },
      [ends[1]]: { potential: 0 },
    },
    fields: { u: { unit: "K", initial: 300, diffusion: `${conduction} W/(m K)`, source: "joule" } },
    boundaries: { [ends[0]]: cooled, [ends[1]]: cooled },
    probes: { inside: point(part) },
  };
  const exact = (fine: boolean): Exact[] => {
    const rule = fine ? FINE : ROUGH;
    const fallen = bisect((to) => current(rule, to) / current(rule) - resistance(part) / resistance(1), 0, 1);
    const rise = Math.expm1(4 * exponent * fallen * (1 - fallen)) / slope;
    return [
      potentialOf(false, [0]),
      potentialOf(["electrodes", ends[0], "potential"], [volts]),
      potentialOf(["probes", "inside", "potential"], [volts * (1 - fallen)]),
      { path: ["electrodes", ends[0], "current"], scale: "current", values: [current(rule) / resistance(1)] },
      { path: ["probes", "inside", "fields", "u"], scale: "u", datum: 300, values: [rise], floor: hottest },
    ];
  };
  return { spec, exact };
}

/** A film of resistivity ρ that grows by dh/dt = c·i. In a spectrum it also dissolves, so that it has a steady thickness. */
export function growingFilm(draw: Draw, study: "transient" | "impedance"): Trial {
  const { geometry, ends, area, resistance, point } = drawShell(draw);
  const [volts, kappa, thickness, duration] = [
    draw.decades(-3, 2),
    draw.decades(-3, 2),
    draw.decades(-9, -4),
    draw.decades(-4, 5),
  ];
  const ohmic = (resistance(1) * area) / kappa;
  // As a `film`, it may be all the resistance that the electrode has, and that starts at zero.
  const bare = draw.isFilmed && study === "transient" && draw.chance(0.5) ? 0 : ohmic * draw.decades(-3, 3);
  const first = ohmic + bare;
  const resistivity = (first * draw.decades(-2, draw.isFilmed ? 5 : 2)) / thickness;
  const density = volts / (first + resistivity * thickness);
  const growth = thickness / (density * duration);
  const capacitance = study === "impedance" ? (duration / bare) * draw.decades(-4, 0) : undefined;
  const times = ascending(listOf(draw.whole(1, 4), () => duration * draw.decades(-3, 1)));
  if (draw.isFilmed && draw.chance(0.3)) times.unshift(0);
  const frequencies = drawFrequencies(draw, duration).slice(0, 8);
  const spec = {
    tolerance: draw.tolerance(study === "transient"),
    geometry,
    materials: { cell: { conductivity: kappa } },
    electrodes: {
      [ends[0]]: {
        potential: volts,
        capacitance,
        ...(draw.isFilmed
          ? { film: `(${resistivity} ohm m)*h`, kinetics: bare ? { law: "linear", resistance: bare } : undefined }
          : { kinetics: { law: "linear", resistance: `${bare} ohm m2 + (${resistivity} ohm m)*h` } }),
      },
      [ends[1]]: { potential: 0 },
    },
    fields: {
      h: { unit: "m", on: ends[0], source: `(${growth} m3/C)*i${study === "impedance" ? ` - h/(${duration} s)` : ""}` },
    },
    probes: { surface: point(0) },
    study: study === "transient" ? { type: study, times } : { type: study, electrode: ends[0], frequencies },
  };
  // R0·h + ρh²/2 = cVt.
  const grown = (t: number): number =>
    (2 * growth * volts * t) / (first + Math.sqrt(first ** 2 + 2 * resistivity * growth * volts * t));
  const films = study === "transient" ? times.map(grown) : [thickness];
  const impedance = (s: Complex): Complex => {
    if (draw.isFilmed) {
      // Only the law's share of the current grows the film, and the whole current crosses it.
      const share = s
        .times(bare * (capacitance ?? 0))
        .plus(1)
        .inverse();
      const grows = real(resistivity * thickness).over(s.times(duration).plus(1));
      return share
        .times(grows.plus(bare))
        .plus(resistivity * thickness + ohmic)
        .over(area);
    }
    const faradaic = real(resistivity * thickness)
      .over(s.times(duration).plus(1))
      .plus(bare + resistivity * thickness);
    return faradaic
      .inverse()
      .plus(s.times(capacitance ?? 0))
      .inverse()
      .plus(ohmic)
      .over(area);
  };
  const exact = (): Exact[] => [
    {
      path: ["electrodes", ends[0], "current"],
      scale: "current",
      values: films.map((h) => (area * volts) / (first + resistivity * h)),
    },
    { path: ["probes", "surface", "fields", "h"], scale: "h", values: films },
    { path: ["fields", "h", "mean"], scale: "h", values: films },
    ...(study === "impedance" ? spectrumOf(["impedance"], frequencies, impedance) : []),
  ];
  return { spec, exact };
}
