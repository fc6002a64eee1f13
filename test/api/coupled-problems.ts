/** Seeded problems of two fields that are coupled nonlinearly, written as a user would, each with its exact answer. */
import {
  derivative,
  diffusion,
  type Field,
  field,
  fixed,
  type Integrand,
  integralOf,
  linearEquation,
  type Problem,
  pointValue,
  scalar,
  solveProblem,
  type Term,
  weakForm,
} from "../../api/fem.ts";
import { type Mesh, meshFromLayers, meshRegions, type Point } from "../../mesh/index.ts";
import { Draw, listOf } from "../soak/draw.ts";
import { Complex, real } from "../soak/maths/complex.ts";

export const KINDS = ["steady", "transient", "restarted", "periodic", "impedance", "modes"] as const;
type Kind = (typeof KINDS)[number];

export interface Verdict {
  readonly about: string;
  readonly error: number;
  readonly estimate: number;
  readonly tolerance: number;
}

/** In units of its length, a shape holds the unit square from x = `origin` on, but for an arc's bulge. */
interface Shape {
  readonly name: string;
  readonly mesh: Mesh;
  readonly origin: number;
  readonly isLayered: boolean;
  readonly axisymmetric?: boolean;
}

function shapeOf(name: string, length: number, origin: number): Shape {
  if (name === "planar" || name === "cylindrical" || name === "spherical") {
    const layers = [0.3, 0.7].map((part, k) => ({ name: `layer ${k}`, thickness: part * length }));
    return {
      name,
      origin,
      isLayered: true,
      mesh: meshFromLayers(layers, { coordinates: name, radius: origin * length }),
    };
  }
  const at = (x: number, y: number): Point => [(origin + x) * length, y * length];
  const arc = name === "arc" ? { center: at(0.2, 0.5), clockwise: false } : undefined;
  const outline = [{ to: at(1, 0) }, { to: at(1, 1), arc }, { to: at(0, 1) }, { to: at(0, 0), name: "left" }];
  return {
    name,
    origin,
    isLayered: false,
    axisymmetric: name === "ring",
    mesh: meshRegions([{ name: "all", outline }]),
  };
}

/** The sizes of a problem, far from 1, and how it is written and solved. */
function settingOf(draw: Draw, shapes: readonly string[], isDear: boolean) {
  const [length, time] = [draw.decades(-9, 2), draw.decades(-6, 5)];
  const shape = shapeOf(draw.pick(...shapes), length, draw.between(0.2, 2));
  const method = shape.name !== "arc" && draw.chance(shape.isLayered || !isDear ? 0.3 : 0.1) ? "fd" : "fem";
  const sizes = listOf(2, () => draw.decades(-4, 4));
  const capacities = listOf(2, () => draw.decades(-3, 6));
  const fields = sizes.map((scale, k) => field("uw"[k], { scale, levelled: draw.chance(0.2) }));
  const slopes = draw.pick("given", "left out", "left out", "wrong");
  const tolerance = method === "fd" && !shape.isLayered ? 1e-3 : draw.tolerance(isDear && !shape.isLayered);
  /** Each equation is in units of its capacity times its size over the time. */
  const units = sizes.map((size, k) => (capacities[k] * size) / time);
  const diffusivities = listOf(2, () => draw.decades(-1, 0.5));
  const conductivities = diffusivities.map((each, k) => (each * capacities[k] * length ** 2) / time);
  const plain = fields.flatMap((each, k): Term[] => [
    diffusion({ field: each, coefficient: conductivities[k] }),
    { ...linearEquation(each, [[capacities[k], each]], 0, "everywhere"), timeOrder: 1 },
  ]);
  const written =
    (integrand: Integrand): Integrand =>
    (at, residual, jacobian) => {
      integrand(at, residual, slopes === "left out" ? new Float64Array(jacobian.length) : jacobian);
      if (slopes === "wrong") jacobian[0] *= 1.3;
    };
  const about = `${shape.name}, ${method}, Jacobian ${slopes}`;
  return {
    length,
    time,
    shape,
    method,
    sizes,
    fields,
    tolerance,
    units,
    diffusivities,
    conductivities,
    plain,
    written,
    about,
  } as const;
}

/** The reactions in units of the sizes, with their Jacobian. */
function reactionsAt(u: number, w: number, strength: number): { rates: number[]; slopes: number[] } {
  return {
    rates: [strength * (Math.sinh(u) + 0.2 * u * w), strength * (w + w ** 3 + 0.2 * u * u)],
    slopes: [Math.cosh(u) + 0.2 * w, 0.2 * u, 0.4 * u, 1 + 3 * w * w].map((slope) => strength * slope),
  };
}

function reactionTerm({ fields, sizes, units, written }: ReturnType<typeof settingOf>, strength: number): Term {
  const integrand: Integrand = ({ value }, residual, jacobian) => {
    const { rates, slopes } = reactionsAt(value[0] / sizes[0], value[1] / sizes[1], strength);
    for (let i = 0; i < 2; i++) residual[i] = units[i] * rates[i];
    for (let k = 0; k < 4; k++) jacobian[k] = (units[k >> 1] * slopes[k]) / sizes[k & 1];
  };
  return weakForm({ over: "everywhere", of: fields, integrand: written(integrand) });
}

