// The film of each kind of surface.

import { InputError } from "../../base/errors.ts";
import { type Field, type Operand, type Scalar, type Start, startIn, unknownOf, valueAt } from "../../forms/terms.ts";
import type { Point } from "../../mesh/mesh.ts";
import { coarseMeshOf } from "../../mesh/refined/coarse-mesh.ts";
import { thermalVoltage } from "../constants.ts";
import type { StateVariables } from "../local/coupling.ts";
import { isDependent } from "../local/model.ts";
import type { Cell, Electrode, Interface, MetalInterface } from "../model.ts";
import { centreOf, type Surface } from "../surface.ts";
import { Film } from "./film.ts";

type Potentials = readonly [solution: Operand, metal: Operand];

/** A surface's film at one point before the solve, in Ω m². */
export function filmAt({ film = 0 }: Interface, [x, y]: Point): number {
  return valueAt(film, x, y);
}

/** Whether a surface has no film, or one that has yet to grow. */
export function startsBare({ film }: Interface): boolean {
  return film === undefined || (isDependent(film) && film.uniform === 0);
}

/** Just after a switch a double layer holds E − φ, as an ideal electrode does, unless it lies under a film. */
export function holdsAtSwitch({ capacitance, film }: Interface): boolean {
  return capacitance !== undefined && film === undefined;
}

export function edgeFilm(
  cell: Cell,
  electrode: Electrode | MetalInterface,
  surface: Surface,
  potentials: Potentials,
  state: StateVariables,
): Film | undefined {
  const { name, film, reactions, capacitance } = electrode;
  if (film === undefined) return undefined;
  const isInterface = "metal" in electrode;
  const path = [isInterface ? "interfaces" : "electrodes", name, "film"];
  if (cell.method === "fd") {
    throw new InputError(
      'A "film" on an edge needs finite elements, since a grid has no unknowns of its own there. Write method: fem.',
      path,
    );
  }
  const solution = unknownOf(potentials[0]);
  const isIdeal = reactions.length === 0 && !capacitance;
  const first = filmAt(electrode, surface.point);
  if (isIdeal && solution.kind === "scalar" && first === 0) {
    throw new InputError(
      `With no "materials" and no kinetics, only this film limits the current of "${name}", so it cannot start at zero. Add one of them, or let the film start with some resistance.`,
      path,
    );
  }
  const wet = solution.kind === "field" ? solution.regions : undefined;
  const sides = isInterface ? { regions: (k: number) => !electrode.metal.includes(k) } : { regions: wet, cuts: name };
  const covered = {
    name,
    over: { edges: name },
    place: { ...sides, on: name, bounded: true },
    potentials,
    equilibrium: isIdeal && !isInterface ? electrode.equilibrium : undefined,
    thermal: thermalVoltage(cell.temperature),
    resistances: [surface.area / surface.conductance, first] as const,
  };
  return new Film(film, covered, state);
}

export function porousFilm(
  cell: Cell,
  region: number,
  potentials: Potentials,
  state: StateVariables,
): Film | undefined {
  const { mesh, materials } = cell;
  const { porous, conductivity } = materials[region];
  if (porous?.film === undefined) return undefined;
  const centre = centreOf(mesh, mesh.region.indexOf(region));
  const regions = (k: number): boolean => k === region;
  const solution = (valueAt(porous.area, ...centre) * coarseMeshOf(mesh).size ** 2) / valueAt(conductivity, ...centre);
  const covered = {
    name: `porous ${mesh.regionNames[region][0] ?? region}`,
    over: { regions },
    place: { regions },
    potentials,
    area: porous.area,
    thermal: thermalVoltage(cell.temperature),
    resistances: [solution, filmAt(porous, centre)] as const,
  };
  return new Film(porous.film, covered, state);
}

/** At rest no current crosses a film, so the potential under it starts as the metal's, which lies in the given region. */
export function startUnder({ within, surface }: Film, start: Map<Field | Scalar, Start>, region: number): void {
  start.set(unknownOf(within[1]), startIn(start.get(unknownOf(surface.potentials[1])) ?? 0, region));
}
