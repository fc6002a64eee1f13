import { layersOf } from "../../forms/layers.ts";
import type { Layer } from "../../forms/terms.ts";
import { bisect, GRADING } from "../../mesh/refined/divide.ts";
import { Elements } from "../../mesh/refined/elements.ts";
import { type CoarsePoint, locateElement } from "../../mesh/refined/locate.ts";
import { type Corner, type Corners, isRegular, SMOOTH } from "../corners.ts";
import { MAX_ORDER } from "../element/basis.ts";
import type { Layout } from "../layout.ts";
import type { Refinement } from "../space.ts";
import { type Estimate, ROUGH } from "./estimate.ts";
import { withLayers } from "./layers.ts";
import { type Focus, type Grading, longSides, type Refined, refine } from "./refine.ts";

/** An element whose error falls more slowly than this with each order is better divided. */
const SLOW = 0.28;
/** How the error of a ring falls with each order. */
const RING_DECAY = 0.13;
const LOWEST_ORDER = 2;
const TIP_ORDER = 3;
/** Above this order, plus `DEAR_PER_DIGIT` for each digit asked, dividing an element costs less than raising it. */
const DEAR_ORDER = 4.2;
const DEAR_PER_DIGIT = 0.75;
/** How the error of a point's value falls with each order, once the elements around it have been divided. */
const POINT_DECAY = 0.12;
const MOST_POINT_DIVISIONS = 3;
/** A ring of the lowest order keeps this much of its fan's error. */
const LOWEST_RING = 0.15;
const MOST_RAISE = 7;
/** No error is trusted to fall faster than this with each order. */
const FASTEST = 0.12;
/** Errors fall more slowly at higher orders than they did at the lower. */
const SLOWING = 1.5;
/** What dividing an element does to the rate at which its error falls. */
const DIVIDED = 0.6;
/** Tips are cheap to shrink, so they get this part of an element's allowance. */
const TIP_SHARE = 0.5;
/** The mean error of a refined element, as a part of its allowance. */
const FILL = 0.5;
/** Deeper rings would underflow; at infinity, their volumes would overflow. */
const MOST_RINGS = 200;
const MOST_RINGS_AT_INFINITY = 40;

/** The elements around one vertex that is to be graded. */
interface Fan {
  readonly elements: number[];
  /** The error of the worst element, were it of a tip's order. */
  error: number;
  order: number;
  /** That error falls as this power of the fan's size. */
  rate: number;
}

/** For each graded vertex: all its rings, those added last, and its error before them. */
export type History = Map<number, { depth: number; added: number; error: number }>;

/** Decides, from each estimate, where to raise the order, where to divide and where to grade. */
export class Planner {
  private readonly layers: readonly Layer[];

  constructor(
    private readonly layout: Layout,
    private readonly corners: Corners,
    private readonly tolerance: number,
    private readonly history: History,
  ) {
    this.layers = layersOf(layout.problem);
  }

  first(): Refinement {
    const { coarse, problem } = this.layout;
    let elements = Elements.of(coarse);
    // A few coarse elements could step over a narrow feature of the data and never know it.
    while (problem.varies && elements.count < 64) {
      const all = elements;
      elements = bisect(all, Array.from(all.coarseTriangle, (_, element) => longSides(all, element)).flat()).elements;
    }
    elements = withLayers(elements, this.layers, (vertex) => {
      const corner = this.corners.at(vertex);
      return corner !== null && isWorthGrading(corner, 0, LOWEST_ORDER);
    });
    const order = elements.count > 20_000 ? LOWEST_ORDER : elements.count > 500 || this.tolerance > 1e-4 ? 3 : 4;
    const gradings = new Map<number, Grading>();
    for (const vertex of this.corners.vertices()) {
      const corner = this.corners.at(vertex);
      if (!corner?.shared) continue;
      // A shared vertex gives the flux of its elements to one side, whatever their order. These rings mostly suffice.
      const rings = Math.ceil(Math.log(this.tolerance / 1000) / (Math.min(1, corner.least) * Math.log(GRADING)));
      gradings.set(vertex, { orders: new Array(Math.min(rings, 100) + 1).fill(3) });
    }
    for (const { vertex, size } of problem.tips ?? []) {
      const rings = Math.ceil(Math.log(size / (4 * coarse.size)) / Math.log(GRADING));
      if (rings > 3) gradings.set(vertex + coarse.arcs.length, { orders: new Array(rings + 1).fill(4) });
    }
    coarse.arcs.forEach(({ radius }, vertex) => {
      // In space, what lies further out than this changes no flux by a thousandth of the tolerance.
      const matters = problem.axisymmetric ? 1000 / this.tolerance : Number.POSITIVE_INFINITY;
      const rings = ringsOutTo(Math.min(matters, (problem.reach ?? 0) / radius));
      if (rings > 0) gradings.set(vertex, { orders: new Array(rings + 1).fill(order) });
      if (rings > 0) this.history.set(vertex, { depth: rings, added: 0, error: Number.NaN });
    });
    return refine(elements, { order: new Uint8Array(elements.count).fill(order), halve: [], gradings });
  }

