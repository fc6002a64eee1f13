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
import { supportOf } from "../fields/places.ts";
import { lawOf } from "../kinetics/laws/index.ts";
import type { Cell } from "../model.ts";
import { admits, regionsOfReaction, wetRegionsOf } from "../species/media/places.ts";
import { openingsOf, type Transport } from "../species/model.ts";
import type { Solutes } from "../species/solutes.ts";
import type { Network } from "../wiring/network.ts";
import type { Wired } from "../wiring/wired.ts";
import { type Compartment, compartmentsOf } from "./compartments.ts";
import { Pools } from "./pools.ts";
import { porosityAt, remainderSum } from "./totals.ts";

interface Wiring extends Pick<Network, "ground" | "join" | "crossings" | "nodeAt" | "drains"> {
  /** What added terms do in the compartment. */
  readonly couplings: readonly Coupled[];
  /** The regions whose concentrations a flow or an open boundary holds. */
  readonly renewed: readonly number[];
  /** The surfaces whose adsorbates may hold part of a sum. */
  readonly adsorbents: readonly Adsorbent[];
}

/** A sum of species: a weight for each pool, and for the members of each surface that holds part of it. */
interface Amount {
  readonly weights: readonly number[];
  readonly adsorbed: readonly (readonly [Adsorbent, weights: readonly number[]])[];
  /** The weight in the sum of the charge that a node of the network has gained, in moles. */
  chargeWeight(node: number): number;
}

/** The ways in which the pools can change by what crosses the edges of a compartment. */
function gainsAcrossEdges(
  { boundaries }: Transport,
  solutes: Solutes,
  pools: Pools,
  { renewed, drains }: Wiring,
): number[][] {
  const { cell, solved, species } = solutes;
  // An ion comes in by itself only where a current can come with it.
  const entering = (k: number, region: number, withCurrent: boolean): number[][] => {
    const one = (j: number): number => Number(j === k);
    return admits(cell, region, k) ? [withCurrent ? pools.gains(one, region) : pools.neutralGains(one, region)] : [];
  };
  const typical = solutes.composition();
  const ofBoundaries = boundaries.flatMap(({ name, concentration, flux }) => {
    const isReservoir = cell.electrodes.some(
      (each) => each.name === name && each.reactions.length === 0 && !each.capacitance && !each.contact,
    );
    return pools.among(wetRegionsOf(cell, { edges: name })).flatMap((region) => {
      typical.set(solutes.scales, 0, region);
      const slopes = flux.map((dependence) => {
        if (dependence) typical.evaluate(dependence, 0, ...(solutes.surfaces.get(name)?.point ?? [0, 0]));
        return solved.map((_, f) => (dependence && dependence.before === undefined ? typical.slopeBy(f) : 0));
      });
      return [
        ...concentration.flatMap((held, k) => (held === undefined ? [] : entering(k, region, isReservoir))),
        ...solved.map((_, f) => pools.neutralGains((k) => slopes[k][f], region)),
      ];
    });
  });
  return [
    ...ofBoundaries,
    ...renewed.flatMap((region) => species.flatMap((_, k) => entering(k, region, drains.length > 0))),
  ];
}

/**
 * The sums of species that nothing in a closed cell can change, as a weight for each pool. A steady state leaves
 * them undecided, so they keep their initial values. Charge takes part: what one electrode deposits, another dissolves.
 * So may the `stores`, which are unknowns of added terms.
 */
