import { DisjointSets } from "../../base/disjoint-sets.ts";
import { InputError } from "../../base/errors.ts";
import { formatPoint, formatQuantity } from "../../base/format.ts";
import { valueAt } from "../../forms/terms.ts";
import type { Point } from "../../mesh/mesh.ts";
import { locate, locateOnSegments, nearestOnSegments } from "../../mesh/refined/locate.ts";
import { rootsOf } from "../../mesh/refined/roots.ts";
import type { Cell } from "../model.ts";
import type { Terminal } from "./terminal.ts";
import type { Wiring } from "./wiring.ts";

export function checkProbes({ mesh, probes }: Cell): void {
  const roots = rootsOf(mesh);
  for (const { name, at } of probes) {
    if (locate(roots, at)) continue;
    const nearest = nearestOnSegments(roots, at);
    const fix = mesh.segments[nearest.segment].open
      ? "Draw the open arc further out, so that it takes the probe in."
      : `Move it inside, or onto the nearest edge at ${formatPoint(...nearest.at)}.`;
    const unit = nearest.distance > 10 * roots.size ? " Bare coordinates are in geometry.unit, by default m." : "";
    throw new InputError(
      `The probe "${name}" at ${formatPoint(...at)} lies ${formatQuantity(nearest.distance, "m")} outside the cell.${unit} ${fix}`,
      ["probes", name],
    );
  }
}

export function checkFarField({ mesh, farField, axisymmetric }: Cell): void {
  if (!farField) return;
  const refuse = (message: string): InputError => new InputError(message, ["geometry", "farField"]);
  const { arcs } = rootsOf(mesh);
  if (arcs.length === 0) throw refuse("A far field needs an open boundary. Mark an outer arc with open: true.");
  if (axisymmetric && farField[0] !== 0)
    throw refuse("A far field about an axis must run along it. Make its first component 0.");
  const across = ([x, y]: Point): number => Math.abs(x * farField[1] - y * farField[0]) / Math.hypot(...farField);
  for (const { walls, rays, segments } of arcs) {
    const ends = [...rays.keys()].map((vertex): Point => [mesh.points[2 * vertex], mesh.points[2 * vertex + 1]]);
    const chord: Point = [ends[0][0] - ends[ends.length - 1][0], ends[0][1] - ends[ends.length - 1][1]];
    const stepped = !axisymmetric && ends.length > segments.length && across(chord) > 1e-6 * Math.hypot(...chord);
    if (!stepped && !walls.some((wall) => across(wall) > 1e-6)) continue;
    throw refuse(
      "The far field would drive current through a wall that runs on beyond the open boundary. Turn it along the walls, which must lie on one line, or draw the whole circle.",
    );
  }
}

/** Two ideal electrodes may touch only if they hold the solution at one potential there. */
function agree(a: Terminal, b: Terminal, [x, y]: Point, shorted: boolean): boolean {
  const held = [a, b].map(({ electrode: { drive, equilibrium, series } }) => {
    if (series.resistance > 0 || series.inductance > 0) return Number.NaN;
    if (shorted) return valueAt(equilibrium, x, y);
    const plain = drive?.kind === "potential" && drive.reference === undefined && drive.counter === undefined;
    return plain && typeof drive.value === "number" ? drive.value - valueAt(equilibrium, x, y) : Number.NaN;
  });
  return Math.abs(held[0] - held[1]) <= 1e-14 * Math.max(Math.abs(held[0]), Math.abs(held[1]));
}

/** On an ideal electrode E − φ is fixed already, so no current can bring it to a potentiostat's value. */
function checkReference({ name, electrode, surface, isIdeal }: Terminal, { mesh }: Cell, wiring: Wiring): void {
  const { drive, series, contact } = electrode;
  if (drive?.kind !== "potential" || drive.reference === undefined) return;
  if (!isIdeal || contact || series.resistance > 0 || series.inductance > 0) return;
  const under = locateOnSegments(rootsOf(mesh), wiring.probe(drive.reference));
  if (!under.some(({ segment }) => surface.segments.includes(segment))) return;
  throw new InputError(
    `The reference probe "${drive.reference}" lies on the ideal electrode "${name}", where no current can change E − φ. Move the probe into the solution, or give the electrode kinetics.`,
    ["electrodes", name, "reference"],
  );
}

export function checkElectrodes(cell: Cell, wiring: Wiring): void {
  const { mesh, axisymmetric, ohmic } = cell;
  const { terminals, links } = wiring;
  const shorted = new DisjointSets(terminals.length);
  for (const { ends, resistance } of links) if (resistance === 0) shorted.join(...ends);
  const owner = new Map<number, string>();
  const idealAt = new Map<number, number>();
  const { size } = rootsOf(mesh);
  terminals.forEach((terminal, k) => {
    const { name, surface } = terminal;
    const refuse = (message: string): InputError => new InputError(message, ["electrodes", name]);
    if (ohmic === false && !terminal.exchange && terminal.electrode.drive?.kind === "potential") {
      throw refuse(
        `With no "materials" the solution has no resistance, so nothing would limit the current of the ideal electrode "${name}". Add materials or kinetics, or take it out: potentials already count from the solution's.`,
      );
    }
    checkReference(terminal, cell, wiring);
    for (const index of surface.segments) {
      const { from, to, open, bulge } = mesh.segments[index];
      const pointOf = (vertex: number): Point => [mesh.points[2 * vertex], mesh.points[2 * vertex + 1]];
      const place = (): string => `the edge from ${formatPoint(...pointOf(from))} to ${formatPoint(...pointOf(to))}`;
      if (open)
        throw refuse(`"${name}" lies on the open boundary, at ${place()}. An edge is either open or an electrode.`);
      if (axisymmetric && !bulge && Math.max(mesh.points[2 * from], mesh.points[2 * to]) <= 1e-12 * size) {
        throw refuse(`"${name}" lies on the axis, at ${place()}, where it has no area. Give it a radius.`);
      }
      if (owner.has(index))
        throw refuse(`"${name}" and "${owner.get(index)}" both hold ${place()}. Give it to one of them.`);
      owner.set(index, name);
      for (const vertex of terminal.isIdeal && !terminal.electrode.contact ? [from, to] : []) {
        const j = idealAt.get(vertex) ?? k;
        idealAt.set(vertex, j);
        if (j === k || agree(terminals[j], terminal, pointOf(vertex), shorted.find(j) === shorted.find(k))) continue;
        throw refuse(
          `The ideal electrodes "${terminals[j].name}" and "${name}" touch at ${formatPoint(...pointOf(vertex))} at different potentials, so the current between them would be infinite. Leave an insulating gap, or give one of them kinetics.`,
        );
      }
    }
  });
}
