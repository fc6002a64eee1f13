import { linearEquation, type Scalar, type Site, type Term } from "../../forms/terms.ts";
import { FARADAY } from "../constants.ts";
import type { Cell } from "../model.ts";
import type { Crossing } from "../wiring/network.ts";
import { adsorbentsOf } from "./adsorbents.ts";
import type { CoverageChange } from "./change.ts";

/**
 * A surface whose laws only charge its adsorbates keeps the charge that it began with, if nothing feeds it. These terms
 * add the adsorbates' part to the equation of that charge, and take off what the double layer held at rest.
 */
export function heldCharge(
  cell: Cell,
  { exchange, over, name }: Crossing,
  row: Scalar,
  sign: number,
  change: CoverageChange,
): Term[] {
  const adsorbent = adsorbentsOf(cell).find((each) => each.surface === exchange?.surface && each.name === name);
  if (!exchange || !adsorbent?.charges) return [];
  const atRest = ({ x, y }: Site): number =>
    -sign * exchange.chargeAt(exchange.rest(x, y) ?? exchange.meanEquilibrium(x, y), x, y);
  const weights = adsorbent.charges.map((moles) => sign * FARADAY * moles);
  const restCharge = exchange.surface.capacitance
    ? [linearEquation(row, [[0, exchange.potentials[0]]], atRest, over)]
    : [];
  return [change(row, adsorbent, weights, over), ...restCharge];
}
