import { DisjointSets } from "../../base/disjoint-sets.ts";
import { regionsBeside, selectSegments } from "../../forms/selection.ts";
import { type Layer, valueAt } from "../../forms/terms.ts";
import { type Point, pointOf } from "../../mesh/mesh.ts";
import { coarseMeshOf } from "../../mesh/refined/coarse-mesh.ts";
import { segmentAt } from "../../mesh/refined/curve.ts";
import { longestTime, periodOf, shortestTime } from "../drives.ts";
import { formulaOf, reactionsOf } from "../model.ts";
import { Surface } from "../surface.ts";
import { Composition } from "./composition.ts";
import type { SpeciesFields } from "./fields.ts";
import type { Velocity } from "./flow.ts";
import { along, bordersOf } from "./media/places.ts";
import { isSteepAt, mayStep, spreadingIn } from "./media/steps.ts";
import { ARGUMENT, type Dependence, type HomogeneousReaction, openingsOf } from "./model.ts";

/** The fastest first-order rate that the reactions in solution could reach. */
function fastestReaction(reactions: readonly HomogeneousReaction[], solutes: SpeciesFields, [x, y]: Point): number {
  const typical = new Composition(solutes).set(solutes.scales);
  const rates = reactions.map(({ rate }) => {
    typical.evaluate(rate, 0, x, y);
    return Math.max(...typical.slopes.map(Math.abs));
  });
  return Math.max(0, ...rates);
}

/** The rate of the fastest nonlinear reaction, against diffusion across the cell; at least 1. */
export function damkohlerOf(solutes: SpeciesFields): number {
  const { cell, model, species } = solutes;
  const point = pointOf(cell.mesh, 0);
  const nonlinear = model.homogeneous.filter(({ rate }) => !rate.linear);
  const rate = fastestReaction(nonlinear, solutes, point);
  if (rate === 0) return 1;
  const slowest = Math.min(...species.map(({ diffusivity }) => valueAt(diffusivity, ...point)));
  return Math.max(1, (rate * coarseMeshOf(cell.mesh).size ** 2) / slowest);
}

/** How far beyond an open arc a species diffuses in the longest time, or before the slowest reaction takes it. */
export function diffusionReach(solutes: SpeciesFields): number {
  const { cell, model, phases } = solutes;
  let reach = 0;
  for (const [k, segment] of cell.mesh.segments.entries()) {
    if (solutes.bounded || !segment.open) continue;
    const { at } = segmentAt(cell.mesh, segment, 0.5);
    const rates = model.homogeneous.map((each) => fastestReaction([each], solutes, at)).filter((rate) => rate > 0);
    const time = Math.max(
      longestTime(cell),
      cell.study.type === "transient" && !periodOf(cell) ? 0 : 1 / Math.min(...rates),
    );
    for (const diffusivity of spreadingIn(phases[regionsBeside(cell.mesh, k)[0]], at))
      reach = Math.max(reach, 4 * Math.sqrt(diffusivity * time));
  }
  return reach;
}

/** The distance from a surface at which the flow carries a species along it as fast as it diffuses away (Lévêque). */
function sweptThickness(velocity: Velocity, { point, length }: Surface, diffusivity: number): number {
  const v = new Float64Array(2);
  const speedAt = (dx: number, dy: number): number => {
    velocity(point[0] + dx, point[1] + dy, v);
    return Math.hypot(v[0], v[1]) || 0;
  };
  for (let distance = 1e-7 * length; distance < length; distance *= 1.1) {
    const speed = Math.max(speedAt(distance, 0), speedAt(-distance, 0), speedAt(0, distance), speedAt(0, -distance));
    if (distance ** 2 * speed >= diffusivity * length) return distance;
  }
  return Number.POSITIVE_INFINITY;
}

type Profile = Required<Pick<Layer, "thickness" | "reach">>;

function diffusivitiesAt({ phases }: SpeciesFields, { point, regions }: Surface): [slow: number, fast: number] {
  const all = regions.flatMap((region) => spreadingIn(phases[region], point));
  return [Math.min(...all), Math.max(0, ...all)];
}

