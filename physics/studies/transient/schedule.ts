import { InputError } from "../../../base/errors.ts";
import { countBefore } from "../../../solvers/response/convolution.ts";
import { justBefore } from "../../../solvers/time/index.ts";
import { checkBalance, checkCarries, pathOf } from "../../cell/check-currents.ts";
import type { CellEquations } from "../../cell/equations.ts";
import { checkFuelAtStart } from "../../transport/absent.ts";
import { asWaveform, pieceAt, switchTimes, type Waveform } from "../../waveform.ts";

/** A time this close to a switch, relative to its size, was meant to be on it. */
const SAME_TIME = 1e-14;

/** A formula may hold a pulse that long steps would pass over. */
export const FEWEST_STEPS = 50;
/** It is read at this many times, to find those that are shorter still. */
const SCANNED = 20_000;
/** With more turns than this, the steps follow a formula by themselves. */
const MOST_TURNS = 60;

function spikesOf(at: (t: number) => number, end: number): number[] {
  // The offset keeps these times apart from any that a user would write.
  const timeOf = (k: number): number => ((k + Math.SQRT1_2) * end) / SCANNED;
  const values = new Float64Array(SCANNED).map((_, k) => at(timeOf(k)));
  const turns: number[] = [];
  let [heading, reached] = [0, 0];
  for (let k = 1; k < SCANNED && turns.length <= MOST_TURNS; k++) {
    const change = Math.sign(values[k] - values[k - 1]);
    if (change * heading < 0) turns.push(reached);
    if (change !== 0) [heading, reached] = [change, k];
  }
  if (turns.length > MOST_TURNS) return [];
  const reach = SCANNED / FEWEST_STEPS / 2;
  const depth = (k: number, by: number): number =>
    Math.abs(values[k] - values[Math.max(0, Math.min(SCANNED - 1, k + by))]);
  // A broad turn is a parabola, which is four times as deep at twice the distance.
  return turns.filter((k) => [-reach, reach].every((by) => depth(k, 2 * by) < 2 * depth(k, by))).map(timeOf);
}

/** The first moment after each jump of a formula. */
function jumpsOf(at: (t: number) => number, end: number): number[] {
  const timeOf = (k: number): number => Math.max(0, ((k - 1 + Math.SQRT1_2) * end) / SCANNED);
  const values = new Float64Array(SCANNED + 2).map((_, k) => at(timeOf(k)));
  const rise = (k: number): number => Math.abs(values[k + 1] - values[k]) || 0;
  const jumps: number[] = [];
  for (let k = 0; k <= SCANNED; k++) {
    if (!(rise(k) > 3 * Math.min(rise(Math.max(k - 1, 0)), rise(Math.min(k + 1, SCANNED))))) continue;
    let [early, late] = [timeOf(k), timeOf(k + 1)];
    while (late - early > Number.EPSILON * late && late > Number.EPSILON * end) {
      const middle = (early + late) / 2;
      if (Math.abs(at(middle) - at(early)) > Math.abs(at(late) - at(middle))) late = middle;
      else early = middle;
    }
    const size = Math.abs(at(late) - at(early));
    if (early > 0 && size > 0.1 * rise(k) && size > 1e-9 * Math.abs(values[k])) jumps.push(late);
  }
  return jumps;
}

/** The drives of a transient, and where its times fall among their switches. */
export class Schedule {
  /** One for each terminal, and then one for each of the boundaries' drives. */
  readonly waveforms: readonly Waveform[];
  /** From 0, up to the last time. */
  readonly switches: readonly number[];
  readonly times: readonly number[];
  /** For each time, the switch that it lies on or follows. */
  readonly origins: readonly number[];
  readonly startsSteady: boolean;
  /** A drive or a flux is an expression in time. */
  readonly hasFormula: boolean;
  /** The tops of narrow pulses in formulas. */
  readonly spikes: readonly number[];

  constructor({ terminals, transport, startsAtRest }: CellEquations, asked: readonly number[]) {
    this.waveforms = [
      ...terminals.map(({ electrode }) => asWaveform(electrode.drive?.value ?? 0)),
      ...(transport?.drives ?? []).map(({ waveform }) => waveform),
    ];
    const last = asked[asked.length - 1] * (1 + SAME_TIME);
    const histories = transport?.histories() ?? [];
    const formulas = [...this.waveforms.flatMap((each) => (each.kind === "function" ? each.at : [])), ...histories];
    const switches = [0, ...switchTimes(this.waveforms), ...formulas.flatMap((at) => jumpsOf(at, last))]
      .sort((a, b) => a - b)
      .filter((t, k, all) => t <= last && (formulas.length === 0 || !(t <= all[k - 1] * (1 + SAME_TIME))));
    this.switches = switches;
    let k = 0;
    this.origins = asked.map((t) => {
      while (switches[k + 1] <= t * (1 + SAME_TIME)) k++;
      return switches[k];
    });
    this.times = asked.map((t, j) => (t <= this.origins[j] * (1 + SAME_TIME) ? this.origins[j] : t));
    const end = asked[asked.length - 1];
    this.hasFormula = formulas.length > 0;
    this.spikes = [...new Set(formulas.flatMap((at) => spikesOf(at, end)))];
    this.startsSteady = !startsAtRest;
  }

