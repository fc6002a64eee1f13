import { DisjointSets } from "../../base/disjoint-sets.ts";
import { selectSegments } from "../../forms/selection.ts";
import {
  derivative,
  diffusion,
  type Field,
  fixed,
  type Layer,
  linearEquation,
  type Scalar,
  type Support,
  scalar,
  type Term,
  valueAt,
  type WeakForm,
  weakForm,
} from "../../forms/terms.ts";
import type { Segment } from "../../mesh/mesh.ts";
import { segmentAt } from "../../mesh/refined/curve.ts";
import type { SteadyOptions } from "../../solvers/nonlinear/steady-state.ts";
import type { Network } from "../cell/network.ts";
import { Surface } from "../cell/surface.ts";
import { thermalVoltage } from "../constants.ts";
import type { Cell, Property } from "../model.ts";
import { type BoundaryDrive, boundaryDrives } from "./boundary-drives.ts";
import { checkDivergence, checkWalls } from "./check-flow.ts";
import { checkCorners, checkFarRest, checkFluxes, checkIons } from "./checks.ts";
import { type Compartment, compartmentsOf } from "./compartments.ts";
import { conservedSums, unfeltSpecies } from "./conserved.ts";
import { type Velocity, velocityOf } from "./flow.ts";
import { damkohlerOf, depletedLayer, diluteLayer, layerAt } from "./lengths.ts";
import { migration } from "./migration.ts";
import type { Dependence, Transport } from "./model.ts";
import { oneSidedCouples } from "./nernstian.ts";
import { Solutes } from "./solutes.ts";

/** The ceiling on rate constants starts at this many times the fastest transport, over the tolerance. */
const HEADROOM = 30;

/** In migration, no ion at first counts for less than this part of its bulk, times the tolerance. */
const TRACE = 0.01;

/** A sum of species that a steady state leaves undecided, and the leak that holds it. */
export interface HeldSum {
  readonly weights: readonly number[];
  readonly leak: Scalar;
  readonly compartment: Compartment;
  /** It is a product that no rate depends on, so that only the solution shows whether it piles up. */
  readonly fed: boolean;
}

function less(held: Property, bulk: number): Property {
  return typeof held === "number" ? held - bulk : (x, y) => held(x, y) - bulk;
}

/** ∂c/∂t + v·∇c = ∇·(D∇c) + reactions for each species, with its boundaries. The electrodes add their own fluxes. */
export class TransportEquations {
  readonly solutes: Solutes;
  readonly velocity: Velocity | undefined;
  /** For each boundary and field, the scalar that receives the flux through a fixed concentration. */
  readonly influxes: (Scalar | undefined)[][];
  readonly drives: readonly BoundaryDrive[];
  readonly surfaces: ReadonlyMap<string, Surface>;
  readonly layers: Layer[] = [];
  readonly warnings: string[] = [];
  readonly heldSums: HeldSum[] = [];
  /** Concentrations are held at bulk far away. In the plane, a steady state cannot do that. */
  readonly reachesBulk: boolean;
  /** Set where a fast nonlinear reaction, or a salt that runs out, would defeat Newton's method from the bulk. */
  readonly easing: SteadyOptions["easing"];
  private readonly isOpen: boolean;
  /** The flow carries species out of the cell. */
  private readonly flushed: boolean;
  /** How much faster than diffusion across the cell the fastest nonlinear reaction is; at least 1. */
  private readonly damkohler: number;

