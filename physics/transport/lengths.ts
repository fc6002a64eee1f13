import { type Layer, valueAt } from "../../forms/terms.ts";
import { segmentAt } from "../../mesh/refined/curve.ts";
import { rootsOf } from "../../mesh/refined/roots.ts";
import type { Surface } from "../cell/surface.ts";
import { thermalVoltage } from "../constants.ts";
import { timingsOf, waveformsOf } from "../drives.ts";
import type { Cell } from "../model.ts";
import { panelAt, switchTimes } from "../waveform.ts";
import type { Velocity } from "./flow.ts";
import type { Conversion, Transport } from "./model.ts";
import { reactionsOf, type Solutes } from "./solutes.ts";

/** The shortest time that a study looks at. */
export function shortestTime(cell: Cell): number {
  const { study, electrodes, temperature } = cell;
  if (study.type === "impedance") return 1 / (2 * Math.PI * study.frequencies.reduce((a, b) => Math.max(a, b)));
  if (study.type !== "transient") return Number.POSITIVE_INFINITY;
  const waveforms = waveformsOf(cell);
  const timings = timingsOf(cell);
  const switches = switchTimes(waveforms, timings);
  let shortest = Number.POSITIVE_INFINITY;
  let k = 0;
  for (const t of study.times) {
    while (switches[k] < t * (1 - 1e-12)) k++;
    const age = t - (switches[k - 1] ?? 0);
    if (age > 1e-12 * t) shortest = Math.min(shortest, age);
    // Well within a smooth stretch, the drive's own pace sets the thickness of a layer.
    for (const timing of timings) if (age > 2 * panelAt(timing, t)) shortest = Math.min(shortest, panelAt(timing, t));
  }
  waveforms.forEach((waveform, j) => {
    if (waveform.kind !== "pieces" || electrodes[j]?.drive?.kind !== "potential") return;
    for (const { slope } of waveform.pieces)
      shortest = Math.min(shortest, thermalVoltage(temperature) / Math.abs(slope));
  });
  return shortest;
}

/** The fastest first-order rate that the reactions in solution could reach. */
function fastestConversion(conversions: readonly Conversion[], solutes: Solutes, [x, y]: Surface["point"]): number {
  solutes.concentrations.set(solutes.scales);
  const rates = conversions.map(({ rate }) => {
    solutes.evaluate(rate, 0, x, y);
    return Math.max(...solutes.slopes.map(Math.abs));
  });
  solutes.reset();
  return Math.max(0, ...rates);
}

