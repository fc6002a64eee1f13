import { type CasePath, InputError } from "../../../base/errors.ts";
import { formatQuantity } from "../../../base/format.ts";
import { regionsBeside } from "../../../forms/selection.ts";
import { valueAt } from "../../../forms/terms.ts";
import type { Point } from "../../../mesh/mesh.ts";
import { segmentAt } from "../../../mesh/refined/curve.ts";
import type { Cell } from "../../model.ts";
import { centreOf } from "../../surface.ts";
import type { SpeciesFields } from "../fields.ts";
import type { Transport } from "../model.ts";
import { admits, type Border, donnanBordersOf } from "./places.ts";

/** What varies with position must have died away at this many times the size of the cell. */
const FAR = 1e6;

export function nameOfRegion({ mesh }: Pick<Cell, "mesh">, region: number): string {
  return mesh.regionNames[region][0] ?? "*";
}

/** A point far beyond an open segment. */
export function farBeyond({ mesh }: Pick<Cell, "mesh">, segment: number): Point {
  const [inside, onArc] = [centreOf(mesh, 0), segmentAt(mesh, mesh.segments[segment], 0.5).at];
  return [onArc[0] + FAR * (onArc[0] - inside[0]), onArc[1] + FAR * (onArc[1] - inside[1])];
}

/** A Donnan step must lie between two drawn regions that have an ion in common. */
export function checkDonnanBorders(cell: Cell, { species, boundaries }: Transport): void {
  const { mesh } = cell;
  const refuse = ({ regions }: Border, fault: string, path: CasePath): InputError => {
    const [a, b] = regions.map((region) => nameOfRegion(cell, region));
    return new InputError(`The potential steps between "${a}" and "${b}", which hold ions differently, ${fault}`, path);
  };
  const farEnds = new Set(mesh.segments.flatMap(({ open, from, to }) => (open ? [from, to] : [])));
  const electrodes = cell.electrodes.map(({ name }) => name);
  for (const border of donnanBordersOf(cell, electrodes)) {
    const segments = border.segments.map((k) => mesh.segments[k]);
    const named = boundaries.find(({ name }) => segments.some(({ names }) => names.includes(name)));
    if (named) {
      const fault = `so "${named.name}" between them cannot be a boundary too. Take it out of "boundaries".`;
      throw refuse(border, fault, ["boundaries", named.name]);
    }
    if (segments.some(({ from, to }) => farEnds.has(from) || farEnds.has(to)))
      throw refuse(border, "and such a face cannot run on beyond an open boundary. End it at a wall.", ["geometry"]);
    if (!species.some(({ charge }, k) => charge !== 0 && border.regions.every((region) => admits(cell, region, k))))
      throw refuse(border, 'but no ion lives in both to carry a current across. Check the "regions".', ["species"]);
  }
}

/** An endless solution is at its bulk far away, from the start. */
export function checkFarStart({ cell, species, phases, scales }: SpeciesFields): void {
  for (const [segment, { open }] of cell.mesh.segments.entries()) {
    if (!open) continue;
    const { rest, enrichments } = phases[regionsBeside(cell.mesh, segment)[0]];
    for (const [k, { name, initial }] of species.entries()) {
      if (initial === undefined || enrichments[k] === 0) continue;
      const far = valueAt(initial, ...farBeyond(cell, segment));
      const slack = 0.01 * cell.tolerance * scales[k];
      if (Math.abs(far - rest[k]) <= slack * enrichments[k] || (species[k].charge !== 0 && far === species[k].bulk))
        continue;
      const [given, held] = [far, rest[k]].map((each) => formatQuantity(each, "mol/m³"));
      throw new InputError(
        `Far beyond the open boundary this is ${given}, but the "bulk" holds "${name}" at ${held} there. Make the two agree far away, or close the cell.`,
        ["species", name, "initial"],
      );
    }
  }
}
