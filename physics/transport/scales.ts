import type { Discretisation } from "../../forms/discretisation.ts";
import { valueAt } from "../../forms/terms.ts";
import { coarseMeshOf } from "../../mesh/refined/coarse-mesh.ts";
import { dot } from "../../solvers/numerics/dot.ts";
import type { OwnScales } from "../../studies/scales.ts";
import { FARADAY, thermalVoltage } from "../constants.ts";
import type { Face } from "../kinetics/face.ts";
import type { CellOutput } from "../piece.ts";
import { LEAST_FLUX_SHARE, NEGLIGIBLE_FLUX, ROUNDING } from "../wiring/departures.ts";
import type { ElectricalScales } from "../wiring/scales.ts";
import { Depletion } from "./depletion.ts";
import type { TransportEquations } from "./equations.ts";

/** Each species' own scales: its largest departure from its bulk, and its largest flux through any edge. */
export class SpeciesScales implements OwnScales {
  readonly departures: Float64Array;
  private readonly fluxes: Float64Array;
  /** By face and species, where the current alone does not tell how much of the species an electrode takes. */
  private readonly taken: Float64Array[];
  private readonly depletion: Depletion;
  /** The outputs of the last state that was taken in. */
  private latest: Float64Array | undefined;

  constructor(
    private readonly transport: TransportEquations,
    private readonly outputs: readonly CellOutput[],
    private readonly electrical: ElectricalScales,
  ) {
    const { length } = transport.model.species;
    this.departures = electrical.species?.largest ?? new Float64Array(length);
    this.fluxes = new Float64Array(length);
    this.depletion = new Depletion(transport.wired, outputs);
    this.taken = transport.wired.faces.map((face) =>
      new Float64Array(length).fill(this.isShared(face) ? 0 : Number.POSITIVE_INFINITY),
    );
  }

  add(values: Float64Array): void {
    const { outputs, fluxes } = this;
    this.depletion.add(values);
    this.latest = values;
    for (let k = 0; k < outputs.length; k++) {
      const { kind, species = 0 } = outputs[k];
      if (kind === "flux") fluxes[species] = Math.max(fluxes[species], Math.abs(values[k]) || 0);
    }
  }

  write(scales: Float64Array): void {
    const own = { concentration: this.concentrations(), flux: this.fluxScales() };
    const { cell, traces, solutes } = this.transport;
    const steady = cell.study.type === "transient" ? undefined : this.latest;
    for (const [k, { kind, species = 0, region }] of this.outputs.entries()) {
      if (kind === "flux" || kind === "concentration") scales[k] = own[kind][species];
      // A scarce co-ion keeps as many digits in a membrane as it has outside.
      if (region !== undefined) scales[k] *= solutes.phases[region].enrichments[species] || 1;
      if (kind === "logarithm") scales[k] = 1;
      if (kind === "concentration" && steady)
        scales[k] = Math.min(scales[k], traces.scaleOf(species, steady[k]), this.withinMoieties(k, steady));
    }
    this.depletion.write(scales, this.electrical.potential);
  }

  addField(on: Discretisation, x: Float64Array): void {
    const { solutes, model } = this.transport;
    this.transport.wired.faces.forEach((face, owner) => {
      const { exchange, electrode } = face;
      if (!exchange || model.boundaries.length === 0 || !this.isShared(face)) return;
      for (const k of solutes.species.keys()) {
        const making = electrode.reactions.filter(({ produces }) => produces?.[k]);
        if (making.length === 0) continue;
        const flux = exchange.partial(exchange.over, making, ({ produces }) => (produces?.[k] ?? 0) / FARADAY);
        this.taken[owner][k] = Math.max(this.taken[owner][k], Math.abs(on.measure(flux)(x, 0)) || 0);
      }
    });
  }

  /** The scale of each species' concentrations. It is infinite in a cell at rest. */
  private concentrations(): Float64Array {
    const { solutes } = this.transport;
    const largest = Math.max(...this.departures);
    // A case that gives no concentration at all has only a nominal scale, which says nothing of its rounding.
    const plenty = largest + Math.max(...solutes.species.map(({ bulk }) => bulk));
    if (!(largest > ROUNDING * Math.min(plenty, ...solutes.scales)))
      return this.departures.map(() => Number.POSITIVE_INFINITY);
    // A species that has hardly moved needs no more digits than rounding leaves it.
    const least = ROUNDING / this.transport.wired.cell.tolerance;
    return this.departures.map((departure, k) =>
      Math.max(departure, Math.min(largest, least * Math.min(plenty, this.sizeOf(k)))),
    );
  }