  constructor(
    private readonly cell: Cell,
    readonly model: Transport,
  ) {
    const { boundaries, species, flow, conversions } = model;
    this.solutes = new Solutes(cell, model);
    const { solutes } = this;
    this.velocity = flow && velocityOf(flow);
    this.isOpen = cell.mesh.segments.some(({ open }) => open);
    this.reachesBulk =
      this.isOpen && !solutes.bounded && (flow !== undefined || cell.axisymmetric || cell.study.type !== "steady");
    checkCorners(cell, model);
    checkFarRest(cell, model, solutes);
    if (solutes.balancing >= 0) checkIons(cell, model);
    const { leaks = false, warnings = [] } = this.velocity ? checkWalls(cell, model, this.velocity) : {};
    this.flushed = flow !== undefined && (this.isOpen || boundaries.some(({ outlet }) => outlet) || leaks);
    if (this.velocity) this.warnings.push(...warnings, ...checkDivergence(cell, model, this.velocity));
    if (this.isOpen && !flow && !this.reachesBulk && conversions.length === 0) {
      this.warnings.push(
        "In the plane, no steady flux can come from infinity, so concentrations far away are solved for and need not be at bulk. For a lone band, use a transient study or fix the concentration on a far edge.",
      );
    }
    this.influxes = boundaries.map(({ name, concentration }) =>
      solutes.solved.map((k) => (concentration[k] === undefined ? undefined : scalar(`${name} flux`))),
    );
    this.drives = boundaryDrives(model, solutes);
    const reacting = [...cell.electrodes, ...(cell.interfaces ?? [])].filter(({ reactions }) =>
      reactions.some(({ produces }) => produces),
    );
    // Beyond a front, the flux of a spent reactant is only as good as its own reaction layer is resolved.
    const hasFront = !flow && conversions.some(({ rate }) => !rate.linear);
    const changing = boundaries.filter(({ concentration, flux, waveforms }) =>
      species.some(
        ({ bulk }, k) =>
          flux[k] || waveforms?.[k] || (concentration[k] !== undefined && (hasFront || concentration[k] !== bulk)),
      ),
    );
    this.surfaces = new Map([...reacting, ...boundaries].map(({ name }) => [name, new Surface(cell, name)]));
    checkFluxes(cell, model, solutes, this.surfaces);
    let fastest = 0;
    for (const [name, surface] of this.surfaces) {
      if (![...reacting, ...changing].some((each) => each.name === name)) continue;
      const { thickness, reach } = layerAt(cell, model, solutes, surface, this.velocity);
      const layer = { edges: name, thickness, reach };
      if (Number.isFinite(thickness)) this.layers.push(flow ? this.wakeOf(layer) : layer);
      this.layers.push(...depletedLayer(cell, solutes, surface, thickness));
      const diffusivity = Math.max(...species.map((each) => valueAt(each.diffusivity, ...surface.point)));
      fastest = Math.max(fastest, diffusivity / Math.min(thickness, surface.clearance / 4));
    }
    for (const surface of this.surfaces.values()) this.layers.push(...diluteLayer(cell, model, solutes, surface));
    this.damkohler = damkohlerOf(cell, model, solutes);
    const stages = Math.max(Math.log10(this.damkohler) - 1, this.layers.some(({ growth }) => growth) ? 3 : 0);
    this.easing =
      stages > 0
        ? {
            stages: Math.ceil(stages),
            set: (ease) => {
              solutes.ease = ease;
            },
          }
        : undefined;
    solutes.ceiling = ((fastest || 1) * HEADROOM) / cell.tolerance;
    solutes.kineticCeiling = solutes.ceiling;
    solutes.pace = fastest || 1;
  }

  terms(potential: Field | Scalar): Term[] {
    const { solutes, model, cell } = this;
    const { fields, solved, species } = solutes;
    const own = fields.flatMap((field, f): Term[] => [
      diffusion({ field, coefficient: species[solved[f]].diffusivity }),
      this.storage(field),
      ...(this.reachesBulk ? [fixed({ field, on: { infinity: true }, value: 0 })] : []),
      ...this.convection(field),
    ]);
    const edges = model.boundaries.flatMap(({ name, concentration, flux }, b) =>
      solved.flatMap((k, f): Term[] => {
        const [held, given] = [concentration[k], flux[k]];
        const drive = this.drives.find(({ edge, field }) => edge === name && field === fields[f]);
        if (drive) return drive.terms(this.influxes[b][f]);
        if (given) return given.before === undefined ? [this.inflow(name, given, k)] : [];
        if (held === undefined) return [];
        return [fixed({ field: fields[f], on: name, value: less(held, species[k].bulk), influx: this.influxes[b][f] })];
      }),
    );
    const conversions = model.conversions.map(({ rate, produces }) =>
      this.source(
        "everywhere",
        rate,
        solved.map((k) => produces[k]),
      ),
    );
    const drifts = solutes.balancing >= 0 && potential.kind === "field";
    return [
      ...own,
      ...edges,
      ...conversions,
      ...(drifts ? [migration(solutes, potential, thermalVoltage(cell.temperature), TRACE * cell.tolerance)] : []),
    ];
  }

