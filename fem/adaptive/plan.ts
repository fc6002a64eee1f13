import { bisect, GRADING } from "../../mesh/refined/divide.ts";
import { Leaves } from "../../mesh/refined/leaves.ts";
import { type Corner, type Corners, SMOOTH } from "../corners.ts";
import { MAX_ORDER } from "../element/basis.ts";
import type { Layout } from "../layout.ts";
import type { Refinement } from "../space.ts";
import type { Estimate } from "./estimate.ts";
import { type Grading, longSides, type Refined, refine } from "./refine.ts";

/** A leaf whose error falls more slowly than this with each order is better divided. */
const SLOW = 0.33;
/** How the error of a ring falls with each order. */
const RING_DECAY = 0.13;
const LOWEST_ORDER = 2;
const MOST_RAISE = 4;
/** Deeper rings would underflow; at infinity, their volumes would overflow. */
const MOST_RINGS = 200;
const MOST_RINGS_AT_INFINITY = 40;
const MOST_RINGS_AT_ONCE = 40;

/** The leaves around one vertex that is to be graded. */
interface Fan {
  readonly leaves: number[];
  /** The error of the worst leaf, were it of the lowest order. */
  error: number;
  order: number;
  /** That error falls as this power of the fan's size. */
  rate: number;
}

/** Decides, from each estimate, where to raise the order, where to divide and where to grade. */
export class Planner {
  private readonly history = new Map<number, { depth: number; added: number; error: number }>();

  constructor(
    private readonly layout: Layout,
    private readonly corners: Corners,
    private readonly tolerance: number,
  ) {}

  first(): Refinement {
    const { roots, problem } = this.layout;
    let leaves = Leaves.of(roots);
    // A few coarse leaves could step over a narrow feature of the data and never know it.
    while (problem.varies && leaves.count < 64) {
      const all = leaves;
      leaves = bisect(all, Array.from(all.root, (_, leaf) => longSides(all, leaf)).flat()).leaves;
    }
    const order = leaves.count > 20_000 ? LOWEST_ORDER : leaves.count > 500 || this.tolerance > 1e-4 ? 3 : 4;
    const gradings = new Map<number, Grading>();
    for (const vertex of this.corners.vertices()) {
      const corner = this.corners.at(vertex);
      if (!corner?.shared) continue;
      // The estimate cannot see the flux that a shared vertex gives to the wrong side, so that is made negligible.
      const rings = Math.ceil(Math.log(this.tolerance / 1000) / (Math.min(1, corner.least) * Math.log(GRADING)));
      gradings.set(vertex, { orders: new Array(Math.min(rings, 100) + 1).fill(3) });
    }
    return refine(leaves, { order: new Uint8Array(leaves.count).fill(order), halve: [], gradings });
  }

  /** One order higher everywhere, to confirm a result that seems good at the first try. */
  confirm({ leaves, order }: Refinement): Refined {
    return refine(leaves, { order: order.map((p) => Math.min(MAX_ORDER, p + 1)), halve: [], gradings: new Map() });
  }

  next({ leaves, order }: Refinement, { error, share, decay }: Estimate, goal: number): Refined {
    const fans = this.singularFans(leaves, order, share, decay);
    const target = Math.min(equalShare(share, fans, goal), 0.5 * share.reduce((a, b) => Math.max(a, b), 0));
    const gradings = new Map<number, Grading>();
    const graded = new Uint8Array(leaves.count);
    for (const [vertex, fan] of fans) {
      if (fan.leaves.every((leaf) => share[leaf] <= target)) continue;
      const depth = this.history.get(vertex)?.depth ?? 0;
      const room = (vertex < leaves.roots.arcs.length ? MOST_RINGS_AT_INFINITY : MOST_RINGS) - depth;
      const added = Math.min(ringsNeeded(fan, target), room);
      for (const leaf of fan.leaves) graded[leaf] = 1;
      if (added === 0) continue;
      this.history.set(vertex, { depth: depth + added, added, error: fan.error });
      gradings.set(vertex, { orders: ringOrders(fan, added, target) });
    }
    const raised = order.slice();
    const halve: number[] = [];
    for (let leaf = 0; leaf < leaves.count; leaf++) {
      if (share[leaf] <= target) continue;
      const rate = graded[leaf] ? Math.min(decay[leaf], RING_DECAY) : decay[leaf];
      const more = Math.ceil(Math.log(target / share[leaf]) / Math.log(Math.max(rate, 0.03)));
      const slow = !graded[leaf] && order[leaf] > 3 && decay[leaf] > SLOW;
      const divide = slow || (!graded[leaf] && order[leaf] === MAX_ORDER);
      if (divide) halve.push(leaf);
      const raise = divide ? Number(more > 4 && order[leaf] < 6) : Math.min(more, rate > SLOW ? 2 : MOST_RAISE);
      raised[leaf] = Math.min(MAX_ORDER, order[leaf] + (error > 1 ? Math.min(raise, 2) : raise));
    }
    return refine(leaves, { order: raised, halve, gradings });
  }

