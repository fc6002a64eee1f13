import { InputError } from "../../base/errors.ts";
import type { Discretisation } from "../../forms/discretisation.ts";
import type { Field, Layer, Scalar, Term } from "../../forms/terms.ts";
import { valueAt } from "../../forms/terms.ts";
import { coarseMeshOf } from "../../mesh/refined/coarse-mesh.ts";
import type { Equations } from "../../studies/equations.ts";
import type { InTime, Physics } from "../../studies/physics.ts";
import type { OwnScales, Scales } from "../../studies/scales.ts";
import type { Schedule } from "../../studies/transient/schedule.ts";
import { conductionOf } from "../conduction/index.ts";
import { timingsOf } from "../drives.ts";
import { anyVaries } from "../model.ts";
import type { CellOutput, CellPhysics, Converge, Maker, TrialSolve } from "../piece.ts";
import { place } from "../place.ts";
import type { CellResult } from "../result.ts";
import { diffusionReach } from "../species/lengths.ts";
import { solutesOf } from "../species/solutes.ts";
import { centreOf } from "../surface.ts";
import { ElectricalScales } from "../wiring/scales.ts";
import { wiredOf } from "../wiring/wired.ts";
import { checkFuelAtStart } from "./absent.ts";
import { checkBalanced, checkConstantFluxes } from "./balance.ts";
import { countingApproximations } from "./converge.ts";
import { bulkRounding, unhinderedFluxes } from "./derived.ts";
import { TransportEquations } from "./equations.ts";
import { checkLimitingCurrents, checkOtherLimits } from "./limiting.ts";
import { nernstianLimit } from "./nernstian.ts";
import { transportOutputs } from "./outputs.ts";
import { Positivity } from "./positive.ts";
import { SpeciesScales } from "./scales.ts";
import { depletion, starvationTest } from "./starvation.ts";
import { checkHeldJumps, onlyBends } from "./switches.ts";
import { concentrationWarnings, reportedConcentrationWarnings } from "./warnings.ts";

/** Diffusion, migration, convection and homogeneous reactions of the dissolved species, with their boundaries. */
export class SpeciesTransport implements CellPhysics {
  readonly layers: readonly Layer[];
  readonly reach: number;
  readonly varies: boolean;
  readonly conserved: number;
  readonly easing: Physics["easing"];
  readonly inTime: InTime<CellOutput>;
  private readonly positivity: Positivity;
  /** In the latest run that stopped: how much longer its last trace of reactant would have lasted. */
  private timeLeft: number | undefined;

  constructor(
    readonly equations: TransportEquations,
    private readonly potential: Field | Scalar,
  ) {
    const { cell, model, solutes, wired, drives } = equations;
    const { regularisation } = solutes;
    const fluxes = model.boundaries.flatMap(({ flux }) => flux.flatMap((given) => given ?? []));
    this.layers = solutes.layers;
    this.reach = diffusionReach(cell, model, solutes);
    this.varies =
      fluxes.some(({ local }) => local) ||
      anyVaries([...model.species, ...model.boundaries.map(({ concentration }) => concentration)]);
    this.conserved = equations.heldSums.length;
    this.positivity = new Positivity(equations);
    // A fast nonlinear reaction, or a salt that runs out, would defeat Newton's method from the bulk.
    const stages = Math.max(Math.log10(equations.damkohler) - 1, this.layers.some(({ growth }) => growth) ? 3 : 0);
    this.easing = stages > 0 ? { stages: Math.ceil(stages), set: (ease) => regularisation.easeTo(ease) } : undefined;
    this.inTime = {
      sources: drives.map(({ waveform, multiplier, isHeld }) => ({
        waveform,
        row: multiplier,
        factor: 1,
        lags: isHeld,
      })),
      timings: timingsOf(cell),
      switchesOn: model.boundaries.some(({ flux, waveforms }) =>
        flux.some((given, k) => given?.before !== undefined && !waveforms?.[k]),
      ),
      needsSteps: solutes.velocity !== undefined,
      feedsBack: model.homogeneous.length > 0 || fluxes.some(({ bySpecies }) => bySpecies.some(Boolean)),
      onlyBends: (t) => onlyBends(equations, t),
      valueOnSwitch: (output, t) => nernstianLimit(equations, output, t),
      atStart: (work) => regularisation.during({ isStart: true }, work),
      hardships: (outputs) => [depletion(wired, outputs)],
      veto: (on) =>
        starvationTest(equations, on, (left) => {
          this.timeLeft = left;
        }),
      watch: (on) => this.positivity.watch(on),
    };
  }

