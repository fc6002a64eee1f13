import { InputError } from "../../base/errors.ts";
import { formatPoint, formatQuantity } from "../../base/format.ts";
import { valueAt } from "../../forms/terms.ts";
import type { Point } from "../../mesh/mesh.ts";
import { segmentAt } from "../../mesh/refined/curve.ts";
import { rootsOf } from "../../mesh/refined/roots.ts";
import { triangleOf } from "../../mesh/refined/topology.ts";
import type { Surface } from "../cell/surface.ts";
import type { Cell } from "../model.ts";
import { driveAt, momentsOf, type Waveform } from "../waveform.ts";
import type { Velocity } from "./flow.ts";
import type { Boundary, Transport } from "./model.ts";
import { reactionsOf, type Solutes } from "./solutes.ts";

/** A held concentration at a point, at a time or with null before the run. */
function heldAt({ concentration, waveforms }: Boundary, k: number, point: Point, t: number | null): number {
  return waveforms?.[k] && concentration[k] !== undefined
    ? driveAt(waveforms[k], t)
    : valueAt(concentration[k] ?? 0, ...point);
}

/** The times at which waveforms must be compared: before the run, and wherever any of them turns. */
function momentsAmong({ study }: Cell, waveforms: readonly (Waveform | undefined)[]): (number | null)[] {
  const end = study.type === "transient" ? (study.times.at(-1) ?? 0) : 0;
  return [null, ...waveforms.flatMap((waveform) => (waveform ? momentsOf(waveform, end) : []))];
}

/** Two fixed concentrations that meet must agree. */
export function checkCorners(cell: Cell, { species, boundaries }: Transport): void {
  const { mesh } = cell;
  species.forEach((each, k) => {
    const holders = new Map<number, Boundary>();
    for (const boundary of boundaries) {
      const { name, concentration, waveforms } = boundary;
      if (concentration[k] === undefined) continue;
      for (const vertex of mesh.segments.flatMap(({ names, from, to }) => (names.includes(name) ? [from, to] : []))) {
        const point: Point = [mesh.points[2 * vertex], mesh.points[2 * vertex + 1]];
        const other = holders.get(vertex) ?? boundary;
        holders.set(vertex, other);
        const agree = (t: number | null): boolean => {
          const [a, b] = [heldAt(boundary, k, point, t), heldAt(other, k, point, t)];
          return Math.abs(a - b) <= 1e-9 * Math.max(a, b, each.bulk);
        };
        const moments = other === boundary ? [null] : momentsAmong(cell, [waveforms?.[k], other.waveforms?.[k]]);
        if (moments.every(agree)) continue;
        throw new InputError(
          `"${other.name}" and "${name}" touch at ${formatPoint(...point)} with different concentrations of "${each.name}", so the flux between them would be infinite. Leave a wall between them, or give one a flux.`,
          ["boundaries", name, "concentration", each.name],
        );
      }
    }
  });
}

/** A flux must be a number at the bulk concentrations, or else at the largest that are given. */
export function checkFluxes(
  { study }: Cell,
  { species, boundaries }: Transport,
  solutes: Solutes,
  surfaces: ReadonlyMap<string, Surface>,
): void {
  solutes.time = study.type === "transient" ? (study.times.at(-1) ?? 0) : 0;
  for (const { name, flux } of boundaries) {
    flux.forEach((given, k) => {
      if (!given) return;
      surfaces.get(name)?.integrate((x, y) => {
        const values = [solutes.scales, species.map(({ bulk }) => bulk)].map((concentrations) => {
          solutes.concentrations.set(concentrations);
          return solutes.evaluate(given, 0, x, y);
        });
        if (values.some(Number.isFinite)) return 0;
        throw new InputError(
          `This flux is not a finite number at ${formatPoint(x, y)}, with the bulk concentrations. Look for a division by zero, or a root or logarithm of a negative number.`,
          ["boundaries", name, "flux", species[k].name],
        );
      });
    });
  }
  solutes.time = 0;
}

