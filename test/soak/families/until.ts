/** Runs that end at an output, in a diffusion layer and in a double layer that charges. */
import { bisect } from "../../../cases/maths/convergence.ts";
import { ascending, type Draw, listOf } from "../draw.ts";
import type { Exact, Trial } from "../judge.ts";
import { areaAt } from "../maths/layer.ts";
import { integralOf } from "../maths/search.ts";
import { drawShape } from "../shapes.ts";
import { own } from "./outputs.ts";

type Asked = Record<string, readonly [spec: unknown, at: (t: number) => number]>;

function erfc(z: number): number {
  return (2 / Math.sqrt(Math.PI)) * integralOf((s) => Math.exp(-s * s), [z, z + 1, z + 3, z + 7], true);
}

/** Asks for some of the outputs, all of which are monotone, and mostly ends the run at one of them. */
function trialOf(draw: Draw, spec: object, all: Asked, span: number, isDear: boolean): Trial {
  const names = [...new Set(listOf(2, () => draw.pick(...Object.keys(all))))];
  const before = ascending(listOf(draw.whole(0, 3), () => span * draw.decades(-3, -0.05)));
  const ends = draw.chance(0.7);
  const times = [...before, span];
  const until = { [names[0]]: all[names[0]][1](span) };
  const study = {
    type: "transient",
    ...(ends ? { times: [...before, span * draw.decades(0.05, 2)], until } : { times }),
  };
  const exact: Exact[] = [
    { path: ["times"], scale: "time", values: times },
    ...names.map((name) => own(name, times.map(all[name][1]))),
  ];
  const outputs = Object.fromEntries(names.map((name) => [name, all[name][0]]));
  return { spec: { ...spec, tolerance: draw.tolerance(isDear), study, outputs }, exact: () => exact };
}

/** The edge of a plane or a sphere is held at zero, in an endless solution. */
export function emptiedLayer(draw: Draw): Trial {
  const shape = drawShape(draw, { end: "open", powers: draw.isLayered ? [0, 2] : [2] });
  const { power, faces, nearArea, length } = shape;
  const [diffusivity, bulk] = [draw.decades(-13, -7), draw.decades(-6, 3)];
  const span = (draw.decades(-3, 2) * length ** 2) / diffusivity;
  const curvature = power === 0 ? 0 : 1 / faces[0];
  const lostAt = (gap: number, t: number): number =>
    erfc(gap / (2 * Math.sqrt(diffusivity * t))) / (1 + curvature * gap);
  const share = draw.between(0.05, 0.95);
  const volumeTo = (gap: number): number => integralOf((s) => areaAt(shape, faces[0] + s), [0, gap], true);
  const [u, over] = [`(A/(${bulk} mol/m3))`, "layer0"];
  const rate = nearArea * bulk * diffusivity;
  const all: Asked = {
    flux: ["boundaries.near.flux.A", (t) => -rate * (1 / Math.sqrt(Math.PI * diffusivity * t) + curvature)],
    lost: [
      { integral: `${bulk} mol/m3 - A`, over },
      (t) => rate * (2 * Math.sqrt(t / (Math.PI * diffusivity)) + curvature * t),
    ],
    depleted: [
      { integral: `${u} < ${1 - share}`, over },
      (t) => volumeTo(bisect((gap) => lostAt(gap, t) - share, 0, 8 * Math.sqrt(diffusivity * t))),
    ],
    timed: [{ max: `t*${u}*(1 - ${u})`, over }, (t) => t / 4],
  };
  const spec = {
    geometry: shape.geometry,
    species: { A: { diffusivity, bulk } },
    boundaries: { near: { concentration: { A: 0 } } },
  };
  return trialOf(draw, spec, all, span, true);
}

/** A double layer with a linear law charges through a slab, a cylinder or a sphere, under a step of potential. */
export function chargingLayer(draw: Draw): Trial {
  const shape = drawShape(draw);
  const { faces, nearArea, method, geometry } = shape;
  const [conductivity, capacitance, volts] = [
    draw.decades(-4, 2),
    draw.decades(-3, 1),
    draw.sign() * draw.decades(-4, 0),
  ];
  const cuts = listOf(9, (k) => faces[0] + (faces[1] - faces[0]) * (k / 8) ** 3).sort((a, b) => a - b);
  const ohmic = integralOf((r) => 1 / (conductivity * areaAt(shape, r)), cuts, true);
  const transfer = ohmic * draw.decades(-2, 4);
  const tau = (capacitance * nearArea) / (1 / ohmic + 1 / transfer);
  const dropAt = (t: number): number => (-volts * transfer * Math.expm1(-t / tau)) / (ohmic + transfer);
  const currentAt = (t: number): number => (volts - dropAt(t)) / ohmic;
  const all: Asked = {
    resistance: ["electrodes.near.potential/electrodes.near.current", (t) => volts / currentAt(t)],
    drop: [{ mean: "E - phi", over: "near" }, dropAt],
    peak: [{ max: "abs(i)", over: "near" }, (t) => Math.abs(currentAt(t)) / nearArea],
    heat: [{ integral: "joule", over: "layer0" }, (t) => currentAt(t) ** 2 * ohmic],
  };
  const spec = {
    method,
    geometry,
    materials: { layer0: { conductivity } },
    electrodes: {
      near: { potential: volts, capacitance, kinetics: { law: "linear", resistance: transfer * nearArea } },
      far: { potential: 0 },
    },
  };
  return trialOf(draw, spec, all, tau * draw.decades(-1.5, 0.7), true);
}
