/** Buffers, acid–base fronts and complexes, with unequal diffusivities, migration and flow, steady and after a step. */
import { type Chemistry, drawRecipe } from "../chemistry.ts";
import { SOLID } from "../couple.ts";
import { ascending, type Draw, listOf } from "../draw.ts";
import type { Exact, Trial } from "../judge.ts";
import { type Column, type Profile, profilesOf } from "../maths/speciated.ts";

const FARADAY = 96485.33212331001;
const THERMAL = (8.31446261815324 * 298.15) / FARADAY;
/** Of the coarsest grid, on whose nodes the probes lie. */
const CELLS = 50;
const LEVELS = 5;
/** A difference across one cell of the finest grid loses this part of what the whole concentration could drive. */
const ROUNDING = 1e-9;

/** One number, from the profile on each grid. */
interface Reading extends Omit<Exact, "values"> {
  /** How far the rounding of the concentrations may move it. */
  readonly noise?: number;
  read(profile: Profile, node: (coarse: number) => number): number;
}

/** Richardson's extrapolation from two pairs of grids. A number on which they do not agree well enough is left out. */
function extrapolated(column: Column, readingsOf: (finest: Profile) => Reading[], tolerance: number): Trial["exact"] {
  let found: [rough: Exact, fine: Exact][] | undefined;
  const find = (): [Exact, Exact][] => {
    const profiles = profilesOf(column, CELLS, LEVELS);
    return readingsOf(profiles[LEVELS - 1]).flatMap(({ read, noise = 0, ...exact }): [Exact, Exact][] => {
      const values = profiles.map((profile, level) => read(profile, (coarse) => coarse << level));
      const [roughest, rough, fine] = [3, 2, 1].map((k) => (4 * values[LEVELS - k] - values[LEVELS - k - 1]) / 3);
      // A front makes the error irregular, so that two grids may agree by chance.
      const doubt = Math.max(Math.abs(fine - rough), Math.abs(rough - roughest) / 4, noise);
      if (!(doubt < 0.04 * tolerance * (exact.floor ?? 0))) return [];
      const about = (value: number): Exact => ({ ...exact, datum: fine, values: [value] });
      return [[about(doubt), about(0)]];
    });
  };
  return (fine) => {
    found ??= find();
    return found.map((pair) => pair[Number(fine)]);
  };
}

function departuresOf({ concentrations }: Profile, bulk: readonly number[]): number[] {
  return bulk.map((level, k) => Math.max(...concentrations.map((each) => Math.abs(each[k] - level))));
}

/**
 * The concentrations and the pH at a node, on the scales that the manual promises. H and OH in water have relative accuracy.
 * In a steady state so has any other species, as far as the totals that it is a share of have.
 */
function solutionAt(
  chemistry: Chemistry,
  finest: Profile,
  bulk: readonly number[],
  place: string[],
  coarse: number,
  index: number[],
): Reading[] {
  const departures = departuresOf(finest, bulk);
  const here = finest.concentrations[coarse << (LEVELS - 1)];
  const [moved, amounts] = [departures, here].map((each) => chemistry.sums(each));
  const readings = chemistry.solutes.map(({ name, family, power }, k): Reading => {
    const moieties = [...(family > 0 ? [family] : []), ...(power > 0 && !chemistry.hasWater ? [0] : [])];
    const share = Math.max(1, ...moieties.map((j) => moved[j] / amounts[j]));
    const own =
      (moieties.length === 0 || index.length === 0) && here[k] > 0 ? here[k] * share : Number.POSITIVE_INFINITY;
    const floor = Math.max(Math.min(departures[k], own), 1e-8 * bulk[k] * Number(own > departures[k]));
    const path = [...place, "concentration", name, ...index];
    return { path, scale: path.join(), floor, read: (profile, node) => profile.concentrations[node(coarse)][k] };
  });
  if (!chemistry.hasWater || place[0] !== "probes") return readings;
  const path = [...place, "pH", ...index];
  const read: Reading["read"] = (profile, node) => 3 - Math.log10(profile.concentrations[node(coarse)][0]);
  return [...readings, { path, scale: path.join(), floor: 1 / Math.LN10, read }];
}

function speciesSpec(chemistry: Chemistry, bulk: readonly number[]): object {
  const species = chemistry.solutes.map(({ diffusivity, charge }, k) => ({ diffusivity, charge, bulk: bulk[k] }));
  return { species: chemistry.byName(species), reactions: chemistry.reactions };
}

