import type { Discretisation } from "../../forms/discretisation.ts";
import { valueAt } from "../../forms/terms.ts";
import { rootsOf } from "../../mesh/refined/roots.ts";
import type { CellEquations } from "../cell/equations.ts";
import type { Face } from "../cell/junction.ts";
import type { Reading } from "../cell/readings.ts";
import { FARADAY, thermalVoltage } from "../constants.ts";
import type { TransportEquations } from "./equations.ts";

/** What rounding leaves unknown of a concentration or a flux, as a part of the terms that it is the sum of. */
const ROUNDING = 1e-13;
/** A species whose flux is below this part of what its own gradients carry only leaks out of the cell. */
const LEAK = 1e-3;
/** A flux below this part of what the departures could drive is their rounding. */
const IDLE = 1e-10;

/** Each species' own scales: its largest departure from its bulk, and its largest flux through any edge. */
export class SpeciesScales {
  readonly departures: Float64Array;
  private readonly fluxes: Float64Array;
  /** By face and species, where the current alone does not tell how much of the species an electrode takes. */
  private readonly taken: Float64Array[];

  constructor(
    private readonly equations: CellEquations,
    private readonly transport: TransportEquations,
  ) {
    const { length } = transport.model.species;
    this.departures = new Float64Array(length);
    this.fluxes = new Float64Array(length);
    this.taken = equations.faces.map((face) =>
      new Float64Array(length).fill(this.isShared(face) ? 0 : Number.POSITIVE_INFINITY),
    );
  }

  add({ kind, species: k = 0 }: Reading, value: number): void {
    if (kind === "flux") this.fluxes[k] = Math.max(this.fluxes[k], Math.abs(value));
    else {
      const { bulk } = this.transport.model.species[k];
      // A reading holds the bulk too, and with it the bulk's rounding.
      this.departures[k] = Math.max(this.departures[k], Math.abs(value - bulk) - ROUNDING * bulk);
    }
  }

  addField(on: Discretisation, x: Float64Array): void {
    const { solutes, model } = this.transport;
    model.species.forEach((_, k) => {
      this.departures[k] = Math.max(this.departures[k], ...on.range(solutes.departureOf(k), x).map(Math.abs));
    });
    this.equations.faces.forEach((face, owner) => {
      const { exchange, electrode } = face;
      if (!exchange || model.boundaries.length === 0 || !this.isShared(face)) return;
      for (const k of solutes.solved) {
        const making = electrode.reactions.filter(({ produces }) => produces?.[k]);
        if (making.length === 0) continue;
        const flux = exchange.partial(exchange.over, making, ({ produces }) => (produces?.[k] ?? 0) / FARADAY);
        this.taken[owner][k] = Math.max(this.taken[owner][k], Math.abs(on.measure(flux)(x, 0)) || 0);
      }
    });
  }

  /** The diffusion potential that the departures would raise, if no ion's part cancelled another's. */
  get diffusionPotential(): number {
    const { model, solutes } = this.transport;
    if (solutes.balancing < 0) return 0;
    const { cell, faces } = this.equations;
    let [separating, conducting] = [0, 0];
    model.species.forEach(({ charge, diffusivity, bulk }, k) => {
      const mobile = Math.abs(charge) * valueAt(diffusivity, ...(faces[0]?.surface.point ?? [0, 0]));
      separating += mobile * this.departures[k];
      conducting += mobile * Math.abs(charge) * (bulk + this.departures[k]);
    });
    return (thermalVoltage(cell.temperature) * separating) / conducting || 0;
  }

  /** The scale of each species' concentrations. It is infinite in a cell at rest. */
  concentrations(): Float64Array {
    const { solutes } = this.transport;
    const largest = Math.max(...this.departures);
    if (!(largest > ROUNDING * Math.min(...solutes.scales))) return this.departures.map(() => Number.POSITIVE_INFINITY);
    // A species that has hardly moved needs no more digits than rounding leaves it.
    const least = ROUNDING / this.equations.cell.tolerance;
    return this.departures.map((departure, k) => Math.max(departure, Math.min(largest, least * this.sizeOf(k))));
  }

  /** The scale of each species' fluxes, given the gross current of each face and the span of potentials. */
  fluxScales(gross: Float64Array, span: number): Float64Array {
    const { cell, faces } = this.equations;
    const { model, surfaces } = this.transport;
    const concentrations = this.concentrations();
    if (!Number.isFinite(concentrations[0])) return concentrations;
    const { size } = rootsOf(cell.mesh);
    const own = this.fluxes.map((flux, k) =>
      faces.reduce((most, { electrode }, owner) => {
        const moles = Math.max(0, ...electrode.reactions.map(({ produces }) => Math.abs(produces?.[k] ?? 0)));
        return Math.max(most, Math.min(this.taken[owner][k], (moles * gross[owner]) / FARADAY));
      }, flux),
    );
    const largest = Math.max(...own, ...gross.map((current) => current / FARADAY));
    return own.map((flux, k) => {
      const { diffusivity, charge, bulk } = model.species[k];
      const conductances = [...surfaces.values()].map(
        ({ area, point }) => (valueAt(diffusivity, ...point) * area) / size,
      );
      const widest = Math.max(0, ...conductances);
      const natural = concentrations[k] * widest;
      // Under an uneven concentration, what enters in one place may all leave in another.
      const uneven = model.boundaries.some(({ concentration }) => typeof concentration[k] === "function");
      if (uneven && cell.study.type === "transient") return Math.max(flux, natural);
      const drift = Math.abs(charge) * bulk * ((Number.isFinite(span) ? span : 0) / thermalVoltage(cell.temperature));
      const rounding = (ROUNDING / cell.tolerance) * Math.max(natural + drift * widest, charge === 0 ? 0 : largest);
      const leak = LEAK * concentrations[k] * Math.min(widest, ...conductances);
      // Where nothing crosses, a flux is what is left of terms that cancel. A transient has a floor from its past.
      if (!(largest > IDLE * natural)) return Math.max(flux, rounding, cell.study.type === "transient" ? 0 : leak);
      return Math.max(flux, Math.min(largest, Math.max(rounding, leak)));
    });
  }

  /**
   * A closed cell at equilibrium has moved from its bulk, but carries no current. Its currents are then measured against
   * a part of what those departures would drive, which this returns for each face. Otherwise it returns zeros.
   */
  idleCurrents(net: number, gross: Float64Array): number[] {
    const { cell, faces } = this.equations;
    const { species, scales, ceiling, coarseness } = this.transport.solutes;
    const { size } = rootsOf(cell.mesh);
    return faces.map(({ electrode, surface }, owner) => {
      let [natural, noise] = [0, 0];
      for (const { produces = [] } of electrode.reactions) {
        produces.forEach((moles, k) => {
          const charge = moles === 0 ? 0 : (FARADAY * surface.area) / Math.abs(moles);
          const speed = valueAt(species[k].diffusivity, ...surface.point) / size;
          natural = Math.max(natural, charge * speed * this.departures[k]);
          noise = Math.max(noise, (ROUNDING * charge * scales[k] * ceiling) / coarseness.ceiling);
        });
      }
      return net < IDLE * natural && gross[owner] < Math.max(noise, IDLE * natural) ? LEAK * natural : 0;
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
      electrode.reactions.length > 1 || (!!electrode.capacitance && this.equations.cell.study.type === "transient")
    );
  }
}
