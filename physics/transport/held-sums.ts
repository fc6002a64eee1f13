import { InputError } from "../../base/errors.ts";
import { isVolume, regionsOf, selectRegions } from "../../forms/selection.ts";
import { type Field, linearEquation, type Scalar, scalar, type Term, valueAt, weakForm } from "../../forms/terms.ts";
import type { Coupled } from "../added/effects.ts";
import { TERMS } from "../added/stand-ins.ts";
import { FARADAY } from "../constants.ts";
import { startsAtRest } from "../drives.ts";
import { lawOf } from "../kinetics/laws/index.ts";
import { openingsOf, type Transport } from "../species/model.ts";
import type { Solutes } from "../species/solutes.ts";
import type { Network } from "../wiring/network.ts";
import type { Wired } from "../wiring/wired.ts";
import { type Compartment, compartmentsOf } from "./compartments.ts";
import { remainderSum } from "./totals.ts";

/** A basis of the vectors that every row annuls, one for each free column from `first` on. Changes the rows. */
function nullSpace(rows: number[][], columns: number, first: number): number[][] {
  const pivots: number[] = [];
  for (const row of rows) {
    const largest = Math.max(...row.map(Math.abs));
    for (let j = 0; j < columns && largest > 0; j++) row[j] /= largest;
  }
  const free: number[] = [];
  for (let j = 0; j < columns; j++) {
    const at = pivots.length;
    const best = rows.reduce((most, row, i) => (i > at && Math.abs(row[j]) > Math.abs(rows[most][j]) ? i : most), at);
    if (!(Math.abs(rows[best]?.[j]) > 1e-10)) {
      if (j >= first) free.push(j);
      continue;
    }
    const pivot = rows[best];
    rows[best] = rows[at];
    rows[at] = pivot.map((value) => value / pivot[j]);
    rows.forEach((row, i) => {
      if (i !== at) rows[i] = row.map((value, k) => value - row[j] * rows[at][k]);
    });
    pivots.push(j);
  }
  return free.map((j) => {
    const vector = new Array<number>(columns).fill(0);
    vector[j] = 1;
    pivots.forEach((column, i) => {
      vector[column] = -rows[i][j];
    });
    return vector;
  });
}

interface Wiring extends Pick<Network, "ground" | "join" | "crossings" | "nodeAt"> {
  /** What added terms do in the compartment. */
  readonly couplings: readonly Coupled[];
}

/**
 * The sums of species that nothing in a closed cell can change, as a weight for each field. A steady state leaves
 * them undecided, so they keep their bulk values. Charge takes part: what one electrode deposits, another dissolves.
 * So may the `stores`, which are unknowns of added terms.
 */
function conservedSums(
  transport: Transport,
  solutes: Solutes,
  network: Wiring,
  stores: readonly (Field | Scalar)[] = [],
): Pick<HeldSum, "weights" | "chargeWeight">[] {
  const { solved } = solutes;
  const sets = network.join({ charging: false, plainLaws: true });
  const groups = [...new Set(Array.from({ length: network.ground }, (_, node) => sets.find(node)))].filter(
    (group) => group !== sets.find(network.ground),
  );
  const rowOf = (weights: (k: number) => number): number[] => [
    ...[...groups, ...stores].map(() => 0),
    ...solutes.amountsOf(weights),
  ];
  const rows = transport.homogeneous.map(({ produces }) => rowOf((k) => produces[k]));
  for (const { exchange, ends } of network.crossings) {
    for (const { produces } of exchange?.surface.reactions ?? []) {
      if (!produces) continue;
      const row = rowOf((k) => produces[k]);
      ends.forEach((node, end) => {
        if (groups.includes(sets.find(node))) row[groups.indexOf(sets.find(node))] += end ? 1 : -1;
      });
      rows.push(row);
    }
  }
  const typical = solutes.composition().set(solutes.scales);
  for (const { name, concentration, flux } of transport.boundaries) {
    for (const [k, held] of concentration.entries()) if (held !== undefined) rows.push(rowOf((j) => Number(j === k)));
    const slopes = flux.map((dependence) => {
      if (dependence) typical.evaluate(dependence, 0, ...(solutes.surfaces.get(name)?.point ?? [0, 0]));
      return solved.map((_, f) => (dependence && dependence.before === undefined ? typical.slopeBy(f) : 0));
    });
    rows.push(...solved.map((_, f) => rowOf((k) => slopes[k][f])));
  }
  const first = groups.length + stores.length;
  for (const { triangle, changes } of network.couplings) {
    const row = [...groups.map(() => 0), ...[...stores, ...solutes.fields].map((each) => changes.get(each) ?? 0)];
    for (const [unknown, change] of changes) {
      const node = network.nodeAt(unknown, triangle);
      if (node >= 0 && groups.includes(sets.find(node))) row[groups.indexOf(sets.find(node))] += change / FARADAY;
    }
    rows.push(row);
  }
  return nullSpace(rows, first + solved.length, first).map((vector) => ({
    weights: vector.slice(first),
    chargeWeight: (node) => vector[groups.indexOf(sets.find(node))] ?? 0,
  }));
}

