import type { Discretisation } from "../../forms/discretisation.ts";
import { valueAt } from "../../forms/terms.ts";
import type { OwnScales } from "../../studies/scales.ts";
import type { Conduction } from "../conduction/index.ts";
import { thermalVoltage } from "../constants.ts";
import { filmAt } from "../film/surfaces.ts";
import type { Face } from "../kinetics/face.ts";
import { isLinear } from "../kinetics/laws/index.ts";
import type { Flow } from "../kinetics/laws/law.ts";
import type { CellOutput } from "../piece.ts";
import type { Solutes } from "../species/solutes.ts";
import { Departures } from "./departures.ts";
import type { Wired } from "./wired.ts";

/** A current this far below what the potentials could drive is their rounding. */
const CURRENT_ROUNDING = 1e-14;
/** Potentials that differ by less than this part of their size have few digits left in which to differ. */
const LEAST_SPAN = 1e-7;
/** Below this part of the ions' own diffusion potentials or currents, a sum of them counts as cancelled. */
const CANCELLED_SHARE = 1e-3;
/** Iterative refinement takes a cell at rest toward zero until its numbers underflow. Below this they are reported as zero. */
const UNDERFLOW = 1e-100;
/** A current density's scale is at least its own size over this. Where two steep laws touch, the mean is lost in its rounding. */
const MOST_PEAK_RATIO = 1e3;

/** Roughly that of a face's film and of the solution beyond it. */
function conductanceOf({ electrode, surface }: Face): number {
  return surface.conductance / (1 + (surface.conductance * filmAt(electrode, surface.point)) / surface.area);
}

/** The scales of the potentials, and of the currents of every kind. */
export class ElectricalScales implements OwnScales {
  private lowest = Number.POSITIVE_INFINITY;
  private highest = Number.NEGATIVE_INFINITY;
  private fieldSpan = 0;
  private size = 0;
  private level = 0;
  private far = 0;
  private partial = 0;
  /** In a cell with species, whose departures put floors under these scales. */
  readonly species: Departures | undefined;
  /** The largest size of each current density, by its place among the outputs. */
  private readonly peaks = new Map<number, number>();
  /** ∫|i| dA of each terminal. */
  readonly gross: Float64Array;

  constructor(
    private readonly wired: Wired,
    private readonly conduction: Conduction,
    solutes: Solutes | undefined,
    private readonly outputs: readonly CellOutput[],
  ) {
    this.gross = new Float64Array(wired.faces.length);
    this.species = solutes && new Departures(solutes, wired.faces);
    // An overpotential is rounded to the size of its equilibrium, even where every potential is near zero.
    for (const { electrode, surface } of wired.faces) {
      for (const { equilibrium } of electrode.reactions)
        this.level = Math.max(this.level, Math.abs(valueAt(equilibrium, ...surface.point)));
    }
    if (wired.network.drains.length > 0) this.lowest = this.highest = 0;
    // With no ohmic drop the potentials may all be equal, yet a couple still responds to them on the scale of RT/F.
    if (solutes || wired.cell.adsorption)
      this.fieldSpan = wired.cell.ohmic === false ? 0.01 * thermalVoltage(wired.cell.temperature) : 0;
  }

  /** Takes in one state's outputs. Lifts an anodic current that rounding has left below zero or below the total. */
  add(values: Float64Array): void {
    const { outputs, gross } = this;
    for (let k = 0; k < outputs.length; k++) {
      const { kind, owner } = outputs[k];
      const value = values[k];
      if (Number.isNaN(value)) continue;
      if (kind === "density") this.peaks.set(k, Math.max(this.peaks.get(k) ?? 0, Math.abs(value)));
      else if (kind === "concentration") this.species?.add(outputs[k].species ?? 0, value, outputs[k].region);
      else if (kind === "potential") {
        this.lowest = Math.min(this.lowest, value);
        this.highest = Math.max(this.highest, value);
        this.size = Math.max(this.size, Math.abs(value));
      } else if (kind === "anodic" && owner !== undefined) {
        // The total current is read just before it.
        values[k] = Math.max(value, values[k - 1], 0);
        gross[owner] = Math.max(gross[owner], 2 * values[k] - values[k - 1]);
      } else if (kind === "current") this.far = Math.max(this.far, Math.abs(value));
      else if (kind === "partial") this.partial = Math.max(this.partial, Math.abs(value));
      else if (kind === "growth") this.partial = Math.max(this.partial, Math.abs(value) / (outputs[k].factor ?? 1));
    }
  }

  addField(on: Discretisation, x: Float64Array): void {
    const { conduction } = this;
    for (const potential of [conduction.solution, conduction.matrix]) {
      if (potential?.kind !== "field") continue;
      const [least, most] = on.range(potential, x);
      this.fieldSpan = Math.max(this.fieldSpan, most - least);
      this.size = Math.max(this.size, Math.abs(least), Math.abs(most));
    }
    this.species?.addField(on, x);
  }