  /**
   * Does some work with the laws of a moment. At the start of a run from rest nothing is depleted, so a k0 needs no
   * ceiling. A couple whose current has no limit then is left idle, so that the rest of the cell can be read.
   */
  withLawsAt<Result>(isStart: boolean, work: () => Result): Result {
    const { solutes, cell } = this;
    if (!isStart) return work();
    solutes.kineticCeiling = Number.POSITIVE_INFINITY;
    solutes.idle = cell.electrodes.flatMap((electrode) => oneSidedCouples(cell, electrode).map(({ rate }) => rate));
    try {
      return work();
    } finally {
      solutes.kineticCeiling = solutes.ceiling;
      solutes.idle = [];
    }
  }

  /** The boundaries' terms that differ between a transient (`timed`) and the steady state before it. */
  driveTerms(timed: boolean, startsAtRest: boolean): Term[] {
    const { fields, solved } = this.solutes;
    const switched = this.model.boundaries.flatMap(({ name, flux, waveforms }) =>
      solved.flatMap((k, f) => {
        const given = flux[k];
        if (given?.before === undefined || waveforms?.[k]) return [];
        return timed ? this.inflow(name, given, k) : linearEquation(fields[f], [], -given.before, { edges: name });
      }),
    );
    return [...this.drives.map((drive) => drive.equation(timed, startsAtRest)), ...switched];
  }

  private inflow(edge: string, given: Dependence, k: number): WeakForm {
    const made = this.solutes.solved.map((j) => Number(j === k));
    return this.source({ edges: edge }, given, made);
  }

  /** Fixed values that vary along an edge reach into the leaves beside it. This takes them off the initial state. */
  restTerms(): Term[] {
    const { solutes, model } = this;
    return solutes.fields
      .filter((_, f) =>
        model.boundaries.some(({ concentration }) => typeof concentration[solutes.solved[f]] === "function"),
      )
      .map((field) => ({ ...linearEquation(field, [[-1, field]], 0, "everywhere"), linear: false }));
  }

  /** The terms that keep each conserved sum at its bulk value in a steady state, and that drop it otherwise. */
  holdSums(network: Network): { steady: Term[]; dynamic: Term[] } {
    const { solutes, model, heldSums } = this;
    const { fields, solved, species } = solutes;
    const pointOn = (name: string): Surface["point"] => this.surfaces.get(name)?.point ?? [0, 0];
    for (const compartment of compartmentsOf(this.cell, model.boundaries, solutes, this.surfaces)) {
      if (this.flushed || (compartment.isOpen && this.reachesBulk)) continue;
      const own = { ...model, boundaries: compartment.boundaries };
      const sums = conservedSums(own, solutes, network, pointOn);
      const all = [...sums, ...unfeltSpecies(own, solutes, network, sums)];
      heldSums.push(
        ...all.map((weights, k) => ({ weights, compartment, fed: k >= sums.length, leak: scalar("amount") })),
      );
    }
    // In an endless plane the sum spreads without limit, and what stays zero is the far level of Σ weight · D · c.
    const steady = heldSums.map(({ weights, leak, compartment: { over, isOpen } }) =>
      weakForm({
        over,
        of: [leak, ...fields],
        linear: true,
        symmetric: true,
        integrand: ({ x, y, value }, residual, jacobian) => {
          for (let f = 0; f < fields.length; f++) {
            const weight = weights[f] * (isOpen ? valueAt(species[solved[f]].diffusivity, x, y) : 1);
            residual[0] += weight * value[f + 1];
            residual[f + 1] = weight * value[0];
            jacobian[f + 1] = jacobian[(f + 1) * (fields.length + 1)] = weight;
          }
        },
      }),
    );
    return { steady, dynamic: heldSums.map(({ leak }) => linearEquation(leak, [[1, leak]])) };
  }