function largestError(found: readonly number[], exact: readonly number[]): number {
  return Math.max(...exact.map((value, k) => Math.abs(found[k] - value))) / Math.max(...exact.map(Math.abs));
}

/** The fields are chosen, and the loads are what they leave over in the weak form. w also changes how u diffuses. */
function manufactured(draw: Draw, kind: Kind, isPlane: boolean): Verdict {
  const shapes = isPlane ? ["square", "arc", "ring"] : ["planar", "cylindrical", "spherical"];
  const setting = settingOf(draw, shapes, kind !== "steady");
  const { length, time, shape, method, sizes, fields, tolerance, units, conductivities, plain } = setting;
  const [u, w] = fields;
  const strength = draw.decades(-1, 1.5);
  const waves = listOf(2, () => ({
    a: draw.between(1, 6),
    b: shape.isLayered ? 0 : draw.between(0, 5),
    phase: draw.between(0, 6),
  }));
  const omega = kind === "steady" ? 0 : 2 * Math.PI;
  /** The value, gradient and rate of field k, in units of the sizes. It is constant on the left edge. */
  const exact = (k: number, x: number, y: number, t: number): number[] => {
    const { a, b, phase } = waves[k];
    const [along, across, angle] = [a * (x / length - shape.origin), (b * y) / length, (omega * t) / time + phase];
    const swing = 0.6 + 0.4 * Math.cos(angle);
    const shapeHere = Math.sin(along) * Math.cos(across);
    const gradient = [a * Math.cos(along) * Math.cos(across), -b * Math.sin(along) * Math.sin(across)];
    return [
      0.8 + swing * shapeHere,
      swing * gradient[0],
      swing * gradient[1],
      -0.4 * omega * Math.sin(angle) * shapeHere,
    ];
  };
  const withGradient = (each: Field) => [each, derivative(each, "x"), derivative(each, "y")];
  const thickened = weakForm({
    over: "everywhere",
    of: [...withGradient(u).slice(1), w],
    integrand({ value }, residual) {
      for (const axis of [0, 1]) residual[axis] = 0.3 * conductivities[0] * (value[2] / sizes[1]) ** 2 * value[axis];
    },
  });
  const problemFrom = (start: number): Problem => {
    const loads = weakForm({
      over: "everywhere",
      of: fields.flatMap(withGradient),
      linear: true,
      integrand({ x, y, t }, residual) {
        const both = [exact(0, x, y, start + t), exact(1, x, y, start + t)];
        const { rates } = reactionsAt(both[0][0], both[1][0], strength);
        for (const [k, [, alongX, alongY, rate]] of both.entries()) {
          const flux = (conductivities[k] * sizes[k] * (k === 0 ? 1 + 0.3 * both[1][0] ** 2 : 1)) / length;
          residual.set([-units[k] * (rate + rates[k]), -flux * alongX, -flux * alongY], 3 * k);
        }
      },
    });
    const held = fields.map((each, k) => fixed({ field: each, on: "left", value: 0.8 * sizes[k] }));
    const terms = [...plain, thickened, reactionTerm(setting, strength), loads, ...held];
    return { mesh: shape.mesh, axisymmetric: shape.axisymmetric, terms };
  };
  const point: Point = [(shape.origin + draw.between(0.1, 1)) * length, draw.between(0, 1) * length];
  const cover = method === "fem" && draw.chance(0.5) ? fields : [];
  const options = { outputs: { u: pointValue(u, point), w: pointValue(w, point) }, method, tolerance, cover };
  const initial = new Map(fields.map((each, k) => [each, (x: number, y: number) => sizes[k] * exact(k, x, y, 0)[0]]));
  const times = kind === "steady" ? [0] : [draw.decades(-2, -0.5), draw.between(0.4, 1)].map((part) => part * time);
  const start = kind === "restarted" ? draw.between(0.1, 0.5) * time : 0;
  const fieldsAt = Object.fromEntries(
    fields.map(({ name }, k) => [name, (x: number, y: number, t: number) => sizes[k] * exact(k, x, y, start + t)[0]]),
  );
  const checked = { ...options, exact: cover.length > 0 ? fieldsAt : {} };
  const earlier = () =>
    solveProblem(
      { ...problemFrom(0), mesh: shapeOf(shape.name, length, shape.origin).mesh, initial },
      { outputs: {}, cover: fields, tolerance: tolerance / 10, study: { type: "transient", times: [start] } },
    );
  const solution =
    kind === "steady"
      ? solveProblem(problemFrom(0), { ...checked, study: { type: "steady" } })
      : kind === "periodic"
        ? solveProblem(problemFrom(0), { ...checked, study: { type: "periodic", period: time, times } })
        : solveProblem(
            { ...problemFrom(start), initial },
            { ...checked, from: start > 0 ? earlier() : undefined, study: { type: "transient", times } },
          );
  const errors = (["u", "w"] as const).map((name) =>
    largestError(
      [solution.values[name]].flat(),
      times.map((t) => fieldsAt[name](...point, t)),
    ),
  );
  const ofFields = Object.values(solution.errors ?? {}).map(({ L2, exact }) => L2 / exact.L2);
  const about = `${setting.about}${cover.length > 0 ? `, whole fields to ${Math.max(...ofFields).toExponential(1)}` : ""}`;
  // The error of an earlier solution is no part of the estimate of a later one.
  const inherited = start > 0 ? tolerance / 10 : 0;
  return { about, error: Math.max(...errors, ...ofFields) - inherited, estimate: solution.errorEstimate, tolerance };
}

