/** Linear cells without species: layers, double layers, interfaces, porous regions and wiring, as one impedance. */
import { type Draw, listOf } from "../draw.ts";
import { drawFilm } from "../film.ts";
import type { Exact, Trial } from "../judge.ts";
import { type Complex, ONE, real, sum, ZERO } from "../maths/complex.ts";
import { lowered, type Signal, type Transfer } from "../maths/laplace.ts";
import { areaAt, CLOSED, profile, resistanceOf } from "../maths/layer.ts";
import { currentsOf, densityOf, drawFrequencies, spectrumOf } from "../numbers.ts";
import { cycleResponseOf, drawCycle, withMeans } from "../periodic.ts";
import { responseOf } from "../response.ts";
import { drawPlace, drawShape, type Shape } from "../shapes.ts";
import { constantDrive, drawDrive, drawTimes } from "../waveforms.ts";

const VACUUM_PERMITTIVITY = 8.8541878128e-12;

interface Surface {
  readonly spec: object;
  readonly equilibrium: number;
  /** Per area. It is zero where the surface blocks, or is ideal. */
  readonly conductance: number;
  readonly blocks: boolean;
  /** The impedance of what lies under any film, and of the whole, each times the area. */
  covered(s: Complex): Complex;
  impedance(s: Complex): Complex;
}

/** A surface whose resistance is within five decades of `resistance`, and which charges through that in `time`. */
function drawSurface(
  draw: Draw,
  kind: "ideal" | "reacts" | "both" | "blocks",
  resistance: number,
  time: number,
): Surface {
  const equilibrium = kind === "blocks" || draw.chance(0.6) ? 0 : draw.between(-1, 1);
  const film = drawFilm(draw, resistance);
  if (kind === "ideal")
    return {
      spec: { equilibrium, film: film || undefined },
      equilibrium,
      conductance: 0,
      blocks: false,
      covered: () => ZERO,
      impedance: () => real(film),
    };
  const conductance = kind === "blocks" ? 0 : draw.group() / resistance;
  const alpha = draw.chance(0.75) ? 1 : draw.between(0.5, 1);
  const Q = kind === "reacts" ? 0 : time ** alpha / resistance;
  const spec = {
    kinetics: conductance ? { law: "linear", resistance: 1 / conductance, equilibrium, name: "law" } : undefined,
    capacitance: Q === 0 ? undefined : alpha === 1 ? Q : { Q, alpha },
    film: film || undefined,
  };
  const impedance = (s: Complex): Complex => s.pow(alpha).times(Q).plus(conductance).inverse();
  return {
    spec,
    equilibrium,
    conductance,
    blocks: kind === "blocks",
    covered: impedance,
    impedance: (s) => impedance(s).plus(film),
  };
}

/** In a porous first layer, the fall of the electrolyte's potential from r to its far face and E − φ, per ampere. */
function porousLayer(shape: Shape, kappa: number, sigma: number, admittance: Complex): (r: number) => Complex[] {
  const [a, b] = shape.faces;
  const q = admittance.times(1 / kappa + 1 / sigma).sqrt();
  const [fromNear, fromFar] = [profile(shape, q, a, b, CLOSED), profile(shape, q, b, a, CLOSED)];
  const [nearFlow, farFlow] = [fromNear(a)[1].times(sigma), fromFar(b)[1].times(kappa)];
  const drop = (r: number): Complex => fromNear(r)[0].over(nearFlow).plus(fromFar(r)[0].over(farFlow));
  return (r) => [
    drop(b)
      .minus(drop(r))
      .times(sigma)
      .plus(resistanceOf(shape, r, b))
      .over(sigma + kappa),
    drop(r),
  ];
}