/** A quarter of a ring, which is solved on triangles. */
function quarterRing(inner: number, outer: number): object {
  const center = [0, 0];
  const outline = [
    [inner, 0],
    [outer, 0],
    { to: [0, outer], center, name: "right" },
    [0, inner],
    { to: [inner, 0], center, clockwise: true, name: "left" },
  ];
  return { depth: 4, regions: { bath: { outline } } };
}

/** One species is made or taken at a given rate, and the bulk is held some way off. */
export function equilibriumSteady(draw: Draw): Trial {
  const charged = draw.chance(0.4);
  const { chemistry, level, solution } = drawRecipe(draw, charged);
  const { solutes } = chemistry;
  const fed = draw.pick(
    ...[...solutes.keys()].filter(
      (k) => !["Na", "Cl"].includes(solutes[k].name) && (!charged || solutes[k].charge !== 0),
    ),
  );
  const bulk = solution(solutes[fed].family === 1 && draw.chance(0.3));
  const [length, power] = [draw.decades(-7, -2), draw.pick(0, 0, 1, 2)];
  const radius = power > 0 ? length * draw.decades(-1, 1) : 0;
  const area = (x: number): number => [1, 2 * Math.PI * x, 4 * Math.PI * x * x][power];
  const resistance = [
    length,
    Math.log(1 + length / radius) / (2 * Math.PI),
    length / (area(1) * radius * (radius + length)),
  ][power];
  const speed = power === 0 && draw.chance(0.4) ? (draw.decades(-1, 1.3) * solutes[0].diffusivity) / length : 0;
  const sums = chemistry.sums(bulk.map((c, k) => c * solutes[k].diffusivity));
  const { family, power: masters, diffusivity, charge, name } = solutes[fed];
  const supply = Math.min(
    family > 0 ? sums[family] : level * diffusivity,
    chemistry.hasWater || masters === 0 ? level * diffusivity : sums[0] / masters,
  );
  // Migration can lower a limit, so a migrating species is never taken to near it.
  const taken = supply * (charged ? draw.decades(-3, -1) : draw.share());
  const inflow =
    (supply > 0 && draw.chance(0.4) ? -taken : level * diffusivity * draw.decades(-4, charged ? 0 : 1)) / resistance;
  const column: Column = {
    chemistry,
    place: (share) => radius + (length * share * (1 + 3 * share)) / 4,
    area,
    // The flow slows to rest at the near end, as it does toward a rotating disk.
    velocity: (x) => -speed * (x / length) ** 2,
    far: bulk,
    near: { fed: solutes.map((_, k) => (k === fed ? inflow : 0)) },
  };
  const nodes = ascending([0, ...listOf(draw.whole(0, 2), () => draw.whole(1, CELLS - 1))]);
  const isRing = power === 1 && draw.chance(0.3);
  const method = !isRing && !speed && draw.chance(0.1) ? "fd" : undefined;
  const tolerance = draw.tolerance(isRing || charged || method === "fd");
  const hasElectrode = charged || draw.chance(0.5);
  const moles = charged ? 1 / charge : draw.sign() / draw.whole(1, 3);
  // The species may be the ion of a metal, whose potential then shows how much of it is free.
  const isMetal = hasElectrode && moles > 0 && (bulk[fed] > 0 || inflow > 0) && draw.chance(0.6);
  const i0 = (FARADAY * Math.abs(inflow)) / area(radius);
  const kinetics = isMetal
    ? { law: "redox", oxidized: name, electrons: Math.round(1 / moles), formal: 0 }
    : { law: "linear", alphaA: 0.5, alphaC: 0.5, i0, produces: { [name]: moles } };
  const spec = {
    tolerance,
    method,
    geometry: isRing
      ? quarterRing(radius, radius + length)
      : {
          layers: [{ name: "bath", thickness: length }],
          ...(power > 0 && { coordinates: power > 1 ? "spherical" : "cylindrical", radius }),
        },
    ...speciesSpec(chemistry, bulk),
    flow: speed ? { velocity: [`-(${speed} m/s)*(x/(${length} m))^2`] } : undefined,
    boundaries: {
      right: { concentration: "bulk" },
      left: hasElectrode ? undefined : { flux: { [name]: inflow / area(radius) } },
    },
    electrodes: hasElectrode
      ? { left: { current: (FARADAY * inflow) / moles, kinetics }, right: charged ? { potential: 0 } : undefined }
      : undefined,
    probes: Object.fromEntries(nodes.map((node) => [`p${node}`, [column.place(node / CELLS), ...(isRing ? [0] : [])]])),
  };
  const readingsOf = (finest: Profile): Reading[] => {
    const metal: Reading["read"] = ({ potentials, concentrations }) =>
      THERMAL *
      (potentials[0] + (isMetal ? moles * Math.log(concentrations[0][fed] / SOLID) : Math.sign(inflow) / moles));
    const levels = [0, metal(finest, () => 0), ...finest.potentials.map((each) => THERMAL * each)];
    const span = Math.max(0.01 * THERMAL, Math.max(...levels) - Math.min(...levels));
    // A trace may change within the last cell, and no grid then shows how the species share the flux.
    const [inner, outer] = finest.concentrations.slice(-2);
    const isResolved = outer.every((c, k) => c === 0 || Math.abs(inner[k] / c - 1) < 0.1);
    const carried = bulk.map((c) => speed * c);
    const departures = departuresOf(finest, bulk);
    return [
      ...nodes.flatMap((coarse) => solutionAt(chemistry, finest, bulk, ["probes", `p${coarse}`], coarse, [])),
      ...(hasElectrode
        ? [{ path: ["electrodes", "left", "potential"], scale: "metal", floor: span, read: metal }]
        : []),
      ...(hasElectrode ? solutionAt(chemistry, finest, bulk, ["electrodes", "left"], 0, []).slice(fed, fed + 1) : []),
      ...(charged ? nodes : []).map((coarse): Reading => {
        const path = ["probes", `p${coarse}`, "potential"];
        return {
          path,
          scale: path.join(),
          floor: span,
          read: (profile, node) => THERMAL * profile.potentials[node(coarse)],
        };
      }),
      ...(isResolved ? solutes : []).map((each, k): Reading => {
        const read: Reading["read"] = ({ flows }) => carried[k] - flows[1][k];
        const least = (1e-2 * departures[k] * each.diffusivity) / resistance;
        const floor = Math.max(
          Math.abs(read(finest, () => 0)),
          k === fed ? Math.abs(inflow) : 0,
          least,
          1e-7 * Math.abs(inflow),
        );
        const noise = (ROUNDING * (bulk[k] + departures[k]) * each.diffusivity) / resistance;
        return { path: ["boundaries", "right", "flux", each.name], scale: `flux ${k}`, floor, noise, read };
      }),
    ];
  };
  return { spec, exact: extrapolated(column, readingsOf, tolerance) };
}

