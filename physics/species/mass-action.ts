import type { Coefficient } from "../../forms/terms.ts";
import { isUneven } from "../local/model.ts";
import { ARGUMENT, type Dependence, type Evaluator, type Species } from "./model.ts";

/** One direction of a reaction: its rate constant, and its order in each species. */
export interface Step {
  readonly constant: Coefficient;
  readonly orders: readonly number[];
}

/** A product of concentrations, or its derivative by the species `by` if that is not negative. */
type Product = (values: Float64Array, by: number) => number;

/**
 * Near a sharp front, concentrations undershoot zero until the mesh has caught up. There a·b would grow again as both
 * fall, and run away. So below a + ratio·b = 0 it keeps the value that it has on that line, and stays smooth.
 */
function pair(first: number, second: number, ratio: number): Product {
  return (values, by) => {
    const shift = Math.min(0, values[ARGUMENT.SPECIES + first] + ratio * values[ARGUMENT.SPECIES + second]) / 2;
    const a = values[ARGUMENT.SPECIES + first] - shift;
    const b = values[ARGUMENT.SPECIES + second] - shift / ratio;
    return by < 0 ? a * b : (by === first ? b : 0) + (by === second ? a : 0);
  };
}

/** Any other product. One factor below zero turns the reaction back, and more stop it. */
function general(reactants: readonly number[]): Product {
  return (values, by) => {
    let [product, slope, negative] = [1, 0, 0];
    for (const k of reactants) {
      const factor = values[ARGUMENT.SPECIES + k];
      slope = slope * factor + (k === by ? product : 0);
      product *= factor;
      if (factor < 0) negative++;
    }
    if (negative > 1) return 0;
    return by < 0 ? product : slope;
  };
}

/** A product with fractional or negative orders, which needs positive concentrations. */
function powers(orders: readonly number[]): Product {
  return (values, by) => {
    let product = by < 0 ? 1 : orders[by];
    for (let k = 0; k < orders.length && product !== 0; k++)
      if (orders[k] !== 0) product *= values[ARGUMENT.SPECIES + k] ** (k === by ? orders[k] - 1 : orders[k]);
    return product;
  };
}

function isPolynomial({ orders }: Step): boolean {
  return orders.every((order) => Number.isInteger(order) && order >= 0);
}

function productOf(step: Step, species: readonly Species[]): Product {
  if (!isPolynomial(step)) return powers(step.orders);
  const reactants = step.orders.flatMap((order, k) => new Array<number>(order).fill(k));
  const [first, second] = reactants;
  if (reactants.length !== 2 || first === second) return general(reactants);
  const [a, b] = reactants.map((k) => species[k].diffusivity);
  return pair(first, second, typeof a === "number" && typeof b === "number" ? b / a : 1);
}

/** The net rate of a reaction in the solution. */
export function massAction(forward: Step, backward: Step, species: readonly Species[]): Dependence {
  const steps = [forward, backward].filter(({ constant }) => constant !== 0);
  const [ahead, back] = [forward, backward].map((step) => productOf(step, species));
  const [first, second] = [forward.constant, backward.constant];
  const inputs = typeof first === "number" && typeof second === "number" ? undefined : [first, second];
  const at = ARGUMENT.SPECIES + species.length;
  const net = (by: number): Evaluator =>
    typeof first === "number" && typeof second === "number"
      ? (values) => first * ahead(values, by) - (second && second * back(values, by))
      : (values) => values[at] * ahead(values, by) - (values[at + 1] && values[at + 1] * back(values, by));
  return {
    value: net(-1),
    byEta: () => 0,
    bySpecies: species.map((_, k) => (steps.some(({ orders }) => orders[k] !== 0) ? net(k) : null)),
    ...(inputs && { inputs, local: inputs.some(isUneven) }),
    linear: !inputs && steps.every((step) => isPolynomial(step) && step.orders.reduce((sum, order) => sum + order) < 2),
    signed: steps.every(isPolynomial),
  };
}
