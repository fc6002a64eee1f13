import { InputError } from "../../base/errors.ts";
import { formatPoint } from "../../base/format.ts";
import { valueAt } from "../../forms/terms.ts";
import { type Point, pointOf } from "../../mesh/mesh.ts";
import { coarseMeshOf } from "../../mesh/refined/coarse-mesh.ts";
import { locateOnSegments } from "../../mesh/refined/locate.ts";
import type { Terminal } from "../kinetics/terminal.ts";
import { type Cell, groundedDrive } from "../model.ts";
import type { Circuit } from "./circuit.ts";

/** Two ideal electrodes may touch only if they hold the solution at one potential there. */
function agree(a: Terminal, b: Terminal, [x, y]: Point, shorted: boolean): boolean {
  const held = [a, b].map(({ electrode }) => {
    const { equilibrium, series } = electrode;
    if (series.resistance > 0 || series.inductance > 0) return Number.NaN;
    if (shorted) return valueAt(equilibrium, x, y);
    const value = groundedDrive(electrode)?.value;
    return typeof value === "number" ? value - valueAt(equilibrium, x, y) : Number.NaN;
  });
  return Math.abs(held[0] - held[1]) <= 1e-14 * Math.max(Math.abs(held[0]), Math.abs(held[1]));
}

/** On an ideal electrode E − φ is fixed already, so no current can bring it to a potentiostat's value. */
function checkReference({ name, electrode, surface, isIdeal }: Terminal, { mesh }: Cell, circuit: Circuit): void {
  const { drive, series, contact } = electrode;
  if (drive?.kind !== "potential" || drive.reference === undefined) return;
  if (!isIdeal || contact || series.resistance > 0 || series.inductance > 0) return;
  const under = locateOnSegments(coarseMeshOf(mesh), circuit.probe(drive.reference));
  if (!under.some(({ segment }) => surface.segments.includes(segment))) return;
  throw new InputError(
    `The reference probe "${drive.reference}" lies on the ideal electrode "${name}", where no current can change E − φ. Move the probe into the solution, or give the electrode kinetics.`,
    ["electrodes", name, "reference"],
  );
}

export function checkElectrodes(cell: Cell, circuit: Circuit): void {
  const { mesh, axisymmetric } = cell;
  const { terminals, shorted } = circuit;
  const owner = new Map<number, string>();
  const idealAt = new Map<number, number>();
  const { size } = coarseMeshOf(mesh);
  terminals.forEach((terminal, k) => {
    const { name, surface } = terminal;
    const refuse = (message: string): InputError => new InputError(message, ["electrodes", name]);
    if (
      terminal.solution.kind === "scalar" &&
      !terminal.exchange &&
      !terminal.film &&
      terminal.electrode.drive?.kind === "potential"
    ) {
      throw refuse(
        `With no "materials" the solution has no resistance, so nothing would limit the current of the ideal electrode "${name}". Add materials or kinetics, or take it out: potentials already count from the solution's.`,
      );
    }
    checkReference(terminal, cell, circuit);
    for (const index of surface.segments) {
      const { from, to, open, bulge } = mesh.segments[index];

      const place = (): string =>
        `the edge from ${formatPoint(...pointOf(mesh, from))} to ${formatPoint(...pointOf(mesh, to))}`;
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
        if (j === k || agree(terminals[j], terminal, pointOf(mesh, vertex), shorted.find(j) === shorted.find(k)))
          continue;
        throw refuse(
          `The ideal electrodes "${terminals[j].name}" and "${name}" touch at ${formatPoint(...pointOf(mesh, vertex))} at different potentials, so the current between them would be infinite. Leave an insulating gap, or give one of them kinetics.`,
        );
      }
    }
  });
}
