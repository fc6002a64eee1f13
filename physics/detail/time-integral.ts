import { gaussRule } from "../../solvers/numerics/gauss.ts";

/** Calls `show` with the integrands at each of some ascending times. If it goes through them again, the last round holds. */
export type Integrands = (times: readonly number[], show: (index: number, values: Float64Array) => void) => void;

/** Part of the stretch between two switches, in which t = origin + span · u⁴ for u from `from` to `to`. */
interface Panel {
  readonly origin: number;
  readonly span: number;
  readonly from: number;
  readonly to: number;
  /** The first of the ends that it lies before. */
  readonly before: number;
}

/** A panel's integrals by the finer rule and by the coarser, and those of the magnitudes. */
type Sums = readonly [fine: Float64Array, coarse: Float64Array, gross: Float64Array];

/** The power crowds the nodes after a switch, where a rate relaxes quickly or falls as 1/√t. */
const GRADING = 4;
const RULES = [gaussRule(10), gaussRule(7)];
const NODES = RULES.flatMap(({ nodes, weights }, rule) =>
  Array.from(nodes, (u, k) => ({ u, weight: weights[k], rule })),
).sort((a, b) => a.u - b.u);
/** Times nearer than this share of themselves cannot be told apart. */
const RESOLUTION = 1e-13;
/** Time steps cannot resolve a shorter wait after a switch than this share of its time, so all nodes lie later. */
const LEAST_WAIT = 1e-8;
const PARTS = 4;
const FEW_PANELS = 100;
const MOST_ROUNDS = 8;

function firstPanels(switches: readonly number[], ends: readonly number[]): Panel[] {
  const last = ends[ends.length - 1];
  const starts = switches.filter((t) => t < last);
  return starts.flatMap((origin, k) => {
    const finish = starts[k + 1] ?? last;
    const span = finish - origin;
    const cuts = [origin, ...ends.filter((t) => t > origin && t < finish), finish];
    const u = cuts.map((t) => ((t - origin) / span) ** (1 / GRADING));
    return cuts
      .slice(1)
      .map((cut, j) => ({ origin, span, from: u[j], to: u[j + 1], before: ends.findIndex((t) => t >= cut) }));
  });
}

function sumPanels(panels: readonly Panel[], size: number, integrands: Integrands): Sums[] {
  const nodes: { time: number; weight: number; rule: number; panel: number }[] = [];
  panels.forEach(({ origin, span, from, to }, panel) => {
    const wait = Math.min(LEAST_WAIT * origin, span / 1000);
    for (const node of NODES) {
      const u = from + node.u * (to - from);
      const time = origin + wait + (span - wait) * u ** GRADING;
      const weight = node.weight * (to - from) * GRADING * span * u ** (GRADING - 1);
      const earlier = Math.max(origin, nodes.at(-1)?.time ?? 0);
      if (time - earlier > RESOLUTION * time) nodes.push({ time, weight, rule: node.rule, panel });
    }
  });
  const sums = panels.map((): Sums => [new Float64Array(size), new Float64Array(size), new Float64Array(size)]);
  if (nodes.length === 0) return sums;
  integrands(
    nodes.map(({ time }) => time),
    (index, values) => {
      const { weight, rule, panel } = nodes[index];
      const own = sums[panel];
      if (nodes[index - 1]?.panel !== panel) for (const sum of own) sum.fill(0);
      for (let k = 0; k < size; k++) own[rule][k] += weight * values[k];
      for (let k = 0; rule === 0 && k < size; k++) own[2][k] += weight * Math.abs(values[k]);
    },
  );
  return sums;
}

function divide(panel: Panel): Panel[] {
  const at = (k: number): number => panel.from + ((panel.to - panel.from) * k) / PARTS;
  return Array.from({ length: PARTS }, (_, k) => ({ ...panel, from: at(k), to: at(k + 1) }));
}

/**
 * Integrates `size` functions of time that are smooth between switches, from 0 to each of some ascending ends, by
 * adaptive Gauss quadrature. Each error is at most `tolerance` times the largest integral of a magnitude. Undefined if
 * that takes more than `mostTimes` times.
 */
export function integrateInTime(
  { switches, ends, size }: { switches: readonly number[]; ends: readonly number[]; size: number },
  integrands: Integrands,
  { tolerance, mostTimes }: { tolerance: number; mostTimes: number },
): Float64Array[] | undefined {
  let open = firstPanels(switches, ends);
  // Each round repeats the whole run, so a few panels are divided before the first.
  if (open.length <= FEW_PANELS) open = open.flatMap(divide);
  let done: { panel: Panel; sums: Sums; error: number }[] = [];
  let spent = 0;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    spent += open.length * NODES.length;
    if (spent > mostTimes) return undefined;
    sumPanels(open, size, integrands).forEach((sums, k) => {
      const error = sums[0].reduce((most, fine, j) => Math.max(most, Math.abs(fine - sums[1][j])), 0);
      done.push({ panel: open[k], sums, error });
    });
    const total = (part: 0 | 2, end: number): Float64Array => {
      const sum = new Float64Array(size);
      for (const { panel, sums } of done) for (let k = 0; panel.before <= end && k < size; k++) sum[k] += sums[part][k];
      return sum;
    };
    const allowed = tolerance * total(2, ends.length).reduce((most, gross) => Math.max(most, gross), 0);
    if (!Number.isFinite(allowed)) return undefined;
    if (done.reduce((sum, { error }) => sum + error, 0) <= allowed) return ends.map((_, end) => total(0, end));
    const share = allowed / done.length;
    open = done
      .flatMap(({ panel, error }) => (error > share ? divide(panel) : []))
      .sort((a, b) => a.origin - b.origin || a.from - b.from);
    done = done.filter(({ error }) => error <= share);
  }
  return undefined;
}
