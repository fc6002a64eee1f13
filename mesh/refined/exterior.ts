import { InputError } from "../../base/errors.ts";
import { formatPoint } from "../../base/format.ts";
import { type Mesh, type Point, pointOf } from "../mesh.ts";
import { arrival, segmentAt } from "./curve.ts";

/** An unbroken run of open segments, and the part of the medium that lies beyond it. */
export interface OpenArc {
  readonly center: Point;
  readonly radius: number;
  /** In order along the arc. */
  readonly segments: readonly number[];
  /** For each vertex of the arc, the ray on which the medium is carried from there to infinity. */
  readonly rays: ReadonlyMap<number, Point>;
  /** The directions in which the walls and interfaces that meet the arc go on. */
  readonly walls: readonly Point[];
}

/** Rays that lean further than this from the radius make elements too skewed to use. */
const GREATEST_LEAN = (80 * Math.PI) / 180;

function refuse(mesh: Mesh, vertex: number, cause: string): InputError {
  return new InputError(`The open boundary at ${formatPoint(...pointOf(mesh, vertex))} ${cause}`, ["geometry"]);
}

/** The centre of the circle through three well-spread points of the run, which the others must also lie on. */
function fitCenter(mesh: Mesh, vertices: number[], segments: number[]): Point {
  const samples = vertices.flatMap((vertex, k) => {
    const segment = mesh.segments[segments[k]];
    return segment?.bulge ? [pointOf(mesh, vertex), segmentAt(mesh, segment, 0.5).at] : [pointOf(mesh, vertex)];
  });
  const [a, b, c] = [0, 1, 2].map((k) => samples[Math.floor((k * samples.length) / 3)]);
  const [bx, by, cx, cy] = [b[0] - a[0], b[1] - a[1], c[0] - a[0], c[1] - a[1]];
  const twice = 2 * (bx * cy - by * cx);
  const x = (cy * (bx * bx + by * by) - by * (cx * cx + cy * cy)) / twice;
  const y = (bx * (cx * cx + cy * cy) - cx * (bx * bx + by * by)) / twice;
  const radius = Math.hypot(x, y);
  const center: Point = [a[0] + x, a[1] + y];
  const round = samples.every(([px, py]) => Math.abs(Math.hypot(px - center[0], py - center[1]) / radius - 1) < 0.02);
  if (!round || !(radius < 1e3 * Math.hypot(cx, cy))) {
    throw refuse(mesh, vertices[0], "is not an arc of one circle. Draw it as one, around everything in the cell.");
  }
  return center;
}

/** The direction of the ray from each vertex to infinity. It follows a wall, and turns evenly between two walls. */
function spreadRays(mesh: Mesh, vertices: number[], center: Point, wallAt: Map<number, Point>): Map<number, Point> {
  const radial = vertices.map((vertex): Point => {
    const [x, y] = pointOf(mesh, vertex);
    return [x - center[0], y - center[1]];
  });
  const turn = (a: Point, b: Point): number => Math.atan2(a[0] * b[1] - a[1] * b[0], a[0] * b[0] + a[1] * b[1]);
  const angle = [0];
  for (let k = 1; k < vertices.length; k++) angle.push(angle[k - 1] + turn(radial[k - 1], radial[k]));
  const guides = vertices.flatMap((vertex, k) => {
    const wall = wallAt.get(vertex);
    return wall ? [{ k, lean: turn(radial[k], wall) }] : [];
  });
  const rays = new Map<number, Point>();
  let heading = 0;
  vertices.forEach((vertex, k) => {
    const before = guides.findLast((guide) => guide.k <= k) ?? { k: 0, lean: 0 };
    const after = guides.find((guide) => guide.k > k) ?? { k: vertices.length - 1, lean: 0 };
    const share = k === before.k ? 0 : (angle[k] - angle[before.k]) / (angle[after.k] - angle[before.k]);
    const lean = before.lean + share * (after.lean - before.lean);
    const spreads = k === 0 || (angle[k] + lean - heading) / (angle[k] - angle[k - 1]) > 0.1;
    if (Math.abs(lean) > GREATEST_LEAN || !spreads) {
      const fix = "Centre the arc where the walls, drawn back, would meet; close an endless channel far away instead.";
      throw refuse(mesh, vertex, `needs walls that run outward and apart. ${fix}`);
    }
    heading = angle[k] + lean;
    const [x, y] = radial[k];
    const wall = wallAt.get(vertex);
    const [cos, sin, length] = [Math.cos(lean), Math.sin(lean), Math.hypot(x, y)];
    rays.set(vertex, wall ? [length * wall[0], length * wall[1]] : [cos * x - sin * y, sin * x + cos * y]);
  });
  return rays;
}

/** The open face of a last layer is an arc about x = 0 whose rays are parallel. So 1/x is linear in the outer map. */
function openFace(mesh: Mesh, segment: number): OpenArc {
  const { from, to } = mesh.segments[segment];
  const [x, y] = segmentAt(mesh, mesh.segments[segment], 0.5).at;
  const along: Point = [1, 0];
  const rays = new Map([from, to].map((vertex): [number, Point] => [vertex, [x, 0]]));
  return { center: [0, y], radius: x, segments: [segment], rays, walls: [along, along] };
}

/** Finds the open arcs of a mesh. Beyond each, the walls that meet it go straight on. */
export function findOpenArcs(mesh: Mesh, isWall: (segment: number) => boolean): OpenArc[] {
  if (mesh.oneDimensional) return mesh.segments.flatMap(({ open }, k) => (open ? openFace(mesh, k) : []));
  const openAt = new Map<number, number[]>();
  mesh.segments.forEach(({ from, to, open }, k) => {
    if (open) for (const vertex of [from, to]) openAt.set(vertex, [...(openAt.get(vertex) ?? []), k]);
  });
  if (openAt.size === 0) return [];
  const wallAt = new Map<number, Point>();
  mesh.segments.forEach((segment, k) => {
    if (segment.open || !isWall(k)) return;
    for (const vertex of [segment.from, segment.to]) {
      if (openAt.has(vertex)) wallAt.set(vertex, arrival(mesh, segment, vertex));
    }
  });

  const walked = new Set<number>();
  const arcs: OpenArc[] = [];
  // Runs start at their ends; what is left are whole circles, which start at a wall if they have one.
  const rank = (vertex: number): number => (openAt.get(vertex)?.length === 1 ? 0 : wallAt.has(vertex) ? 1 : 2);
  for (const first of [...openAt.keys()].sort((a, b) => rank(a) - rank(b))) {
    const vertices = [first];
    const segments: number[] = [];
    for (let at = first; ; ) {
      const next = openAt.get(at)?.find((k) => !walked.has(k));
      if (next === undefined) break;
      walked.add(next);
      segments.push(next);
      at = mesh.segments[next].from === at ? mesh.segments[next].to : mesh.segments[next].from;
      vertices.push(at);
    }
    if (segments.length === 0) continue;
    const center = fitCenter(mesh, vertices, segments);
    const walls = vertices.map((vertex) => wallAt.get(vertex)).filter((wall) => wall !== undefined);
    const [x, y] = pointOf(mesh, first);
    const radius = Math.hypot(x - center[0], y - center[1]);
    arcs.push({ center, radius, segments, rays: spreadRays(mesh, vertices, center, wallAt), walls });
  }
  return arcs;
}
