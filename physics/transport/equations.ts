import { spreadsInSpace } from "../../forms/sweep.ts";
import {
  derivative,
  diffusion,
  during,
  type Field,
  fixed,
  linearEquation,
  type Scalar,
  type Support,
  scalar,
  storageOf,
  type Term,
  type WeakForm,
  weakForm,
} from "../../forms/terms.ts";
import type { Segment } from "../../mesh/mesh.ts";
import type { Cell, Property } from "../model.ts";
import { checkDivergence, checkWalls } from "../species/check-flow.ts";
import { damkohlerOf } from "../species/layers.ts";
import { migration } from "../species/migration.ts";
import type { Dependence, Transport } from "../species/model.ts";
import type { Solutes } from "../species/solutes.ts";
import type { Wired } from "../wiring/wired.ts";
import { type BoundaryDrive, boundaryDrives } from "./boundary-drives.ts";
import { type HeldSum, heldSumsOf, heldSumTerms } from "./held-sums.ts";
import { Traces } from "./traces.ts";

/** The first floor under the concentration with which an ion migrates, as a part of its bulk times the tolerance. */
const ION_FLOOR = 0.01;

function less(held: Property, bulk: number): Property {
  return typeof held === "number" ? held - bulk : (x, y) => held(x, y) - bulk;
}

/** ∂c/∂t + v·∇c = ∇·(D∇c) + reactions for each species, with its boundaries. The electrodes add their own fluxes. */
export class TransportEquations {
  readonly cell: Cell;
  readonly model: Transport;
  /** For each boundary and field, the scalar that receives the flux through a fixed concentration. */
  readonly influxes: (Scalar | undefined)[][];
  readonly drives: readonly BoundaryDrive[];
  readonly warnings: string[] = [];
  readonly traces: Traces;
  readonly heldSums: readonly HeldSum[];
  /** Concentrations are held at bulk far away. In the plane, a steady state cannot do that. */
  readonly reachesBulk: boolean;
  /** How much faster than diffusion across the cell the fastest nonlinear reaction is; at least 1. */
  readonly damkohler: number;

  constructor(
    readonly solutes: Solutes,
    readonly wired: Wired,
  ) {
    const { cell, model, velocity } = solutes;
    const { boundaries, flow, homogeneous } = model;
    [this.cell, this.model] = [cell, model];
    const isOpen = cell.mesh.segments.some(({ open }) => open);
    this.reachesBulk =
      isOpen && !solutes.bounded && (flow !== undefined || spreadsInSpace(cell) || cell.study.type !== "steady");
    const { leaks = false, warnings = [] } = velocity ? checkWalls(solutes, velocity) : {};
    if (velocity) this.warnings.push(...warnings, ...checkDivergence(cell, model, velocity));
    if (isOpen && !flow && !this.reachesBulk && homogeneous.length === 0) {
      this.warnings.push(
        cell.mesh.oneDimensional
          ? 'No steady flux can cross an open layer unless it is spherical, so concentrations far away are solved for and need not be at bulk. Use a transient study, or give the layer a thickness and fix the concentration on "right".'
          : "In the plane, no steady flux can come from infinity, so concentrations far away are solved for and need not be at bulk. For a lone band, use a transient study or fix the concentration on a far edge.",
      );
    }
    this.influxes = boundaries.map(({ name, concentration }) =>
      solutes.solved.map((k) => (concentration[k] === undefined ? undefined : scalar(`${name} flux`))),
    );
    this.traces = new Traces(solutes);
    this.drives = boundaryDrives(solutes);
    this.damkohler = damkohlerOf(solutes);
    const isFlushed = flow !== undefined && (isOpen || boundaries.some(({ outlet }) => outlet) || leaks);
    this.heldSums = isFlushed ? [] : heldSumsOf(solutes, wired.network, this.reachesBulk);
  }

  terms(potential: Field | Scalar): Term[] {
    const { solutes, model, cell } = this;
    const { fields, solved, species } = solutes;
    const own = fields.flatMap((field, f): Term[] => [
      diffusion({ field, coefficient: species[solved[f]].diffusivity }),
      ...during(["dynamic", "relaxed"], [storageOf(field, "everywhere")]),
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
    const homogeneous = model.homogeneous.map(({ rate, produces }) =>
      this.source("everywhere", rate, (k) => produces[k]),
    );
    const drifts = solutes.balancing >= 0 && potential.kind === "field";
    const sums = heldSumTerms(solutes, this.heldSums);
    return [
      ...own,
      ...edges,
      ...homogeneous,
      ...(drifts ? [migration(solutes, potential, ION_FLOOR * cell.tolerance)] : []),
      ...during(["steady", "relaxed"], [...sums.steady, ...this.driveTerms(false)]),
      ...during(["dynamic"], [...sums.dynamic, ...this.driveTerms(true)]),
      ...during(["initial"], this.wired.startsAtRest ? this.initialTerms() : []),
    ];
  }

  /** The boundaries' terms that differ between a transient (`timed`) and the steady state before it. */
  private driveTerms(timed: boolean): Term[] {
    const { fields, solved } = this.solutes;
    const switched = this.model.boundaries.flatMap(({ name, flux, waveforms }) =>
      solved.flatMap((k, f) => {
        const given = flux[k];
        if (given?.before === undefined || waveforms?.[k]) return [];
        return timed ? this.inflow(name, given, k) : linearEquation(fields[f], [], -given.before, { edges: name });
      }),
    );
    return [...this.drives.map((drive) => drive.equation(timed, this.wired.startsAtRest)), ...switched];
  }

  private inflow(edge: string, given: Dependence, k: number): WeakForm {
    return this.source({ edges: edge }, given, (j) => Number(j === k));
  }

  /** A Dirichlet value that varies along an edge is lifted into the elements beside it. This removes the lift at t = 0. */
  private initialTerms(): Term[] {
    const { solutes, model } = this;
    return solutes.fields
      .filter((_, f) =>
        model.boundaries.some(({ concentration }) => typeof concentration[solutes.solved[f]] === "function"),
      )
      .map((field) => ({ ...linearEquation(field, [[-1, field]], 0, "everywhere"), linear: false }));
  }

  /** −∫ made[f] · rate · v for each field. */
  private source(over: Support, rate: Dependence, madeOf: (species: number) => number): WeakForm {
    const { solutes } = this;
    const made = solutes.solved.map(madeOf);
    const here = solutes.composition();
    const n = made.length;
    const slowing = over === "everywhere" && !rate.linear ? this.damkohler : 1;
    const readsOthers = (f: number): boolean => rate.bySpecies.some((slope, k) => slope && k !== solutes.solved[f]);
    return weakForm({
      over,
      of: solutes.fields,
      linear: rate.linear,
      symmetric: made.every((amount, f) => amount === 0 || !readsOthers(f)),
      integrand(at, residual, jacobian) {
        here.load(at, 0);
        const value = here.evaluate(rate, 0, at.x, at.y);
        const { ease } = solutes.regularisation.now;
        const factor = ease === 0 ? -1 : -(slowing ** -ease);
        for (let f = 0; f < n; f++) {
          residual[f] = factor * made[f] * value;
          for (let g = 0; g < n; g++) jacobian[f * n + g] = factor * made[f] * here.slopeBy(g);
        }
      },
    });
  }

  /** Where the flow comes in over an outlet or an open arc, it brings the bulk (Danckwerts). */
  private convection(field: Field): Term[] {
    const { velocity } = this.solutes;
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
