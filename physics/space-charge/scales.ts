import type { Discretisation } from "../../forms/discretisation.ts";
import { integral } from "../../forms/quantities.ts";
import { valueAt } from "../../forms/terms.ts";
import { coarseMeshOf } from "../../mesh/refined/coarse-mesh.ts";
import type { OwnScales } from "../../studies/scales.ts";
import { FARADAY } from "../constants.ts";
import type { Terminal } from "../kinetics/terminal.ts";
import { reactionsOf } from "../model.ts";
import type { CellOutput } from "../piece.ts";
import type { Solutes } from "../species/solutes.ts";
import { Surface } from "../surface.ts";
import type { ElectricalScales } from "../wiring/scales.ts";
import type { Wired } from "../wiring/wired.ts";
import type { Charges } from "./charges.ts";
import { isAtEquilibrium, isFlow } from "./equilibrium.ts";

/** A charge has a scale of at least this part of what the span of the potentials would put on the smallest electrode. */
const LEAST_CHARGE_SHARE = 1e-3;
/** A current has a scale of at least this part of what the drop across a diffuse layer, up to RT/F, would drive. */
const LEAST_CURRENT_SHARE = 0.1;
/** The same for an inert ion's flux in one dimension, where errors cannot circulate and a co-ion's leak may be wanted. */
const LEAST_SHARE_IN_LAYERS = 1e-3;
/** A neutral species in equilibrium with ions does not depart from its bulk at all. Its scale is at least this part of that. */
const LEAST_DEPARTURE_SHARE = 0.01;
/** A depleted ion is held to its own value, down to this part of its usual concentration. */
const LEAST_CONCENTRATION_SHARE = 1e-3;

/**
 * A diffuse layer upsets the usual scales. Its counter-ions are far too many for the scale of a concentration elsewhere. And at
 * equilibrium its drift and diffusion cancel, so that a current is only their error.
 */
export class ChargeScales implements OwnScales {
  private readonly largest: Float64Array;
  /** For each terminal, the most that its laws have passed for one more volt. */
  private readonly slopes: number[];
  /** The largest charge density, as a part of that of the bulk's cations, up to 1. */
  private imbalance = 0;

  constructor(
    private readonly solutes: Solutes,
    private readonly charges: Charges,
    private readonly wired: Wired,
    private readonly outputs: readonly CellOutput[],
    private readonly electrical: ElectricalScales,
  ) {
    this.largest = new Float64Array(outputs.length);
    this.slopes = wired.terminals.map(() => 0);
  }

  add(values: Float64Array): void {
    const { largest } = this;
    for (let k = 0; k < largest.length; k++) largest[k] = Math.max(largest[k], Math.abs(values[k]) || 0);
  }

  addField(on: Discretisation, x: Float64Array): void {
    const density = this.solutes.fields[this.solutes.solved.length];
    const most = Math.max(...on.range(density, x).map(Math.abs)) / (density.scale ?? 1);
    this.imbalance = Math.max(this.imbalance, Math.min(1, most));
    this.wired.terminals.forEach(({ exchange }, k) => {
      if (!exchange || exchange.blocks) return;
      const { of, integrand } = exchange.density(false);
      const own = new Float64Array(of.length);
      const slope = integral({
        over: exchange.over,
        of,
        integrand(at) {
          integrand(Object.assign(at, { wantsGradient: true }), own.fill(0));
          return Math.abs(own[1]);
        },
      });
      this.slopes[k] = Math.max(this.slopes[k], on.measure(slope)(x, 0) || 0);
    });
  }

