import {
  diffusion,
  type Field,
  field,
  fixed,
  type Problem,
  type Scalar,
  scalar,
  type Term,
  valueAt,
  type WeakForm,
} from "../../forms/terms.ts";
import type { Cell } from "../model.ts";
import { checkBalance, checkPotentiostats, checkRanges } from "./check-currents.ts";
import { checkElectrodes, checkFarField, checkProbes } from "./check-geometry.ts";
import { Clock } from "./clock.ts";
import { gaugesOf } from "./gauge.ts";
import { thermalVoltage } from "./kinetics.ts";
import { Network } from "./network.ts";
import { Terminal } from "./terminal.ts";
import { Wiring } from "./wiring.ts";

/**
 * The sets of equations that studies ask for. "relaxed" is the steady set with a made-up capacitance on every
 * reacting electrode; "rest" is nothing but the charge that double layers hold at rest.
 */
export type Regime = "steady" | "dynamic" | "relaxed" | "rest";

const EVERY_RUN: readonly Regime[] = ["steady", "dynamic", "relaxed"];
const MADE_UP_CAPACITANCE = { value: 0.2, alpha: 1 };

function variesWithPosition({ materials, electrodes }: Cell): boolean {
  const holders = [
    ...materials,
    ...electrodes.flatMap(({ equilibrium, capacitance, reactions }) => [
      { equilibrium, ...capacitance },
      ...reactions.flatMap((reaction) => [reaction, reaction.rate]),
    ]),
  ];
  return holders.some((holder) => Object.values(holder).some((value) => typeof value === "function"));
}

/** A cell as a weak form: ∇·κ∇φ = 0 in the solution, the electrodes' laws on its edges, and the wiring outside. */
export class CellEquations {
  readonly clock = new Clock();
  readonly solution: Field;
  readonly terminals: readonly Terminal[];
  readonly wiring: Wiring;
  readonly network: Network;
  /** The current that comes from infinity, where it can. */
  readonly farCurrent: Scalar | undefined;
  readonly problem: Problem;
  readonly warnings: readonly string[];
  readonly heldCharges: number;
  private readonly regimes = new Map<Term, readonly Regime[]>();

  constructor(readonly cell: Cell) {
    const { mesh, farField, axisymmetric, depth } = cell;
    checkProbes(cell);
    checkFarField(cell);
    this.solution = field("potential", {
      cuts: cell.electrodes.map(({ name }) => name),
      scale: thermalVoltage(cell.temperature),
      levelled: true,
      farGradient: farField && [-farField[0], -farField[1]],
    });
    this.terminals = cell.electrodes.map((electrode) => new Terminal(cell, electrode, this.solution, this.clock));
    this.wiring = new Wiring(cell, this.terminals);
    checkElectrodes(cell, this.wiring);
    this.network = new Network(cell, this.wiring, this.solution);
    checkPotentiostats(this.network);

    this.farCurrent = this.network.drains.length > 0 ? scalar("current from infinity") : undefined;
    const gauges = gaugesOf(cell, this.network, this.solution);
    this.warnings = gauges.warnings;
    this.heldCharges = gauges.heldCharges;
    this.add([...this.conduction(), ...this.wiring.terms(this.solution, this.clock), ...gauges.always]);
    this.add(gauges.steady, ["steady", "relaxed"]);
    this.add(gauges.dynamic, ["dynamic"]);
    const start = this.restState();
    const varies = variesWithPosition(cell);
    for (const terminal of this.terminals) {
      const { exchange, blocks, metal } = terminal;
      this.add(terminal.terms());
      if (!exchange || blocks) continue;
      this.add(exchange.storage(MADE_UP_CAPACITANCE), ["relaxed"]);
      const uniform = (start.get(metal) ?? 0) - (start.get(this.solution) ?? 0);
      if (varies && cell.study.type === "transient") this.add(exchange.restCharge(uniform), ["rest"]);
    }
    this.problem = { mesh, axisymmetric, depth, terms: [...this.regimes.keys()], start, varies };
  }

  /** Whether anything has a memory. */
  get stores(): boolean {
    return this.formsOf("dynamic").some(({ timeOrder }) => timeOrder);
  }

  get isLinear(): boolean {
    return this.formsOf("dynamic").every(({ linear, timeOrder }) => linear || timeOrder);
  }

  /** The test that picks one regime's terms. */
  termsOf(regime: Regime): (term: Term) => boolean {
    return (term) => this.regimes.get(term)?.includes(regime) ?? false;
  }

  /** Throws if the drives allow no steady state. */
  checkSteady(): void {
    const clock = new Clock();
    checkBalance(this.network, clock, 0, false);
    checkRanges(this.network, clock);
  }

  private formsOf(regime: Regime): WeakForm[] {
    return this.problem.terms.filter(this.termsOf(regime)).filter((term) => term.kind === "form");
  }

  private add(terms: readonly Term[], regimes?: readonly Regime[]): void {
    for (const term of terms)
      this.regimes.set(term, regimes ?? (term.kind === "form" && term.timeOrder ? ["dynamic"] : EVERY_RUN));
  }

  private conduction(): Term[] {
    const { solution, farCurrent } = this;
    const regionsOf = new Map<Cell["materials"][number]["conductivity"], Set<number>>();
    this.cell.materials.forEach(({ conductivity }, k) => {
      regionsOf.set(conductivity, (regionsOf.get(conductivity) ?? new Set<number>()).add(k));
    });
    return [
      ...[...regionsOf].map(([coefficient, regions]) =>
        diffusion({ field: solution, coefficient, regions: (k) => regions.has(k) }),
      ),
      ...(farCurrent ? [fixed({ field: solution, on: { infinity: true }, value: 0, influx: farCurrent })] : []),
    ];
  }

  /**
   * A uniform solution with each electrode at rest against it. Newton's method starts here and brings the drives in
   * by degrees, so no exponential is ever far from where it was linearised.
   */
  private restState(): Map<Field | Scalar, number> {
    const clock = new Clock();
    const rests = this.terminals.map(({ exchange, electrode, surface }) =>
      exchange ? exchange.rest(...surface.point) : valueAt(electrode.equilibrium, ...surface.point),
    );
    const anchors = this.terminals.flatMap(({ electrode: { drive }, blocks, isIdeal }, k) => {
      const rest = rests[k];
      if (drive?.kind !== "potential" || drive.reference !== undefined || drive.counter !== undefined || rest === null)
        return [];
      return { level: clock.read(drive.value, 0) - rest, rank: Number(isIdeal) - Number(blocks) };
    });
    const level = this.farCurrent ? 0 : (anchors.sort((a, b) => b.rank - a.rank)[0]?.level ?? 0);
    const state = new Map<Field | Scalar, number>([[this.solution, level]]);
    this.terminals.forEach(({ metal, potential, even, exchange, surface, electrode: { drive } }, k) => {
      let drop = rests[k] ?? exchange?.meanEquilibrium(...surface.point) ?? 0;
      const charged = rests[k] === null && drive?.kind === "potential" && this.cell.study.type === "transient";
      if (charged && typeof drive.value === "object" ? drive.value.before === undefined : charged) {
        drop =
          clock.read(drive?.value ?? 0, 0) -
          (drive?.kind === "potential" && (drive.reference ?? drive.counter) ? 0 : level);
      }
      state.set(metal, level + drop).set(potential, level + drop);
      if (even) state.set(even.potential, level);
    });
    return state;
  }
}