  /**
   * A species at equilibrium is a share of each moiety that holds it. This is the scale that gives its concentration, which
   * is output k, as much relative accuracy as the scarcest of those moieties has at that place.
   */
  private withinMoieties(k: number, values: Float64Array): number {
    const { outputs, departures } = this;
    const { components } = this.transport.solutes;
    const { species = 0 } = outputs[k];
    if (!components.groupOf(species)) return Number.POSITIVE_INFINITY;
    // The concentrations of a place follow one another among the outputs, in the order of the species.
    const here = new Float64Array(departures.length);
    const isBeside = (j: number): boolean =>
      outputs[j]?.kind === "concentration" &&
      [0, 1].every((depth) => outputs[j].path[depth] === outputs[k].path[depth]);
    for (let j = k - here.length; j < k + here.length; j++) if (isBeside(j)) here[outputs[j].species ?? 0] = values[j];
    const spans = components
      .moietiesOf(species)
      .map((moiety) => dot(moiety, departures) / Math.max(0, dot(moiety, here)));
    return values[k] > 0 ? values[k] * Math.max(1, ...spans) : Number.POSITIVE_INFINITY;
  }

  /** The scale of each species' fluxes. */
  private fluxScales(): Float64Array {
    const { gross, potential: span } = this.electrical;
    const { cell, faces } = this.transport.wired;
    const { model, surfaces } = this.transport.solutes;
    const concentrations = this.concentrations();
    if (!Number.isFinite(concentrations[0])) return concentrations;
    const { size } = coarseMeshOf(cell.mesh);
    const own = this.fluxes.map((flux, k) =>
      faces.reduce((most, { electrode }, owner) => {
        const moles = Math.max(0, ...electrode.reactions.map(({ produces }) => Math.abs(produces?.[k] ?? 0)));
        return Math.max(most, Math.min(this.taken[owner][k], (moles * gross[owner]) / FARADAY));
      }, flux),
    );
    const largest = Math.max(...own, ...gross.map((current) => current / FARADAY));
    return own.map((flux, k) => {
      const { charge, bulk } = model.species[k];
      const conductances = [...surfaces.values()].map(({ name, area, point }) => {
        const { diffusivities, enrichments } = this.transport.solutes.phaseOn(name, k);
        return (valueAt(diffusivities[k], ...point) * (enrichments[k] || 1) * area) / size;
      });
      const widest = Math.max(0, ...conductances);
      const natural = concentrations[k] * widest;
      // Under an uneven concentration, what enters in one place may all leave in another.
      const uneven = model.boundaries.some(({ concentration }) => typeof concentration[k] === "function");
      if (uneven && cell.study.type === "transient") return Math.max(flux, natural);
      const drift = Math.abs(charge) * bulk * ((Number.isFinite(span) ? span : 0) / thermalVoltage(cell.temperature));
      const rounding = (ROUNDING / cell.tolerance) * Math.max(natural + drift * widest, charge === 0 ? 0 : largest);
      const floor = LEAST_FLUX_SHARE * concentrations[k] * Math.min(widest, ...conductances);
      // If nothing crosses the edges, a flux is only the remainder of terms that cancel, so it needs a floor. A
      // transient gets one from the values between its times.
      if (!(largest > NEGLIGIBLE_FLUX * natural))
        return Math.max(flux, rounding, cell.study.type === "transient" ? 0 : floor);
      return Math.max(flux, Math.min(largest, Math.max(rounding, floor)));
    });
  }

  /** The size of the terms whose sum is a species' concentration. */
  private sizeOf(k: number): number {
    const { solutes } = this.transport;
    const ions = solutes.solved.filter((j) => k === solutes.balancing && solutes.species[j].charge !== 0);
    return Math.max(solutes.scales[k], ...ions.map((j) => this.departures[j]));
  }

  /** Several reactions, or a double layer, share its current. */
  private isShared({ electrode }: Face): boolean {
    return (
      electrode.reactions.length > 1 ||
      (!!electrode.capacitance && this.transport.wired.cell.study.type === "transient")
    );
  }
}
