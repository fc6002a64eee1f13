import { formatQuantity } from "../../base/format.ts";
import type { Discretisation, Measure } from "../../forms/discretisation.ts";
import { pointValue, type Quantity } from "../../forms/quantities.ts";
import type { Support } from "../../forms/terms.ts";
import type { Point } from "../../mesh/mesh.ts";
import { locateOnSegments } from "../../mesh/refined/locate.ts";
import { rootsOf } from "../../mesh/refined/roots.ts";
import { FARADAY } from "../constants.ts";
import type { Reaction } from "../model.ts";
import type { CellEquations } from "./equations.ts";
import type { Terminal } from "./terminal.ts";

/** What a number's error is relative to. `Scales` says how large each is. */
export type Kind = "potential" | "current" | "anodic" | "partial" | "density" | "growth";

/** One number of a cell's state. */
export interface Reading {
  /** Its place in the result. */
  readonly path: readonly string[];
  readonly kind: Kind;
  /** The terminal that it belongs to. */
  readonly owner?: number;
  /** The kind's scale is multiplied by this. */
  readonly factor?: number;
  /** It is an affine function of the unknowns alone. */
  readonly affine?: boolean;
  /** It reads only unknowns that electrodes touch. */
  readonly local?: boolean;
  /** `abrupt` is for the moment of a switch, when every double layer acts as an ideal electrode. */
  bind(on: Discretisation, abrupt: boolean): Measure;
}

const SINGULAR: Measure = () => Number.NaN;
const ZERO: Measure = () => 0;

/** Metres of growth for each coulomb per square metre. A cathodic current deposits. */
export function growthPerCharge({ deposit }: Reaction): number {
  return deposit ? -deposit.molarMass / (deposit.density * deposit.electrons * FARADAY) : 0;
}

function measuring(quantity: Quantity): Reading["bind"] {
  return (on) => on.measure(quantity);
}

/** The total current, plus whatever flows against it. The first is exact, and the second is mostly nothing. */
function anodicCurrent(terminal: Terminal, on: Discretisation, byGradient: boolean): Measure {
  const total = on.measure(terminal.current);
  const parts: Measure[] = [];
  return (x, t, gradient, rate) => {
    const anodic = total(x, t) > 0;
    const k = Number(anodic);
    parts[k] ??= on.measure({
      ...terminal.density({ edges: terminal.name }, anodic ? -1 : 1, byGradient),
      positivePart: true,
    });
    return (anodic ? total(x, t, gradient) : 0) + parts[k](x, t, gradient, rate);
  };
}

/** A constant-phase element's current is no multiple of a plain rate of change. */
export function isFractional({ electrode }: Terminal, { cell }: CellEquations): boolean {
  return cell.study.type === "transient" && (electrode.capacitance?.alpha ?? 1) !== 1;
}

function electrodeReadings(equations: CellEquations, terminal: Terminal, owner: number): Reading[] {
  const { name, exchange, electrode, surface } = terminal;
  const at = (...keys: string[]): string[] => ["electrodes", name, ...keys];
  const fractional = isFractional(terminal, equations);
  const scalar = { owner, affine: true, local: true };
  const readings: Reading[] = [
    { path: at("potential"), kind: "potential", ...scalar, bind: measuring(terminal.potential) },
    { path: at("current"), kind: "current", ...scalar, bind: measuring(terminal.current) },
    {
      path: at("anodicCurrent"),
      kind: "anodic",
      owner,
      local: !terminal.isIdeal && !fractional,
      bind: (on, abrupt) => anodicCurrent(terminal, on, fractional || (abrupt && !!electrode.capacitance)),
    },
  ];
  for (const reaction of electrode.reactions) {
    if (reaction.name === undefined || !exchange) continue;
    const partial = (factor: number): Reading["bind"] =>
      measuring(exchange.partial(exchange.over, [reaction], () => factor));
    readings.push({
      path: at("reactions", reaction.name, "current"),
      kind: "partial",
      owner,
      local: true,
      bind: partial(1),
    });
    if (!reaction.deposit) continue;
    const factor = growthPerCharge(reaction) / surface.area;
    const path = at("reactions", reaction.name, "growthRate");
    readings.push({ path, kind: "growth", owner, local: true, factor: Math.abs(factor), bind: partial(factor) });
  }
  return readings;
}