/** An edge holds one solution against an endless other one from t = 0. The profile is then a function of x/√t. */
export function equilibriumStep(draw: Draw): Trial {
  const charged = draw.chance(0.35);
  const { chemistry, solution } = drawRecipe(draw, charged);
  const { solutes } = chemistry;
  const [bulk, held] = [solution(draw.chance(0.3)), solution(draw.chance(0.15))];
  const diffusivities = solutes.map(({ diffusivity }) => diffusivity);
  const reach = 13 * Math.sqrt(Math.max(...diffusivities));
  const place = (share: number): number => (reach * Math.sinh(3 * share)) / Math.sinh(3);
  const column: Column = { chemistry, place, area: () => 1, velocity: (x) => -x / 2, far: bulk, near: { held } };
  const nodes = ascending(listOf(draw.whole(1, 3), () => draw.whole(1, 0.6 * CELLS))).reverse();
  const distance = draw.decades(-7, -2);
  const times = nodes.map((node) => (distance / place(node / CELLS)) ** 2);
  const tolerance = draw.tolerance(true);
  const spec = {
    tolerance,
    geometry: {
      layers: [{ name: "bath", thickness: draw.chance(0.5) ? "open" : reach * Math.sqrt(Math.max(...times)) }],
    },
    ...speciesSpec(chemistry, bulk),
    boundaries: { left: { concentration: chemistry.byName(held) } },
    probes: { p: [distance] },
    study: { type: "transient", times },
  };
  const readingsOf = (finest: Profile): Reading[] => {
    const departures = departuresOf(finest, bulk);
    return times.flatMap((t, index) => [
      ...solutionAt(chemistry, finest, bulk, ["probes", "p"], nodes[index], [index]),
      ...solutes.map(({ name, diffusivity }, k): Reading => {
        const floor =
          Math.max(Math.abs(finest.flows[0][k]), 0.1 * departures[k] * Math.sqrt(diffusivity)) / Math.sqrt(times[0]);
        const path = ["boundaries", "left", "flux", name, index];
        return { path, scale: path.join(), floor, read: ({ flows }) => flows[0][k] / Math.sqrt(t) };
      }),
    ]);
  };
  return { spec, exact: extrapolated(column, readingsOf, tolerance) };
}
