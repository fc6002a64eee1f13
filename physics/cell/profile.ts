import type { Terminal } from "../kinetics/terminal.ts";
import type { Profile } from "../result.ts";

const PROFILE_POINTS = 32;

/** Evenly spaced points along an electrode. */
export function profileOf({ surface }: Terminal): Profile {
  const points = surface.spread(PROFILE_POINTS);
  return {
    distance: points.map(({ distance }) => distance),
    x: points.map(({ at }) => at[0]),
    y: points.map(({ at }) => at[1]),
  };
}
