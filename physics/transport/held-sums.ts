import { InputError } from "../../base/errors.ts";
import { isVolume, regionsOf, selectRegions } from "../../forms/selection.ts";
import { type Field, linearEquation, type Scalar, scalar, type Term, valueAt, weakForm } from "../../forms/terms.ts";
import { nullSpace } from "../../solvers/numerics/null-space.ts";
import type { Coupled } from "../added/effects.ts";
import { TERMS } from "../added/stand-ins.ts";
import { type Adsorbent, adsorbentsOf } from "../adsorbed/adsorbents.ts";
import type { CoverageChange } from "../adsorbed/change.ts";
import { FARADAY } from "../constants.ts";
import { startsAtRest } from "../drives.ts";
import { lawOf } from "../kinetics/laws/index.ts";
import { openingsOf, type Transport } from "../species/model.ts";
import type { Solutes } from "../species/solutes.ts";
import type { Network } from "../wiring/network.ts";
import type { Wired } from "../wiring/wired.ts";
import { type Compartment, compartmentsOf } from "./compartments.ts";
import { remainderSum } from "./totals.ts";

interface Wiring extends Pick<Network, "ground" | "join" | "crossings" | "nodeAt"> {
  /** What added terms do in the compartment. */
  readonly couplings: readonly Coupled[];
  /** The surfaces whose adsorbates may hold part of a sum. */
  readonly adsorbents: readonly Adsorbent[];
}

/** A sum of species: a weight for each field, and for the members of each surface that holds part of it. */
interface Amount {
  readonly weights: readonly number[];
  readonly adsorbed: readonly (readonly [Adsorbent, weights: readonly number[]])[];
  /** The weight in the sum of the charge that a node of the network has gained, in moles. */
  chargeWeight(node: number): number;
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
): Amount[] {
  const { solved } = solutes;
  // Coverages come first, so that a sum holds them in preference to the charge of an electrode, which has its own equation.
  const coverages = network.adsorbents.flatMap((adsorbent) => adsorbent.members.map((k) => ({ adsorbent, k })));
  const sets = network.join({ charging: false, plainLaws: true });
  const groups = [...new Set(Array.from({ length: network.ground }, (_, node) => sets.find(node)))].filter(
    (group) => group !== sets.find(network.ground),
  );
  const rowOf = (weights: (k: number) => number, adsorbs?: readonly number[], on?: Adsorbent): number[] => [
    ...coverages.map(({ adsorbent, k }) => (adsorbent === on ? (adsorbs?.[k] ?? 0) : 0)),
    ...[...groups, ...stores].map(() => 0),
    ...solutes.amountsOf(weights),
  ];
  const columnOf = (node: number): number => coverages.length + groups.indexOf(sets.find(node));
  const rows = transport.homogeneous.map(({ produces }) => rowOf((k) => produces[k]));
  for (const { exchange, ends, name } of network.crossings) {
    const adsorbent = network.adsorbents.find((each) => each.surface === exchange?.surface && each.name === name);
    for (const { produces, adsorbs } of exchange?.surface.reactions ?? []) {
      if (!produces && !adsorbs) continue;
      const row = rowOf((k) => produces?.[k] ?? 0, adsorbs, adsorbent);
      ends.forEach((node, end) => {
        if (groups.includes(sets.find(node))) row[columnOf(node)] += end ? 1 : -1;
      });
      rows.push(row);
    }
  }
  for (const adsorbent of network.adsorbents)
    rows.push(...adsorbent.reactions.map(({ produces, adsorbs }) => rowOf((k) => produces[k], adsorbs, adsorbent)));
  const typical = solutes.composition().set(solutes.scales);
  for (const { name, concentration, flux } of transport.boundaries) {
    for (const [k, held] of concentration.entries()) if (held !== undefined) rows.push(rowOf((j) => Number(j === k)));
    const slopes = flux.map((dependence) => {
      if (dependence) typical.evaluate(dependence, 0, ...(solutes.surfaces.get(name)?.point ?? [0, 0]));
      return solved.map((_, f) => (dependence && dependence.before === undefined ? typical.slopeBy(f) : 0));
    });
    rows.push(...solved.map((_, f) => rowOf((k) => slopes[k][f])));
  }
  const first = coverages.length + groups.length + stores.length;
  for (const { triangle, changes } of network.couplings) {
    const row = [
      ...[...coverages, ...groups].map(() => 0),
      ...[...stores, ...solutes.fields].map((each) => changes.get(each) ?? 0),
    ];
    for (const [unknown, change] of changes) {
      const node = network.nodeAt(unknown, triangle);
      if (node >= 0 && groups.includes(sets.find(node))) row[columnOf(node)] += change / FARADAY;
    }
    rows.push(row);
  }
  const sums = nullSpace(rows, first + solved.length).filter(({ free }) => free >= first);
  return sums.map(({ vector }) => ({
    weights: vector.slice(first),
    chargeWeight: (node) => (groups.includes(sets.find(node)) ? vector[columnOf(node)] : 0),
    adsorbed: network.adsorbents
      .map((each) => [each, vector.filter((_, j) => coverages[j]?.adsorbent === each)] as const)
      .filter(([, weights]) => weights.some(Boolean)),
  }));
}

