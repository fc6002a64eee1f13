import { LIMITS } from "../../../base/limits.ts";
import { waveformsOf } from "../../../physics/drives.ts";
import type { Cell } from "../../../physics/model.ts";
import type { Study } from "../../../physics/study-keys.ts";
import type { Reader } from "../../case/reader.ts";

/** Adds the times at which staircases are read to those that the case lists, which may then be none. */
export function withReadings(study: Study<"transient">, cell: Cell, reader: Reader): Study<"transient"> {
  const readings = waveformsOf(cell).flatMap(({ staircase }) =>
    staircase ? [...staircase.forward, ...staircase.reverse] : [],
  );
  if (readings.length === 0) {
    if (study.times.length > 0) return study;
    throw reader.error(
      'The key "times" is missing. Add it, as in times: [1 ms, 1 s]. Only a squareWave or a differentialPulse brings its own.',
    );
  }
  const times = [...new Set([...study.times, ...readings])].sort((a, b) => a - b);
  reader.limit(times.length, LIMITS.times, "times, with those at which the pulses are read");
  return { ...study, times, ...(study.times.length > 0 && { shown: study.times }) };
}
