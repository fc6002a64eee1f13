// Where the media of a cell meet each other, and which of them an edge or a point lies in.

import { regionsBeside, regionsMet } from "../../../forms/selection.ts";
import { type Field, type Operand, type Scalar, type Support, trace } from "../../../forms/terms.ts";
import type { Point, Segment } from "../../../mesh/mesh.ts";
import { coarseMeshOf } from "../../../mesh/refined/coarse-mesh.ts";
import { locate, locateOnSegments } from "../../../mesh/refined/locate.ts";
import { type Cell, metalsOf } from "../../model.ts";
import { centreOf, Surface } from "../../surface.ts";
import type { Dependence, HomogeneousReaction } from "../model.ts";

/** The segments along which the solution passes from one region to another. */
export interface Border {
  readonly regions: readonly [number, number];
  readonly segments: readonly number[];
}

/** The regions of solution that a support lies in or beside. */
export function wetRegionsOf(cell: Cell, over: Support): number[] {
  const [met, metals] = [regionsMet(cell.mesh, over), metalsOf(cell)];
  return [...met.keys()].filter((region) => met[region] && !metals.has(region));
}

/** A region itself if it is among the `wet` ones, and for a metal a solution beside it. */
export function solutionBeside({ mesh }: Cell, region: number, wet: readonly number[]): number {
  if (wet.includes(region)) return region;
  const pairs = [...mesh.segments.keys()].map((k) => regionsBeside(mesh, k)).filter((pair) => pair.includes(region));
  return pairs.flat().find((each) => wet.includes(each)) ?? wet[0];
}

/** Whether a species may be in a region. */
export function admits({ transport }: Pick<Cell, "transport">, region: number, k: number): boolean {
  return transport?.media?.[region].partitions[k] !== 0;
}

/** Whether there is none of a species on an edge at t = 0. */
export function startsWithout(cell: Cell, k: number, edge: string): boolean {
  const { bulk, initial = bulk } = cell.transport?.species[k] ?? {};
  return typeof initial === "function" ? new Surface(cell, edge).integrate(initial) === 0 : initial === 0;
}

/** The species that a rate reads, makes or takes. */
export function involvedIn(rate: Dependence, produces: readonly number[]): number[] {
  return [...produces.keys()].filter((k) => produces[k] !== 0 || rate.bySpecies[k]);
}

/** A reaction runs in the regions that admit all its species. */
export function regionsOfReaction(cell: Cell, { rate, produces }: HomogeneousReaction): number[] {
  const involved = involvedIn(rate, produces);
  return wetRegionsOf(cell, "everywhere").filter((region) => involved.every((k) => admits(cell, region, k)));
}

/** The names of the edges that no species passes through, where they lie inside the cell. */
export function wallsOf({ electrodes, transport }: Cell): string[] {
  return [...electrodes, ...(transport?.boundaries ?? [])].map(({ name }) => name);
}

/** One for each pair of regions that touch other than across some `walls`. */
export function bordersOf(cell: Cell, walls: readonly string[] = wallsOf(cell)): Border[] {
  const { mesh } = cell;
  const metals = metalsOf(cell);
  const borders = new Map<string, { regions: [number, number]; segments: number[] }>();
  for (const [k, { names, open }] of mesh.regionNames.length > 1 ? mesh.segments.entries() : []) {
    const [a, b = a] = regionsBeside(mesh, k).sort((first, second) => first - second);
    if (open || a === b || metals.has(a) || metals.has(b) || names.some((name) => walls.includes(name))) continue;
    const key = `${a} ${b}`;
    if (!borders.get(key)?.segments.push(k)) borders.set(key, { regions: [a, b], segments: [k] });
  }
  return [...borders.values()];
}

