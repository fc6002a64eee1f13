import { LIMITS } from "../../base/limits.ts";
import type { StudyPass } from "../../forms/discretisation.ts";
import { type Equations, type Snapshot, withReport } from "../equations.ts";
import { impedanceStudy } from "../impedance.ts";
import { modesStudy } from "../modes.ts";
import { periodicStudy } from "../periodic/index.ts";
import type { Port } from "../small-signal.ts";
import { type SteadyFindings, steadyStudy } from "../steady.ts";
import { type TransientFindings, transientStudy } from "../transient/index.ts";
import { Schedule } from "../transient/schedule.ts";
import type { TimeReached } from "../transient/stepper.ts";
import type { ProblemStudy } from "./types.ts";

/** What any study of a problem finds. */
export interface Found {
  read(output: number): number | number[];
  scaleOf(output: number): number;
  /** The states that the solution keeps, and those of them that its outputs are read from. */
  snapshots(): Snapshot[];
  covered(): Snapshot[];
  /** The study's own part of the solution. */
  readonly own?: object;
}

function ofSteady({ on, x, values, scales }: SteadyFindings): Found {
  const states = (): Snapshot[] => [{ on, x }];
  return { read: (k) => values[k], scaleOf: (k) => scales.list()[k], snapshots: states, covered: states };
}

function ofRun({ series, scaleList, snapshots, asked }: TransientFindings, own?: object): Found {
  return { read: series, scaleOf: (k) => scaleList[k], snapshots, covered: snapshots, own: { times: asked, ...own } };
}

/** `names` are those of the first outputs. */
export function passOf(
  equations: Equations,
  study: ProblemStudy,
  names: readonly string[],
  onTime?: TimeReached,
): StudyPass<Found> {
  if (study.type === "steady") return withReport(steadyStudy(equations), ofSteady);
  if (study.type === "transient") {
    const schedule = new Schedule(equations, study.times);
    return withReport(transientStudy(equations, schedule, { snapshots: LIMITS.keptTimes, onTime }), (found) => {
      const [output, value] = Object.entries(study.until ?? {})[found.ended ?? -1] ?? [];
      return ofRun(found, output === undefined ? {} : { until: { output, value, time: found.asked.at(-1) } });
    });
  }
  if (study.type === "periodic") {
    return withReport(periodicStudy(equations, study.period, study.times, LIMITS.keptTimes), (found) =>
      ofRun(found, { mean: Object.fromEntries(names.map((name, k) => [name, found.mean.values[k]])) }),
    );
  }
  if (study.type === "modes") {
    return withReport(modesStudy(equations, study.count), ({ steady, rates, shapes }) => ({
      ...ofSteady(steady),
      snapshots: () => shapes.map((x, mode) => ({ on: steady.on, x, mode, about: steady.x })),
      own: { rates },
    }));
  }
  const port: Port = { row: study.input, voltage: [[1, study.voltage]], current: [[1, study.current]] };
  const omegas = study.frequencies.map((frequency) => 2 * Math.PI * frequency);
  return withReport(impedanceStudy(equations, port, omegas), ({ steady, impedance }) => ({
    ...ofSteady(steady),
    own: { frequencies: [...study.frequencies], impedance },
  }));
}
