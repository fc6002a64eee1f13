import { formatQuantity } from "../../base/format.ts";
import type { Discretisation, Measure } from "../../forms/discretisation.ts";
import { type Integral, pointValue, type Quantity } from "../../forms/quantities.ts";
import type { Support } from "../../forms/terms.ts";
import type { Point } from "../../mesh/mesh.ts";
import { locate, locateOnSegments } from "../../mesh/refined/locate.ts";
import { rootsOf } from "../../mesh/refined/roots.ts";
import { nernstianLimit } from "../transport/nernstian.ts";
import { transportReadings } from "../transport/readings.ts";
import { reviewTransport } from "../transport/review.ts";
import type { CellEquations } from "./equations.ts";
import { growthOf, growthPerCharge } from "./growth.ts";
import type { Face } from "./junction.ts";

/** What a number's error is relative to. `Scales` says how large each is. */
export type Kind = "potential" | "current" | "anodic" | "partial" | "density" | "growth" | "flux" | "concentration";

/** One number of a cell's state. */
export interface Reading {
  /** Its place in the result. */
  readonly path: readonly string[];
  readonly kind: Kind;
  /** The face that it belongs to. */
  readonly owner?: number;
  /** Of a concentration or a flux: its place in the list of species. */
  readonly species?: number;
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

function measuring(quantity: Quantity): Reading["bind"] {
  return (on) => on.measure(quantity);
}

function totalOf(face: Face, byGradient: boolean): Quantity {
  return byGradient && face.group === "interfaces" ? face.density({ edges: face.name }, 1, true) : face.current;
}

/** The total current, plus whatever flows against it. The first is exact, and the second is mostly nothing. */
function anodicCurrent(terminal: Face, on: Discretisation, byGradient: boolean, abrupt: boolean): Measure {
  const total = on.measure(totalOf(terminal, byGradient));
  const parts: Measure[] = [];
  const against = (anodic: boolean, gradient: boolean): Integral =>
    terminal.density({ edges: terminal.name }, anodic ? -1 : 1, gradient);
  return (x, t, gradient, rate, shift) => {
    const anodic = total(x, t, undefined, rate) > 0;
    const k = Number(anodic);
    parts[k] ??= on.measure({
      ...against(anodic, byGradient),
      positivePart: true,
      // At a singular rim the charging current has the right sum, but swings about it.
      guide: abrupt && !byGradient && terminal.electrode.capacitance ? against(anodic, true) : undefined,
    });
    return (anodic ? total(x, t, gradient, rate, shift) : 0) + parts[k](x, t, gradient, rate, shift);
  };
}

/** A constant-phase element's current is no multiple of a plain rate of change. */
export function isFractional({ electrode }: Face, { cell }: CellEquations): boolean {
  return cell.study.type === "transient" && (electrode.capacitance?.alpha ?? 1) !== 1;
}

function electrodeReadings(equations: CellEquations, terminal: Face, owner: number): Reading[] {
  const { name, exchange, electrode, surface } = terminal;
  const at = (...keys: string[]): string[] => [terminal.group, name, ...keys];
  const fractional = isFractional(terminal, equations);
  // A charging current needs a rate. Where none is given it is read from the gradient, which converges half as fast.
  const charging =
    (bind: (on: Discretisation, byGradient: boolean, abrupt: boolean) => Measure): Reading["bind"] =>
    (on, abrupt) => {
      if (fractional || !abrupt || !electrode.capacitance) return bind(on, fractional, abrupt);
      const [byRate, byGradient] = [bind(on, false, true), bind(on, true, true)];
      return (x, t, gradient, rate, shift) => (rate ? byRate : byGradient)(x, t, gradient, rate, shift);
    };
  const wired = equations.terminals.at(owner);
  const scalar = { owner, affine: wired !== undefined, local: true };
  const readings: Reading[] = [
    ...(wired
      ? [{ path: at("potential"), kind: "potential" as const, ...scalar, bind: measuring(wired.potential) }]
      : []),
    {
      path: at("current"),
      kind: "current",
      ...scalar,
      local: wired !== undefined || !fractional,
      bind: charging((on, byGradient) => on.measure(totalOf(terminal, byGradient))),
    },
    {
      path: at("anodicCurrent"),
      kind: "anodic",
      owner,
      local: !terminal.isIdeal && !fractional,
      bind: charging((on, byGradient, abrupt) => anodicCurrent(terminal, on, byGradient, abrupt)),
    },
  ];
  for (const reaction of electrode.reactions) {
    if (reaction.name === undefined || !exchange) continue;
    readings.push({
      path: at("reactions", reaction.name, "current"),
      kind: "partial",
      owner,
      local: true,
      bind: measuring(exchange.partial(exchange.over, [reaction])),
    });
    if (!reaction.deposit) continue;
    const factor = growthPerCharge(reaction) / surface.area;
    const path = at("reactions", reaction.name, "growthRate");
    const bind = measuring(growthOf(exchange, exchange.over, [reaction], 1 / surface.area));
    readings.push({ path, kind: "growth", owner, local: true, factor: Math.abs(factor), bind });
  }
  return readings;
}

/** The face that a point lies on, or −1. */
export function faceAt({ cell, faces }: CellEquations, point: Point): number {
  const names = locateOnSegments(rootsOf(cell.mesh), point).flatMap(({ segment }) => cell.mesh.segments[segment].names);
  return faces.findIndex(({ name }) => names.includes(name));
}

/** The current density at a point of an electrode: NaN where it is infinite. */
export function densityAt(
  equations: CellEquations,
  terminal: Face,
  point: Point,
  on: Discretisation,
  abrupt = false,
): Measure {
  const held = terminal.isIdeal || (abrupt && !!terminal.electrode.capacitance);
  const potential = equations.terminals.find((each) => each === terminal)?.solution ?? equations.solution;
  const exponent = held && potential.kind === "field" ? on.exponentAt(potential, point, terminal.name) : 1;
  if (exponent < 1) return SINGULAR;
  if (exponent !== 1) return terminal.isIdeal ? ZERO : on.measure(terminal.density({ point, edges: terminal.name }));
  return on.measure(terminal.density({ point, edges: terminal.name }, 1, held || isFractional(terminal, equations)));
}

function probeReadings(equations: CellEquations, name: string, point: Point): Reading[] {
  const owner = faceAt(equations, point);
  const potential = measuring(equations.conduction.potentialAt(point));
  const readings: Reading[] = [
    { path: ["probes", name, "potential"], kind: "potential", affine: true, bind: potential },
  ];
  const { matrix } = equations.conduction;
  const { mesh, materials } = equations.cell;
  if (matrix && locate(rootsOf(mesh), point, (root) => materials[mesh.region[root]].porous !== undefined)) {
    readings.push({
      path: ["probes", name, "matrixPotential"],
      kind: "potential",
      affine: true,
      bind: measuring(pointValue(matrix, point)),
    });
  }
  if (owner < 0) return readings;
  const terminal = equations.faces[owner];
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
  const bind = measuring(growthOf(exchange, over, deposits));
  return [...readings, { path: ["probes", name, "growthRate"], kind: "growth", owner, local: true, factor, bind }];
}

/** Just after a switch, a Nernstian couple may have no finite current or potential. */
function withLimit(equations: CellEquations, reading: Reading): Reading {
  const { bind } = reading;
  if (!equations.transport) return reading;
  return {
    ...reading,
    bind(on, abrupt) {
      const measure = bind(on, abrupt);
      if (!abrupt) return measure;
      return (x, t, gradient, rate, shift) =>
        nernstianLimit(equations, reading, t) ?? measure(x, t, gradient, rate, shift);
    },
  };
}

export function readingsOf(equations: CellEquations): Reading[] {
  const { faces, cell, farCurrent } = equations;
  const far: Reading[] = farCurrent
    ? [{ path: ["openBoundary", "current"], kind: "current", affine: true, local: true, bind: measuring(farCurrent) }]
    : [];
  return [
    ...faces.flatMap((face, k) => electrodeReadings(equations, face, k)),
    ...far,
    ...cell.probes.flatMap(({ name, at }) => probeReadings(equations, name, at)),
    ...transportReadings(equations),
  ].map((reading) => withLimit(equations, reading));
}

/** Throws if a final state is impossible. Warns of each measured curve that it leaves, or that allows other states. */
export function reviewState(equations: CellEquations, on: Discretisation, x: Float64Array): string[] {
  reviewTransport(equations, on, x);
  return equations.faces.flatMap(({ name, electrode, exchange }) =>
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
