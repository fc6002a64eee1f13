import type { Output } from "../output.ts";
import { secondPeriodOf } from "../periodic/phases.ts";
import type { Written } from "./index.ts";

export function kindOf(name: string): string {
  return `the output "${name}"`;
}

/** Each has a scale of its own. Nothing is known of them, so they are taken to magnify the errors of time steps. */
export function writtenOutputs({ outputs, curved }: Written): Output[] {
  return Object.entries(outputs).map(([name, quantity]) => ({
    kind: kindOf(name),
    role: "flux",
    curved: curved.has(name),
    bind: (on) => on.measure(quantity),
  }));
}

/** The times at which some terms jump or bend. A periodic study steps through its second period. */
export function switchesOf(switches: readonly number[] = [], period?: number): readonly number[] {
  if (period === undefined) return switches;
  const first = switches.map((t) => t || period).sort((a, b) => a - b);
  return [...first, ...secondPeriodOf(switches, period)];
}