  private singularFans(leaves: Leaves, order: Uint8Array, share: Float64Array, decay: Float64Array): Map<number, Fan> {
    const { roots } = leaves;
    const around = new Map<number, number[]>();
    for (let k = 0; k < roots.arcs.length; k++) around.set(k, []);
    for (const vertex of this.corners.vertices()) around.set(vertex, []);
    for (let k = 0; k < leaves.vertices.length; k++) {
      if (leaves.vertices[k] < roots.vertexCount) around.get(leaves.vertices[k])?.push((k / 3) | 0);
    }
    const fans = new Map<number, Fan>();
    for (const [vertex, list] of around) {
      const corner = this.corners.at(vertex);
      const worst = list.reduce((a, b) => (share[b] > share[a] ? b : a));
      const known = this.history.get(vertex);
      if (!known && !isWorthGrading(corner, decay[worst], order[worst])) continue;
      const { exponent, least, coupled } = corner ?? SMOOTH;
      const expected = coupled ? Math.min(exponent, 1) + Math.min(least, 1) : 2 * Math.min(exponent, 2);
      const error = share[worst] * (order[worst] / LOWEST_ORDER) ** (2 * Math.min(expected, 2));
      const observed = known ? Math.log(error / known.error) / (known.added * Math.log(GRADING)) : expected;
      const rate = Math.max(Math.min(observed, coupled ? 2 : expected), Math.min(least, 1) / 2) || expected;
      fans.set(vertex, { leaves: list, error, order: order[worst], rate });
    }
    return fans;
  }
}

/** `corner` is null at infinity. */
function isWorthGrading(corner: Corner | null, decay: number, order: number): boolean {
  if (!corner) return order > 4 && decay > 0.2;
  const { exponent, least, coupled } = corner;
  if (exponent < 0.9 || (coupled && least < 0.9)) return true;
  const regular = !coupled && Math.abs(exponent - Math.round(exponent)) < 1e-6;
  return !regular && decay > (exponent < 2 ? 0.12 : 0.25);
}

function ringsNeeded({ error, rate }: Fan, target: number): number {
  const rings = Math.ceil(Math.log(target / error) / (rate * Math.log(GRADING)));
  return Math.max(1, Math.min(MOST_RINGS_AT_ONCE, rings));
}

function ringOrders({ error, rate, order }: Fan, rings: number, target: number): number[] {
  return Array.from({ length: rings + 1 }, (_, ring) => {
    if (ring === rings) return LOWEST_ORDER;
    const needed = 1.5 + Math.log(target / (error * GRADING ** (rate * ring))) / Math.log(RING_DECAY);
    return Math.max(LOWEST_ORDER, Math.min(MAX_ORDER, order + 6, Math.ceil(needed)));
  });
}

/** The error that each leaf may keep, such that all of them, with the rings to come, add up to the goal. */
function equalShare(share: Float64Array, fans: ReadonlyMap<number, Fan>, goal: number): number {
  let [low, high] = [goal * 1e-8, goal];
  for (let step = 0; step < 12; step++) {
    const target = Math.sqrt(low * high);
    let total = 0;
    // A leaf that is refined overshoots: on average it ends at less than half of the target.
    for (let leaf = 0; leaf < share.length; leaf++) total += share[leaf] > target ? 0.5 * target : share[leaf];
    for (const fan of fans.values()) {
      if (fan.leaves.some((leaf) => share[leaf] > target))
        total += 0.5 * target * fan.leaves.length * ringsNeeded(fan, target);
    }
    if (total > goal) high = target;
    else low = target;
  }
  return low;
}
