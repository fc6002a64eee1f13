import { type Layer, valueAt } from "../../forms/terms.ts";
import { coarseMeshOf } from "../../mesh/refined/coarse-mesh.ts";
import { longestTime, shortestTime } from "../drives.ts";
import type { Cell } from "../model.ts";
import { type Balance, diffuses, type OwnField } from "./model.ts";
import { pointIn } from "./places.ts";
import type { Sizes } from "./sizes.ts";

/** How far a change spreads in some time before the source has taken it, with the field at some value. */
function spread(cell: Cell, sizes: Sizes, field: OwnField, balance: Balance, time: number, value: number): number {
  const point = pointIn(cell.mesh, balance.place);
  const { storage, diffusion, source } = balance;
  const taken = source ? Math.abs(sizes.read(source, point, field, value).slope) : 0;
  return Math.sqrt(valueAt(diffusion, ...point) / (valueAt(storage, ...point) / time + taken));
}

/** How far from its edges a field changes. It is infinite where only the shape of the cell limits that. */
export function reachOf(cell: Cell, sizes: Sizes, field: OwnField): number {
  const time = longestTime(cell) || Number.POSITIVE_INFINITY;
  return (
    4 *
    Math.max(
      0,
      ...field.balances.filter(diffuses).map((each) => spread(cell, sizes, field, each, time, field.base) || 0),
    )
  );
}

/** The thin layers that a field has beside the edges where something is given for it. */
export function layersOf(cell: Cell, sizes: Sizes, field: OwnField): Layer[] {
  const reach = reachOf(cell, sizes, field);
  return (field.on ? [] : field.conditions).flatMap((condition) => {
    const held = condition.kind === "value" ? sizes.spanOf(field, condition) : [];
    const lengths = [field.base, ...held].flatMap((value) =>
      field.balances.map((each) => spread(cell, sizes, field, each, shortestTime(cell), value)),
    );
    const thickness = 1.5 * Math.min(...lengths.filter((length) => length > 0));
    return Number.isFinite(thickness)
      ? { edges: condition.edge, thickness, reach: Math.max(reach, 4 * thickness) }
      : [];
  });
}

/** About how fast each part of a field settles, in 1/s. */
export function settlingRates(cell: Cell, sizes: Sizes, field: OwnField): number[] {
  const { size } = coarseMeshOf(cell.mesh);
  return field.balances.flatMap(({ place, storage, diffusion, source }) => {
    const point = pointIn(cell.mesh, place);
    const taken = source ? Math.abs(sizes.read(source, point, field, field.base).slope) : 0;
    const rate = (valueAt(diffusion, ...point) / size ** 2 + taken) / valueAt(storage, ...point);
    return rate > 0 && Number.isFinite(rate) ? rate : [];
  });
}
