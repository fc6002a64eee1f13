import { InputError } from "../../base/errors.ts";
import { formatQuantity } from "../../base/format.ts";
import { readsSpecies } from "../kinetics/laws/index.ts";
import type { Terminal } from "../kinetics/terminal.ts";
import { pathOf } from "./check-currents.ts";
import type { Wired } from "./wired.ts";

/** A law is scanned in steps of 2.5 mV near its equilibrium, which widen out to sinh(5) = 74 V. */
const SCAN_STEPS = 2000;
const SCAN_REACH = 5;

/** A current as its electrode's drive gives it, and in amperes. */
export function asDriven({ electrode, surface }: Terminal, current: number): string {
  const amperes = formatQuantity(current, "A");
  if (electrode.drive?.kind !== "currentDensity") return amperes;
  return `${amperes} (${formatQuantity(current / surface.area, "A/m²")})`;
}

export function beyondLimit(terminal: Terminal, current: number, cause: string): InputError {
  return new InputError(
    `"${terminal.name}" is asked for a steady ${asDriven(terminal, current)}, but ${cause}. Ask for less, add a side reaction, or use a transient study.`,
    pathOf(terminal),
  );
}

/** The most current of one sign that laws which read no concentration give at any potential near their equilibrium. */
function peakOf({ exchange, surface }: Terminal, sign: number): number {
  if (!exchange || exchange.surface.reactions.some(readsSpecies)) return Number.POSITIVE_INFINITY;

  return surface.integrate((x, y) => {
    let most = 0;
    for (let step = -SCAN_STEPS; step <= SCAN_STEPS; step++) {
      const potential = exchange.meanEquilibrium(x, y) + Math.sinh((SCAN_REACH * step) / SCAN_STEPS);

      most = Math.max(most, sign * exchange.flowAt(potential, x, y).current || 0);
    }
    return most;
  });
}

/** The steady current that a terminal's laws alone must carry, or 0 if that is not known. */
export function carriedBy({ circuit, terminals, startsAtRest, network }: Wired, k: number): number {
  if (startsAtRest || terminals[k].blocks || circuit.isLinked(k)) return 0;
  const own = circuit.imposed(k, null);
  if (own !== null || network.drains.length > 0) return own ?? 0;
  // The one electrode at a given potential returns the currents that are imposed on all the others.
  const others = terminals.flatMap((_, j) => (j === k ? [] : [circuit.isLinked(j) ? null : circuit.imposed(j, null)]));
  return others.includes(null) ? 0 : -others.reduce((sum: number, each) => sum + (each ?? 0), 0);
}

/** Throws if an imposed current is beyond what the laws of its electrode give at any potential. */
export function checkPeaks(wired: Wired): void {
  wired.terminals.forEach((terminal, k) => {
    const current = carriedBy(wired, k);
    if (!current) return;
    const peak = Math.sign(current) * peakOf(terminal, Math.sign(current));
    if (Math.abs(peak) <= Math.abs(current))
      throw beyondLimit(terminal, current, `its rate laws carry at most ${asDriven(terminal, peak)}`);
  });
}