  write(scales: Float64Array): void {
    const { solutes, wired, largest } = this;
    const isTransient = solutes.cell.study.type === "transient";
    const current = this.leastCurrent();
    const charge = this.leastCharge();
    const raise = (k: number, least: number): void => {
      if (least > 0) scales[k] = Math.max(Number.isFinite(scales[k]) ? scales[k] : 0, least);
    };
    const isStill = isAtEquilibrium(solutes);
    for (const [k, output] of this.outputs.entries()) {
      const { kind, species = 0, owner = 0, factor = 1 } = output;
      if (isStill && isFlow(output)) scales[k] = Number.POSITIVE_INFINITY;
      else if (kind === "charge") scales[k] = Math.max(largest[k], charge) || Number.POSITIVE_INFINITY;
      else if (kind === "current" || kind === "anodic") raise(k, current);
      else if (kind === "partial" || kind === "growth") raise(k, factor * current);
      else if (kind === "density") raise(k, current / wired.faces[owner].surface.area);
      else if (kind === "flux") raise(k, this.leastFlux(species, current));
      else if (kind === "concentration" && solutes.species[species].charge === 0)
        raise(k, this.isCoupled(species) ? LEAST_DEPARTURE_SHARE * this.imbalance * solutes.species[species].bulk : 0);
      else if (kind === "concentration" && Number.isFinite(scales[k])) {
        const least = (isTransient ? 1 : LEAST_CONCENTRATION_SHARE) * solutes.scales[species];
        scales[k] = Math.min(scales[k], Math.max(largest[k], least));
      }
    }
  }

  /** Whether the errors of the ions reach a species: it is one of them, or some reaction makes or takes it. */
  private isCoupled(k: number): boolean {
    const { cell, model, species } = this.solutes;
    return (
      species[k].charge !== 0 || [...model.homogeneous, ...reactionsOf(cell)].some(({ produces }) => produces?.[k])
    );
  }

  private leastCharge(): number {
    const { potential: span } = this.electrical;
    const capacitances = this.wired.terminals.flatMap(({ electrode: { capacitance }, surface }) =>
      capacitance
        ? surface.area / (1 / valueAt(capacitance.value, ...surface.point) + 1 / this.charges.screening.capacitance)
        : [],
    );
    return Number.isFinite(span) ? LEAST_CHARGE_SHARE * span * Math.min(...capacitances) : 0;
  }

  /** Roughly the least area that a flow must pass, over the length of the cell. */
  private get passage(): number {
    const { cell, surfaces } = this.solutes;
    const { mesh, axisymmetric, depth } = cell;
    const necks = this.charges.walls.map(({ name }) => {
      const { clearance, area } = new Surface(cell, name);
      if (mesh.oneDimensional) return area;
      return axisymmetric ? Math.PI * clearance ** 2 : clearance * depth;
    });
    return Math.min(...necks, ...[...surfaces.values()].map(({ area }) => area)) / coarseMeshOf(mesh).size;
  }

  /** The current that RT/F would drive through an electrode and the solution, if nothing else hindered it. */
  private naturalCurrent({ electrode, surface, exchange }: Terminal, k: number): number {
    const { species, given, thermal } = this.solutes;
    const ohmic = thermal * surface.conductivity * this.passage;
    if (!exchange) return ohmic;
    const supplies = species.flatMap(({ diffusivity }, j) =>
      electrode.reactions.some(({ produces }) => produces?.[j])
        ? FARADAY * valueAt(diffusivity, ...surface.point) * given[j] * this.passage
        : [],
    );
    return Math.min(ohmic, thermal * this.slopes[k], ...supplies);
  }

  private leastCurrent(): number {
    const { terminals, network } = this.wired;
    const passing = terminals.flatMap((terminal, k) => (terminal.blocks ? [] : this.naturalCurrent(terminal, k)));
    const [largest = 0, second] = [...passing, ...network.drains.slice(0, 1).map(() => Number.POSITIVE_INFINITY)].sort(
      (a, b) => b - a,
    );
    const reacts = terminals.some(({ electrode }) => electrode.reactions.length > 0);
    if (second !== undefined || reacts) return LEAST_CURRENT_SHARE * this.imbalance * (second ?? largest);
    // With no path for a steady current, whatever flows is rounding.
    return this.solutes.cell.study.type === "transient" ? 0 : Number.POSITIVE_INFINITY;
  }

  private leastFlux(k: number, current: number): number {
    const { cell, species, scales } = this.solutes;
    if (!this.isCoupled(k)) return 0;
    const diffusivity = valueAt(species[k].diffusivity, ...(this.wired.faces[0]?.surface.point ?? [0, 0]));
    const natural = this.imbalance * diffusivity * scales[k] * this.passage;
    if (reactionsOf(cell).some(({ produces }) => produces?.[k]))
      return Math.min(LEAST_CURRENT_SHARE * natural, current / FARADAY);
    return (cell.mesh.oneDimensional ? LEAST_SHARE_IN_LAYERS : LEAST_CURRENT_SHARE) * natural;
  }
}
