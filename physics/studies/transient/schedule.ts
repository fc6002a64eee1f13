import { InputError } from "../../../base/errors.ts";
import { checkBalance } from "../../cell/check-currents.ts";
import { Clock } from "../../cell/clock.ts";
import type { CellEquations } from "../../cell/equations.ts";
import { asWaveform, switchTimes, type Waveform } from "../../waveform.ts";

/** A time this close to a switch, relative to its size, was meant to be on it. */
const SAME_TIME = 1e-14;

/** The drives of a transient, and where its times fall among their switches. */
export class Schedule {
  readonly waveforms: readonly Waveform[];
  /** From 0, up to the last time. */
  readonly switches: readonly number[];
  readonly times: readonly number[];
  /** For each time, the switch that it lies on or follows. */
  readonly origins: readonly number[];
  readonly startsSteady: boolean;

  constructor({ terminals }: CellEquations, asked: readonly number[]) {
    this.waveforms = terminals.map(({ electrode }) => asWaveform(electrode.drive?.value ?? 0));
    const last = asked[asked.length - 1] * (1 + SAME_TIME);
    const switches = [0, ...switchTimes(this.waveforms).filter((t) => t <= last)];
    this.switches = switches;
    let k = 0;
    this.origins = asked.map((t) => {
      while (switches[k + 1] <= t * (1 + SAME_TIME)) k++;
      return switches[k];
    });
    this.times = asked.map((t, j) => (t <= this.origins[j] * (1 + SAME_TIME) ? this.origins[j] : t));
    this.startsSteady = this.waveforms.some(({ before }) => before !== undefined);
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
  const { terminals, network } = equations;
  if (schedule.startsSteady) equations.checkSteady();
  for (const { name, electrode, exchange, surface } of terminals) {
    const unknown =
      electrode.capacitance && electrode.drive?.kind !== "potential" && exchange?.rest(...surface.point) === null;
    if (!unknown || schedule.startsSteady) continue;
    throw new InputError(
      `The laws of "${name}" have no rest potential, so the charge on its double layer at the start is unknown. Add "before", with the current that flowed until then.`,
      ["electrodes", name],
    );
  }
  if (network.islands({ charging: true }).length === 0) return;
  const clock = new Clock();
  const moments = [
    ...schedule.switches.flatMap((from, k) => [from, schedule.switches[k + 1] ?? from].map((t) => [from, t])),
    ...schedule.choose(50, 2).map((k) => [schedule.origins[k], schedule.times[k]]),
  ];
  for (const [from, t] of moments) {
    clock.from = from;
    checkBalance(network, clock, t, true);
  }
}