/** A solution that goes on for ever must be at rest out there. */
export function checkFarRest({ mesh }: Cell, { conversions }: Transport, solutes: Solutes): void {
  for (const { rate, path } of mesh.segments.some(({ open }) => open) ? conversions : []) {
    solutes.reset();
    const net = solutes.evaluate(rate, 0, 0, 0);
    const gross = solutes.slopes.reduce((sum, slope, k) => sum + Math.abs(slope) * solutes.scales[k], 0);
    if (Math.abs(net) <= 1e-9 * gross) continue;
    throw new InputError(
      `This reaction runs at ${formatQuantity(net, "")} mol/(m³ s) in the bulk, which an open boundary holds still. Give bulk concentrations that are at equilibrium, or close the cell.`,
      path,
    );
  }
}

/** With migration, whatever carries current across a surface must be an ion that the case knows. */
export function checkIons(cell: Cell, { species, boundaries, conversions }: Transport): void {
  const chargeOf = (amounts: readonly number[]): number =>
    species.reduce((sum, { charge }, k) => sum + charge * amounts[k], 0);
  const checkNeutral = (amounts: readonly number[], what: string, path: string[]): void => {
    const gross = species.reduce((sum, { charge }, k) => sum + Math.abs(charge * amounts[k]), 0);
    if (gross > 0 && Math.abs(chargeOf(amounts)) <= 1e-9 * gross) return;
    const net = formatQuantity(chargeOf(amounts), "");
    throw new InputError(
      `${what} must hold ions and be electroneutral, but Σ charge × concentration is ${net} mol/m³. Add or correct a counter-ion.`,
      path,
    );
  };
  checkNeutral(
    species.map(({ bulk }) => bulk),
    "The bulk",
    ["species"],
  );
  for (const boundary of boundaries) {
    const { name, concentration, waveforms = [] } = boundary;
    const ions = species.flatMap(({ charge }, k) => (charge === 0 ? [] : [concentration[k]]));
    if (ions.every((held) => held === undefined)) continue;
    const path = ["boundaries", name, "concentration"];
    if (ions.includes(undefined))
      throw new InputError("With migration, an edge fixes all ions or none. Give each its concentration.", path);
    const segment = cell.mesh.segments.find(({ names }) => names.includes(name));
    const point = segment ? segmentAt(cell.mesh, segment, 0.5).at : ([0, 0] as const);
    for (const t of momentsAmong(cell, waveforms)) {
      checkNeutral(
        species.map((_, k) => heldAt(boundary, k, point, t)),
        `The solution on "${name}"${t === null ? "" : ` at t = ${formatQuantity(t, "s")}`}`,
        path,
      );
    }
  }
  for (const { produces, path } of conversions) {
    if (Math.abs(chargeOf(produces)) > 1e-9)
      throw new InputError("This reaction does not conserve charge. Check the species' charges.", path);
  }
  for (const { produces, path } of reactionsOf(cell)) {
    if (produces && Math.abs(chargeOf(produces) - 1) <= 1e-9) continue;
    throw new InputError(
      'With migration, each law must put one charge into the solution for each electron. Check that the charges of a couple differ by its "electrons", or say what the law "produces".',
      path,
    );
  }
  for (const { name, reactions, capacitance } of cell.electrodes) {
    const reservoir = boundaries.some(
      (boundary) => boundary.name === name && boundary.concentration.some((held) => held !== undefined),
    );
    if (reactions.length > 0 || capacitance || reservoir) continue;
    throw new InputError(
      `With migration, the ideal electrode "${name}" must say which ions carry its current. Give it a redox law, or fix the concentrations on it under "boundaries".`,
      ["electrodes", name],
    );
  }
}

