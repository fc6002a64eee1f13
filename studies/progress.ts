import type { Progress } from "../forms/discretisation.ts";

type OnProgress = (progress: Progress) => void;

/** Passes a method's progress on, and adds the time that a transient has reached to that of its pass. */
export function progressInTime(show?: OnProgress): { onProgress?: OnProgress; onTime?: (time: number) => void } {
  if (!show) return {};
  let latest: Progress | undefined;
  return {
    onProgress(progress) {
      latest = progress;
      show(progress);
    },
    onTime: (time) => latest && show({ ...latest, time }),
  };
}