  /** One order higher everywhere, to confirm a result that seems good at the first try. */
  confirm({ elements, order }: Refinement): Refined {
    return refine(elements, { order: order.map((p) => Math.min(MAX_ORDER, p + 1)), halve: [], gradings: new Map() });
  }

  next(
    { elements, order }: Refinement,
    { error, share, decay, beyond }: Estimate,
    goal: number,
    points: readonly CoarsePoint[],
  ): Refined {
    const fans = this.singularFans(elements, order, share, decay, points);
    const target = Math.min(equalShare(share, fans, goal), 0.5 * share.reduce((a, b) => Math.max(a, b), 0));
    const gradings = new Map<number, Grading>();
    const graded = new Uint8Array(elements.count);
    for (const [element, distance] of beyond) {
      const vertex = elements.vertices[3 * element];
      const depth = this.history.get(vertex)?.depth ?? 0;
      // In space the energy beyond a radius falls in proportion to it, so the rings need not always reach the length.
      const matters = this.layout.problem.axisymmetric
        ? (share[element] * distance) / target
        : Number.POSITIVE_INFINITY;
      const rings = Math.min(Math.max(1, ringsOutTo(Math.min(matters, 16 * distance))), MOST_RINGS_AT_INFINITY - depth);
      if (share[element] <= target || rings < (gradings.get(vertex)?.orders.length ?? 1)) continue;
      gradings.set(vertex, { orders: new Array(rings + 1).fill(Math.max(TIP_ORDER, Math.min(order[element], 5))) });
    }
    for (const [vertex, { orders }] of gradings) {
      const depth = (this.history.get(vertex)?.depth ?? 0) + orders.length - 1;
      this.history.set(vertex, { depth, added: 0, error: Number.NaN });
      for (let element = 0; element < elements.count; element++)
        if (elements.vertices[3 * element] === vertex) graded[element] = 1;
    }
    for (const [vertex, fan] of fans) {
      if (gradings.has(vertex) || fan.elements.every((element) => share[element] <= target)) continue;
      const depth = this.history.get(vertex)?.depth ?? 0;
      const room = (vertex < elements.coarse.arcs.length ? MOST_RINGS_AT_INFINITY : MOST_RINGS) - depth;
      const added = Math.min(ringsNeeded(fan, target), room);
      for (const element of fan.elements) graded[element] = 1;
      if (added === 0) continue;
      this.history.set(vertex, { depth: depth + added, added, error: fan.error });
      gradings.set(vertex, { orders: ringOrders(fan, added, target) });
    }
    const dear = Math.min(MAX_ORDER - 1, DEAR_ORDER - DEAR_PER_DIGIT * Math.log10(goal));
    const neededAt = (element: number, rate: number): number =>
      order[element] + Math.log(target / share[element]) / Math.log(rate);
    // The adjoint of a point's value is singular there, so it gains nothing from a higher order.
    const focused = new Uint8Array(elements.count);
    const foci: Focus[] = [];
    for (const point of points) {
      const { element } = locateElement(elements, point);
      if (gradings.has(point.vertex) || share[element] <= target || neededAt(element, decay[element]) < dear - 2)
        continue;
      const times = Math.min(MOST_POINT_DIVISIONS, Math.ceil(Math.log2(decay[element] / POINT_DECAY)));
      if (times < 1) continue;
      foci.push({ point, times });
      focused[element] = 1;
    }
    const raised = order.slice();
    const halve: number[] = [];
    for (let element = 0; element < elements.count; element++) {
      if (share[element] <= target) continue;
      const p = order[element];
      if (decay[element] === ROUGH) {
        halve.push(element);
        raised[element] = Math.max(p, Math.min(p + 1, dear - 1));
        continue;
      }
      const rate = graded[element]
        ? Math.min(decay[element], RING_DECAY)
        : Math.max(FASTEST, decay[element], Math.min(SLOWING * decay[element], SLOW));
      let needed = neededAt(element, rate);
      if (focused[element] && !graded[element]) needed = (needed * Math.log(rate)) / Math.log(POINT_DECAY);
      else if (!graded[element] && (needed > dear || (p > 3 && rate > SLOW && needed > p + 1))) {
        halve.push(element);
        needed = Math.min(dear + 1, (needed * Math.log(rate)) / Math.log(DIVIDED * rate));
      }
      const most = p + (error > 1 || rate > 2 * SLOW ? 2 : MOST_RAISE);
      raised[element] = Math.max(p, Math.min(MAX_ORDER, most, Math.ceil(needed)));
    }
    return refine(elements, {
      order: raised,
      halve,
      gradings,
      foci,
      layered: this.layers.length > 0,
    });
  }

