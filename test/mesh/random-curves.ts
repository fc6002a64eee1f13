import type { OutlineCurve, OutlineEdge, Point, Region } from "../../mesh/index.ts";
import type { Random } from "./random.ts";

export type CurvedRegion = Region<OutlineEdge | OutlineCurve>;

export interface CurvedSample {
  readonly regions: CurvedRegion[];
  readonly areas: number[];
}

const { PI, sin, cos } = Math;

/** A function from one value to another, with an even speed or with one that is zero or infinite at an end. */
function drawn(random: Random, at: (t: number) => Point, from: number, to: number): OutlineCurve {
  const power = [1, 1, 2, 0.5][Math.floor(4 * random())];
  if (power === 1) return { curve: at, s: [from, to] };
  return { curve: (s) => at(from * (1 - s ** power) + to * s ** power), s: [0, 1] };
}

/** Once round a closed curve, from any start and in either direction. */
function round(random: Random, at: (t: number) => Point): OutlineCurve[] {
  const start = random() < 0.3 ? 0 : 7 * random();
  return [drawn(random, at, start, start + (random() < 0.5 ? 2 : -2) * PI)];
}

function harmonics(random: Random, size: (k: number) => number): { k: number; a: number; phase: number }[] {
  const orders = new Set(Array.from({ length: 1 + Math.floor(3 * random()) }, () => 2 + Math.floor(7 * random() ** 2)));
  return [...orders].map((k) => ({
    k,
    a: (size(k) * random()) / orders.size,
    phase: random() < 0.3 ? 0 : 7 * random(),
  }));
}

/** Shrinking copies of one wavy ring, each of which fills the hole in the one before. Some layers are very thin. */
export function wavyRings(random: Random): CurvedSample {
  const waves = harmonics(random, () => (random() < 0.2 ? 1e-4 : 0.7));
  const radius = (t: number): number => waves.reduce((sum, { k, a, phase }) => sum + a * cos(k * t + phase), 1);
  const area = PI * waves.reduce((sum, { a }) => sum + (a * a) / 2, 1);
  const sizes = [1];
  while (sizes.length < 3 && random() < 0.6) sizes.push(sizes[sizes.length - 1] * (1 - 0.9 * 10 ** (-2.5 * random())));
  const ring = (size: number) => round(random, (t) => [size * radius(t) * cos(t), size * radius(t) * sin(t)]);
  return {
    regions: sizes.map((size, k) => ({
      name: `r${k}`,
      outline: ring(size),
      holes: sizes[k + 1] ? [ring(sizes[k + 1])] : [],
    })),
    areas: sizes.map((size, k) => area * (size ** 2 - (sizes[k + 1] ?? 0) ** 2)),
  };
}

/** Courses of bricks between copies of a wave with kinks, so that neighbours share parts of curves. */
export function wavyBricks(random: Random): CurvedSample {
  const [height, rate, kink] = [0.3 * random(), 1 + 15 * random(), random()];
  const [sharpness, power] = [random() < 0.5 ? 0 : random() - 0.5, random() < 0.7 ? 1 : 1.5];
  const floor = (x: number): number => height * sin(rate * x) + sharpness * Math.abs(x - kink) ** power;
  const [regions, areas]: [CurvedRegion[], number[]] = [[], []];
  for (let row = 0, y = 0; row < 3; row++) {
    const [low, high] = [y, y + 10 ** (-2.5 * random())];
    for (let x = random() / 3; x < 1; ) {
      const end = x + 0.1 + 0.7 * random();
      const along = (level: number, from: number, to: number) => drawn(random, (t) => [t, level + floor(t)], from, to);
      regions.push({ name: `r${regions.length}`, outline: [along(low, x, end), along(high, end, x)] });
      areas.push((end - x) * (high - low));
      x = end;
    }
    y = high;
  }
  return { regions, areas };
}