export function conduction(draw: Draw, study: "steady" | "transient" | "periodic" | "impedance"): Trial {
  const first = draw.pick("plain", "plain", "plain", "metal", "porous");
  const open = draw.chance(0.2);
  const layers = draw.pick(1, 1, 2) + (first === "plain" ? 0 : 1);
  const shape = drawShape(draw, { layers, between: first === "metal", ...(open && { end: "open", powers: [2] }) });
  const { faces, nearArea } = shape;
  const kappa = draw.decades(-4, 2);
  const kappas = listOf(layers, (k) => (k === layers - 1 ? kappa : kappa * draw.group()));
  const ohmic = kappas.reduce((total, each, k) => total + resistanceOf(shape, faces[k], faces[k + 1]) / each, 0);
  const time = draw.decades(-2, 0) * ohmic * nearArea;
  const span = time * draw.group();
  const relaxation = study !== "steady" && draw.chance(0.1) ? span * draw.decades(-4, 1) : 0;

  // The working surface is the near electrode, the face of a metal layer, or the pores.
  const workingArea = first === "metal" ? areaAt(shape, faces[1]) : nearArea;
  const dynamic = study === "steady" ? (["reacts"] as const) : (["both", "both", "blocks"] as const);
  const kind = draw.pick(...dynamic, ...(first === "plain" && study === "steady" ? (["ideal"] as const) : []));
  const working = drawSurface(draw, kind, ohmic * workingArea, time);
  const farArea = areaAt(shape, shape.last);
  const far = drawSurface(
    draw,
    open ? "ideal" : draw.pick("ideal", "ideal", "reacts", "both"),
    open ? 0 : ohmic * farArea,
    time * draw.decades(-2, 2),
  );
  const sigma = kappas[0] * draw.group();
  const wetted = draw.decades(-1, 2) / Math.abs(faces[1] - faces[0]);

  const resistance = draw.chance(0.25) ? ohmic * draw.group() : 0;
  const inductance = study === "impedance" && draw.chance(0.2) ? ohmic * span * draw.decades(-4, 2) : 0;
  const control = draw.pick(
    "current",
    "currentDensity",
    "potential",
    "potential",
    ...(open ? [] : (["link", "reference"] as const)),
  );
  const link = control === "link" ? ohmic * draw.group() : 0;
  const byPotential = control === "potential" || control === "reference";
  const inside = drawPlace(draw, shape);
  const layerAt = (r: number): number => faces.findLastIndex((face) => (r - face) * (shape.last - faces[0]) >= 0);
  const tip = faces[layers - 1] + (shape.last - faces[layers - 1]) * draw.between(0.05, 0.95);
  const probed = draw.chance(0.7);
  const onSurface = probed && first === "plain";
  const farLevel = open || draw.chance(0.6) ? 0 : draw.between(-2, 2);
  const farRest = open ? 0 : far.equilibrium;
  const solution = control === "reference" ? 0 : farLevel - farRest;

  /** Potentials per ampere through the cell, from the far terminal or the potentiostat's reference. */
  const chain = (s: Complex) => {
    const bulk = (r: number, k: number): Complex =>
      real(resistanceOf(shape, r, faces[k + 1]) / kappas[k]).over(k === layers - 1 ? s.times(relaxation).plus(1) : 1);
    const beyond = (k: number): Complex =>
      sum(listOf(layers - 1 - k, (j) => bulk(faces[k + 1 + j], k + 1 + j))).plus(far.impedance(s).over(farArea));
    const surface = working.impedance(s).over(workingArea);
    const pores =
      first === "porous" && porousLayer(shape, kappas[0], sigma, working.impedance(s).inverse().times(wetted));
    const potential = (r: number): Complex => {
      const k = layerAt(r);
      if (k === 0 && pores) return pores(r)[0].plus(beyond(0));
      return bulk(r, k)
        .plus(beyond(k))
        .plus(k === 0 && first === "metal" ? surface : 0);
    };
    const drop = pores ? pores(faces[0])[1] : first === "metal" ? ZERO : surface;
    const zero = control === "reference" ? potential(tip) : ZERO;
    const terminal = potential(faces[0]).plus(drop).plus(s.times(inductance).plus(resistance)).minus(zero);
    const matrix = pores && layerAt(inside) === 0 ? pores(inside)[1] : ZERO;
    const [atInside, atTip, atSurface] = [inside, tip, faces[0]].map((r) => potential(r).minus(zero));
    const law = working.covered(s).times(working.conductance);
    return {
      terminal,
      outputs: [ONE, law, terminal, zero.times(-1), atInside, atInside.plus(matrix), atTip, atSurface],
    };
  };
  const driven: Transfer = (s) => {
    const { terminal, outputs } = chain(s);
    const current = byPotential
      ? terminal.inverse()
      : link
        ? real(link).over(terminal.plus(link))
        : real(control === "current" ? 1 : nearArea);
    return outputs.map((output) => output.times(current));
  };

  const rest = solution + working.equilibrium;
  const volts = draw.sign() * draw.decades(-6, 1);
  const size = byPotential ? volts : volts / driven(real(1 / span))[2].re;
  const level = byPotential ? rest : 0;
  const settles = !working.blocks || byPotential || link > 0;
  const unit = byPotential ? "V" : control === "currentDensity" ? "A/m2" : "A";
  const atRest = study === "impedance" && (working.blocks ? !byPotential : draw.chance(0.3));
  if (study === "periodic" && !settles) return conduction(draw, study);
  const cycle = study === "periodic" ? drawCycle(draw, { level, size, span, unit }) : undefined;
  const drive =
    study === "transient"
      ? drawDrive(draw, { level, size, span, unit, settles })
      : (cycle ?? constantDrive(atRest ? level : level + size));
  const times = study === "transient" ? drawTimes(draw, span, drive) : [];
  const frequencies = study === "impedance" ? drawFrequencies(draw, span) : [];
  // A link lets the difference of the equilibria drive a current of its own, as a source in series with it would.
  const galvanic = link ? (farRest - working.equilibrium) / link : 0;
  const signal: Signal = lowered(drive.signal, level - galvanic);
  const against = study === "impedance" && control !== "reference" && draw.chance(0.3);

  const inputs = [{ transfer: driven, signal }];
  const response = cycle ? cycleResponseOf(inputs, cycle) : responseOf(inputs, times, span);

  const exact = (fine: boolean): Exact[] => {
    const outputs = response.outputs(fine);
    const [current, law, terminal, farTerminal, atInside, atMatrix, atTip, atSurface] = outputs;
    const typical = driven(real(1 / span)).map(({ re }) => Math.abs(re) * Math.max(Math.abs(size), Math.abs(galvanic)));
    const floor = study === "transient" || cycle ? response.floors[0] : atRest || working.blocks ? typical[0] : 0;
    const potential = (path: string[] | false, values: number[], datum: number): Exact => ({
      path: path || undefined,
      scale: "potential",
      values,
      datum,
    });
    const opposite = current.map((value) => -value);
    const owner = first === "metal" ? ["interfaces", "between"] : ["electrodes", "near"];
    const inMetal = (r: number): number => (first === "metal" && layerAt(r) === 0 ? rest : solution);
    const impedance = (s: Complex): Complex => chain(s).terminal.minus(against ? chain(s).outputs[6] : 0);
    return [
      {
        ...potential(["electrodes", "near", "potential"], terminal, rest),
        floor: atRest ? typical[2] : response.floors[2],
      },
      potential(!open && ["electrodes", "far", "potential"], farTerminal, solution + farRest),
      potential(probed && ["probes", "inside", "potential"], atInside, inMetal(inside)),
      potential(["probes", "tip", "potential"], atTip, solution),
      potential(onSurface && ["probes", "surface", "potential"], atSurface, inMetal(faces[0])),
      ...(probed && first === "porous" && layerAt(inside) === 0
        ? [potential(["probes", "inside", "matrixPotential"], atMatrix, rest)]
        : []),
      ...currentsOf(["electrodes", "near"], current, floor),
      ...(first === "metal" ? currentsOf(owner, current) : []),
      ...(open
        ? [{ path: ["openBoundary", "current"], scale: "current", values: opposite }]
        : currentsOf(["electrodes", "far"], opposite)),
      ...(working.conductance && first !== "porous"
        ? [{ path: [...owner, "reactions", "law", "current"], scale: "current", values: law }]
        : []),
      ...(onSurface ? [densityOf("surface", current, nearArea, floor)] : []),
      ...spectrumOf(["impedance"], frequencies, (s) =>
        impedance(s).over(link ? chain(s).terminal.over(link).plus(1) : 1),
      ),
      ...spectrumOf(["probes", "surface", "impedance"], onSurface ? frequencies : [], (s) =>
        impedance(s).times(nearArea),
      ),
    ];
  };

  const materialOf = (k: number): object => ({
    conductivity: kappas[k],
    permittivity: k === layers - 1 && relaxation ? (relaxation * kappa) / VACUUM_PERMITTIVITY : undefined,
    porous: k === 0 && first === "porous" ? { conductivity: sigma, area: wetted, ...working.spec } : undefined,
  });
  const near = {
    [byPotential ? "potential" : control === "currentDensity" ? control : "current"]: drive.spec,
    ...{ plain: working.spec, metal: {}, porous: { contact: "matrix" } }[first],
    ...((resistance || inductance) && { series: { resistance, inductance } }),
    ...(control === "reference" && { reference: "tip", counter: "far" }),
  };
  const spec = {
    method: shape.method,
    tolerance: draw.tolerance(drive.dear === true || shape.method === "fd"),
    geometry: shape.geometry,
    materials: Object.fromEntries(listOf(layers, (k) => [`layer${k}`, materialOf(k)])),
    interfaces: first === "metal" ? { between: { metal: "layer0", ...working.spec } } : undefined,
    electrodes: {
      near,
      ...(!open && { far: { ...far.spec, potential: control === "reference" ? undefined : farLevel } }),
    },
    circuit: link ? [{ between: ["near", "far"], resistance: link }] : undefined,
    probes: {
      tip: shape.point(tip, draw.between(0, 1)),
      ...(probed && { inside: shape.point(inside, draw.between(0, 1)) }),
      ...(onSurface && { surface: shape.point(faces[0], draw.between(0.05, 0.95)) }),
    },
    study: {
      steady: { type: study },
      transient: { type: study, times },
      periodic: cycle?.study,
      impedance: { type: study, electrode: "near", frequencies, reference: against ? "tip" : undefined },
    }[study],
  };
  return {
    spec,
    exact: (fine) => withMeans(exact(fine), cycle),
    files: drive.files,
    onSwitch: times.map((t) => drive.switches.includes(t)),
  };
}