/** A flow may cross only open arcs, outlets and edges of fixed concentration. Returns a warning where it leaves elsewhere. */
export function checkWalls({ mesh, interfaces = [] }: Cell, { boundaries }: Transport, velocity: Velocity): string[] {
  const roots = rootsOf(mesh);
  const metals = new Set(interfaces.flatMap(({ metal }) => metal));
  const passes = new Set(
    boundaries.flatMap(({ name, outlet, concentration }) =>
      outlet || concentration.some((held) => held !== undefined) ? name : [],
    ),
  );
  const v = new Float64Array(2);
  let fastest = 0;
  const crossings = mesh.segments.flatMap((segment, k) => {
    const wet = [roots.sideOf[k], roots.topology.twin[roots.sideOf[k]]].filter(
      (side) => side >= 0 && !metals.has(roots.region[triangleOf(side)]),
    );
    return [0.2, 0.5, 0.8].flatMap((s) => {
      const { at, tangent } = segmentAt(mesh, segment, s);
      velocity(...at, v);
      fastest = Math.max(fastest, Math.hypot(v[0], v[1]));
      if (wet.length !== 1 || segment.names.some((name) => passes.has(name))) return [];
      const [from, apex] = [segment.from + roots.arcs.length, roots.vertices[wet[0]]].map((vertex) =>
        roots.points.subarray(2 * vertex),
      );
      const inward = Math.sign(tangent[0] * (apex[1] - from[1]) - tangent[1] * (apex[0] - from[0]));
      return { at, inflow: (inward * (tangent[0] * v[1] - tangent[1] * v[0])) / Math.hypot(...tangent) };
    });
  });
  const fix = 'Name that edge and give it "outlet: true" or a concentration under "boundaries"';
  const entry = crossings.find(({ inflow }) => inflow > 1e-6 * fastest);
  if (entry)
    throw new InputError(
      `The flow comes in through a wall at ${formatPoint(...entry.at)}. ${fix}, or correct the velocity.`,
      ["flow"],
    );
  const exit = crossings.find(({ inflow }) => inflow < -1e-6 * fastest);
  return exit
    ? [
        `The flow leaves through a wall at ${formatPoint(...exit.at)}, which is taken as an outlet. ${fix}, if that is meant.`,
      ]
    : [];
}

/** A liquid is incompressible, and a velocity that is not would make species from nothing. Returns a warning. */
export function checkDivergence({ mesh, axisymmetric }: Cell, { flow }: Transport, velocity: Velocity): string[] {
  if (flow?.kind !== "given") return [];
  const { points, triangles } = mesh;
  const v = new Float64Array(2);
  const at = (x: number, y: number): number[] => {
    velocity(x, y, v);
    return [...v];
  };
  for (let first = 0; first < triangles.length; first += 3) {
    const corners = [...triangles.subarray(first, first + 3)].map((k) => [points[2 * k], points[2 * k + 1]]);
    // Off the centre, which often lies on a line where a piecewise velocity bends.
    const [x, y] = [0, 1].map((axis) => 0.31 * corners[0][axis] + 0.33 * corners[1][axis] + 0.36 * corners[2][axis]);
    const h = 1e-5 * Math.hypot(x - corners[0][0], y - corners[0][1]);
    const [right, left, up, down] = [at(x + h, y), at(x - h, y), at(x, y + h), at(x, y - h)];
    const parts = [right[0] - left[0], up[1] - down[1], axisymmetric ? (h * (right[0] + left[0])) / x : 0];
    const gross = parts.reduce((sum, part) => sum + Math.abs(part), 1e-9 * Math.hypot(right[0], right[1]));
    if (Math.abs(parts[0] + parts[1] + parts[2]) <= 1e-3 * gross) continue;
    const law = axisymmetric ? "∂vx/∂x + vx/x + ∂vy/∂y" : "∂vx/∂x + ∂vy/∂y";
    return [
      `The flow does not keep its volume at ${formatPoint(x, y)}, so species are not conserved. Make ${law} zero.`,
    ];
  }
  return [];
}