/** The thinnest layer over which concentrations vary at a surface, and how far any reaches. Infinite if its shape decides. */
function layerAt(solutes: SpeciesFields, surface: Surface, velocity?: Velocity): Profile {
  const { cell, model: transport } = solutes;
  const [slow, fast] = diffusivitiesAt(solutes, surface);
  const swept = (diffusivity: number): number =>
    velocity ? sweptThickness(velocity, surface, diffusivity) : Number.POSITIVE_INFINITY;
  // In a flow, each reaction has a layer of its own.
  const rate = velocity ? 0 : fastestReaction(transport.homogeneous, solutes, surface.point);
  const thickness = Math.min(1.5 * Math.sqrt(slow * Math.min(shortestTime(cell), 1 / rate)), 0.7 * swept(slow));
  const grown = Number.isFinite(swept(fast)) ? 3 * swept(fast) : 4 * Math.sqrt(fast * longestTime(cell));
  // Two reactants that come from opposite sides meet in a front, at any distance.
  const hasFront = !velocity && transport.homogeneous.some(({ rate }) => !rate.linear);
  return { thickness, reach: hasFront ? Number.POSITIVE_INFINITY : Math.max(grown, 4 * thickness) };
}

/**
 * The layers in which some reactions return to their balance, as far as they are thinner than `most`. Each has the thickness
 * 1/√λ, with λ an eigenvalue of the matrix by which each rate falls as another reaction goes ahead against diffusion. Rates
 * lie decades apart, so the pivots of an elimination that takes the largest first stand for those eigenvalues.
 */
function reactionLayers(
  solutes: SpeciesFields,
  { name, point, regions }: Surface,
  reactions: readonly HomogeneousReaction[],
  most: number,
): Layer[] {
  const { medium } = solutes.phases[regions[0]];
  const typical = new Composition(solutes).set(solutes.scales);
  const diffusivities = medium.diffusivities.map(
    (each) => valueAt(each, ...point) / valueAt(medium.tortuosity, ...point),
  );
  let matrix = reactions.map(({ rate }) => {
    typical.evaluate(rate, 0, ...point);
    return reactions.map(({ produces }) =>
      produces.reduce((sum, moles, k) => sum - (moles * typical.slopes[k]) / diffusivities[k], 0),
    );
  });
  const layers: Layer[] = [];
  while (matrix.length > 0) {
    const rows = matrix;
    const k = rows.reduce((best, row, j) => (row[j] > rows[best][best] ? j : best), 0);
    const depth = 1 / Math.sqrt(rows[k][k]);
    if (!(1.5 * depth < most)) break;
    layers.push({
      edges: name,
      thickness: 1.5 * depth,
      reach: -Math.log(Math.min(0.01, 10 * solutes.cell.tolerance)) * depth,
      isExponential: true,
    });
    matrix = rows
      .map((row) => row.map((entry, j) => entry - (row[k] * rows[k][j]) / rows[k][k]).toSpliced(k, 1))
      .toSpliced(k, 1);
  }
  return layers;
}

/** The reactions that run at the bulk concentrations, by more than rounding. */
function runningInBulk(solutes: SpeciesFields, { point }: Surface): HomogeneousReaction[] {
  const bulk = new Composition(solutes);
  return solutes.model.homogeneous.filter(({ rate }) => {
    const net = bulk.evaluate(rate, 0, ...point);
    return (
      Math.abs(net) > 1e-9 * bulk.slopes.reduce((sum, slope, k) => sum + Math.abs(slope * bulk.concentrations[k]), 0)
    );
  });
}

/** Below this share of inert ions, a solution loses most of its conductivity where its reactant runs out. */
const LEAST_INERT_SHARE = 0.02;
/** An edge with less than this share of the ions gets a layer. */
const DILUTE_SHARE = 0.15;
/** Such a layer is laid down to this part of the diffusion layer, or further for a tight tolerance. */
const DEPLETED_THICKNESS = 2e-3;

/** The most charge that the ions have anywhere, or would have if the neutral reactants turned into ions. */
function mostCharge({ cell, species, scales }: SpeciesFields): number {
  const ionises = (k: number): boolean =>
    reactionsOf(cell).some(({ produces }) => produces?.[k] && species.some(({ charge }, j) => charge && produces[j]));
  return Math.max(
    ...species.map(({ charge, bulk }, k) => (charge ? Math.abs(charge) * scales[k] : ionises(k) ? bulk : 0)),
  );
}

