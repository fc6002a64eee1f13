/** Cells between the level lines of orthogonal coordinates (u, v), drawn with curves. The potential depends on u alone. */
import { type Draw, listOf } from "./draw.ts";
import type { Trial } from "./judge.ts";
import type { Point } from "./shapes.ts";

interface Coordinates {
  readonly axisymmetric: boolean;
  /** The u of the near edge, and the range of v. */
  readonly near: number;
  readonly range: readonly [number, number];
  /** The level lines are closed. */
  readonly isRing?: boolean;
  /** The near edge has cusps, at which the current density is infinite. */
  readonly hasCusps?: boolean;
  text(u: string, v: string): [string, string];
  point(u: number, v: number): Point;
  /** Rises by the resistance between two level lines, at unit conductivity, size and depth. */
  potential(u: number): number;
  /** On the near edge, the current density is the current over `area` times the root of `stretch`. */
  readonly area: number;
  stretchText(x: string, y: string): string;
  stretch(v: number): number;
}

const { PI, sin, cos, sinh, cosh, exp } = Math;

/** Confocal ellipses, or the oblate or prolate spheroids that they sweep. */
function confocal(draw: Draw, kind: "ellipse" | "oblate" | "prolate", open: boolean): Coordinates {
  const near = draw.decades(-2.5, 0.3);
  const isRing = kind === "ellipse" && draw.chance(0.5);
  const from = kind === "ellipse" ? draw.pick(0, draw.between(-3, 3)) : 0;
  const most = kind === "ellipse" ? 6 : 3;
  const to = from + (isRing ? 2 * PI : draw.pick(PI / 2, PI, ...(open ? [] : [draw.between(0.3, most)])));
  const angle = kind === "ellipse" ? to - from : 2 * PI * (1 - cos(to));
  const [first, second] = kind === "prolate" ? ["sinh", "cosh"] : ["cosh", "sinh"];
  const [across, along] = kind === "ellipse" ? (["cos", "sin"] as const) : (["sin", "cos"] as const);
  const [wide, tall] = kind === "prolate" ? [sinh, cosh] : [cosh, sinh];
  const potentials = {
    ellipse: (u: number) => u,
    oblate: (u: number) => Math.atan(sinh(u)),
    prolate: (u: number) => Math.log(Math.tanh(u / 2)),
  };
  return {
    axisymmetric: kind !== "ellipse",
    near,
    range: [from, to],
    isRing,
    text: (u, v) => [`${first}(${u})*${across}(${v})`, `${second}(${u})*${along}(${v})`],
    point: (u, v) => [wide(u) * Math[across](v), tall(u) * Math[along](v)],
    potential: (u) => potentials[kind](u) / angle,
    area: angle * (kind === "ellipse" ? 1 : wide(near)),
    stretchText: (x, y) => `${sinh(near) ** 2} + (${kind === "prolate" ? x : y}/${sinh(near)})^2`,
    stretch: (v) => sinh(near) ** 2 + (kind === "oblate" ? cos(v) : sin(v)) ** 2,
  };
}

/** The conformal map w + iε·exp(iw), whose floor is a trochoid. At ε = 1 it is a cycloid. */
function waves(draw: Draw): Coordinates {
  const e = draw.pick(draw.decades(-7, -1), draw.between(0.1, 0.95), draw.between(0.1, 0.95), 1);
  const from = draw.pick(0, PI, draw.between(0.3, 6));
  const to = from + draw.pick(PI, 2 * PI * draw.whole(1, e === 1 ? 2 : 8), draw.between(1, 15));
  return {
    axisymmetric: false,
    near: 0,
    range: [from, to],
    hasCusps: e === 1,
    text: (u, v) => [`(${v}) - ${e}*exp(-(${u}))*sin(${v})`, `(${u}) + ${e}*exp(-(${u}))*cos(${v})`],
    point: (u, v) => [v - e * exp(-u) * sin(v), u + e * exp(-u) * cos(v)],
    potential: (u) => u / (to - from),
    area: to - from,
    stretchText: (_, y) => `${1 + e * e} - 2*${y}`,
    stretch: (v) => 1 + e * e - 2 * e * cos(v),
  };
}