  /** How fast each drive changes just after a switch. */
  slopesAfter(t: number): number[] {
    const step = 1e-5 * ((this.times.find((later) => later > t) ?? 2 * t) - t || 1e-3);
    return this.waveforms.map((waveform) => {
      if (waveform.kind === "pieces") return pieceAt(waveform.pieces, t).slope;
      return (4 * waveform.at(t + step) - waveform.at(t + 2 * step) - 3 * waveform.at(t)) / (2 * step);
    });
  }

  /** The first and last index of each run of times between two switches. A time on a switch is a run of its own. */
  stretches(): [first: number, last: number][] {
    const runs: [number, number][] = [];
    this.origins.forEach((origin, k) => {
      if (origin === this.origins[k - 1] && this.age(k - 1) > 0) runs[runs.length - 1][1] = k;
      else runs.push([k, k]);
    });
    return runs;
  }

  /** The time from a switch to t, as a part of the wait from that switch to the next time at or after t. */
  shareOfWait(origin: number, t: number): number {
    const { times } = this;
    return Math.min(1, (t - origin) / (times[Math.min(countBefore(times, t), times.length - 1)] - origin));
  }

  age(index: number): number {
    return this.times[index] - this.origins[index];
  }

  /**
   * About `count` of the times: some evenly spread, and for a few switches those that follow at ages a factor `ratio`
   * apart, with the first and the last.
   */
  choose(count: number, ratio: number, among: readonly number[] = this.times.map((_, k) => k)): number[] {
    const { origins } = this;
    const runs = new Map<number, number[]>();
    among.forEach((index, j) => {
      const run = runs.get(origins[index]) ?? [];
      runs.set(origins[index], run);
      const next = among[j + 1];
      const spans =
        run.length > 0 && origins[next] === origins[index] && this.age(next) <= ratio * this.age(run[run.length - 1]);
      if (!spans) run.push(index);
    });
    const youngest = (run: number[]): number => this.age(run[0]) || this.age(run[1] ?? run[0]);
    const all = [...runs.values()];
    const picked = [
      ...all.slice(0, 2),
      ...all
        .slice(2)
        .sort((a, b) => youngest(a) - youngest(b))
        .slice(0, 2),
    ];
    const even = Array.from({ length: count }, (_, k) => among[Math.ceil(((k + 1) * among.length) / count) - 1]);
    return [...new Set([...picked.flat(), ...even])].sort((a, b) => a - b);
  }
}

export function checkTransient(equations: CellEquations, schedule: Schedule): void {
  const { terminals, network, wiring } = equations;
  if (schedule.startsSteady) equations.checkSteady();
  checkFuelAtStart(
    equations,
    1e-6 * (schedule.switches[1] ?? schedule.times[schedule.times.length - 1]),
    schedule.times[0] === 0,
  );
  for (const { name, electrode, exchange, surface } of terminals) {
    const unknown =
      electrode.capacitance && electrode.drive?.kind !== "potential" && exchange?.rest(...surface.point) === null;
    if (!unknown || schedule.startsSteady) continue;
    throw new InputError(
      `The laws of "${name}" have no rest potential, so the charge on its double layer at the start is unknown. Add "before", with the current that flowed until then.`,
      ["electrodes", name],
    );
  }
  const closed = network.islands({ charging: true }).length > 0;
  // With no double layer and no link, the laws themselves must carry each current.
  const bare = terminals.flatMap(({ electrode }, k) =>
    electrode.reactions.length > 0 && !electrode.capacitance && wiring.source(k).length === 1 ? k : [],
  );
  if (!closed && bare.length === 0) return;
  const moments = [
    ...schedule.switches.flatMap((from, k) => [from, Math.max(from, justBefore(schedule.switches[k + 1] ?? from))]),
    ...schedule.choose(50, 2).map((k) => schedule.times[k]),
  ];
  const demands = bare.map(() => [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY]);
  for (const t of moments) {
    if (closed) checkBalance(network, t, true);
    bare.forEach((k, j) => {
      const current = wiring.imposed(k, t);
      if (current !== null) demands[j] = [Math.min(demands[j][0], current), Math.max(demands[j][1], current)];
    });
  }
  bare.forEach((k, j) => {
    for (const current of demands[j].filter(Number.isFinite))
      checkCarries([terminals[k]], current, pathOf(terminals[k]));
  });
}