/** The terminal whose surface a point lies on, or −1. */
export function terminalAt({ cell, terminals }: CellEquations, point: Point): number {
  const names = locateOnSegments(rootsOf(cell.mesh), point).flatMap(({ segment }) => cell.mesh.segments[segment].names);
  return terminals.findIndex(({ name }) => names.includes(name));
}

/** The current density at a point of an electrode: NaN where it is infinite. */
export function densityAt(
  equations: CellEquations,
  terminal: Terminal,
  point: Point,
  on: Discretisation,
  abrupt = false,
): Measure {
  const held = terminal.isIdeal || (abrupt && !!terminal.electrode.capacitance);
  const exponent = held ? on.exponentAt(equations.solution, point, terminal.name) : 1;
  if (exponent !== 1)
    return exponent < 1
      ? SINGULAR
      : terminal.isIdeal
        ? ZERO
        : on.measure(terminal.density({ point, edges: terminal.name }));
  return on.measure(terminal.density({ point, edges: terminal.name }, 1, held || isFractional(terminal, equations)));
}

function probeReadings(equations: CellEquations, name: string, point: Point): Reading[] {
  const owner = terminalAt(equations, point);
  const potential = measuring(pointValue(equations.solution, point));
  const readings: Reading[] = [
    { path: ["probes", name, "potential"], kind: "potential", affine: true, bind: potential },
  ];
  if (owner < 0) return readings;
  const terminal = equations.terminals[owner];
  const { exchange, electrode, surface } = terminal;
  readings.push({
    path: ["probes", name, "currentDensity"],
    kind: "density",
    owner,
    affine: terminal.isIdeal,
    local: !terminal.isIdeal && !isFractional(terminal, equations),
    bind: (on, abrupt) => densityAt(equations, terminal, point, on, abrupt),
  });
  const deposits = electrode.reactions.filter(({ deposit }) => deposit);
  if (!exchange || deposits.length === 0) return readings;
  const over: Support = { point, edges: terminal.name };
  const factor = Math.max(...deposits.map((reaction) => Math.abs(growthPerCharge(reaction)))) / surface.area;
  const bind = measuring(exchange.partial(over, deposits, growthPerCharge));
  return [...readings, { path: ["probes", name, "growthRate"], kind: "growth", owner, local: true, factor, bind }];
}

export function readingsOf(equations: CellEquations): Reading[] {
  const { terminals, cell, farCurrent } = equations;
  const far: Reading[] = farCurrent
    ? [{ path: ["openBoundary", "current"], kind: "current", affine: true, local: true, bind: measuring(farCurrent) }]
    : [];
  return [
    ...terminals.flatMap((terminal, k) => electrodeReadings(equations, terminal, k)),
    ...far,
    ...cell.probes.flatMap(({ name, at }) => probeReadings(equations, name, at)),
  ];
}

/** Warns of each measured curve that the solution leaves, or that allows more than one solution. */
export function tableWarnings({ terminals }: CellEquations, on: Discretisation, x: Float64Array): string[] {
  return terminals.flatMap(({ name, electrode, exchange }) =>
    electrode.reactions.flatMap(({ measured }) => {
      if (!measured || !exchange) return [];
      const [low, high] = measured.range;
      const beyond = [exchange.drop(exchange.over, -1, low), exchange.drop(exchange.over, 1, high)];
      const range = `${formatQuantity(low, "V")} to ${formatQuantity(high, "V")}`;
      const left = beyond.some((excess) => on.measure({ ...excess, positivePart: true })(x, 0) > 0);
      return [
        ...(left ? [`On "${name}", E − φ leaves the measured range of ${range}, so the curve was extrapolated.`] : []),
        ...(measured.monotone
          ? []
          : [`The measured curve of "${name}" falls in places, so this solution may not be the only one.`]),
      ];
    }),
  );
}
