import { formatPoint, formatQuantity } from "../../base/format.ts";
import { type Point, pointOf, type Segment } from "../../mesh/mesh.ts";
import { segmentAt } from "../../mesh/refined/curve.ts";
import { isDimensionless } from "../dimensionless.ts";
import { filmAt } from "../film/surfaces.ts";
import type { Cell } from "../model.ts";
import type { Terminal } from "./terminal.ts";

/** A wall nearer than this many radii of the electrodes is part of the design, as in a channel or a film. */
const LEAST_WALL_DISTANCE = 1.5;
/** The least change in the answer that is worth a warning. */
const LEAST_WALL_EFFECT = 0.02;
const ALONG = [0, 0.25, 0.5, 0.75, 1];

/** The resistance of an electrode's surface at rest, in Ω m². */
function surfaceResistance({ exchange, electrode, surface }: Terminal): number {
  const laws = !exchange || exchange.blocks ? 0 : 1 / exchange.restConductance(...surface.point);
  return laws + filmAt(electrode, surface.point);
}

/**
 * Electrodes that stand together in a closed box, clear of its unnamed walls, look like a model of an endless bath.
 * Their net current is zero, so a wall at a distance d reflects a dipole's field, which falls as (radius/d)² in the
 * plane and as the cube in space. Rings in one plane are a quadrupole, and give the fifth power.
 */
export function wallWarnings(cell: Cell, terminals: readonly Terminal[]): string[] {
  const { mesh, axisymmetric, materials, transport } = cell;
  if (transport || cell.image || mesh.oneDimensional || materials.length > 1 || terminals.length < 2) return [];
  if (isDimensionless(cell) || mesh.segments.some(({ open }) => open)) return [];

  const pointsOn = (segment: Segment): Point[] =>
    segment.bulge
      ? ALONG.map((s) => segmentAt(mesh, segment, s).at)
      : [segment.from, segment.to].map((k) => pointOf(mesh, k));
  const metal = terminals.flatMap(({ surface }) => surface.segments.flatMap((k) => pointsOn(mesh.segments[k])));
  const [[left, right], [bottom, top]] = [0, 1].map((axis) =>
    [Math.min, Math.max].map((pick) => metal.reduce((most, point) => pick(most, point[axis]), metal[0][axis])),
  );
  const [cx, cy] = [axisymmetric ? 0 : (left + right) / 2, (bottom + top) / 2];
  const radius = metal.reduce((most, [x, y]) => Math.max(most, Math.hypot(x - cx, y - cy)), 0);

  let [distance, nearest] = [Number.POSITIVE_INFINITY, metal[0]];
  let named = false;
  for (const segment of mesh.segments) {
    if (terminals.some(({ name }) => segment.names.includes(name))) continue;
    let points = pointsOn(segment);
    if (!segment.bulge) {
      const [[x, y], [u, v]] = points;
      const length = Math.hypot(u - x, v - y);
      // The axis, and the plane in which the electrodes are set, belong to the endless bath too.
      if (Math.abs((cx - x) * (v - y) - (cy - y) * (u - x)) <= 1e-6 * radius * length) continue;
      const s = Math.max(0, Math.min(1, ((cx - x) * (u - x) + (cy - y) * (v - y)) / length ** 2));
      points = [[x + s * (u - x), y + s * (v - y)]];
    }
    for (const point of points) {
      const reach = Math.hypot(point[0] - cx, point[1] - cy);
      if (reach < LEAST_WALL_DISTANCE * radius) return [];
      if (reach < distance) [distance, nearest, named] = [reach, point, segment.names.length > 0];
    }
  }
  const flat = top - bottom <= 1e-6 * radius;
  const reflected = (radius / distance) ** (axisymmetric ? (flat ? 5 : 3) : 2);
  if (named || reflected < LEAST_WALL_EFFECT) return [];
  const wagner = Math.max(...terminals.map((each) => (surfaceResistance(each) * each.surface.conductivity) / radius));
  if (!(reflected / (1 + wagner) >= Math.max(LEAST_WALL_EFFECT, cell.tolerance))) return [];
  return [
    `The insulating wall at ${formatPoint(...nearest)} is only ${formatQuantity(distance, "m", 2)} from the middle of the electrodes, near enough to change the answer. For a large bath, end it with an arc that has open: true. If the wall is real, give it a name.`,
  ];
}