/** The potential also goes as ln c toward an edge that is held far more dilute than the rest of the cell. */
function diluteLayer(solutes: SpeciesFields, surface: Surface): Layer[] {
  const held = solutes.model.boundaries.find(({ name }) => name === surface.name)?.concentration;
  if (solutes.balancing < 0 || !held?.some((each) => each !== undefined)) return [];
  const charges = solutes.species.map(({ charge, bulk }, k) => charge * valueAt(held[k] ?? bulk, ...surface.point));
  const share = Math.max(...charges.map(Math.abs)) / mostCharge(solutes);
  if (!(share > 0 && share < DILUTE_SHARE)) return [];
  const reach = surface.clearance;
  return [{ edges: surface.name, thickness: 2 * share * reach, reach, growth: 3.5 }];
}

/**
 * After a step in the concentrations of ions, the layer is at first thinner than any element. Migration leaves an error from
 * that time which the estimate does not see, and which fades only as the square of the element over the layer. So the
 * elements go down to the root of the tolerance.
 */
function stepLayer(solutes: SpeciesFields, edge: string, outer: number): Layer[] {
  const { cell, model, species } = solutes;
  const { concentration = [], waveforms } = model.boundaries.find(({ name }) => name === edge) ?? {};
  const steps = species.some(
    ({ charge }, k) =>
      charge !== 0 && concentration[k] !== undefined && (mayStep(solutes, edge, k, concentration[k]) || waveforms?.[k]),
  );
  if (!steps || cell.study.type !== "transient" || !Number.isFinite(outer)) return [];
  return [{ edges: edge, thickness: Math.sqrt(cell.tolerance) * outer, reach: outer }];
}

/** A nonlinear wall leaves an error of the same kind, but at least this many times smaller. */
const NONLINEAR_WALL_GAIN = 100;

function nonlinearWallLayer({ cell, model }: SpeciesFields, edge: string, outer: number): Layer[] {
  const rates = [
    ...(model.boundaries.find(({ name }) => name === edge)?.flux ?? []),
    ...(cell.electrodes.find(({ name }) => name === edge)?.reactions ?? []).map(formulaOf),
  ];
  const isNonlinear = rates.some((rate) => rate?.bySpecies.some(Boolean) && !rate.linear && !rate.isFirstOrder);
  const thickness = Math.sqrt(NONLINEAR_WALL_GAIN * cell.tolerance) * outer;
  return isNonlinear && cell.study.type === "transient" && thickness < outer
    ? [{ edges: edge, thickness, reach: outer }]
    : [];
}

/** In a nearly pure salt the potential goes as ln c, which is steep within the diffusion layer as the limit nears. */
function depletedLayer({ cell, species, balancing }: SpeciesFields, surface: Surface, outer: number): Layer[] {
  if (balancing < 0) return [];
  const reacts = (k: number): boolean => reactionsOf(cell).some(({ produces }) => produces?.[k]);
  const inert = [1, -1].map((sign) =>
    species.reduce((sum, { charge, bulk }, k) => sum + (reacts(k) ? 0 : Math.max(0, sign * charge * bulk)), 0),
  );
  const isReservoir = cell.electrodes.every(({ name, reactions }) => name !== surface.name || reactions.length === 0);
  if (isReservoir || Math.min(...inert) > LEAST_INERT_SHARE * Math.max(...inert)) return [];
  const reach = Math.min(outer, surface.clearance);
  return [
    { edges: surface.name, thickness: Math.min(DEPLETED_THICKNESS, 20 * cell.tolerance) * reach, reach, growth: 3.5 },
  ];
}