/** The conformal map w + ε/(m·wᵐ) outside the unit circle, which gives a star of m + 1 points. At ε = 1 they are cusps. */
function star(draw: Draw): Coordinates {
  const [m, e] = [draw.whole(2, 6), draw.pick(draw.between(0, 0.95), draw.between(0, 0.95), 1)];
  const from = draw.pick(0, draw.between(0, 6));
  const isRing = draw.chance(0.6);
  const to = from + (isRing ? 2 * PI : draw.between(0.5, 5.5));
  const ripple = (u: string): string => `${e}/${m}*exp(-${m}*(${u}))`;
  return {
    axisymmetric: false,
    near: 0,
    range: [from, to],
    isRing,
    hasCusps: e === 1,
    text: (u, v) => [
      `exp(${u})*cos(${v}) + ${ripple(u)}*cos(${m}*(${v}))`,
      `exp(${u})*sin(${v}) - ${ripple(u)}*sin(${m}*(${v}))`,
    ],
    point: (u, v) => [
      exp(u) * cos(v) + (e / m) * exp(-m * u) * cos(m * v),
      exp(u) * sin(v) - (e / m) * exp(-m * u) * sin(m * v),
    ],
    potential: (u) => u / (to - from),
    area: to - from,
    stretchText: (x, y) => `${1 + e * e + m + (e * e) / m} - ${m}*(${x}^2 + ${y}^2)`,
    stretch: (v) => 1 + e * e - 2 * e * cos((m + 1) * v),
  };
}

/** A way from one value to another as an expression in s, and the range of s. Its speed may be uneven, zero or infinite. */
function drawCourse(draw: Draw, from: number, to: number): [string, [number, number]] {
  if (draw.chance(0.5)) return ["s", [from, to]];
  const [share, range] = draw.pick<[string, [number, number]]>(
    ["s^2", [0, 1]],
    ["sqrt(s)", [0, 1]],
    ["(1 - s)", [1, 0]],
    ["(1 - cos(pi*s))/2", [0, 1]],
    ["log10(s)", [1, 10]],
  );
  return [`${from}*(1 - ${share}) + ${to}*${share}`, range];
}

/** Layers named `layer0`, `layer1`, … lie between the edges `near` and `far`, as in a `Shape`. */
export interface CurvedShape {
  readonly geometry: Record<string, unknown>;
  /** The u of each face. The last is infinite in an open bath. */
  readonly faces: readonly number[];
  /** The u up to which the drawing surely reaches. */
  readonly last: number;
  readonly hasCusps: boolean;
  /** The current density on the near edge is the current over `area`, times `weight`. */
  readonly area: number;
  /** The true area of the near edge, to a few digits. */
  readonly nearArea: number;
  readonly weightText: string;
  weight(across: number): number;
  /** Between two values of u, at unit conductivity. */
  resistance(from: number, to: number): number;
  point(u: number, across: number): Point;
}