/** The products that nothing holds and no rate depends on, and that are in none of the sums. Their level is free too. */
function passiveProducts(
  { boundaries, homogeneous }: Transport,
  { solved, balancing, components, fields }: Solutes,
  { crossings, couplings }: Wiring,
  sums: readonly Pick<HeldSum, "weights">[],
): number[][] {
  const laws = crossings.flatMap(({ exchange }) => exchange?.surface.reactions.map(lawOf) ?? []);
  const rates = [...boundaries.flatMap(({ flux }) => flux), ...homogeneous.map(({ rate }) => rate)];
  const isDecided = (k: number): boolean =>
    boundaries.some(({ concentration }) => concentration[k] !== undefined) ||
    rates.some((rate) => rate?.bySpecies[k]) ||
    couplings.some(
      ({ by, changes }) => by.includes(fields[solved.indexOf(k)]) && fields.some((each) => changes.has(each)),
    ) ||
    laws.some((law) => law.species?.includes(k));
  return solved.flatMap((k, f) => {
    const decided =
      balancing >= 0 ||
      sums.some(({ weights }) => Math.abs(weights[f]) > 1e-9) ||
      components.partnersOf(k).some(isDecided);
    return decided ? [] : [solved.map((j) => Number(j === k))];
  });
}

/** A sum of species that a steady state leaves undecided. `leak` is the Lagrange multiplier that holds it at its bulk value. */
export interface HeldSum {
  readonly weights: readonly number[];
  /** The weight in the sum of the charge that a node of the network has gained, in moles. */
  chargeWeight(node: number): number;
  readonly leak: Scalar;
  readonly compartment: Compartment;
  /** It is a product that no rate depends on, so that only the solution shows whether it piles up. */
  readonly isPassive: boolean;
}

/**
 * `reachesBulk` says that an open boundary holds the concentrations, and with them every sum. So does a flow through the cell,
 * if it `isFlushed`, everywhere but in a compartment that is sealed off from it, such as a membrane.
 */
export function heldSumsOf(
  solutes: Solutes,
  { network: whole, added }: Wired,
  reachesBulk: boolean,
  isFlushed: boolean,
): HeldSum[] {
  const compartments = compartmentsOf(solutes);
  return compartments.flatMap((compartment) => {
    const own = { ...solutes.model, boundaries: compartment.boundaries };
    const isSealed = compartments.length > 1 && !compartment.isOpen && openingsOf(own).size === 0;
    if ((compartment.isOpen && reachesBulk) || (isFlushed && !isSealed)) return [];
    const { mesh } = solutes.cell;
    const within = selectRegions(mesh, isVolume(compartment.over) ? regionsOf(compartment.over) : undefined);
    const network = {
      couplings: added?.effects.couplings.filter(({ triangle }) => within[mesh.region[triangle]]) ?? [],
      nodeAt: whole.nodeAt.bind(whole),
      ground: whole.ground,
      join: whole.join.bind(whole),
      crossings: compartment.reacts ? whole.crossings : [],
    };
    const sums = conservedSums(own, solutes, network);
    const stores =
      added?.own.filter((each) => !added.terms.some((term) => term.kind === "fixed" && term.field === each)) ?? [];
    if (
      stores.length > 0 &&
      !startsAtRest(solutes.cell) &&
      conservedSums(own, solutes, network, stores).length > sums.length
    ) {
      throw new InputError(
        "The added terms only trade a species for an unknown of their own, and nothing holds the total of the two, so a steady state leaves that open. Fix a concentration on some edge, or use a transient that starts from rest.",
        TERMS,
      );
    }
    const passive = passiveProducts(own, solutes, network, sums).map((weights) => ({ weights, chargeWeight: () => 0 }));
    return [...sums, ...passive].map((sum, k) => ({
      ...sum,
      compartment,
      isPassive: k >= sums.length,
      leak: scalar("amount"),
    }));
  });
}

/** The terms that keep each sum at its bulk value in a steady state, and those that drop it otherwise. */
export function heldSumTerms(solutes: Solutes, heldSums: readonly HeldSum[]): { steady: Term[]; dynamic: Term[] } {
  const { solved, species } = solutes;
  const fields = solutes.fields.slice(0, solved.length);
  // In an endless plane the sum spreads without limit, and what stays zero is the far level of Σ weight · D · c.
  const steady = heldSums.map(({ weights, leak, compartment: { over, isOpen } }) =>
    weakForm({
      over,
      of: [leak, ...fields],
      linear: true,
      symmetric: true,
      integrand: ({ x, y, value }, residual, jacobian) => {
        for (let f = 0; f < fields.length; f++) {
          const weight = weights[f] * (isOpen ? valueAt(species[solved[f]].diffusivity, x, y) : 1);
          residual[0] += weight * value[f + 1];
          residual[f + 1] = weight * value[0];
          jacobian[f + 1] = jacobian[(f + 1) * (fields.length + 1)] = weight;
        }
      },
    }),
  );
  const remainders = heldSums.flatMap(({ weights, leak, compartment: { over, isOpen } }) =>
    isOpen ? [] : remainderSum(solutes, leak, weights, over),
  );
  return { steady: [...steady, ...remainders], dynamic: heldSums.map(({ leak }) => linearEquation(leak, [[1, leak]])) };
}