/** A uniform steady state between walls, about which each cosine is a linear system of two unknowns. */
function linearised(draw: Draw, kind: Kind, isPlane: boolean): Verdict {
  const setting = settingOf(draw, [isPlane ? "square" : "planar"], false);
  const { length, time, shape, method, sizes, fields, tolerance, units, diffusivities, plain, about } = setting;
  const state = listOf(2, () => draw.between(0.3, 2));
  const strength = draw.decades(-1, 1.5);
  const { rates, slopes } = reactionsAt(state[0], state[1], strength);
  const loads = fields.map((each, k) => linearEquation(each, [], -units[k] * rates[k], "everywhere"));
  const terms = [...plain, reactionTerm(setting, strength), ...loads];
  const outputs = { u: pointValue(fields[0], [(shape.origin + 0.5) * length, 0.5 * length]) };
  const diagonal = (wave: number): number[] => [0, 1].map((k) => diffusivities[k] * wave + slopes[3 * k]);
  const steadyError = (found: number): number => Math.abs(found / (sizes[0] * state[0]) - 1);
  if (kind === "modes") {
    const count = draw.whole(1, 5);
    const waves = listOf(36, (k) => (shape.isLayered ? k ** 2 : (k % 6) ** 2 + Math.floor(k / 6) ** 2) * Math.PI ** 2);
    const exact = waves
      .map(diagonal)
      .flatMap(([a, d]) =>
        [-1, 1].map((sign) => (a + d) / 2 + sign * Math.sqrt((a - d) ** 2 / 4 + slopes[1] * slopes[2])),
      )
      .sort((a, b) => a - b);
    const found = solveProblem(
      { mesh: shape.mesh, terms },
      { outputs, method, tolerance, study: { type: "modes", count } },
    );
    const error = Math.max(
      steadyError(found.values.u),
      ...found.rates.map((rate, k) => Math.abs((rate * time) / exact[k] - 1)),
    );
    return { about, error, estimate: found.errorEstimate, tolerance };
  }
  const flux = scalar("flux");
  const feeding = [linearEquation(fields[0], [[-1, flux]], 0, { edges: "left" }), linearEquation(flux, [[1, flux]])];
  const omegas = listOf(3, () => draw.decades(-2, 2));
  const frequencies = omegas.map((omega) => omega / (2 * Math.PI * time));
  const study = {
    type: "impedance",
    frequencies,
    input: flux,
    voltage: integralOf(fields[0], { edges: "left" }),
    current: flux,
  } as const;
  const found = solveProblem(
    { mesh: shape.mesh, terms: [...terms, ...feeding] },
    { outputs, method, tolerance, study },
  );
  const unit = (sizes[0] * (shape.isLayered ? 1 : length)) / (units[0] * length);
  const errors = omegas.map((omega, j) => {
    const response = (n: number): Complex => {
      const [a, d] = diagonal((n * Math.PI) ** 2).map((each) => new Complex(each, omega));
      return d.over(a.times(d).minus(real(slopes[1] * slopes[2])));
    };
    // Diffusion alone would give the terms 2/(D n²π²), whose sum is 1/3D.
    const rests = listOf(4000, (n) => response(n + 1).minus(real(1 / (diffusivities[0] * ((n + 1) * Math.PI) ** 2))));
    const z = rests.reduce(
      (sum, rest) => sum.plus(rest).plus(rest),
      response(0).plus(real(1 / (3 * diffusivities[0]))),
    );
    return (
      Math.hypot(found.impedance.re[j] / unit - z.re, found.impedance.im[j] / unit - z.im) / Math.hypot(z.re, z.im)
    );
  });
  return { about, error: Math.max(steadyError(found.values.u), ...errors), estimate: found.errorEstimate, tolerance };
}

/** A problem in the plane that is stepped in time takes seconds, and one in layers a fraction of that. */
export function verdictOf(kind: Kind, seed: number, isPlane: boolean): Verdict {
  const draw = new Draw(seed + 1_000_003 * KINDS.indexOf(kind));
  return (kind === "impedance" || kind === "modes" ? linearised : manufactured)(draw, kind, isPlane);
}