/** Whether two regions hold ions differently, so that their concentrations and the potential jump between them. */
export function differInIons({ transport }: Pick<Cell, "transport">, a: number, b: number): boolean {
  const { media, species = [] } = transport ?? {};
  if (!media) return false;
  const [first, second] = [media[a], media[b]];
  return (
    first.fixedCharge !== second.fixedCharge ||
    species.some(({ charge }, k) => charge !== 0 && first.partitions[k] !== second.partitions[k])
  );
}

/** The borders at which an electroneutral solution has a Donnan step. */
export function donnanBordersOf(cell: Cell, walls?: readonly string[]): Border[] {
  return cell.transport?.media ? bordersOf(cell, walls).filter(({ regions }) => differInIons(cell, ...regions)) : [];
}

/** Makes the test of whether a segment lies on one of some borders, or has one of some names. */
export function along(
  { mesh }: Cell,
  borders: readonly Border[],
  names: readonly string[] = [],
): (segment: Segment) => boolean {
  const chosen = new Set(borders.flatMap(({ segments }) => segments.map((k) => mesh.segments[k])));
  return (segment) => chosen.has(segment) || segment.names.some((name) => names.includes(name));
}

/**
 * The region of solution in which a point is read, if it touches any. On a border, that is one which admits the `species`
 * if one is given, and then the one that is most like free solution.
 */
export function regionAt(cell: Cell, point: Point, species?: number): number | undefined {
  const { mesh, transport } = cell;
  const [coarse, metals] = [coarseMeshOf(mesh), metalsOf(cell)];
  const found = locate(coarse, point, (triangle) => !metals.has(mesh.region[triangle]));
  if (!found) return undefined;
  const media = transport?.media;
  if (!media) return mesh.region[found.triangle];
  const unlikeness = (region: number): number =>
    4 * Number(species !== undefined && !admits(cell, region, species)) +
    2 * Number(media[region].fixedCharge !== 0) +
    Number(media[region].partitions.some((partition) => partition !== 0 && partition !== 1));
  return [found, ...locateOnSegments(coarse, point)]
    .flatMap(({ triangle, segment }) => (segment < 0 ? mesh.region[triangle] : regionsBeside(mesh, segment)))
    .filter((region) => !metals.has(region))
    .sort((a, b) => unlikeness(a) - unlikeness(b) || a - b)[0];
}

/** A point on a border is moved by this part of the way into a triangle, so that it is read on one side. */
const INSET = 1e-7;

/** The same region, or −1, with a point that lies in no other. Beyond an open boundary, that is the region which goes on there. */
export function insideOf(cell: Cell, point: Point, species?: number): { point: Point; region: number } {
  const { mesh } = cell;
  const coarse = coarseMeshOf(mesh);
  const region = regionAt(cell, point, species);
  if (region === undefined) {
    const away = ({ from, to }: Segment): number =>
      [from, to].reduce(
        (sum, k) => sum + Math.hypot(mesh.points[2 * k] - point[0], mesh.points[2 * k + 1] - point[1]),
        0,
      );
    const open = [...mesh.segments.keys()].filter((k) => mesh.segments[k].open);
    const [nearest] = open.sort((a, b) => away(mesh.segments[a]) - away(mesh.segments[b]));
    return { point, region: nearest === undefined ? -1 : regionsBeside(mesh, nearest)[0] };
  }
  const found = locate(coarse, point, (triangle) => mesh.region[triangle] === region);
  if (!found || found.segment < 0 || regionsBeside(mesh, found.segment).length < 2) return { point, region };
  const [x, y] = centreOf(mesh, found.triangle);
  return { point: [point[0] + INSET * (x - point[0]), point[1] + INSET * (y - point[1])], region };
}

/** The potential of the solution as a probe reads it, which matters where it jumps at a border. */
export function potentialSeenAt(cell: Cell, solution: Field | Scalar, point: Point): Operand {
  const region = cell.transport?.media && regionAt(cell, point);
  return region === undefined || solution.kind === "scalar" ? solution : trace(solution, "inside", (k) => k === region);
}
