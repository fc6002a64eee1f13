import { type CasePath, InputError } from "../../base/errors.ts";
import { formatPoint, formatQuantity } from "../../base/format.ts";
import { regionsBeside } from "../../forms/selection.ts";
import { valueAt } from "../../forms/terms.ts";
import { type Mesh, type Point, pointOf } from "../../mesh/mesh.ts";
import { segmentAt } from "../../mesh/refined/curve.ts";
import { driveAt, momentsIn, momentsOf, type Waveform } from "../../studies/waveform.ts";
import { endOf } from "../drives.ts";
import { type Cell, metalsOf, reactionsOf } from "../model.ts";
import { centreOf, type Surface } from "../surface.ts";
import { Composition } from "./composition.ts";
import type { SpeciesFields } from "./fields.ts";
import { farBeyond } from "./media/checks.ts";
import { isNeutralIn } from "./media/donnan.ts";
import { regionsOfReaction } from "./media/places.ts";
import type { Boundary, Dependence } from "./model.ts";

/** A held concentration at a point, at a time or with null before the run. */
function heldAt({ concentration, waveforms }: Boundary, k: number, point: Point, t: number | null): number {
  return waveforms?.[k] && concentration[k] !== undefined
    ? driveAt(waveforms[k], t)
    : valueAt(concentration[k] ?? 0, ...point);
}

/** The times at which waveforms must be compared: before the run, and wherever any of them turns. */
function momentsAmong(cell: Cell, waveforms: readonly (Waveform | undefined)[]): (number | null)[] {
  return [null, ...waveforms.flatMap((waveform) => (waveform ? momentsOf(waveform, endOf(cell)) : []))];
}