/** An oval, by its support function, inside a polygon whose every side touches it. */
export function ovalInPolygon(random: Random): CurvedSample {
  const waves = harmonics(random, (k) => 0.9 / (k * k - 1));
  const support = (t: number): number => waves.reduce((sum, { k, a, phase }) => sum + a * cos(k * t + phase), 1);
  const slope = (t: number): number => waves.reduce((sum, { k, a, phase }) => sum - a * k * sin(k * t + phase), 0);
  const oval = (t: number): Point => [support(t) * cos(t) - slope(t) * sin(t), support(t) * sin(t) + slope(t) * cos(t)];
  const [count, isRegular] = [4 + Math.floor(3 * random()), random() < 0.3];
  const normals = Array.from({ length: count }, (_, k) => (2 * PI * (k + (isRegular ? 0 : 0.6 * random()))) / count);
  const corners = normals.map((t, k): Point => {
    const u = normals[(k + 1) % count];
    const [p, q, sine] = [support(t), support(u), sin(u - t)];
    return [(p * sin(u) - q * sin(t)) / sine, (q * cos(t) - p * cos(u)) / sine];
  });
  const polygon = corners.reduce(
    (sum, [x, y], k) => sum + (x * corners[(k + 1) % count][1] - y * corners[(k + 1) % count][0]) / 2,
    0,
  );
  const inside = PI * waves.reduce((sum, { k, a }) => sum + (a * a * (1 - k * k)) / 2, 1);
  const around = { name: "around", outline: corners.map((to) => ({ to })), holes: [round(random, oval)] };
  if (random() < 0.5) return { regions: [around], areas: [polygon - inside] };
  return { regions: [around, { name: "oval", outline: round(random, oval) }], areas: [polygon - inside, inside] };
}

/** An epicycloid or a hypocycloid, whose cusps are not announced, or a curve that only comes close to one. */
export function cycloids(random: Random): CurvedSample {
  const k = [-5, -4, -3, -2, 2, 3, 4][Math.floor(7 * random())];
  const a = (random() < 0.6 ? 1 : 1 - 10 ** (-3 * random())) / Math.abs(k);
  const at = (t: number): Point => [cos(t) + a * cos(k * t), sin(t) + a * sin(k * t)];
  const area = PI * (1 + k * a * a);
  const inner = { name: "inner", outline: round(random, at) };
  const rim = { to: [2, 0] as const, arc: { center: [0, 0] as const, clockwise: false } };
  const outer = { name: "outer", outline: [rim], holes: [round(random, at)] };
  const chosen = [[0], [1], [0, 1]][Math.floor(3 * random())];
  return { regions: chosen.map((j) => [inner, outer][j]), areas: chosen.map((j) => [area, 4 * PI - area][j]) };
}

/** Ellipses, parabolas and Lissajous figures on a coarse grid: mostly mistakes, and full of tangencies and coincidences. */
export function curvedScribble(random: Random): CurvedRegion[] {
  const whole = (below: number): number => Math.floor(below * random());
  const loop = (): CurvedRegion["outline"] => {
    const [x, y, a, b, k] = [whole(4), whole(4), 1 + whole(3), 1 + whole(2), random() < 0.8 ? 1 : 2 + whole(2)];
    if (random() < 0.4) return round(random, (t) => [x + a * cos(t), y + b * sin(k * t)]);
    const points = Array.from({ length: 2 + whole(3) }, (): Point => [whole(5), whole(5)]);
    return points.map(([bx, by], j) => {
      const [[ax, ay], cx, cy] = [points.at(j - 1) as Point, whole(5), whole(5)];
      const mix = (t: number, p: number, c: number, q: number): number =>
        (1 - t) ** 2 * p + 2 * t * (1 - t) * c + t * t * q;
      return random() < 0.5 ? { to: [bx, by] } : drawn(random, (t) => [mix(t, ax, cx, bx), mix(t, ay, cy, by)], 0, 1);
    });
  };
  return Array.from({ length: 1 + whole(2) }, (_, k) => ({
    name: `r${k}`,
    outline: loop(),
    holes: random() < 0.3 ? [loop()] : [],
  }));
}

/** Scales and turns about the origin, then shifts along the diagonal. */
export function movedCurves(
  regions: readonly CurvedRegion[],
  scale: number,
  angle: number,
  shift: number,
): CurvedRegion[] {
  const [c, n] = [scale * cos(angle), scale * sin(angle)];
  const move = ([x, y]: Point): Point => [c * x - n * y + shift, n * x + c * y + shift];
  const moveLoop = (loop: CurvedRegion["outline"]): CurvedRegion["outline"] =>
    loop.map((edge) =>
      "curve" in edge
        ? { ...edge, curve: (s) => move(edge.curve(s)) }
        : { ...edge, to: move(edge.to), arc: edge.arc && { ...edge.arc, center: move(edge.arc.center) } },
    );
  return regions.map((one) => ({ ...one, outline: moveLoop(one.outline), holes: one.holes?.map(moveLoop) }));
}