/** What a surface takes or makes trails on along the walls that continue it, in a wake as thin as its own layer. */
function wakeOf({ cell, model }: SpeciesFields, layer: Layer): Layer {
  const { mesh, axisymmetric } = cell;
  if (mesh.oneDimensional) return layer;
  const passes = openingsOf(model);
  const own = selectSegments(mesh, layer.edges);
  const walls = mesh.segments.filter((segment, k) => {
    const onAxis = axisymmetric && segmentAt(mesh, segment, 0.5).at[0] === 0;
    return own[k] || !(segment.open || onAxis || segment.names.some((name) => passes.has(name)));
  });
  const chains = new DisjointSets(mesh.points.length / 2);
  for (const { from, to } of walls) chains.join(from, to);
  const touched = new Set(mesh.segments.flatMap(({ from }, k) => (own[k] ? chains.find(from) : [])));
  const wake = new Set(walls.filter(({ from }) => touched.has(chains.find(from))));
  return { ...layer, edges: (segment) => wake.has(segment) };
}

/** False for a flux of zero, which only says that an edge is closed. */
function mayFlow(flux: Dependence | undefined): boolean {
  if (!flux) return false;
  const isConstant = flux.linear && !flux.local && !flux.before && !flux.bySpecies.some(Boolean);
  return !isConstant || flux.value(new Float64Array(ARGUMENT.SPECIES)) !== 0;
}

/** About the fastest that transport brings anything to a surface, across a layer of some thickness. */
function speedAt(solutes: SpeciesFields, surface: Surface, thickness: number): number {
  return diffusivitiesAt(solutes, surface)[1] / Math.min(thickness, surface.clearance / 4);
}

/** The layers that the first mesh needs, and about the fastest that transport brings anything to a surface, in m/s. */
export function layersOf(
  solutes: SpeciesFields,
  surfaces: ReadonlyMap<string, Surface>,
  reacting: ReadonlySet<string>,
  velocity?: Velocity,
): { layers: Layer[]; transportSpeed: number } {
  const { model, species } = solutes;
  // With a reaction front, even an edge at the bulk gets a layer, on which the flux of a spent reactant depends.
  const hasFront = !velocity && model.homogeneous.some(({ rate }) => !rate.linear);
  const changing = model.boundaries.filter(({ name, concentration, flux, waveforms }) =>
    species.some(
      (_, k) =>
        mayFlow(flux[k]) ||
        waveforms?.[k] ||
        (concentration[k] !== undefined && (hasFront || mayStep(solutes, name, k, concentration[k]))),
    ),
  );
  const layers: Layer[] = [];
  let transportSpeed = 0;
  for (const [name, surface] of surfaces) {
    if (!reacting.has(name) && !changing.some((each) => each.name === name)) {
      // An edge that is held at a bulk which is not at equilibrium keeps a fast reaction running beside it.
      const isHeld = model.boundaries.some(
        (each) => each.name === name && each.concentration.some((held) => held !== undefined),
      );
      const running = isHeld ? runningInBulk(solutes, surface) : [];
      layers.push(...reactionLayers(solutes, surface, running, surface.clearance / 10));
      continue;
    }
    const outer = layerAt(solutes, surface, velocity);
    const inner = velocity ? reactionLayers(solutes, surface, model.homogeneous, outer.thickness) : [];
    const thickness = Math.min(...[outer, ...inner].map((each) => each.thickness));
    for (const layer of [{ ...outer, edges: name }, ...inner])
      if (Number.isFinite(layer.thickness)) layers.push(velocity ? wakeOf(solutes, layer) : layer);
    layers.push(
      ...depletedLayer(solutes, surface, thickness),
      ...stepLayer(solutes, name, thickness),
      ...nonlinearWallLayer(solutes, name, thickness),
    );
    transportSpeed = Math.max(transportSpeed, speedAt(solutes, surface, thickness));
  }
  for (const border of model.media || solutes.start.isGiven ? bordersOf(solutes.cell) : []) {
    const surface = new Surface(solutes.cell, "", undefined, border.segments);
    if (!isSteepAt(solutes, border, surface)) continue;
    const outer = layerAt(solutes, surface, velocity);
    if (Number.isFinite(outer.thickness)) layers.push({ ...outer, edges: along(solutes.cell, [border]) });
    if (solutes.donnanBorders.some(({ segments }) => segments[0] === border.segments[0]))
      transportSpeed = Math.max(transportSpeed, speedAt(solutes, surface, outer.thickness));
  }
  for (const surface of surfaces.values()) layers.push(...diluteLayer(solutes, surface));
  return { layers, transportSpeed: transportSpeed || 1 };
}
