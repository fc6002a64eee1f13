import { InputError } from "../../../base/errors.ts";
import { countBefore } from "../../../solvers/response/convolution.ts";
import { justBefore, type Train } from "../../../solvers/time/index.ts";
import { checkBalance, checkCarries, pathOf } from "../../cell/check-currents.ts";
import type { CellEquations } from "../../cell/equations.ts";
import { timingsOf } from "../../drives.ts";
import { checkFuelAtStart } from "../../transport/absent.ts";
import {
  asWaveform,
  lastAtOrBefore,
  longestStepIn,
  momentsOf,
  pieceAt,
  switchTimes,
  type Timing,
  type Waveform,
} from "../../waveform.ts";
import { type HiddenPiece, hiddenPieces } from "./hidden-pieces.ts";
import { FEWEST_STEPS, jumpsOf, spikesOf } from "./scan.ts";
import { trainsOf } from "./trains.ts";

/** A time this close to a switch, relative to its size, was meant to be on it. */
const SAME_TIME = 1e-14;

/** The stepper allows itself only so many steps between restarts, so a long oscillation is restarted after this many panels. */
const PANELS_IN_A_ROW = 2000;

function pausesOf({ switches, panels }: Timing): number[] {
  let [next, count] = [0, 0];
  return panels.filter((t) => {
    for (count++; switches[next] <= t; next++) count = 0;
    return count > 0 && count % PANELS_IN_A_ROW === 0;
  });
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
  /** A drive or a flux is not straight between its switches. */
  readonly hasFormula: boolean;
  /** Where the steps must stop besides the switches, such as the tops of a function's narrow pulses. */
  readonly spikes: readonly number[];
  readonly hidden: readonly HiddenPiece[];
  private readonly timings: readonly Timing[];
  private foundTrains: Train[] | undefined;

  constructor({ cell, terminals, transport, startsAtRest }: CellEquations, asked: readonly number[]) {
    this.waveforms = [
      ...terminals.map(({ electrode }) => asWaveform(electrode.drive?.value ?? 0)),
      ...(transport?.drives ?? []).map(({ waveform }) => waveform),
    ];
    const last = asked[asked.length - 1] * (1 + SAME_TIME);
    this.timings = timingsOf(cell);
    const functions = this.waveforms.flatMap((each) => (each.kind === "function" && !each.timing ? each.at : []));
    const switches = [0, ...switchTimes(this.waveforms, this.timings), ...functions.flatMap((at) => jumpsOf(at, last))]
      .sort((a, b) => a - b)
      .filter((t, k, all) => t <= last && (functions.length === 0 || !(t <= all[k - 1] * (1 + SAME_TIME))));
    this.switches = switches;
    let k = 0;
    this.origins = asked.map((t) => {
      while (switches[k + 1] <= t * (1 + SAME_TIME)) k++;
      return switches[k];
    });
    this.times = asked.map((t, j) => (t <= this.origins[j] * (1 + SAME_TIME) ? this.origins[j] : t));
    const end = asked[asked.length - 1];
    this.hasFormula = functions.length + this.timings.length > 0;
    this.spikes = [...new Set([...functions.flatMap((at) => spikesOf(at, end)), ...this.timings.flatMap(pausesOf)])];
    this.startsSteady = !startsAtRest;
    this.hidden = hiddenPieces(this);
  }

  get trains(): readonly Train[] {
    this.foundTrains ??= this.hasFormula ? [] : trainsOf(this.switches, this.waveforms);
    return this.foundTrains;
  }

  /** The longest step from t that cannot pass over a feature of a drive. */
  longestStep(t: number, isRough = false): number {
    let longest = this.hasFormula ? this.times[this.times.length - 1] / FEWEST_STEPS : Number.POSITIVE_INFINITY;
    for (const timing of this.timings) longest = Math.min(longest, longestStepIn(timing, t, isRough));
    return longest;
  }

  /** How fast each drive changes just after a switch. */
  slopesAfter(t: number): number[] {
    const k = lastAtOrBefore(this.times, t);
    const step = 1e-5 * ((this.times[this.times[k] > t ? k : k + 1] ?? 2 * t) - t || 1e-3);
    return this.waveforms.map((waveform) => {
      if (waveform.kind === "pieces") return pieceAt(waveform.pieces, t).slope;
      if (waveform.slopeAt) return waveform.slopeAt(t);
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
    ...schedule.waveforms.flatMap((each) => ("timing" in each ? momentsOf(each, schedule.times.at(-1) ?? 0) : [])),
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