  terms(): Term[] {
    return this.equations.terms(this.potential);
  }

  outputs(): CellOutput[] {
    return transportOutputs(this.equations);
  }

  scales(outputs: readonly CellOutput[], earlier: readonly OwnScales[]): SpeciesScales {
    const [electrical] = earlier.filter((each) => each instanceof ElectricalScales);
    return new SpeciesScales(this.equations, outputs, electrical);
  }

  /** D/ℓ² for each species. Only a search for modes asks for them, and an endless solution has no ℓ and no mode. */
  diffusionRates(): number[] {
    const { cell, model, reachesBulk } = this.equations;
    if (reachesBulk && model.homogeneous.length === 0) {
      throw new InputError(
        "Diffusion into an endless solution decays as a power of time, not in modes. Close the cell, or use a transient study.",
        ["study"],
      );
    }
    const centre = centreOf(cell.mesh, 0);
    return model.species.map(({ diffusivity }) => valueAt(diffusivity, ...centre) / coarseMeshOf(cell.mesh).size ** 2);
  }

  warnings(): string[] {
    return this.equations.warnings;
  }

  checkSteady(): void {
    checkConstantFluxes(this.equations);
  }

  checkTransient(schedule: Schedule): void {
    checkFuelAtStart(this.equations, schedule);
    checkHeldJumps(this.equations, schedule);
  }

  checkLimits(solve: TrialSolve): string[] {
    return checkLimitingCurrents(this.equations, solve);
  }

  explainFailure(solve: TrialSolve): string[] {
    return checkOtherLimits(this.equations, solve);
  }

  checkStates(on: Discretisation, states: readonly Float64Array[], before?: Float64Array): string[] {
    for (const x of states) {
      checkBalanced(this.equations, on, x);
      this.positivity.check(on, x);
    }
    return concentrationWarnings(this.equations.solutes, on, before ? [before, ...states] : states);
  }

  counting(converge: Converge, equations: Equations): Converge {
    return countingApproximations(converge, equations, this.equations.solutes, () => this.timeLeft);
  }

  complete(result: CellResult, scales: Scales): void {
    const { cell, model, solutes } = this.equations;
    const [{ departures }] = scales.parts.filter((each) => each instanceof SpeciesScales);
    result.bulk = Object.fromEntries(model.species.map(({ name, bulk }) => [name, bulk]));
    result.departure = Math.max(...departures);
    result.errorEstimate = Math.max(result.errorEstimate, bulkRounding(cell, result.departure));
    for (const { name, species, flux } of unhinderedFluxes(solutes)) {
      const found = result.boundaries?.[name].flux[species] ?? null;
      const ratio = (value: number | null): number => (value ?? Number.NaN) / flux;
      place(
        result,
        ["boundaries", name, "effectiveness", species],
        Array.isArray(found) ? found.map(ratio) : ratio(found),
      );
    }
    result.warnings.push(...reportedConcentrationWarnings(cell, result));
  }
}

export const transportOf: Maker<SpeciesTransport | undefined> = (_, need) => {
  const solutes = need(solutesOf);
  return solutes && new SpeciesTransport(new TransportEquations(solutes, need(wiredOf)), need(conductionOf).solution);
};
