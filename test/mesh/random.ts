import type { Loop, OutlineEdge, Point, Region } from "../../mesh/index.ts";
import { arc, circle, named, rectangle } from "./shapes.ts";

export type Random = () => number;

/** Uniform in [0, 1), by a Weyl sequence and a mixing step. */
export function seeded(seed: number): Random {
  let state = seed;
  return () => {
    state = (state + 0x9e3779b9) | 0;
    const once = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    const twice = Math.imul(once ^ (once >>> 15), 0x735a2d97);
    return ((twice ^ (twice >>> 15)) >>> 0) / 2 ** 32;
  };
}

export interface Sample {
  readonly regions: Region[];
  readonly areas: number[];
  /** Of the edges named "rim". */
  readonly length: number;
}

/** A star-shaped loop of lines and arcs, with its area, its length and the radius of a disk inside it. */
function star(random: Random, [x, y]: Point, size: number) {
  const count = 5 + Math.floor(20 * random() ** 2);
  const angles = Array.from(
    { length: count },
    (_, k) => (2 * Math.PI * (k + 0.99 * random() ** 0.3 * (k % 2 || random() - 0.001))) / count,
  );
  const points = angles.map((angle): Point => {
    const radius = size * (0.3 + 0.7 * random());
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  });
  let [area, length, clear] = [0, 0, size];
  const loop = points.map(([bx, by], k): OutlineEdge => {
    const [ax, ay] = points.at(k - 1) as Point;
    const [dx, dy, cross] = [bx - ax, by - ay, ax * by - ay * bx];
    const chord = Math.hypot(dx, dy);
    // An arc that stays within its own sector cannot cross the others.
    const room = Math.min(...[ax * dx + ay * dy, bx * dx + by * dy].map((dot) => Math.atan2(cross, Math.abs(dot))));
    const half = random() < 0.5 ? 0 : room * (random() < 0.5 ? 0.05 + 0.9 * random() : -0.05 - 0.5 * random());
    const radius = chord / (2 * Math.sin(half));
    area += cross / 2 + (half && radius ** 2 * (half - Math.sin(2 * half) / 2));
    length += half ? 2 * half * radius : chord;
    clear = Math.min(clear, cross / chord + Math.min(0, (chord / 2) * Math.tan(half / 2)));
    const lift = 0.5 / Math.tan(half);
    const to: Point = [x + bx, y + by];
    return half ? arc(to, [x + ax + dx / 2 - lift * dy, y + ay + dy / 2 + lift * dx], half < 0) : { to };
  });
  return { loop, area, length, clear };
}

export function reversed(loop: Loop): Loop {
  return loop
    .map((edge, k) => ({
      ...edge,
      to: loop.at(k - 1)?.to as Point,
      arc: edge.arc && { ...edge.arc, clockwise: !edge.arc.clockwise },
    }))
    .reverse();
}

/** Stars within stars, each filling the hole in the one before, around an empty circle. */
export function nestedStars(random: Random): Sample {
  const eitherWay = (loop: Loop): Loop => (random() < 0.5 ? loop : reversed(loop));
  const stars = [star(random, [0, 0], 1)];
  while (stars.length < 3 && random() < 0.6) stars.push(star(random, [0, 0], 0.999 * stars[stars.length - 1].clear));
  const radius =
    stars[stars.length - 1].clear * (random() < 0.5 ? 1 - 10 ** (-1 - 4 * random()) : 10 ** (-3 * random()));
  const inner = [...stars.slice(1), { loop: circle(0, 0, radius, 7 * random()), area: Math.PI * radius ** 2 }];
  return {
    regions: stars.map(({ loop }, k) => ({
      name: `r${k}`,
      outline: eitherWay(named(loop, "rim")),
      holes: [eitherWay(inner[k].loop)],
    })),
    areas: stars.map(({ area }, k) => area - inner[k].area),
    length: stars.reduce((sum, { length }) => sum + length, 0),
  };
}

/** Courses of bricks of very different heights, which meet in T-junctions. */
export function bricks(random: Random): Sample {
  const [regions, areas]: [Region[], number[]] = [[], []];
  for (let row = 0, y = 0; row < 4; row++) {
    const height = 10 ** (-4 * random());
    for (let x = random() / 3; x < 1; ) {
      const width = 10 ** (-2 * random() ** 2);
      regions.push({ name: `r${regions.length}`, outline: rectangle(x, y, x + width, y + height) });
      areas.push(width * height);
      x += width;
    }
    y += height;
  }
  return { regions, areas, length: 0 };
}

/** Shells of very different thicknesses, cut into sectors that share parts of arcs. */
export function shells(random: Random): Sample {
  const [regions, areas]: [Region[], number[]] = [[], []];
  const at = (radius: number, angle: number): Point => [radius * Math.cos(angle), radius * Math.sin(angle)];
  for (let shell = 0, inner = 1; shell < 3; shell++) {
    const outer = inner + 10 ** (-3 * random());
    const start = 7 * random();
    const angles = [start, start + 0.1 + 6 * random(), start + 2 * Math.PI];
    for (let k = 0; k < (random() < 0.7 ? 2 : 1); k++) {
      const [from, to] = angles.slice(k);
      const outline = [
        { to: at(outer, from) },
        arc(at(outer, to), [0, 0]),
        { to: at(inner, to) },
        arc(at(inner, from), [0, 0], true),
      ];
      regions.push({ name: `r${regions.length}`, outline });
      areas.push(((to - from) * (outer ** 2 - inner ** 2)) / 2);
    }
    inner = outer;
  }
  return { regions, areas, length: 0 };
}

/** Points and arcs on a coarse grid: mostly mistakes, and full of exact tangencies and coincidences. */
export function scribble(random: Random): Region[] {
  const whole = (below: number): number => Math.floor(below * random());
  const loop = (): Loop => {
    if (random() < 0.3) return circle(whole(5), whole(5), 1 + whole(3), (whole(4) * Math.PI) / 2);
    const points = Array.from({ length: 2 + whole(4) }, (): Point => [whole(5), whole(5)]);
    return points.map(([x, y], k) => {
      const [ax, ay] = points.at(k - 1) as Point;
      const lift = (whole(3) - 1) / 2;
      return random() < 0.7
        ? { to: [x, y] }
        : arc([x, y], [(ax + x) / 2 - lift * (y - ay), (ay + y) / 2 + lift * (x - ax)], random() < 0.5);
    });
  };
  return Array.from({ length: 1 + whole(2) }, (_, k) => ({
    name: `r${k}`,
    outline: loop(),
    holes: random() < 0.3 ? [loop()] : [],
  }));
}
