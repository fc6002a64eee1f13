/** Decay rates of cells whose modes separate: double layers behind a solution, and diffusion in a box or a cylinder. */
import { besselLadder } from "../../../cases/maths/bessel.ts";
import { THERMAL_VOLTAGE } from "../../../cases/maths/constants.ts";
import { bisect } from "../../../cases/maths/convergence.ts";
import { type Draw, listOf } from "../draw.ts";
import { drawFilm } from "../film.ts";
import type { Exact, Trial } from "../judge.ts";
import { drawKinetics } from "../laws.ts";
import { resistanceOf } from "../maths/layer.ts";
import { drawLayers, drawShape, type Shape, type ShapeOptions } from "../shapes.ts";

function drawSeparable(draw: Draw, options: ShapeOptions): Required<Shape> {
  const { harmonic, ...shape } = drawShape(draw, options);
  // Layers have no waves from side to side, which is as if those were infinitely short.
  if (draw.isLayered) return { ...shape, harmonic: () => Number.POSITIVE_INFINITY };
  return harmonic ? { ...shape, harmonic } : drawSeparable(draw, options);
}

/** Each rate is relative to itself, and a rate of zero to the next. */
function ratesOf(all: readonly number[], count: number): Exact[] {
  const rates = all.toSorted((a, b) => a - b);
  return listOf(count, (k) => ({
    path: ["rates", k],
    scale: `rate ${k}`,
    values: [rates[k]],
    floor: rates[k] || rates[1],
  }));
}

/** The slope at the near edge of a harmonic potential that is 1 there and 0 at the far edge. */
function slopeOf({ power, faces: [near, far] }: Shape, harmonic: number): number {
  if (power === 0) return harmonic / Math.tanh(harmonic * Math.abs(far - near));
  const spread = harmonic / Math.tanh(harmonic * Math.abs(Math.log(far / near)));
  return (spread + (power === 2 ? Math.sign(far - near) / 2 : 0)) / near;
}

export function chargeModes(draw: Draw): Trial {
  const open = draw.chance(0.25);
  const shape = drawSeparable(draw, open ? { end: "open", powers: [2] } : {});
  const { faces, nearArea } = shape;
  const [kappa, capacitance] = [draw.decades(-4, 2), draw.decades(-2, 0)];
  const ohmic = resistanceOf(shape, faces[0], faces[1]) / kappa;
  const unit = THERMAL_VOLTAGE / (ohmic * nearArea);
  const kinetics = draw.chance(0.25) ? undefined : drawKinetics(draw, unit * draw.group());
  const typical = kinetics ? unit * draw.sign() * draw.decades(-7, 3) : 0;
  const density = kinetics?.limit && typical < 0 ? -kinetics.limit * draw.share() : typical;
  const eta = kinetics?.overpotential(density) ?? 0;
  const lead = draw.chance(0.2) ? ohmic * draw.decades(-5, 2) : 0;
  const byPotential = draw.chance(0.5);
  const count = draw.whole(1, 6);

  // Only the uniform mode carries a net current, and so feels the lead and the kind of control.
  const uniform = byPotential ? 1 / ((ohmic + lead) * nearArea) : 0;
  const conductances = [uniform, ...listOf(count, (n) => kappa * slopeOf(shape, shape.harmonic(n + 1)))];
  const film = drawFilm(draw, 1e-3 * ohmic * nearArea);
  const rates = conductances.map((each) => (each / (1 + each * film) + (kinetics?.slope(eta) ?? 0)) / capacitance);
  const current = density * nearArea;
  const drive = byPotential
    ? { potential: (kinetics?.rest ?? 0) + eta + current * (ohmic + lead) + density * film }
    : { current };
  const spec = {
    method: shape.method,
    tolerance: draw.tolerance(shape.method === "fd"),
    geometry: shape.geometry,
    materials: { layer0: { conductivity: kappa } },
    electrodes: {
      near: {
        ...drive,
        kinetics: kinetics?.spec,
        capacitance,
        film: film || undefined,
        series: lead ? { resistance: lead } : undefined,
      },
      far: open ? undefined : { potential: 0 },
    },
    study: { type: "modes", electrode: "near", count },
  };
  return { spec, exact: () => ratesOf(rates, draw.isLayered ? 1 : count) };
}

interface Wall {
  readonly diffusivity: number;
  readonly decay: number;
  readonly biot: number;
  readonly held: boolean;
  readonly count: number;
}

/** A species that decays in the solution and reacts on the near edge, and that the far edge may hold. */
function reactingWall(
  draw: Draw,
  { method, geometry, length }: Shape,
  { diffusivity, decay, biot, held, count }: Wall,
) {
  const bulk = draw.decades(-6, 3);
  return {
    method,
    tolerance: draw.tolerance(method === "fd"),
    geometry,
    species: { A: { diffusivity, bulk } },
    reactions: decay ? [{ reactants: ["A"], forward: decay }] : undefined,
    boundaries: {
      near: { flux: { A: `(${(biot * diffusivity) / length} m/s)*(${bulk / 2} mol/m3 - A)` } },
      far: held ? { concentration: { A: bulk } } : undefined,
    },
    study: { type: "modes", count },
  };
}

export function diffusionModes(draw: Draw): Trial {
  const shape = drawSeparable(draw, { powers: [0] });
  const { length } = shape;
  const diffusivity = draw.decades(-13, -7);
  const decay = draw.chance(0.4) ? (draw.group() * diffusivity) / length ** 2 : 0;
  const [biot, held, count] = [draw.group(), draw.chance(0.5), draw.whole(1, 6)];
  // The phase of cos(kx) that the wall's condition sets, and that of the far edge, add up across the cell.
  const along = listOf(count + 1, (m) =>
    bisect((z) => z - Math.atan(biot / z) - Math.PI * (m + (held ? 0.5 : 0)), 0, Math.PI * (m + 2)),
  );
  const across = [0, ...listOf(count, (n) => shape.harmonic(n + 1))];
  const rates = along.flatMap((z) => across.map((k) => decay + diffusivity * ((z / length) ** 2 + k * k)));
  const spec = reactingWall(draw, shape, { diffusivity, decay, biot, held, count });
  return { spec, exact: () => ratesOf(rates, count) };
}

/** Diffusion in a whole slab, cylinder or sphere whose surface reacts. The rates are Dz²/R², with z·f′(z) = −Bi·f(z). */
export function bodyModes(draw: Draw): Trial {
  const shape = drawLayers(draw, { end: "centre", layers: draw.whole(1, 3) });
  const { length, power } = shape;
  const diffusivity = draw.decades(-13, -7);
  const decay = draw.chance(0.4) ? (draw.group() * diffusivity) / length ** 2 : 0;
  const [biot, count] = [draw.group(), draw.whole(1, 8)];
  // In each of the three, f is z^−ν·J_ν(z) and its slope is −z^−ν·J_ν+1(z), with ν = (power − 1)/2.
  const miss = (z: number): number => {
    const [value, next] = power === 0 ? [Math.cos(z), Math.sin(z)] : besselLadder((power - 1) / 2, 2, z);
    return z * next - biot * value;
  };
  const roots: number[] = [];
  for (let z = 1e-4; roots.length <= count; z += 0.5) {
    const sign = Math.sign(miss(z + 0.5));
    if (sign * miss(z) < 0) roots.push(bisect((at) => sign * miss(at), z, z + 0.5));
  }
  const rates = roots.map((z) => decay + diffusivity * (z / length) ** 2);
  const spec = reactingWall(draw, shape, { diffusivity, decay, biot, held: false, count });
  return { spec, exact: () => ratesOf(rates, count) };
}
