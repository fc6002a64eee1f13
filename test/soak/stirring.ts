/** Flows toward a flat electrode whose normal velocity depends on the height alone, so that the concentrations do too. */
import type { Draw } from "./draw.ts";
import type { Stream } from "./maths/convection.ts";
import { axialSeries } from "./maths/karman.ts";
import { drawLayers, type Point, type Shape } from "./shapes.ts";

export interface Stirring extends Stream {
  readonly spec: object;
  /** About the thickness of the diffusion layer. */
  readonly layer: number;
}

/** One planar layer, whose near edge is the left one. */
function drawFilm(draw: Draw): Shape {
  const shape = drawLayers(draw, { powers: [0] });
  return shape.faces[0] === 0 ? shape : drawFilm(draw);
}

/** A rectangle on the plane y = 0, which the flow enters through `far` and leaves through `side`. */
export function drawVessel(draw: Draw): Shape {
  if (draw.isLayered) return drawFilm(draw);
  const length = draw.decades(-9, 1);
  const width = length * draw.decades(-1, 1);
  const axisymmetric = draw.chance(0.6);
  const angle = axisymmetric ? Math.PI * width * width : width;
  const point = (r: number, across: number): Point => [across * width, r];
  const outline = [
    point(0, 0),
    { to: point(0, 1), name: "near" },
    { to: point(length, 1), name: "side" },
    { to: point(length, 0), name: "far" },
  ];
  return {
    power: 0,
    angle,
    faces: [0, length],
    last: length,
    length,
    nearArea: angle,
    geometry: { coordinates: axisymmetric ? "axisymmetric" : "planar", regions: { layer0: { outline } } },
    method: draw.chance(0.15) ? "fd" : "fem",
    point,
  };
}

/** A rotating disk, or a stagnation flow with or without slip. The Péclet number at the far edge is 1e-3 to 1e7. */
export function drawStirring(draw: Draw, { length, geometry }: Shape, diffusivity: number): Stirring {
  const peclet = draw.decades(-3, 7);
  const speed = (peclet * diffusivity) / length;
  const axisymmetric = geometry.coordinates === "axisymmetric";
  if ((axisymmetric || draw.isLayered) && draw.chance(0.5)) {
    const unit = length / draw.decades(-1, 1);
    const velocity = -speed / axialSeries(length / unit)[0];
    return {
      spec: { rotation: `${velocity / unit} rad/s`, viscosity: velocity * unit },
      series: (height, step) => axialSeries(height / unit).map((term, n) => velocity * term * (step / unit) ** n),
      longest: unit / 2,
      layer: Math.min(length, unit * Math.cbrt((6 * diffusivity) / (velocity * unit))),
    };
  }
  const power = draw.pick(1, 2);
  const [x, y] = ["x", "y"].map((name) => `(${name}/(${length} m))`);
  const outward = `(${(speed * power) / (axisymmetric ? 2 : 1)} m/s)*${x}${power === 2 ? `*${y}` : ""}`;
  const inward = (height: string): string => `-(${speed} m/s)*${height}^${power}`;
  return {
    spec: { velocity: draw.isLayered ? [inward(x)] : [outward, inward(y)] },
    series: (height, step) =>
      (power === 1 ? [height, step] : [height * height, 2 * height * step, step * step]).map(
        (term) => (-speed * term) / length ** power,
      ),
    longest: length,
    layer: length * Math.min(1, peclet ** (-1 / (power + 1))),
  };
}