/** The rate of the fastest nonlinear reaction, against diffusion across the cell; at least 1. */
export function damkohlerOf({ mesh }: Cell, { conversions, species }: Transport, solutes: Solutes): number {
  const point = [mesh.points[0], mesh.points[1]] as const;
  const rate = fastestConversion(
    conversions.filter(({ rate }) => !rate.linear),
    solutes,
    point,
  );
  if (rate === 0) return 1;
  const slowest = Math.min(...species.map(({ diffusivity }) => valueAt(diffusivity, ...point)));
  return Math.max(1, (rate * rootsOf(mesh).size ** 2) / slowest);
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

/** The longest time over which a layer can grow. */
export function longestTime({ study }: Cell): number {
  if (study.type === "impedance") return 1 / (2 * Math.PI * study.frequencies.reduce((a, b) => Math.min(a, b)));
  return study.type === "transient" ? study.times[study.times.length - 1] : 0;
}

/** How far beyond an open arc a species diffuses in the longest time, or before the slowest reaction takes it. */
export function diffusionReach(cell: Cell, { species, conversions }: Transport, solutes: Solutes): number {
  let reach = 0;
  for (const segment of solutes.bounded ? [] : cell.mesh.segments.filter(({ open }) => open)) {
    const { at } = segmentAt(cell.mesh, segment, 0.5);
    const rates = conversions.map((each) => fastestConversion([each], solutes, at)).filter((rate) => rate > 0);
    const time = Math.max(longestTime(cell), cell.study.type === "transient" ? 0 : 1 / Math.min(...rates));
    for (const { diffusivity } of species) reach = Math.max(reach, 4 * Math.sqrt(valueAt(diffusivity, ...at) * time));
  }
  return reach;
}

/** The thinnest layer over which concentrations vary at a surface, and how far any reaches. Infinite if its shape decides. */
export function layerAt(
  cell: Cell,
  transport: Transport,
  solutes: Solutes,
  surface: Surface,
  velocity?: Velocity,
): { thickness: number; reach: number } {
  const diffusivities = transport.species.map((species) => valueAt(species.diffusivity, ...surface.point));
  const [slow, fast] = [Math.min(...diffusivities), Math.max(...diffusivities)];
  const swept = (diffusivity: number): number =>
    velocity ? sweptThickness(velocity, surface, diffusivity) : Number.POSITIVE_INFINITY;
  const time = Math.min(shortestTime(cell), 1 / fastestConversion(transport.conversions, solutes, surface.point));
  const thickness = Math.min(1.5 * Math.sqrt(slow * time), 0.7 * swept(slow));
  const grown = Number.isFinite(swept(fast)) ? 3 * swept(fast) : 4 * Math.sqrt(fast * longestTime(cell));
  // Two reactants that come from opposite sides meet in a front, at any distance.
  const hasFront = !velocity && transport.conversions.some(({ rate }) => !rate.linear);
  return { thickness, reach: hasFront ? Number.POSITIVE_INFINITY : Math.max(grown, 4 * thickness) };
}

/** Below this share of inert ions, a solution loses most of its conductivity where its reactant runs out. */
const SUPPORTED = 0.02;
/** An edge with less than this share of the ions gets a layer. */
const DILUTE = 0.15;
/** Such a layer is laid down to this part of the diffusion layer, or further for a tight tolerance. */
const DEPLETED = 2e-3;

/** The most charge that the ions have anywhere, or would have if the neutral reactants turned into ions. */
function mostCharge(cell: Cell, { species, scales }: Solutes): number {
  const ionises = (k: number): boolean =>
    reactionsOf(cell).some(({ produces }) => produces?.[k] && species.some(({ charge }, j) => charge && produces[j]));
  return Math.max(
    ...species.map(({ charge, bulk }, k) => (charge ? Math.abs(charge) * scales[k] : ionises(k) ? bulk : 0)),
  );
}

/** The potential also goes as ln c toward an edge that is held far more dilute than the rest of the cell. */
export function diluteLayer(cell: Cell, { boundaries }: Transport, solutes: Solutes, surface: Surface): Layer[] {
  const held = boundaries.find(({ name }) => name === surface.name)?.concentration;
  if (solutes.balancing < 0 || !held?.some((each) => each !== undefined)) return [];
  const charges = solutes.species.map(({ charge, bulk }, k) => charge * valueAt(held[k] ?? bulk, ...surface.point));
  const share = Math.max(...charges.map(Math.abs)) / mostCharge(cell, solutes);
  if (!(share > 0 && share < DILUTE)) return [];
  const reach = surface.clearance;
  return [{ edges: surface.name, thickness: 2 * share * reach, reach, growth: 3.5 }];
}

/** In a nearly pure salt the potential goes as ln c, which is steep within the diffusion layer as the limit nears. */
export function depletedLayer(cell: Cell, { species, balancing }: Solutes, surface: Surface, outer: number): Layer[] {
  if (balancing < 0) return [];
  const reacts = (k: number): boolean => reactionsOf(cell).some(({ produces }) => produces?.[k]);
  const inert = [1, -1].map((sign) =>
    species.reduce((sum, { charge, bulk }, k) => sum + (reacts(k) ? 0 : Math.max(0, sign * charge * bulk)), 0),
  );
  const isReservoir = cell.electrodes.every(({ name, reactions }) => name !== surface.name || reactions.length === 0);
  if (isReservoir || Math.min(...inert) > SUPPORTED * Math.max(...inert)) return [];
  const reach = Math.min(outer, surface.clearance);
  return [{ edges: surface.name, thickness: Math.min(DEPLETED, 20 * cell.tolerance) * reach, reach, growth: 3.5 }];
}