  get potential(): number {
    const cancelled = CANCELLED_SHARE * (this.species?.diffusionPotential ?? 0);
    const least = LEAST_SPAN * Math.max(this.size, this.level);
    const span = Math.max(this.highest - this.lowest, this.fieldSpan, least, cancelled);
    return span > UNDERFLOW ? span : Number.POSITIVE_INFINITY;
  }

  /** A scale is infinite where nothing flows. */
  write(scales: Float64Array): void {
    const { faces } = this.wired;
    const noises = faces.map((terminal) => this.noise(terminal));
    const noise = this.seriesLimit(noises);
    const above = (scale: number, floor: number): number =>
      scale > Math.max(floor, UNDERFLOW) ? scale : Number.POSITIVE_INFINITY;
    const internal = this.internalCurrents();
    const atEquilibrium = this.species?.equilibriumScales(Math.max(this.far, this.partial), this.gross) ?? [];
    const gross = this.gross.map((own, k) => Math.max(own, atEquilibrium[k] ?? 0));
    const current = Math.max(this.far, ...gross, internal.some(Boolean) ? this.seriesLimit(internal) : 0);
    const scaleOf = ({ kind, owner = 0, factor = 1 }: CellOutput, k: number): number => {
      if (kind === "potential") return this.potential;
      if (kind === "anodic") return above(Math.min(current, this.linearisedAt(owner)), noise);
      if (kind === "current") return above(current, noise);
      if (kind === "partial" || kind === "growth") return factor * above(Math.max(current, this.partial), noise);
      if (kind !== "density") return scales[k];
      const floor = Math.max(
        Math.min(noise, noises[owner]),
        1e-12 * Math.min(current, noises[owner] / CURRENT_ROUNDING),
      );
      const mean = above(Math.max(gross[owner], Math.min(current, internal[owner])), floor) / faces[owner].surface.area;
      return Math.max(mean, (this.peaks.get(k) ?? 0) / MOST_PEAK_RATIO);
    };
    scales.set(this.outputs.map(scaleOf));
  }

  /**
   * Large currents may flow inside a cell that has next to no net current: those of the ions across a liquid junction, or
   * those between porous regions at open circuit. They are then the scale.
   */
  private internalCurrents(): number[] {
    const { cell, circuit, network } = this.wired;
    if (cell.spaceCharge) return this.wired.faces.map(() => 0);
    const driven = cell.electrodes.filter(
      ({ drive }, k) => typeof drive?.value === "object" || circuit.imposed(k, null) !== 0,
    );
    const isOpenCircuit = this.conduction.matrix && cell.circuit.length + driven.length + network.drains.length < 2;
    const potential = Math.max(this.species?.diffusionPotential ?? 0, isOpenCircuit ? this.fieldSpan : 0);
    const currents = this.wired.faces.map((face) =>
      (face.isIdeal || (face.film && !face.exchange)) && potential > 0 ? potential * conductanceOf(face) : 0,
    );
    return this.far < CANCELLED_SHARE * this.seriesLimit(currents) ? currents : currents.fill(0);
  }

  /** The current that could pass, given one for each face: the second largest, or the largest if it can leave to infinity. */
  private seriesLimit(currents: readonly number[]): number {
    const sorted = currents.toSorted((a, b) => b - a);
    const leavesFar = this.conduction.solution.kind === "field" && this.wired.network.drains.length > 0;
    return sorted[leavesFar ? 0 : 1] ?? sorted[0] ?? Number.POSITIVE_INFINITY;
  }

  /** The scale of a face's own current in a spectrum or in modes. They depend on its law's slope, and so on that current. */
  private linearisedAt(owner: number): number {
    const { cell, faces } = this.wired;
    const { electrode, exchange, surface } = faces[owner];
    const linearises = cell.study.type === "impedance" || cell.study.type === "modes";
    if (!linearises || !exchange || electrode.reactions.every(isLinear)) return Number.POSITIVE_INFINITY;
    const rest = exchange.rest(...surface.point);
    const slope = rest === null ? 0 : exchange.flowAt(rest, ...surface.point).slope;
    return Math.max(this.gross[owner], thermalVoltage(cell.temperature) * Math.abs(slope) * surface.area);
  }

  /** The current that rounding alone could drive through an electrode at rest. */
  private noise(face: Face): number {
    const { electrode, exchange, surface } = face;
    const { cell } = this.wired;
    const [x, y] = surface.point;
    const ohmic = conductanceOf(face) / surface.area;
    const rest = exchange ? (exchange.rest(x, y) ?? 0) : valueAt(electrode.equilibrium ?? 0, x, y);
    let opposed = 0;
    const flow: Flow = { current: 0, slope: 0 };
    for (const law of exchange?.laws ?? []) {
      flow.current = 0;
      law(rest, 0, x, y, flow);
      opposed += electrode.reactions.length > 1 ? Math.abs(flow.current) : 0;
    }
    const charges = electrode.reactions.length === 0 || (electrode.capacitance && cell.study.type === "transient");
    const conductance = charges ? ohmic : Math.min(ohmic, Math.abs(flow.slope));
    return CURRENT_ROUNDING * surface.area * (opposed + conductance * Math.max(this.size, this.level, Math.abs(rest)));
  }
}
