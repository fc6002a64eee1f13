import { type Field, fixed, type Problem, type Scalar, scalar, type Term, type WeakForm } from "../../forms/terms.ts";
import { startsSteady } from "../drives.ts";
import type { Cell, Interface } from "../model.ts";
import { checkConstantFluxes } from "../transport/balance.ts";
import { TransportEquations } from "../transport/equations.ts";
import { diffusionReach } from "../transport/lengths.ts";
import { checkBalance, checkPotentiostats, checkRanges } from "./check-currents.ts";
import { checkElectrodes, checkFarField, checkProbes } from "./check-geometry.ts";
import { Conduction } from "./conduction.ts";
import { contactTips } from "./contacts.ts";
import type { Conditions, Exchange } from "./exchange.ts";
import { gaugesOf } from "./gauge.ts";
import { type Face, Junction, porousExchanges } from "./junction.ts";
import { Network } from "./network.ts";
import { penetrationLayers } from "./penetration.ts";
import { restState } from "./rest.ts";
import { Terminal } from "./terminal.ts";
import { Wiring } from "./wiring.ts";

/**
 * The sets of equations that studies ask for. "relaxed" is the steady set with the storage of species and a made-up
 * capacitance on every reacting surface; "rest" is nothing but what is stored at rest beyond the uniform start.
 */
export type Regime = "steady" | "dynamic" | "relaxed" | "rest";

const EVERY_RUN: readonly Regime[] = ["steady", "dynamic", "relaxed"];
const MADE_UP_CAPACITANCE = { value: 0.2, alpha: 1 };

function variesWithPosition({ materials, electrodes, interfaces = [], transport }: Cell): boolean {
  const surfaces: Interface[] = [...electrodes, ...interfaces, ...materials.flatMap(({ porous }) => porous ?? [])];
  const holders = [
    ...materials,
    ...(transport?.species ?? []),
    ...(transport?.boundaries.map(({ concentration }) => concentration) ?? []),
    ...surfaces.flatMap((surface) => [
      surface,
      surface.capacitance ?? {},
      ...surface.reactions.flatMap((reaction) => [reaction, reaction.rate]),
    ]),
  ];
  return (
    (transport?.boundaries.some(({ flux }) => flux.some((given) => given?.local)) ?? false) ||
    holders.some((holder) => Object.values(holder).some((value) => typeof value === "function"))
  );
}

/** A cell as a weak form: conduction and transport in its regions, rate laws on its surfaces, and the wiring outside. */
export class CellEquations {
  readonly conduction: Conduction;
  readonly solution: Field | Scalar;
  readonly transport: TransportEquations | undefined;
  readonly terminals: readonly Terminal[];
  /** The terminals, then the interfaces. */
  readonly faces: readonly Face[];
  /** Of the faces and the porous regions. */
  readonly exchanges: readonly Exchange[];
  readonly wiring: Wiring;
  readonly network: Network;
  /** The current that comes from infinity, where it can. */
  readonly farCurrent: Scalar | undefined;
  readonly problem: Problem;
  readonly warnings: readonly string[];
  /** How many charges and amounts no steady flow can change. Each is a mode that never decays. */
  readonly heldCharges: number;
  /** A transient with no `before`. */
  readonly startsAtRest: boolean;
  private readonly regimes = new Map<Term, readonly Regime[]>();

