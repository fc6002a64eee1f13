import type { Discretisation } from "../../forms/discretisation.ts";
import type { Term, Tip } from "../../forms/terms.ts";
import { valueAt } from "../../forms/terms.ts";
import { coarseMeshOf } from "../../mesh/refined/coarse-mesh.ts";
import type { InTime } from "../../studies/physics.ts";
import { conductionOf } from "../conduction/index.ts";
import type { Cell } from "../model.ts";
import type { CellOutput, Maker } from "../piece.ts";
import type { CellResult } from "../result.ts";
import { coatingWarnings } from "./coating.ts";
import { contactTips } from "./contacts.ts";
import { conditionsOf, Exchanges } from "./exchanges.ts";
import type { Face } from "./face.ts";
import { foldsOf } from "./fold.ts";
import { anodicBranchesOf } from "./growth.ts";
import { Junction } from "./junction.ts";
import { counterflow, faceAndProbeOutputs } from "./outputs.ts";
import { Terminal } from "./terminal.ts";
import { wallWarnings } from "./walls.ts";
import { curveWarnings, expectedRangeWarnings } from "./warnings.ts";

/** The electrodes and the interfaces of resistive metals, with their rate laws and double layers. */
export class Kinetics extends Exchanges {
  /** The terminals, then the junctions. */
  readonly faces: readonly Face[];
  override readonly inTime: InTime<CellOutput>;

  constructor(
    cell: Cell,
    readonly terminals: readonly Terminal[],
    readonly junctions: readonly Junction[],
  ) {
    const faces = [...terminals, ...junctions];
    super(
      cell,
      faces.flatMap(({ exchange }) => exchange ?? []),
      faces.map(({ electrode }) => electrode),
    );
    this.faces = faces;
    this.inTime = { ...foldsOf(this.exchanges), hardships: (outputs) => [counterflow(faces, outputs)] };
  }

  get tips(): Tip[] {
    return contactTips(this.cell, this.terminals);
  }

  override terms(): Term[] {
    return [...this.terminals.flatMap((terminal) => terminal.terms()), ...super.terms()];
  }

  outputs(): CellOutput[] {
    return faceAndProbeOutputs(this.cell, this.faces);
  }

  /** κ/(C ℓ) for each double layer, which is about how fast it charges across the whole cell. */
  chargingRates(): number[] {
    const { size } = coarseMeshOf(this.cell.mesh);
    return this.faces.flatMap(({ electrode: { capacitance }, surface }) =>
      capacitance ? surface.conductivity / (valueAt(capacitance.value, ...surface.point) * size) : [],
    );
  }

  warnings(): string[] {
    return [...wallWarnings(this.cell, this.terminals), ...coatingWarnings(this.cell, this.terminals, this.junctions)];
  }

  expectedWarnings(): string[] {
    return expectedRangeWarnings(this.cell, this.terminals);
  }

  override checkStates(on: Discretisation, states: readonly Float64Array[], before?: Float64Array): string[] {
    const ofCurves = new Set(states.flatMap((x) => curveWarnings(this.faces, on, x)));
    return [...ofCurves, ...super.checkStates(on, states, before)];
  }

  complete(result: CellResult): void {
    const anodicBranches = anodicBranchesOf(this.faces);
    if (anodicBranches.length > 0) result.anodicBranches = anodicBranches;
  }
}

export const kineticsOf: Maker<Kinetics> = (cell, need) => {
  const [conduction, conditions] = [need(conductionOf), need(conditionsOf)];
  const { solution } = conduction;
  const terminals = cell.electrodes.map((electrode) => new Terminal(cell, electrode, conduction, conditions));
  const junctions = (cell.interfaces ?? []).flatMap((each) =>
    solution.kind === "field" ? new Junction(cell, each, conduction, solution, conditions) : [],
  );
  return new Kinetics(cell, terminals, junctions);
};
