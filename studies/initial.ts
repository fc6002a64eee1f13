import { isAlongEdges, isVolume } from "../forms/selection.ts";
import {
  type Integrand,
  isStorage,
  linearEquation,
  type Problem,
  type Scalar,
  type Term,
  termsOf,
  unevenStarts,
  unknownOf,
  unknownsOf,
  type WeakForm,
  weakForm,
} from "../forms/terms.ts";

/**
 * The first state holds initial values only roughly. With M the storage, these terms are −M (u − u₀), which is what it
 * lacks. A transient adds that, so it starts from the projection of u₀ that the storage weighs, and every stored total is
 * right. They have no Jacobian, since they are only ever a load.
 */
export function initialTerms(terms: readonly Term[], problem: Pick<Problem, "initial">): WeakForm[] {
  const uneven = new Map(unevenStarts(problem));
  const stores = uneven.size > 0 ? terms.filter(termsOf("dynamic")).filter(isStorage) : [];
  return stores.flatMap(({ over, of, integrand: stored }) => {
    const initials = of.map((operand) => {
      const unknown = unknownOf(operand);
      return unknown.kind === "field" && operand.kind !== "derivative" ? uneven.get(unknown) : undefined;
    });
    if (!initials.some(Boolean) || !(isVolume(over) || isAlongEdges(over))) return [];
    const n = of.length;
    const storage = new Float64Array(n * n);
    const integrand: Integrand = (at, residual) => {
      const { wantsJacobian } = at;
      at.wantsJacobian = true;
      stored(at, residual, storage.fill(0));
      at.wantsJacobian = wantsJacobian;
      residual.fill(0);
      for (let j = 0; j < n; j++) {
        const lacking = (initials[j]?.(at.x, at.y, at.region) ?? at.value[j]) - at.value[j];
        for (let i = 0; i < n; i++) residual[i] += storage[i * n + j] * lacking;
      }
    };
    return weakForm({ over, of, integrand, kinked: true, regimes: ["initial"] });
  });
}

/** A scalar is held this firmly, whatever else enters its equation. */
const FIRM = 1e40;

/** Completes the terms of the regime "rest", if there are any, with some that hold every other unknown where it starts. */
export function holdingTerms(terms: readonly Term[]): Term[] {
  const own = terms.filter(termsOf("rest"));
  if (own.length === 0) return [];
  const [settling, all] = [unknownsOf(own), unknownsOf(terms)];
  const influxes = new Set<Scalar | undefined>(terms.map((term) => (term.kind === "fixed" ? term.influx : undefined)));
  const holds = [
    ...all.scalars.filter((each) => !influxes.has(each)).map((each) => linearEquation(each, [[FIRM, each]])),
    ...all.fields
      .filter((each) => !settling.fields.includes(each))
      .map((each) => linearEquation(each, [[1, each]], 0, each.on ? { edges: each.on } : "everywhere")),
  ];
  return holds.map((term) => ({ ...term, regimes: ["rest"] }));
}