function conservedSums(
  transport: Transport,
  solutes: Solutes,
  pools: Pools,
  network: Wiring,
  stores: readonly (Field | Scalar)[] = [],
): Amount[] {
  const { cell, solved } = solutes;
  // Coverages come first, so that a sum holds them in preference to the charge of an electrode, which has its own equation.
  const coverages = network.adsorbents.flatMap((adsorbent) => adsorbent.members.map((k) => ({ adsorbent, k })));
  const sets = network.join({ charging: false, plainLaws: true });
  const groups = [...new Set(Array.from({ length: network.ground }, (_, node) => sets.find(node)))].filter(
    (group) => group !== sets.find(network.ground),
  );
  const rowOf = (gains: readonly number[], adsorbs?: readonly number[], on?: Adsorbent): number[] => [
    ...coverages.map(({ adsorbent, k }) => (adsorbent === on ? (adsorbs?.[k] ?? 0) : 0)),
    ...[...groups, ...stores].map(() => 0),
    ...gains,
  ];
  const columnOf = (node: number): number => coverages.length + groups.indexOf(sets.find(node));
  const rows = transport.homogeneous.flatMap((reaction) =>
    pools
      .among(regionsOfReaction(cell, reaction))
      .map((region) => rowOf(pools.gains((k) => reaction.produces[k], region))),
  );
  for (const { exchange, ends, name, over } of network.crossings) {
    const adsorbent = network.adsorbents.find((each) => each.surface === exchange?.surface && each.name === name);
    for (const { produces, adsorbs } of exchange?.surface.reactions ?? []) {
      for (const region of produces || adsorbs ? pools.among(wetRegionsOf(cell, over)) : []) {
        const row = rowOf(
          pools.gains((k) => produces?.[k] ?? 0, region),
          adsorbs,
          adsorbent,
        );
        ends.forEach((node, end) => {
          if (groups.includes(sets.find(node))) row[columnOf(node)] += end ? 1 : -1;
        });
        rows.push(row);
      }
    }
  }
  for (const adsorbent of network.adsorbents) {
    for (const region of pools.among(wetRegionsOf(cell, supportOf(adsorbent.place)))) {
      for (const { produces, adsorbs } of adsorbent.reactions)
        rows.push(
          rowOf(
            pools.gains((k) => produces[k], region),
            adsorbs,
            adsorbent,
          ),
        );
    }
  }
  rows.push(...gainsAcrossEdges(transport, solutes, pools, network).map((gains) => rowOf(gains)));
  const first = coverages.length + groups.length + stores.length;
  for (const { triangle, changes } of network.couplings) {
    const row = [
      ...[...coverages, ...groups].map(() => 0),
      ...stores.map((each) => changes.get(each) ?? 0),
      ...pools.neutralGains((k) => changes.get(solutes.fields[solved.indexOf(k)]) ?? 0, cell.mesh.region[triangle]),
    ];
    for (const [unknown, change] of changes) {
      const node = network.nodeAt(unknown, triangle);
      if (node >= 0 && groups.includes(sets.find(node))) row[columnOf(node)] += change / FARADAY;
    }
    rows.push(row);
  }
  const sums = nullSpace(rows, first + pools.all.length).filter(({ free }) => free >= first);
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
  pools: Pools,
  { crossings, couplings, adsorbents, renewed }: Wiring,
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
  return pools.all.flatMap(({ primary: k, regions }, f) => {
    const decided =
      balancing >= 0 ||
      regions.some((region) => renewed.includes(region)) ||
      sums.some(({ weights }) => Math.abs(weights[f]) > 1e-9) ||
      components.partnersOf(k).some(isDecided);
    return decided
      ? []
      : { weights: pools.all.map((_, other) => Number(other === f)), adsorbed: [], chargeWeight: () => 0 };
  });
}

