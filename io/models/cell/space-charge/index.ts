import type { CasePath } from "../../../../base/errors.ts";
import { regionsBeside } from "../../../../forms/selection.ts";
import { FARADAY } from "../../../../physics/constants.ts";
import type { Cell } from "../../../../physics/model.ts";
import type { ChargedWall } from "../../../../physics/space-charge/model.ts";
import { POSITIVE, type Reader } from "../../../case/reader.ts";
import { KINDS } from "../../../quantity/kinds.ts";
import { quote } from "../../../suggest.ts";
import { materialNames } from "../materials.ts";
import type { CellCase } from "../spec.ts";

/** The parts of a case that do not work with space charge: where each stands, what it is, and what to do instead. */
function unsupported(spec: CellCase, cell: Cell): (readonly [path: CasePath, what: string, fix: string])[] {
  const found: ReturnType<typeof unsupported> = [];
  const refuse = (path: CasePath, what: string, fix = "Take out one of the two."): void => {
    found.push([path, what, fix]);
  };
  if (cell.method === "fd")
    refuse([spec.method ? "method" : "geometry"], "A grid", 'Use finite elements, with "method: fem".');
  for (const { name } of cell.adsorption?.adsorbates ?? []) refuse(["species", name, "on"], "An adsorbed species");
  for (const { path } of cell.adsorption?.reactions ?? []) refuse([...path, "on"], "A surface reaction");
  if (spec.flow) refuse(["flow"], 'A "flow"');
  if (spec.terms) refuse(["terms"], 'Added "terms"');
  if (spec.geometry.farField) refuse(["geometry", "farField"], 'A "farField"');
  for (const [name, material] of Object.entries(spec.materials ?? {}))
    for (const key of ["porosity", "partition", "porous"] as const)
      if (material[key] !== undefined) refuse(["materials", name, key], `A material's ${quote(key)}`);
  for (const { name } of cell.transport?.species ?? [])
    if (spec.species?.[name].regions !== undefined) refuse(["species", name, "regions"], `A species' "regions"`);
  for (const { path } of cell.transport?.equilibria ?? [])
    refuse(path, 'An "equilibrium"', 'Give the reaction "forward" and "backward" rate constants instead.');
  for (const { name, capacitance, uniform, film } of cell.electrodes) {
    if (film) refuse(["electrodes", name, "film"], 'A "film"', 'Give the electrode a "series" resistance instead.');
    if (capacitance?.varying) {
      const fix = "Give the Stern layer a constant one, and count potentials from that of zero charge.";
      refuse(["electrodes", name, "capacitance"], 'A capacitance that varies, or has a "zeroCharge",', fix);
    }
    if (uniform) refuse(["electrodes", name, "uniform"], 'A "uniform" current');
    if (capacitance && capacitance.alpha !== 1)
      refuse(
        ["electrodes", name, "capacitance"],
        "A constant-phase element",
        "Give the Stern layer's plain capacitance.",
      );
  }
  return found;
}

function readWalls({ boundaries = {}, spaceCharge }: CellCase, reader: Reader, { mesh }: Cell): ChargedWall[] {
  return Object.entries(boundaries).flatMap(([name, { surfaceCharge }]) => {
    if (surfaceCharge === undefined) return [];
    const here = reader.at("boundaries", name, "surfaceCharge");
    if (!spaceCharge)
      throw here.keyError('A charged wall needs a diffuse layer. Add "spaceCharge: { permittivity: 78.5 }".');
    if (mesh.segments.some(({ open, names }) => open && names.includes(name)))
      throw here.keyError(
        `${quote(name)} is open, so it is no wall and can carry no charge. Close it, or take this out.`,
      );
    const charge = here.property(surfaceCharge, KINDS.surfaceCharge);
    return charge === 0 ? [] : { name, charge };
  });
}

/** By region, in C/m³. `reader` is at the materials. */
function readFixedCharges({ materials = {} }: CellCase, reader: Reader, { mesh }: Cell): number[] {
  return materialNames(materials, reader, mesh).map((name, region) => {
    if (name === undefined) return 0;
    const here = reader.at(name, "fixedCharge");
    const charge = FARADAY * here.number(materials[name].fixedCharge ?? 0, KINDS.concentration);
    if (charge === 0 || !mesh.segments.some(({ open }, k) => open && regionsBeside(mesh, k).includes(region)))
      return charge;
    throw here.keyError(
      'With "spaceCharge", a region with a fixed charge cannot go on for ever. Close it, or draw a solution beyond it.',
    );
  });
}

/** Adds a case's space charge to its cell, whose materials get the permittivity. `reader` is at the top of the case. */
export function withSpaceCharge<Own extends Cell>(cell: Own, spec: CellCase, reader: Reader): Own {
  const walls = readWalls(spec, reader, cell);
  if (!spec.spaceCharge) return cell;
  const here = reader.at("spaceCharge");
  if (!cell.transport?.species.some(({ charge }) => charge !== 0))
    throw here.keyError('Space charge is made of ions. Give some "species" a "charge", or take "spaceCharge" out.');
  for (const [path, what, fix] of unsupported(spec, cell))
    throw reader.at(...path).keyError(`${what} cannot be combined with "spaceCharge". ${fix}`);
  const permittivity = here.at("permittivity").property(spec.spaceCharge.permittivity, KINDS.number, POSITIVE);
  return {
    ...cell,
    materials: cell.materials.map((material) => ({ permittivity, ...material })),
    spaceCharge: { walls, fixed: readFixedCharges(spec, reader.at("materials"), cell) },
  };
}
