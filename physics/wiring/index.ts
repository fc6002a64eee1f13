import type { Problem, Scalar, Term } from "../../forms/terms.ts";
import { during, fixed, scalar } from "../../forms/terms.ts";
import type { InTime } from "../../studies/physics.ts";
import type { Schedule } from "../../studies/transient/schedule.ts";
import { asWaveform } from "../../studies/waveform.ts";
import { type Conduction, conductionOf } from "../conduction/index.ts";
import { thermalVoltage } from "../constants.ts";
import type { CellOutput, CellPhysics, Maker } from "../piece.ts";
import { place } from "../place.ts";
import type { CellResult } from "../result.ts";
import { type Solutes, solutesOf } from "../species/solutes.ts";
import { chargingJumps } from "./bends.ts";
import { checkCourse } from "./check-course.ts";
import { checkBalance, checkRanges } from "./check-currents.ts";
import { checkPeaks } from "./check-peaks.ts";
import type { Gauges } from "./gauge.ts";
import { gaugesOf } from "./gauge.ts";
import { imposedOn, reported } from "./imposed.ts";
import { matrixWarnings } from "./matrix.ts";
import { restState } from "./rest.ts";
import { ElectricalScales } from "./scales.ts";
import { checkTouching } from "./touching.ts";
import type { Wired } from "./wired.ts";
import { wiredOf } from "./wired.ts";

/** The sources, potentiostats and resistors outside the cell, and the ground that its potentials count from. */
export class Wiring implements CellPhysics {
  readonly conserved: number;
  readonly start: Problem["start"];
  readonly inTime: InTime<CellOutput>;
  private readonly gauges: Gauges;
  /** The current that comes from infinity, where it can. */
  private readonly farCurrent: Scalar | undefined;

  constructor(
    private readonly wired: Wired,
    private readonly conduction: Conduction,
    private readonly solutes: Solutes | undefined,
  ) {
    const { cell, terminals, circuit, network } = wired;
    const { solution } = conduction;
    this.gauges = gaugesOf(cell, network, solution);
    this.conserved = this.gauges.heldCharges;
    this.farCurrent =
      solution.kind === "field" && network.drains.length > 0 ? scalar("current from infinity") : undefined;
    this.start = restState(cell, conduction, network, wired.startsAtRest);
    const isInductive = terminals.some(({ electrode }) => electrode.series.inductance > 0);
    const conductance = Math.max(0, ...terminals.map(({ surface }) => surface.conductance));
    this.inTime = {
      sources: terminals.map(({ electrode, potential }, k) => ({
        waveform: asWaveform(electrode.drive?.value ?? 0),
        row: potential,
        factor: circuit.driveFactor(k),
      })),
      isInductive,
      needsSteps: isInductive,
      feedsBack: cell.electrodes.some(({ drive }) => drive?.kind === "potential" && drive.reference !== undefined),
      currents: terminals.map(({ current }) => current),
      leastCurrent: 1e-9 * thermalVoltage(cell.temperature) * conductance,
      jumpsAtBend: (t) => chargingJumps(wired, t),
    };
  }

  terms(): Term[] {
    const { gauges, farCurrent } = this;
    const { cell, circuit } = this.wired;
    const { solution } = this.conduction;
    const steady = circuit.drives(solution, false);
    return [
      ...(cell.study.type === "transient"
        ? [...during(["steady", "relaxed"], steady), ...during(["dynamic"], circuit.drives(solution, true))]
        : steady),
      ...circuit.resistors(),
      ...gauges.always,
      ...(farCurrent && solution.kind === "field"
        ? [fixed({ field: solution, on: { infinity: true }, value: 0, influx: farCurrent })]
        : []),
      ...during(["steady", "relaxed"], gauges.steady),
      ...during(["dynamic"], gauges.dynamic),
    ];
  }

  outputs(): CellOutput[] {
    const { farCurrent } = this;
    if (!farCurrent) return [];
    const path = ["openBoundary", "current"];
    return [
      { path, kind: "current", role: "current", affine: true, local: true, bind: (on) => on.measure(farCurrent) },
    ];
  }

  scales(outputs: readonly CellOutput[]): ElectricalScales {
    return new ElectricalScales(this.wired, this.conduction, this.solutes, outputs);
  }

  warnings(): string[] {
    const { electrodes, farField } = this.wired.cell;
    return [
      ...matrixWarnings(this.wired, this.conduction),
      ...(electrodes.length > 0 || farField ? this.gauges.warnings : []),
    ];
  }

  checkSteady(): void {
    checkBalance(this.wired.network, null, false);
    checkRanges(this.wired.network);
  }

  checkTransient(schedule: Schedule): void {
    checkCourse(this.wired, schedule);
    checkTouching(this.wired, schedule);
  }

  explainFailure(): string[] {
    checkPeaks(this.wired);
    return [];
  }

  reported(output: CellOutput, solved: number, t: number | null): number {
    return reported(this.wired, output, solved, t);
  }

  complete(result: CellResult): void {
    for (const [k, { name }] of this.wired.terminals.entries()) {
      const imposed = imposedOn(this.wired, k);
      if (imposed) place(result, ["electrodes", name, "imposed"], imposed);
    }
  }
}

export const wiringOf: Maker<Wiring> = (_, need) => new Wiring(need(wiredOf), need(conductionOf), need(solutesOf));