/** Two fixed concentrations that meet must agree. */
export function checkCorners(unknowns: SpeciesFields): void {
  const {
    cell,
    model: { species, boundaries },
  } = unknowns;
  const { mesh } = cell;
  species.forEach((each, k) => {
    const holders = new Map<number, Boundary>();
    for (const boundary of boundaries) {
      const { name, concentration, waveforms } = boundary;
      if (concentration[k] === undefined) continue;
      for (const vertex of mesh.segments.flatMap(({ names, from, to }) => (names.includes(name) ? [from, to] : []))) {
        const point = pointOf(mesh, vertex);
        const other = holders.get(vertex) ?? boundary;
        holders.set(vertex, other);
        const agree = (t: number | null): boolean => {
          const [a, b] = [boundary, other].map(
            (one) => heldAt(one, k, point, t) / unknowns.phaseOn(one.name, k).enrichments[k],
          );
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

/** A rate that varies with position is tried at about this many places. */
const MOST_CENTRES = 200;

/** Places in the solution at which to try a rate. One is enough unless it varies. */
export function centresOf(cell: Cell, { local }: Dependence): Point[] {
  const { region } = cell.mesh;
  const metals = metalsOf(cell);
  const wet = [...region.keys()].filter((triangle) => !metals.has(region[triangle]));
  const stride = local ? Math.ceil(wet.length / MOST_CENTRES) : wet.length;
  return wet.filter((_, k) => k % stride === 0).map((triangle) => centreOf(cell.mesh, triangle));
}

/** A flux or a rate must be a number at the bulk concentrations, or else at the largest that are given. */
export function checkFluxes(unknowns: SpeciesFields, surfaces: ReadonlyMap<string, Surface>): void {
  const { species, boundaries, homogeneous } = unknowns.model;
  const trials = [unknowns.scales, undefined].map((given) =>
    new Composition(unknowns).set(given, endOf(unknowns.cell)),
  );
  const check = (given: Dependence, noun: string, path: CasePath, x: number, y: number): number => {
    if (trials.some((here) => Number.isFinite(here.evaluate(given, 0, x, y)))) return 0;
    throw new InputError(
      `This ${noun} is not a finite number at ${formatPoint(x, y)}, with the bulk concentrations. Look for a division by zero, or a root or logarithm of a negative number.`,
      path,
    );
  };
  for (const { name, flux } of boundaries) {
    flux.forEach((given, k) => {
      const path = ["boundaries", name, "flux", species[k].name];
      if (given) surfaces.get(name)?.integrate((x, y) => check(given, "flux", path, x, y));
    });
  }
  for (const { rate, path } of homogeneous)
    for (const point of centresOf(unknowns.cell, rate)) check(rate, "rate", path, ...point);
}

/** A point far beyond an open edge, if there is one. */
export function farPointOf(mesh: Mesh): Point | undefined {
  const open = mesh.segments.findIndex((segment) => segment.open);
  return open < 0 ? undefined : farBeyond({ mesh }, open);
}

/** A solution that goes on for ever must be at rest out there. */
export function checkFarRest(unknowns: SpeciesFields): void {
  const { cell, model, scales } = unknowns;
  const bulk = new Composition(unknowns, { now: { floors: 1, floorless: true } });
  const open = cell.mesh.segments.findIndex((segment) => segment.open);
  if (open < 0) return;
  const [[x, y], [region]] = [farBeyond(cell, open), regionsBeside(cell.mesh, open)];
  for (const reaction of model.homogeneous) {
    if (model.media && !regionsOfReaction(cell, reaction).includes(region)) continue;
    const { rate, path } = reaction;
    const moments = rate.timing ? momentsIn(rate.timing, endOf(cell)) : [0];
    const rates = moments.map((t) => bulk.set(undefined, t, region).evaluate(rate, 0, x, y));
    const net = rates.reduce((most, each) => (Math.abs(each) > Math.abs(most) ? each : most));
    const gross = bulk.slopes.reduce((sum, slope, k) => sum + Math.abs(slope) * scales[k], 0);
    const near = centresOf(cell, rate).map((point) => Math.abs(bulk.evaluate(rate, 0, ...point)));
    if (Math.abs(net) <= 1e-9 * Math.max(gross, ...near)) continue;
    throw new InputError(
      `This reaction runs at ${formatQuantity(net, "")} mol/(m³ s) in the bulk, which an open boundary holds still. Give bulk concentrations that are at equilibrium, or close the cell.`,
      path,
    );
  }
}

/** With migration, whatever carries current across a surface must be an ion that the case knows. */
export function checkIons(unknowns: SpeciesFields): void {
  const {
    cell,
    model: { species, boundaries, homogeneous, media = [] },
  } = unknowns;
  const chargeOf = (amounts: readonly number[]): number =>
    species.reduce((sum, { charge }, k) => sum + charge * amounts[k], 0);
  const checkNeutral = (amounts: readonly number[], what: string, path: string[], fixed = 0): void => {
    const gross = species.reduce((sum, { charge }, k) => sum + Math.abs(charge * amounts[k]), 0);
    if (gross > 0 && Math.abs(chargeOf(amounts) + fixed) <= 1e-9 * gross) return;
    const net = formatQuantity(chargeOf(amounts), "");
    throw new InputError(
      `${what} must hold ions and be electroneutral, but Σ charge × concentration is ${net} mol/m³. Add or correct a counter-ion.`,
      path,
    );
  };
  const bulk = species.map((each) => each.bulk);
  // Ions that are confined to different regions need not balance each other.
  if (!bulk.some((c, k) => c * species[k].charge) || !media.some((medium) => isNeutralIn(medium, species, bulk)))
    checkNeutral(bulk, "The bulk", ["species"]);
  for (const boundary of boundaries) {
    const { name, concentration, waveforms = [] } = boundary;
    const { partitions, fixedCharge } = unknowns.phaseOn(name).medium;
    const ions = species.flatMap(({ charge }, k) => (charge * partitions[k] === 0 ? [] : [concentration[k]]));
    if (ions.every((held) => held === undefined)) continue;
    const path = ["boundaries", name, "concentration"];
    if (ions.includes(undefined))
      throw new InputError("With migration, an edge fixes all ions or none. Give each its concentration.", path);
    const segment = cell.mesh.segments.find(({ names }) => names.includes(name));
    const point = segment ? segmentAt(cell.mesh, segment, 0.5).at : ([0, 0] as const);
    for (const t of momentsAmong(cell, waveforms)) {
      const held = species.map((_, k) => heldAt(boundary, k, point, t));
      checkNeutral(
        held,
        `The solution on "${name}"${t === null ? "" : ` at t = ${formatQuantity(t, "s")}`}`,
        path,
        fixedCharge,
      );
    }
  }
  for (const { produces, path } of homogeneous) {
    if (Math.abs(chargeOf(produces)) > 1e-9)
      throw new InputError("This reaction does not conserve charge. Check the species' charges.", path);
  }
  for (const { produces, adsorbs, path } of reactionsOf(cell)) {
    // A law that makes adsorbates may leave charge on them.
    if (adsorbs) continue;
    if (produces && Math.abs(chargeOf(produces) - 1) <= 1e-9) continue;
    throw new InputError(
      'With migration, each law must put one charge into the solution for each electron. Check that the charges of a couple differ by its "electrons", or say what the law "produces".',
      path,
    );
  }
  for (const { name, reactions, capacitance, contact } of cell.electrodes) {
    const reservoir = boundaries.some(
      (boundary) => boundary.name === name && boundary.concentration.some((held) => held !== undefined),
    );
    if (reactions.length > 0 || capacitance || contact || reservoir) continue;
    const blocking = cell.spaceCharge ? ' the "capacitance" of its Stern layer (a huge one for none),' : "";
    throw new InputError(
      `With migration, the ideal electrode "${name}" must say which ions carry its current. Give it${blocking} a redox law, or fix the concentrations on it under "boundaries".`,
      ["electrodes", name],
    );
  }
}
