import { doubles } from "../../base/pool.ts";
import type { Discretisation, Measure, Outputs } from "../../forms/discretisation.ts";
import { valueAt } from "../../forms/terms.ts";
import { rootsOf } from "../../mesh/refined/roots.ts";
import type { CellEquations } from "../cell/equations.ts";
import type { Terminal } from "../cell/terminal.ts";
import { VACUUM_PERMITTIVITY } from "../constants.ts";
import type { Property } from "../model.ts";
import type { Profile } from "../result.ts";

const PROFILE_POINTS = 32;

export function gradientOf(on: Discretisation, x: Float64Array, measure: Measure, shift = 0): Float64Array {
  const gradient = doubles(on.size);
  return Number.isNaN(measure(x, 0, gradient, undefined, shift)) ? gradient.fill(Number.NaN) : gradient;
}

function joined(parts: readonly ArrayLike<number>[]): Float64Array {
  const all = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0));
  let filled = 0;
  for (const part of parts) {
    all.set(part, filled);
    filled += part.length;
  }
  return all;
}

export function joinOutputs(first: Outputs, values: readonly number[][], scales: readonly number[][]): Outputs {
  return { values: joined([first.values, ...values]), scales: joined([first.scales, ...scales]) };
}

/** Evenly spaced points along an electrode. */
export function profileOf({ surface }: Terminal): Profile {
  const points = surface.spread(PROFILE_POINTS);
  return {
    distance: points.map(({ distance }) => distance),
    x: points.map(({ at }) => at[0]),
    y: points.map(({ at }) => at[1]),
  };
}

/** For each double layer κ/(C ℓ), about how fast it charges across the whole cell; for each dielectric, κ/ε. */
export function chargingRates({ cell, faces, network }: CellEquations): number[] {
  const { size } = rootsOf(cell.mesh);
  const layers = faces.flatMap(({ electrode: { capacitance }, surface }) =>
    capacitance ? surface.conductivity / (valueAt(capacitance.value, ...surface.point) * size) : [],
  );
  const regions = cell.materials.flatMap(({ conductivity, permittivity, porous }, region) => {
    if (permittivity === undefined && !porous?.capacitance) return [];
    const at = (property: Property): number => valueAt(property, ...network.centreOf(cell.mesh.region.indexOf(region)));
    const stored = porous?.capacitance
      ? at(porous.capacitance.value) * at(porous.area) * size ** 2
      : VACUUM_PERMITTIVITY * at(permittivity ?? 0);
    return at(conductivity) / stored;
  });
  return [...layers, ...regions];
}