export function drawCurvedShape(draw: Draw, layers: number, open: boolean): CurvedShape {
  const kind = open
    ? draw.pick("oblate", "prolate")
    : draw.pick("ellipse", "oblate", "prolate", "waves", "waves", "star");
  const system = kind === "waves" ? waves(draw) : kind === "star" ? star(draw) : confocal(draw, kind, open);
  const { axisymmetric, range, isRing } = system;
  const size = draw.decades(-9, 2);
  const depth = axisymmetric ? size : draw.pick(1, size * draw.decades(-1, 3));
  const turn = axisymmetric ? 0 : draw.pick(0, draw.between(0, 2 * PI));
  const [dx, dy] = listOf(2, (k) => ((k || !axisymmetric) && draw.chance(0.4) ? draw.between(-9, 9) : 0));
  const [c, n] = [cos(turn), sin(turn)];
  const at = (u: number, v: number): Point => {
    const [x, y] = system.point(u, v);
    return [axisymmetric && v === PI ? 0 : size * (dx + c * x - n * y), size * (dy + n * x + c * y)];
  };
  const curve = ([x, y]: [string, string], s: readonly number[], name?: string): object => ({
    curve: [`${size}*(${dx} + ${c}*(${x}) - ${n}*(${y}))`, `${size}*(${dy} + ${n}*(${x}) + ${c}*(${y}))`],
    s,
    name,
  });
  const faces = [system.near];
  for (let k = 0; k < layers; k++) faces.push(faces[k] + draw.decades(-2, 0.3));
  const level = (k: number, forward: boolean): object => {
    const start = isRing && draw.chance(0.5) ? draw.between(-3, 3) : 0;
    const [v, s] = drawCourse(draw, start + range[forward ? 0 : 1], start + range[forward ? 1 : 0]);
    return curve(system.text(`${faces[k]}`, v), s, k === 0 ? "near" : k === layers ? "far" : undefined);
  };
  const side = (from: number, to: number, v: number): object => {
    const [u, s] = drawCourse(draw, faces[from], faces[to]);
    return curve(system.text(u, `${v}`), s);
  };
  const radius = size * cosh(faces[layers]) * draw.decades(0.05, 2);
  const outerAt = (v: number): Point => [v === PI ? 0 : radius * sin(v), size * dy + radius * cos(v)];
  const regionOf = (k: number): object => {
    if (isRing) return { outline: [level(k + 1, draw.chance(0.5))], holes: [[level(k, draw.chance(0.5))]] };
    if (open && k === layers - 1)
      return { outline: [level(k, true), outerAt(range[1]), { to: outerAt(0), center: [0, size * dy], open }] };
    return { outline: [level(k, true), side(k, k + 1, range[1]), level(k + 1, false), side(k + 1, k, range[0])] };
  };
  const [x, y] = [`(x/(${size} m) - ${dx})`, `(y/(${size} m) - ${dy})`];
  const vAt = (across: number): number => range[0] + across * (range[1] - range[0]);
  const outline = listOf(401, (k) => at(faces[0], vAt(k / 400)));
  const strips = outline.slice(1).map(([px, py], k) => {
    const [qx, qy] = outline[k];
    return Math.hypot(px - qx, py - qy) * (axisymmetric ? PI * (px + qx) : depth);
  });
  return {
    geometry: {
      ...(axisymmetric ? { coordinates: "axisymmetric" } : { depth }),
      regions: Object.fromEntries(listOf(layers, (k) => [`layer${k}`, regionOf(k)])),
    },
    faces: open ? [...faces.slice(0, -1), Number.POSITIVE_INFINITY] : faces,
    last: faces[layers],
    hasCusps: system.hasCusps ?? false,
    area: system.area * size * depth,
    nearArea: strips.reduce((sum, each) => sum + each),
    weightText: `(${system.stretchText(`(${c}*${x} + ${n}*${y})`, `(${c}*${y} - ${n}*${x})`)})^-0.5`,
    weight: (across) => system.stretch(vAt(across)) ** -0.5,
    resistance: (from, to) => (system.potential(to) - system.potential(from)) / depth,
    point: (u, across) => at(u, vAt(across)),
  };
}

type Entry = Point | { to: Point; center?: Point; clockwise?: boolean; name?: string; open?: boolean };

/** The cells of other families with their arcs and some of their lines written as curves, which changes no exact answer. */
export function asCurves(generate: (draw: Draw) => Trial): (draw: Draw) => Trial {
  return (draw) => {
    const trial = generate(draw);
    const geometry = trial.spec.geometry as { regions: Record<string, { outline: Entry[] }> };
    const redraw = (entry: Entry, k: number, outline: readonly Entry[]): unknown => {
      if (k === 0 || Array.isArray(entry) || entry.open || !(entry.center || draw.chance(0.3))) return entry;
      const before = outline[k - 1];
      const { to, center, clockwise, name } = entry;
      const from = Array.isArray(before) ? before : before.to;
      if (!center) {
        const [share, s] = drawCourse(draw, 0, 1);
        const line = [0, 1].map((axis) => `${from[axis]} + ${to[axis] - from[axis]}*(${share})`);
        return from[0] === to[0] && from[1] === to[1] ? entry : { curve: line, s, name };
      }
      const [start, end] = [from, to].map(([x, y]) => Math.atan2(y - center[1], x - center[0]));
      const sense = clockwise ? -1 : 1;
      const [angle, s] = drawCourse(draw, start, start + sense * ((sense * (end - start) + 4 * PI) % (2 * PI)));
      const radius = Math.hypot(to[0] - center[0], to[1] - center[1]);
      return { curve: [`${center[0]} + ${radius}*cos(${angle})`, `${center[1]} + ${radius}*sin(${angle})`], s, name };
    };
    if (!JSON.stringify(geometry).includes("center")) return asCurves(generate)(draw);
    const regions = Object.entries(geometry.regions).map(([name, { outline }]) => [
      name,
      { outline: outline.map(redraw) },
    ]);
    return { ...trial, spec: { ...trial.spec, geometry: { ...geometry, regions: Object.fromEntries(regions) } } };
  };
}
