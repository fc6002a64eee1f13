import { InputError } from "../../base/errors.ts";
import { justBefore } from "../../solvers/time/index.ts";
import type { Schedule } from "../../studies/transient/schedule.ts";
import { momentsOf } from "../../studies/waveform.ts";
import { checkBalance, checkCarries, pathOf } from "./check-currents.ts";
import type { Wired } from "./wired.ts";

/** Throws if a transient has no known start, or if at some moment its currents have no way to go. */
export function checkCourse({ terminals, network, circuit }: Wired, schedule: Schedule): void {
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
    electrode.reactions.length > 0 && !electrode.capacitance && circuit.source(k).length === 1 ? k : [],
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
      const current = circuit.imposed(k, t);
      if (current !== null) demands[j] = [Math.min(demands[j][0], current), Math.max(demands[j][1], current)];
    });
  }
  bare.forEach((k, j) => {
    for (const current of demands[j].filter(Number.isFinite))
      checkCarries([terminals[k]], current, pathOf(terminals[k]));
  });
}
