import type { CasePath } from "../../../base/errors.ts";
import { formatQuantity } from "../../../base/format.ts";
import { isDimensionless } from "../../../physics/dimensionless.ts";
import { isCouple } from "../../../physics/kinetics/laws/index.ts";
import type { Cell, Interface } from "../../../physics/model.ts";
import type { Waveform } from "../../../studies/waveform.ts";
import { openCase, type ResolveOptions } from "../../case/common.ts";
import { type Found, isBare, isUsual, valueWarnings } from "../../case/warnings.ts";
import { readExtent } from "../../geometry/layers.ts";
import { isAbstract, sizeWarnings } from "../../geometry/warnings.ts";
import type { CellCase } from "./spec.ts";

function surfaceValues({ reactions, capacitance }: Interface, path: CasePath): Found[] {
  const values = reactions.flatMap(({ rate, equilibrium, deposit, path }): Found[] => {
    const branches = rate.kind === "linear" ? rate.linearises : rate.kind === "exponential" ? rate : undefined;
    return [
      ["equilibrium", equilibrium, [...path, "equilibrium"]],
      ["molarMass", deposit?.molarMass, [...path, "deposit", "molarMass"]],
      ["density", deposit?.density, [...path, "deposit", "density"]],
      // A branch may be switched off with a zero.
      ["alpha", branches?.alphaA || undefined, path],
      ["alpha", branches?.alphaC || undefined, path],
    ];
  });
  if (capacitance?.alpha === 1) values.push(["capacitance", capacitance.value, [...path, "capacitance"]]);
  return values;
}

/** The value of a drive that is farthest from zero, if that can be told. */
function farthest(drive: number | Waveform): number | undefined {
  if (typeof drive === "number") return drive;
  if (drive.kind === "function") return undefined;
  return drive.pieces.reduce((most, { value }) => (Math.abs(value) > Math.abs(most) ? value : most), 0);
}

function valuesOf(cell: Cell): Found[] {
  const { mesh, materials, electrodes, interfaces = [], transport } = cell;
  const nameOf = (region: number): string => mesh.regionNames[region][0] ?? "*";
  const surfaces: (readonly [Interface, CasePath])[] = [
    ...electrodes.map((each) => [each, ["electrodes", each.name]] as const),
    ...interfaces.map((each) => [each, ["interfaces", each.name]] as const),
    ...materials.flatMap(({ porous }, k) => (porous ? [[porous, ["materials", nameOf(k), "porous"]] as const] : [])),
  ];
  const values: Found[] = [["temperature", cell.temperature, ["temperature"]]];
  // Some materials may be metals or coatings, so there is no warning if any one conductivity is in the usual range.
  const wet =
    mesh.segments.some(({ open }) => open) || surfaces.some(([each]) => each.capacitance || each.reactions.length > 0);
  const kind = wet ? "electrolyte" : "conductor";
  const levels = materials.map(({ conductivity }) => (typeof conductivity === "number" ? conductivity : 1));
  // With migration the conductivity follows from the ions, whose own values are checked below.
  const isGiven = cell.ohmic !== false && !transport?.species.some(({ charge }) => charge !== 0);
  if (isGiven && !levels.some((level) => isUsual(kind, level))) {
    const k = levels.reduce((best, level, j) => (level < levels[best] ? j : best), 0);
    values.push([kind, levels[k], ["materials", nameOf(k), "conductivity"]]);
  }
  const dissolved = surfaces.some(([{ reactions }]) => reactions.some(isCouple));
  for (const { name, diffusivity, bulk } of transport?.species ?? []) {
    values.push([dissolved ? "solute" : "anySpecies", diffusivity, ["species", name, "diffusivity"]]);
    values.push(["concentration", bulk, ["species", name, "bulk"]]);
  }
  for (const [region, { diffusivities, fixedCharge }] of transport?.media?.entries() ?? []) {
    const path = ["materials", nameOf(region)];
    for (const [k, { name, diffusivity }] of transport?.species.entries() ?? [])
      if (diffusivities[k] !== diffusivity)
        values.push(["anySpecies", diffusivities[k], [...path, "diffusivity", name]]);
    if (fixedCharge !== 0)
      values.push([fixedCharge < 0 ? "cationExchanger" : "anionExchanger", fixedCharge, [...path, "fixedCharge"]]);
  }
  if (transport?.flow?.kind === "rotating") {
    values.push(["rotation", transport.flow.speed, ["flow", "rotation"]]);
    values.push(["viscosity", transport.flow.viscosity, ["flow", "viscosity"]]);
  }
  for (const { name, drive } of wet ? electrodes : []) {
    if (drive?.kind !== "potential") continue;
    values.push([
      cell.ohmic === false ? "overpotential" : "potential",
      farthest(drive.value),
      ["electrodes", name, "potential"],
    ]);
  }
  return [...values, ...surfaces.flatMap(([surface, path]) => surfaceValues(surface, path))];
}

/** Unlike the coordinates beside it, a bare depth or area is not in `geometry.unit`. 1 asks for values per unit. */
function depthWarnings(spec: CellCase, options: ResolveOptions): string[] {
  const { unit = "m", area } = spec.geometry;
  const key = area === undefined ? "depth" : "area";
  if (unit === "m" || !isBare(spec, ["geometry", key], options)) return [];
  const extent = readExtent(spec.geometry, openCase(spec, options));
  if (extent === 1) return [];
  return [
    key === "area"
      ? `The area is ${formatQuantity(extent, "m²")}, since a bare area is in m² and not in ${unit}². Write its unit.`
      : `The depth is ${formatQuantity(extent, "m")}, since a bare depth is in metres and not in ${unit}. Write its unit.`,
  ];
}

/** Tables give equilibrium constants in mol/L, so a bare one is most likely wrong by a power of 1000. */
function equilibriumWarnings(spec: CellCase, { transport }: Cell, options: ResolveOptions): string[] {
  return (transport?.equilibria ?? []).flatMap(({ produces, label, path }) => {
    const gained = produces.reduce((sum, moles) => sum + moles, 0);
    if (gained === 0 || !isBare(spec, [...path, "equilibrium"], options)) return [];
    const unit = gained === 1 ? "M" : `M^${gained}`;
    return `The equilibrium constant of ${label} has no unit, so its concentrations are in mol/m³. If they are molar, write ${unit} after it.`;
  });
}

/** Warnings for the values of a cell that lie outside the range of real ones. */
export function cellWarnings(spec: CellCase, cell: Cell, options: ResolveOptions): string[] {
  if (isDimensionless(cell) || isAbstract(spec, cell.mesh, options)) return [];
  return [
    ...sizeWarnings(spec, cell.mesh, options),
    ...depthWarnings(spec, options),
    ...equilibriumWarnings(spec, cell, options),
    ...valueWarnings(valuesOf(cell), spec, options),
  ];
}