  /** What a surface takes or makes trails on along the walls that continue it, in a wake as thin as its own layer. */
  private wakeOf(layer: Layer): Layer {
    const { mesh, axisymmetric } = this.cell;
    const passes = new Set(
      this.model.boundaries.flatMap(({ name, outlet, concentration }) =>
        outlet || concentration.some((held) => held !== undefined) ? name : [],
      ),
    );
    const own = selectSegments(mesh, layer.edges);
    const walls = mesh.segments.filter((segment, k) => {
      const onAxis = axisymmetric && segmentAt(mesh, segment, 0.5).at[0] === 0;
      return own[k] || !(segment.open || onAxis || segment.names.some((name) => passes.has(name)));
    });
    const chains = new DisjointSets(mesh.points.length / 2);
    for (const { from, to } of walls) chains.join(from, to);
    const touched = new Set(mesh.segments.flatMap(({ from }, k) => (own[k] ? chains.find(from) : [])));
    const wake = new Set(walls.filter(({ from }) => touched.has(chains.find(from))));
    return { ...layer, edges: (segment) => wake.has(segment) };
  }

  private storage(field: Field): WeakForm {
    return weakForm({
      over: "everywhere",
      of: [field],
      timeOrder: 1,
      symmetric: true,
      integrand({ value }, residual, jacobian) {
        residual[0] = value[0];
        jacobian[0] = 1;
      },
    });
  }

  /** −∫ made[f] · rate · v for each field. */
  private source(over: Support, rate: Dependence, made: readonly number[]): WeakForm {
    const { solutes } = this;
    const n = made.length;
    const slowing = over === "everywhere" && !rate.linear ? this.damkohler : 1;
    const readsOthers = (f: number): boolean => rate.bySpecies.some((slope, k) => slope && k !== solutes.solved[f]);
    return weakForm({
      over,
      of: solutes.fields,
      linear: rate.linear,
      symmetric: made.every((amount, f) => amount === 0 || !readsOthers(f)),
      integrand(at, residual, jacobian) {
        solutes.load(at, 0);
        const value = solutes.evaluate(rate, 0, at.x, at.y);
        const factor = solutes.ease === 0 ? -1 : -(slowing ** -solutes.ease);
        for (let f = 0; f < n; f++) {
          residual[f] = factor * made[f] * value;
          for (let g = 0; g < n; g++) jacobian[f * n + g] = factor * made[f] * solutes.slopeBy(g);
        }
      },
    });
  }

  /** Where the flow comes in over an outlet or an open arc, it brings the bulk (Danckwerts). */
  private convection(field: Field): Term[] {
    const { velocity } = this;
    if (!velocity) return [];
    const v = new Float64Array(2);
    const outlets = new Set(this.model.boundaries.flatMap(({ name, outlet }) => (outlet ? name : [])));
    const edges = ({ open, names }: Segment): boolean =>
      (open && this.solutes.bounded) || names.some((name) => outlets.has(name));
    return [
      weakForm({
        over: "everywhere",
        of: [field, derivative(field, "x"), derivative(field, "y")],
        linear: true,
        convective: true,
        integrand({ x, y, value }, residual, jacobian) {
          velocity(x, y, v);
          residual[0] = v[0] * value[1] + v[1] * value[2];
          jacobian[1] = v[0];
          jacobian[2] = v[1];
        },
      }),
      weakForm({
        over: { edges },
        of: [field],
        linear: true,
        symmetric: true,
        integrand({ x, y, nx, ny, value }, residual, jacobian) {
          velocity(x, y, v);
          jacobian[0] = Math.max(0, -v[0] * nx - v[1] * ny);
          residual[0] = jacobian[0] * value[0];
        },
      }),
    ];
  }
}
