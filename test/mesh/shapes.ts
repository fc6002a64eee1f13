import type { Loop, Mesh, OutlineEdge, Point, Region } from "../../mesh/index.ts";

export const polygon = (...points: Point[]): Loop => points.map((to) => ({ to }));

export const rectangle = (x0: number, y0: number, x1: number, y1: number): Loop =>
  polygon([x0, y0], [x1, y0], [x1, y1], [x0, y1]);

export const arc = (to: Point, center: Point, clockwise = false): OutlineEdge => ({ to, arc: { center, clockwise } });

export const circle = (x: number, y: number, radius: number, angle = 0): Loop => [
  arc([x + radius * Math.cos(angle), y + radius * Math.sin(angle)], [x, y]),
];

export const named = (loop: Loop, name: string): Loop => loop.map((edge) => ({ ...edge, name }));

export const region = (outline: Loop, ...holes: Loop[]): Region => ({ name: "bath", outline, holes });

export const quarterDisk = region([
  { to: [0, 0] },
  { to: [1, 0], name: "disk" },
  { to: [2, 0] },
  { ...arc([0, 2], [0, 0]), open: true },
]);

export const polar = (count: number, radius: (angle: number) => number): Loop =>
  Array.from({ length: count }, (_, k) => {
    const angle = (2 * Math.PI * k) / count;
    const r = radius(angle);
    return { to: [r * Math.cos(angle), r * Math.sin(angle)] };
  });

/** Scales and turns about the origin, then shifts along the diagonal. */
export function moved(regions: readonly Region[], scale: number, angle = 0, shift = 0): Region[] {
  const [cos, sin] = [scale * Math.cos(angle), scale * Math.sin(angle)];
  const move = ([x, y]: Point): Point => [cos * x - sin * y + shift, sin * x + cos * y + shift];
  const moveLoop = (loop: Loop): Loop =>
    loop.map((edge) => ({
      ...edge,
      to: move(edge.to),
      arc: edge.arc && { ...edge.arc, center: move(edge.arc.center) },
    }));
  return regions.map((one) => ({ ...one, outline: moveLoop(one.outline), holes: one.holes?.map(moveLoop) }));
}

/** The least and greatest angle in degrees, and the longest side. */
export function extremes({ points, triangles }: Mesh) {
  let [least, greatest, longest] = [180, 0, 0];
  for (let side = 0; side < triangles.length; side++) {
    const [a, b, c] = [0, 1, 2].map((k) => 2 * triangles[side - (side % 3) + ((side + k) % 3)]);
    const [ux, uy] = [points[b] - points[a], points[b + 1] - points[a + 1]];
    const [vx, vy] = [points[c] - points[a], points[c + 1] - points[a + 1]];
    const angle = (Math.atan2(ux * vy - uy * vx, ux * vx + uy * vy) * 180) / Math.PI;
    least = Math.min(least, angle);
    greatest = Math.max(greatest, angle);
    longest = Math.max(longest, Math.hypot(ux, uy));
  }
  return { least, greatest, longest };
}

const { PI, sin, cos } = Math;
const wedge = (degrees: number, reach: number) => {
  const angle = (degrees * PI) / 180;
  return {
    regions: [region(polygon([0, 0], [1, 0], [reach * cos(angle), reach * sin(angle)]))],
    area: (reach * sin(angle)) / 2,
  };
};
const pore = Array.from({ length: 480 }, (_, k): Point[] => [
  [20 * k, 1],
  [20 * k + 10, 1],
  [20 * k + 10, 2],
  [20 * k + 20, 2],
]);

/** Hard shapes, their exact areas, and the most triangles that a coarse mesh of each should need. */
export const SHAPES: Record<string, { regions: Region[]; area: number; most: number }> = {
  "quarter disk": { regions: [quarterDisk], area: PI, most: 10 },
  square: { regions: [region(rectangle(0, 0, 1, 1))], area: 1, most: 2 },
  disk: { regions: [region(circle(0, 0, 1))], area: PI, most: 12 },
  "strip of 1e5": { regions: [region(rectangle(0, 0, 1, 1e-5))], area: 1e-5, most: 100 },
  "strip with staggered points": {
    regions: [region(polygon([0, 0], [0.21, 0], [0.65, 0], [0.65, 1e-4], [0.4, 1e-4], [0, 1e-4]))],
    area: 0.65e-4,
    most: 200,
  },
  "pore of 480 periods": { regions: [region(polygon(...pore.flat(), [9600, 0], [0, 0]))], area: 14400, most: 10000 },
  "film under a bath": {
    regions: [region(rectangle(0, 0, 1, 1e-5)), region(rectangle(0, 1e-5, 1, 1))],
    area: 1,
    most: 400,
  },
  "stack of films": {
    regions: [0, 1, 2, 3].map((k) => region(rectangle(0.1 * k, 1e-4 * k, 1 + 0.07 * k, 1e-4 * (k + 1)))),
    area: 3.82e-4,
    most: 1500,
  },
  "corner of 1°": { ...wedge(1, 1), most: 40 },
  "corner of 0.01°": { ...wedge(0.01, 0.7), most: 100 },
  "thin ring": {
    regions: [region(circle(0, 0, 1), circle(0, 0, 0.9999, 1))],
    area: PI * (1 - 0.9999 ** 2),
    most: 3000,
  },
  "coated wire": {
    regions: [
      region(rectangle(-3, -3, 3, 3), circle(0, 0, 1.001)),
      region(circle(0, 0, 1.001, 2), circle(0, 0, 1, 0.3)),
    ],
    area: 36 - PI,
    most: 2000,
  },
  "cusps on lines": {
    regions: [region([{ to: [0, 0] }, { to: [1, 0] }, arc([0, 1], [1, 1], true)])],
    area: 1 - PI / 4,
    most: 30,
  },
  "circle touching a square": {
    regions: [region(rectangle(-1, -1, 1, 1), circle(0, 0, 1, 0.4))],
    area: 4 - PI,
    most: 200,
  },
  crescent: { regions: [region(circle(0, 0, 1, 1), circle(0.1, 0, 0.9, 2))], area: 0.19 * PI, most: 300 },
  "thin crescent": {
    regions: [region(circle(0, 0, 1, 1), circle(0.001, 0, 0.999, 2))],
    area: 0.001999 * PI,
    most: 3000,
  },
  "touching holes": {
    regions: [region(rectangle(-3, -2, 3, 2), circle(-1, 0, 1, 1), circle(0.5, 0, 0.5, 1))],
    area: 24 - 1.25 * PI,
    most: 200,
  },
  "hole 1e-7 from a wall": {
    regions: [region(rectangle(-2, -1 - 1e-7, 2, 2), circle(0, 0, 1, 1))],
    area: 12 + 4e-7 - PI,
    most: 600,
  },
  "hole of 1e-7": { regions: [region(rectangle(0, 0, 1, 1), circle(0.3, 0.4, 1e-7))], area: 1 - PI * 1e-14, most: 500 },
  "edge of 1e-7": { regions: [region(polygon([0, 0], [1e-7, 0], [1, 0], [1, 1], [0, 1]))], area: 1, most: 120 },
  "regions that touch at a point or not at all": {
    regions: [region(rectangle(0, 0, 1, 1)), region(rectangle(1, 1, 2, 2)), region(circle(5, 0, 1))],
    area: 2 + PI,
    most: 20,
  },
  "flat arc": {
    regions: [region([{ to: [-1, 0] }, arc([1, 0], [0, 1e4]), { to: [1, 1] }, { to: [-1, 1] }])],
    area: 2 + 2 / 3e4 + 1 / 5e12,
    most: 10,
  },
};
