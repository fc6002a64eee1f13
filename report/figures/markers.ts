import { px, stroke } from "./svg.ts";

const RADIUS = 4;

/** The corners of each shape on a circle: how many, the angle of the first in turns, and how far every other one is drawn in. */
const SHAPES = {
  circle: [16, 0, 1],
  square: [4, 1 / 8, 1],
  triangle: [3, -1 / 4, 1],
  diamond: [4, 0, 1],
  wedge: [3, 1 / 4, 1],
  pentagon: [5, -1 / 4, 1],
  star: [10, -1 / 4, 0.45],
  cross: [8, 1 / 8, 0.35],
} as const;

/** Tells a series from the others where there is no colour. */
export interface Marker {
  readonly shape: keyof typeof SHAPES;
  readonly hollow?: boolean;
}

/** A marker at each of some pixels, given as x and y in turn. */
export function markers(pixels: ArrayLike<number>, { shape, hollow }: Marker, colour: string): string {
  const [count, start, notch] = SHAPES[shape];
  // A shape with few corners fills less of its circle, so it is drawn larger.
  const radius = RADIUS * (shape === "circle" ? 0.9 : notch < 1 ? 1.5 : 1.2);
  let path = "";
  for (let k = 0; k < pixels.length; k += 2) {
    if (!Number.isFinite(pixels[k] + pixels[k + 1])) continue;
    const corners = Array.from({ length: count }, (_, corner) => {
      const [angle, reach] = [2 * Math.PI * (start + corner / count), corner % 2 ? notch * radius : radius];
      return `${px(pixels[k] + reach * Math.cos(angle))} ${px(pixels[k + 1] + reach * Math.sin(angle))}`;
    });
    path += `M${corners.join(" ")}Z`;
  }
  return hollow ? stroke(path, colour, 1.2) : path && `<path d="${path}" fill="${colour}"/>`;
}
