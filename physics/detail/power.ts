import type { Integral } from "../../forms/quantities.ts";
import { valueAt } from "../../forms/terms.ts";
import type { CellEquations } from "../cell/equations.ts";
import type { Snapshot } from "../cell/state.ts";
import type { Terminal } from "../cell/terminal.ts";
import { combined } from "./surface.ts";
import type { Engineering } from "./types.ts";

/** A current below this share of what the reactions carry is rounding, and no cell voltage belongs to it. */
const LEAST_CURRENT = 1e-8;

/** What an electrode's surface takes, in W: ∫ (E − φ) i dA, and the part of that which is ∫ E_eq i dA. */
function surfacePower(terminal: Terminal, { on, x, time = 0, rate }: Snapshot): { whole: number; reversible: number } {
  const { exchange, electrode, surface } = terminal;
  const total = (quantity: Integral): number => on.measure(quantity)(x, time, undefined, rate);
  if (!exchange) {
    const { equilibrium } = electrode;
    const whole =
      typeof equilibrium === "number"
        ? equilibrium * on.measure(terminal.current)(x, time)
        : total(combined([terminal.density({ edges: surface.name })], ([i], at) => i * equilibrium(at.x, at.y)));
    return { whole, reversible: whole };
  }
  const { over } = exchange;
  const parts = electrode.reactions.map((law) =>
    total(combined([exchange.partial(over, [law])], ([i], at) => i * valueAt(law.equilibrium, at.x, at.y))),
  );
  return {
    whole: total(combined([exchange.current(over), exchange.drop(over)], ([i, drop]) => i * drop)),
    reversible: parts.reduce((sum, part) => sum + part, 0),
  };
}

/**
 * The Joule heat and the split of the cell voltage, from the balance of power: ∫ κ|∇φ|² dV = Σ ∫ φ i dA.
 * The right side needs only the electrodes, and takes in the medium beyond an open boundary.
 */
export function powerOf(equations: CellEquations, snapshot: Snapshot): Pick<Engineering, "jouleHeat" | "voltage"> {
  const { cell, terminals, farCurrent } = equations;
  // A far field heats an endless medium without bound.
  if (cell.farField) return {};
  const { on, x } = snapshot;
  const states = terminals.map((terminal) => {
    const [metal, potential, current] = [terminal.metal, terminal.potential, terminal.current].map(
      (scalar) => x[on.indexOf(scalar)],
    );
    return { name: terminal.name, metal, potential, current, ...surfacePower(terminal, snapshot) };
  });
  const sum = (part: (state: (typeof states)[number]) => number): number =>
    states.reduce((total, state) => total + part(state), 0);
  const jouleHeat = Math.max(
    0,
    sum(({ metal, current, whole }) => metal * current - whole),
  );
  const current = sum((state) => Math.max(0, state.current)) + Math.max(0, farCurrent ? x[on.indexOf(farCurrent)] : 0);
  const reacting = sum(({ whole, reversible }) => Math.abs(whole - reversible));
  // Powers are set against currents through one volt.
  if (cell.study.type === "transient" || !(current > LEAST_CURRENT * reacting && current > 1e-30)) return { jouleHeat };

  const potentialOf = (name: string): number => states.find((state) => state.name === name)?.potential ?? 0;
  const links = cell.circuit.reduce(
    (total, { between: [a, b], resistance }) =>
      total + (resistance && (potentialOf(a) - potentialOf(b)) ** 2 / resistance),
    0,
  );
  const leads = terminals.reduce(
    (total, { electrode }, k) => total + electrode.series.resistance * states[k].current ** 2,
    0,
  );
  return {
    jouleHeat,
    voltage: {
      current,
      total: (sum((state) => state.potential * state.current) + links) / current,
      equilibrium: sum(({ reversible }) => reversible) / current,
      overpotentials: Object.fromEntries(
        states
          .filter((_, k) => terminals[k].electrode.reactions.length > 0)
          .map(({ name, whole, reversible }) => [name, (whole - reversible) / current]),
      ),
      ohmic: jouleHeat / current,
      wiring: (leads + links) / current,
    },
  };
}
