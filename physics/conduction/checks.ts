import { InputError } from "../../base/errors.ts";
import { formatPoint, formatQuantity } from "../../base/format.ts";
import { type Point, pointOf } from "../../mesh/mesh.ts";
import { coarseMeshOf } from "../../mesh/refined/coarse-mesh.ts";
import { locate, nearestOnSegments } from "../../mesh/refined/locate.ts";
import type { Cell } from "../model.ts";

export function checkProbes({ mesh, probes }: Cell): void {
  const coarse = coarseMeshOf(mesh);
  for (const { name, at } of probes) {
    if (locate(coarse, at)) continue;
    const nearest = nearestOnSegments(coarse, at);
    const fix = mesh.segments[nearest.segment].open
      ? "Draw the open arc further out, so that it takes the probe in."
      : `Move it inside, or onto the nearest edge at ${formatPoint(...nearest.at)}.`;
    const unit = nearest.distance > 10 * coarse.size ? " Bare coordinates are in geometry.unit, by default m." : "";
    throw new InputError(
      `The probe "${name}" at ${formatPoint(...at)} lies ${formatQuantity(nearest.distance, "m")} outside the cell.${unit} ${fix}`,
      ["probes", name],
    );
  }
}

export function checkFarField({ mesh, farField, axisymmetric }: Cell): void {
  if (!farField) return;
  const refuse = (message: string): InputError => new InputError(message, ["geometry", "farField"]);
  const { arcs } = coarseMeshOf(mesh);
  if (arcs.length === 0) throw refuse("A far field needs an open boundary. Mark an outer arc with open: true.");
  if (axisymmetric && farField[0] !== 0)
    throw refuse("A far field about an axis must run along it. Make its first component 0.");
  const across = ([x, y]: Point): number => Math.abs(x * farField[1] - y * farField[0]) / Math.hypot(...farField);
  for (const { walls, rays, segments } of arcs) {
    const ends = [...rays.keys()].map((vertex) => pointOf(mesh, vertex));
    const chord: Point = [ends[0][0] - ends[ends.length - 1][0], ends[0][1] - ends[ends.length - 1][1]];
    const stepped = !axisymmetric && ends.length > segments.length && across(chord) > 1e-6 * Math.hypot(...chord);
    if (!stepped && !walls.some((wall) => across(wall) > 1e-6)) continue;
    throw refuse(
      "The far field would drive current through a wall that runs on beyond the open boundary. Turn it along the walls, which must lie on one line, or draw the whole circle.",
    );
  }
}