  constructor(readonly cell: Cell) {
    const { mesh, axisymmetric, depth, electrodes } = cell;
    checkProbes(cell);
    checkFarField(cell);
    this.startsAtRest = cell.study.type === "transient" && !startsSteady(cell);
    const conduction = new Conduction(cell);
    const { solution, matrix } = conduction;
    const transport = cell.transport && new TransportEquations(cell, cell.transport);
    const conditions: Conditions = {
      temperature: cell.temperature,
      solutes: transport?.solutes,
      steps: cell.study.type === "transient",
    };
    this.conduction = conduction;
    this.solution = solution;
    this.transport = transport;
    this.terminals = electrodes.map((electrode) => new Terminal(cell, electrode, conduction, conditions));
    const junctions =
      solution.kind === "field"
        ? (cell.interfaces ?? []).map((each) => new Junction(cell, each, conduction, solution, conditions))
        : [];
    const porous =
      solution.kind === "field" && matrix
        ? porousExchanges(cell, solution, matrix, conditions)
        : new Map<number, Exchange>();
    this.faces = [...this.terminals, ...junctions];
    this.exchanges = [...this.faces.flatMap(({ exchange }) => exchange ?? []), ...porous.values()];
    this.wiring = new Wiring(cell, this.terminals);
    checkElectrodes(cell, this.wiring);
    this.network = new Network(cell, this.wiring, conduction, junctions, porous);
    checkPotentiostats(this.network);

    const gauges = gaugesOf(cell, this.network, solution);
    const sums = transport?.holdSums(this.network);
    this.warnings = [
      ...(electrodes.length > 0 || cell.farField ? gauges.warnings : []),
      ...(transport?.warnings ?? []),
    ];
    this.heldCharges = gauges.heldCharges + (sums?.steady.length ?? 0);
    this.add(conduction.terms());
    this.add(this.wiring.drives(solution, false), conditions.steps ? ["steady", "relaxed"] : EVERY_RUN);
    if (conditions.steps) this.add(this.wiring.drives(solution, true), ["dynamic"]);
    this.add([...this.wiring.resistors(), ...gauges.always]);
    if (solution.kind === "field" && this.network.drains.length > 0) {
      this.farCurrent = scalar("current from infinity");
      this.add([fixed({ field: solution, on: { infinity: true }, value: 0, influx: this.farCurrent })]);
    }
    this.add([...gauges.steady, ...(sums?.steady ?? [])], ["steady", "relaxed"]);
    this.add([...gauges.dynamic, ...(sums?.dynamic ?? [])], ["dynamic"]);
    this.add(this.terminals.flatMap((terminal) => terminal.terms()));
    for (const term of transport?.terms(solution) ?? [])
      this.add([term], term.kind === "form" && term.timeOrder ? ["dynamic", "relaxed"] : undefined);
    this.add(transport?.driveTerms(false, this.startsAtRest) ?? [], ["steady", "relaxed"]);
    this.add(transport?.driveTerms(true, this.startsAtRest) ?? [], ["dynamic"]);
    const varies = variesWithPosition(cell);
    for (const exchange of this.exchanges) {
      this.add([...exchange.reaction(), ...exchange.storage()]);
      if (exchange.blocks) continue;
      this.add(exchange.storage(MADE_UP_CAPACITANCE), ["relaxed"]);
      if (varies && this.startsAtRest) this.add(exchange.restCharge(), ["rest"]);
    }
    if (this.startsAtRest) this.add(transport?.restTerms() ?? [], ["rest"]);
    const start = restState(cell, conduction, this.network, this.startsAtRest);
    this.problem = {
      mesh,
      axisymmetric,
      depth,
      terms: [...this.regimes.keys()],
      start,
      varies,
      layers: [...(transport?.layers ?? []), ...penetrationLayers(cell, porous)],
      reach: transport && diffusionReach(cell, transport.model, transport.solutes),
      tips: contactTips(cell, this.terminals),
    };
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
    checkBalance(this.network, null, false);
    checkRanges(this.network);
    checkConstantFluxes(this);
  }

  private formsOf(regime: Regime): WeakForm[] {
    return this.problem.terms.filter(this.termsOf(regime)).filter((term) => term.kind === "form");
  }

  private add(terms: readonly Term[], regimes?: readonly Regime[]): void {
    for (const term of terms)
      this.regimes.set(term, regimes ?? (term.kind === "form" && term.timeOrder ? ["dynamic"] : EVERY_RUN));
  }
}