/** A sum of species that a steady state leaves undecided. `leak` is the Lagrange multiplier that holds it at its initial value. */
export interface HeldSum extends Amount {
  /** A weight for each field, in each region. `weights` are those of the first region that has any. */
  readonly byRegion: readonly (readonly number[])[];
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
    const { cell } = solutes;
    const { mesh } = cell;
    const pools = new Pools(solutes, compartment.regions);
    const isRenewed = (compartment.isOpen && reachesBulk) || (isFlushed && !isSealed);
    if (isRenewed && !pools.isConfined) return [];
    const outlets = own.boundaries.flatMap(({ name, outlet }) => (outlet && isFlushed ? name : []));
    const endless = wetRegionsOf(cell, { edges: ({ open }) => open });
    const within = selectRegions(mesh, isVolume(compartment.over) ? regionsOf(compartment.over) : undefined);
    const network = {
      couplings: added?.effects.couplings.filter(({ triangle }) => within[mesh.region[triangle]]) ?? [],
      nodeAt: whole.nodeAt.bind(whole),
      renewed: isRenewed ? pools.among([...endless, ...wetRegionsOf(cell, { edges: outlets })]) : [],
      drains: whole.drains,
      ground: whole.ground,
      join: whole.join.bind(whole),
      crossings: compartment.reacts ? whole.crossings : [],
      adsorbents: compartment.reacts ? adsorbentsOf(solutes.cell) : [],
    };
    const sums = conservedSums(own, solutes, pools, network);
    const stores =
      added?.own.filter((each) => !added.terms.some((term) => term.kind === "fixed" && term.field === each)) ?? [];
    if (
      stores.length > 0 &&
      !startsAtRest(solutes.cell) &&
      conservedSums(own, solutes, pools, network, stores).length > sums.length
    ) {
      throw new InputError(
        "The added terms only trade a species for an unknown of their own, and nothing holds the total of the two, so a steady state leaves that open. Fix a concentration on some edge, or use a transient that starts from rest.",
        TERMS,
      );
    }
    const all = [...sums, ...passiveProducts(own, solutes, pools, network, sums)];
    return pools.inFields(all.map(({ weights }) => weights)).map(([k, byRegion]) => {
      const regions = compartment.regions.filter((region) => byRegion[region].some((weight) => weight !== 0));
      const body = pools.isConfined ? bodyOf(cell, compartment, regions, endless) : compartment;
      const weights = byRegion[regions[0]];
      return { ...all[k], weights, byRegion, compartment: body, isPassive: k >= sums.length, leak: scalar("amount") };
    });
  });
}

/** The part of a compartment to which some species are confined. */
function bodyOf(
  cell: Cell,
  compartment: Compartment,
  regions: readonly number[],
  endless: readonly number[],
): Compartment {
  const isOpen = regions.some((region) => endless.includes(region));
  const touches = (name: string): boolean =>
    wetRegionsOf(cell, { edges: name }).some((region) => regions.includes(region));
  return {
    ...compartment,
    over: isOpen ? compartment.over : { regions: (region) => regions.includes(region) },
    regions,
    isOpen,
    boundaries: compartment.boundaries.filter(({ name }) => touches(name)),
    shares: true,
  };
}

/** The terms that keep each sum at its initial value in a steady state, and those that drop it otherwise. */
export function heldSumTerms(
  solutes: Solutes,
  heldSums: readonly HeldSum[],
  change: CoverageChange,
): { steady: Term[]; dynamic: Term[] } {
  const { solved, counts, phases, start, model } = solutes;
  const fields = solutes.fields.slice(0, solved.length);
  // In an endless plane the sum spreads without limit, and what stays zero is the far level of Σ weight · D · c.
  const steady = heldSums.map(({ byRegion, leak, compartment: { over, isOpen } }) =>
    weakForm({
      over,
      of: [leak, ...fields],
      linear: true,
      symmetric: !model.media,
      kinked: start.isGiven,
      integrand: (at, residual, jacobian) => {
        const { x, y, region, value } = at;
        const { diffusivities, weights } = phases[region];
        const porosity = porosityAt(solutes, at);
        for (let f = 0; f < solved.length; f++) {
          const weight = byRegion[region][f] * (isOpen ? valueAt(diffusivities[solved[f]], x, y) : 1);
          const initial = start.isGiven && !isOpen ? start.departure(counts[f], x, y, region) : 0;
          residual[0] += weight * porosity * (weights[f] * value[f + 1] - initial);
          residual[f + 1] = weight * value[0];
          jacobian[f + 1] = weight * porosity * weights[f];
          jacobian[(f + 1) * (fields.length + 1)] = weight;
        }
      },
    }),
  );
  const remainders = heldSums.flatMap(({ byRegion, adsorbed, leak, compartment: { over, isOpen } }) =>
    isOpen ? [] : [...remainderSum(solutes, leak, byRegion, over), ...adsorbed.map((each) => change(leak, ...each))],
  );
  return { steady: [...steady, ...remainders], dynamic: heldSums.map(({ leak }) => linearEquation(leak, [[1, leak]])) };
}