/** The products that nothing holds and no rate depends on, and that are in none of the sums. Their level is free too. */
function passiveProducts(
  { boundaries, homogeneous }: Transport,
  { solved, balancing, components, fields }: Solutes,
  { crossings, couplings, adsorbents }: Wiring,
  sums: readonly Amount[],
): Amount[] {
  const laws = crossings.flatMap(({ exchange }) => exchange?.surface.reactions.map(lawOf) ?? []);
  const rates = [...boundaries.flatMap(({ flux }) => flux), ...homogeneous.map(({ rate }) => rate)];
  const read = adsorbents.flatMap(({ reactions }) => reactions.flatMap(({ rate }) => rate.variables));
  const isDecided = (k: number): boolean =>
    boundaries.some(({ concentration }) => concentration[k] !== undefined) ||
    rates.some((rate) => rate?.bySpecies[k]) ||
    read.some(({ kind, index }) => kind === "species" && index === k) ||
    couplings.some(
      ({ by, changes }) => by.includes(fields[solved.indexOf(k)]) && fields.some((each) => changes.has(each)),
    ) ||
    laws.some((law) => law.species?.includes(k));
  return solved.flatMap((k, f) => {
    const decided =
      balancing >= 0 ||
      sums.some(({ weights }) => Math.abs(weights[f]) > 1e-9) ||
      components.partnersOf(k).some(isDecided);
    return decided ? [] : { weights: solved.map((j) => Number(j === k)), adsorbed: [], chargeWeight: () => 0 };
  });
}

/** A sum of species that a steady state leaves undecided. `leak` is the Lagrange multiplier that holds it at its bulk value. */
export interface HeldSum extends Amount {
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
      adsorbents: compartment.reacts ? adsorbentsOf(solutes.cell) : [],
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
    const all = [...sums, ...passiveProducts(own, solutes, network, sums)];
    return all.map((amount, k) => ({ ...amount, compartment, isPassive: k >= sums.length, leak: scalar("amount") }));
  });
}

/** The terms that keep each sum at its bulk value in a steady state, and those that drop it otherwise. */
export function heldSumTerms(
  solutes: Solutes,
  heldSums: readonly HeldSum[],
  change: CoverageChange,
): { steady: Term[]; dynamic: Term[] } {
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
  const remainders = heldSums.flatMap(({ weights, adsorbed, leak, compartment: { over, isOpen } }) =>
    isOpen ? [] : [...remainderSum(solutes, leak, weights, over), ...adsorbed.map((each) => change(leak, ...each))],
  );
  return { steady: [...steady, ...remainders], dynamic: heldSums.map(({ leak }) => linearEquation(leak, [[1, leak]])) };
}