  private singularFans(
    elements: Elements,
    order: Uint8Array,
    share: Float64Array,
    decay: Float64Array,
    points: readonly CoarsePoint[],
  ): Map<number, Fan> {
    const { coarse } = elements;
    const around = new Map<number, number[]>();
    for (let k = 0; k < coarse.arcs.length; k++) around.set(k, []);
    for (const vertex of this.corners.vertices()) around.set(vertex, []);
    for (let k = 0; k < elements.vertices.length; k++) {
      if (elements.vertices[k] < coarse.vertexCount) around.get(elements.vertices[k])?.push((k / 3) | 0);
    }
    const fans = new Map<number, Fan>();
    for (const [vertex, list] of around) {
      const corner = this.corners.at(vertex);
      const worst = list.reduce((a, b) => (share[b] > share[a] ? b : a));
      const known = this.history.get(vertex);
      if (!known && !isWorthGrading(corner, decay[worst], order[worst])) continue;
      // A slope read at the tip of deep rings is mostly rounding, and a corner this mild does not need them.
      if (!known && corner && isMild(corner) && points.some((point) => point.vertex === vertex)) continue;
      const { exponent, least, coupled, shared } = corner ?? SMOOTH;
      const usual = coupled ? Math.min(exponent, 1) + Math.min(least, 1) : 2 * Math.min(exponent, 2);
      const expected = shared ? Math.min(least, 1) : usual;
      const error = share[worst] * (order[worst] / TIP_ORDER) ** (2 * Math.min(expected, 2));
      const observed = known?.added ? Math.log(error / known.error) / (known.added * Math.log(GRADING)) : expected;
      const rate = Math.max(Math.min(observed, coupled ? 2 : expected), Math.min(least, 1) / 2) || expected;
      fans.set(vertex, { elements: list, error, order: order[worst], rate });
    }
    return fans;
  }
}

/** `corner` is null at infinity. */
function isWorthGrading(corner: Corner | null, decay: number, order: number): boolean {
  if (!corner) return order > 4 && decay > 0.2;
  const { exponent, least, coupled, shared } = corner;
  if (shared || exponent < 0.9 || (coupled && least < 0.9)) return true;
  return !isRegular(corner) && decay > (exponent < 2 ? 0.12 : 0.25);
}

/** The rings that carry the elements at infinity so many times further out. */
function ringsOutTo(distance: number): number {
  return Math.min(MOST_RINGS_AT_INFINITY, Math.ceil(Math.log(distance) / -Math.log(GRADING)));
}

function isMild({ exponent, least }: Corner): boolean {
  return exponent > 1.9 && Math.abs(least - 1) < 1e-6;
}

function ringsNeeded({ error, rate }: Fan, target: number): number {
  const rings = Math.ceil(Math.log((TIP_SHARE * target) / error) / (rate * Math.log(GRADING)));
  return Math.max(1, Math.min(MOST_RINGS, rings));
}

function ringOrders({ error, rate, order }: Fan, rings: number, target: number): number[] {
  return Array.from({ length: rings + 1 }, (_, ring) => {
    if (ring === rings) return TIP_ORDER;
    const allowed = target / (error * GRADING ** (rate * ring));
    const needed = allowed > LOWEST_RING ? LOWEST_ORDER : Math.max(3, Math.log(allowed) / Math.log(RING_DECAY));
    // The outer rings also carry the smooth part, which their parent's order was chosen for.
    return Math.min(MAX_ORDER, Math.max(order - ring, Math.ceil(needed)));
  });
}

/** The error that each element may keep, such that all of them, with the rings to come, add up to the goal. */
function equalShare(share: Float64Array, fans: ReadonlyMap<number, Fan>, goal: number): number {
  let [low, high] = [goal * 1e-8, goal];
  for (let step = 0; step < 12; step++) {
    const target = Math.sqrt(low * high);
    let total = 0;
    for (let element = 0; element < share.length; element++)
      total += share[element] > target ? FILL * target : share[element];
    for (const fan of fans.values()) {
      if (fan.elements.some((element) => share[element] > target))
        total += FILL * target * fan.elements.length * ringsNeeded(fan, target);
    }
    if (total > goal) high = target;
    else low = target;
  }
  return low;
}
