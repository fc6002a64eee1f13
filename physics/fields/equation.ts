import { type Integral, integral } from "../../forms/quantities.ts";
import { spreadsInSpace, sweepAt } from "../../forms/sweep.ts";
import {
  derivative,
  diffusion,
  during,
  fixed,
  type Operand,
  type Scalar,
  type Site,
  type Support,
  scalar,
  type Term,
  valueAt,
  type WeakForm,
  weakForm,
} from "../../forms/terms.ts";
import { coarseMeshOf } from "../../mesh/refined/coarse-mesh.ts";
import { justBefore } from "../../solvers/time/index.ts";
import { driveAt } from "../../studies/waveform.ts";
import { startsAtRest } from "../drives.ts";
import type { StateVariables } from "../local/coupling.ts";
import { FormulasAtPoint } from "../local/formula.ts";
import { type LocalFormula, PLACE, type Variable } from "../local/model.ts";
import { type LocalVariables, supportOf } from "../local/variables.ts";
import type { Cell } from "../model.ts";
import type { CellOutput } from "../piece.ts";
import { convectionTerms } from "../species/convection.ts";
import { velocityOf } from "../species/flow.ts";
import { BoundaryDrive } from "../transport/boundary-drives.ts";
import { type Balance, type Condition, diffuses, type Given, isPenalised, type Place } from "./model.ts";
import { meetingPoints, pointIn } from "./places.ts";
import { type FieldUnknown, reachesInfinity, seenAt } from "./unknowns.ts";

/** A value that no constraint can hold is held by a transfer coefficient this many times what diffusion offers. */
const PENALTY = 1e40;
/** A mesh may undershoot zero, so a diffusion counts as negative below this part of the largest that it has been. */
const UNDERSHOOT = 1e-3;

/** What the terms of every field share. */
export interface Setting {
  readonly cell: Cell;
  readonly variables: LocalVariables;
  readonly state: StateVariables;
  /** Whether a variable is an affine function of the unknowns. */
  isAffine(variable: Variable): boolean;
}

/** storage · (∂u/∂t + v·∇u) = ∇·(diffusion ∇u) + source for one field, with its boundaries. */
export class FieldEquation {
  /** One for each condition that follows a waveform. */
  readonly drives = new Map<Condition, BoundaryDrive>();

  /** For each held edge whose flux an output reads, the scalar that receives it. */
  private readonly influxes = new Map<Condition, Scalar>();

  /** A field that `isFrozen` keeps its initial value in a steady state. */
  constructor(
    private readonly setting: Setting,
    private readonly unknown: FieldUnknown,
    private readonly isFrozen: boolean,
  ) {
    const { model } = unknown;
    for (const condition of model.conditions) {
      const { edge, kind, waveform } = condition;
      if (kind === "value" && this.isFluxRead(edge))
        this.influxes.set(condition, scalar(`${edge} flux of ${model.name}`));
      if (!waveform || model.on) continue;
      const course = (t: number | null): number => driveAt(waveform, t) - (kind === "value" ? model.base : 0);
      this.drives.set(condition, new BoundaryDrive(edge, model, [waveform], kind === "value", course));
    }
  }

  terms(): Term[] {
    const { cell } = this.setting;
    const { model, field } = this.unknown;
    const { balances, conditions, base, initial } = model;
    // In the plane no steady flux can come from infinity, so a steady field is free there.
    const isHeldFar =
      reachesInfinity(cell, model) &&
      (spreadsInSpace(cell) || cell.study.type !== "steady" || !balances.some(diffuses));
    const own = [
      ...balances.flatMap((each) => this.balanceTerms(each)),
      ...this.convection(),
      ...conditions.flatMap((each) => this.conditionTerms(each)),
      ...(isHeldFar ? [fixed({ field, on: { infinity: true }, value: 0 })] : []),
    ];
    const storage = balances.flatMap(({ place, storage }) =>
      storage === 0 ? [] : { ...this.multiple(place, storage), timeOrder: 1 },
    );
    const equationsOf = (isTimed: boolean): Term[] =>
      [...this.drives.values()].map((drive) => drive.equation(isTimed, startsAtRest(cell)));
    const drives = [...during(["steady", "relaxed"], equationsOf(false)), ...during(["dynamic"], equationsOf(true))];
    if (!this.isFrozen) return [...own, ...during(["dynamic", "relaxed"], storage), ...drives];
    const isOwn = (term: Term): boolean => term.kind !== "fixed" && !(term.kind === "form" && term.over === "nowhere");
    const kept = balances.map(({ place }) => this.multiple(place, 1, ({ x, y }) => base - valueAt(initial, x, y)));
    return [
      ...own.filter((term) => !isOwn(term)),
      ...during(["dynamic"], [...own.filter(isOwn), ...storage]),
      ...during(["steady", "relaxed"], kept),
      ...drives,
    ];
  }

  /** The fluxes that the case's outputs read. No others are found, since that through a held edge may be infinite. */
  fluxOutputs(): CellOutput[] {
    const { variables } = this.setting;
    const { name, conditions } = this.unknown.model;
    return conditions
      .filter(({ edge }) => this.isFluxRead(edge))
      .map((condition) => {
        const { edge, given } = condition;
        const formula = given && new FormulasAtPoint([given], variables({ edge }), [this.seenAt({ edge })]);
        const drive = this.drives.get(condition);
        const integrand: Integral["integrand"] = (at, gradient) => {
          formula?.load(at, at.t, true);
          if (!formula) gradient[1] = 1;
          return formula ? formula.evaluate(0, gradient) : at.value[1];
        };
        const of = formula?.of ?? [this.seenAt({ edge }), ...(drive ? [drive.value] : [])];
        const influx = this.influxes.get(condition);
        const bind: CellOutput["bind"] = (on, abrupt) =>
          // No mesh holds the step that a held edge may make on a switch.
          influx && abrupt
            ? () => Number.NaN
            : on.measure(influx ?? integral({ over: { edges: edge }, of, integrand }));
        return { path: ["fields", name, "flux", edge], kind: `flux of the field ${name}`, role: "flux", bind };
      });
  }

  private isFluxRead(edge: string): boolean {
    const path = ["fields", this.unknown.model.name, "flux", edge].join("\n");
    const inputs = (this.setting.cell.outputs ?? []).flatMap((output) => output.inputs);
    return inputs.some((input) => input.kind === "state" && input.path.join("\n") === path);
  }

  private seenAt(place: Place): Operand {
    return seenAt(this.setting.cell, this.unknown, place);
  }

  /** ∫ (factor · u + load) v. */
  private multiple(place: Place, factor: Balance["storage"], load?: (at: Site) => number): WeakForm {
    return weakForm({
      over: supportOf(place),
      of: [this.seenAt(place)],
      linear: true,
      symmetric: true,
      integrand(at, residual, jacobian) {
        jacobian[0] = valueAt(factor, at.x, at.y);
        residual[0] = jacobian[0] * at.value[0] + (load ? load(at) : 0);
      },
    });
  }

  private balanceTerms(balance: Balance): Term[] {
    const { place, source, varyingDiffusion } = balance;
    const { field } = this.unknown;
    const terms: Term[] = source ? [this.load(source, place, supportOf(place), -1)] : [];
    if (!diffuses(balance)) return terms;
    if ("edge" in place) return [this.gradientTerm(balance, 0), ...terms];
    const regions = (k: number): boolean => place.regions.includes(k);
    const plain = diffusion({ field, coefficient: balance.diffusion, regions });
    return [plain, ...(varyingDiffusion ? [this.gradientTerm(balance, balance.diffusion)] : []), ...terms];
  }

  /** ∫ (diffusion − taken) ∇u·∇v. On an edge, only the slopes along it count. */
  private gradientTerm({ place, diffusion, varyingDiffusion }: Balance, taken: Balance["diffusion"]): WeakForm {
    const { field } = this.unknown;
    const leading = [this.seenAt(place), derivative(field, "x"), derivative(field, "y")];
    const formulas = varyingDiffusion ? [this.checked(varyingDiffusion, true)] : [];
    const here = new FormulasAtPoint(formulas, this.setting.variables(place), leading);
    const n = here.of.length;
    const slopes = new Float64Array(n);
    const isOnEdge = "edge" in place;
    return weakForm({
      over: supportOf(place),
      of: here.of,
      linear: !varyingDiffusion,
      symmetric: formulas.every(({ variables }) => variables.length === 0),
      kinked: varyingDiffusion?.isKinked,
      integrand(at, residual, jacobian) {
        const { x, y, value } = at;
        const nx = isOnEdge ? at.nx : 0;
        const ny = isOnEdge ? at.ny : 0;
        const wanted = at.wantsJacobian === false ? 0 : n;
        for (let j = 0; j < wanted; j++) slopes[j] = 0;
        here.load(at);
        const whole = varyingDiffusion ? here.evaluate(0, slopes) : valueAt(diffusion, x, y);
        const coefficient = whole - valueAt(taken, x, y);
        const across = nx * value[1] + ny * value[2];
        for (let row = 1; row <= 2; row++) {
          const normal = row === 1 ? nx : ny;
          const slope = value[row] - normal * across;
          residual[row] = coefficient * slope;
          for (let j = 0; j < wanted; j++) jacobian[row * n + j] = slopes[j] * slope;
          jacobian[row * n + row] += coefficient;
          jacobian[row * n + 1] -= coefficient * normal * nx;
          jacobian[row * n + 2] -= coefficient * normal * ny;
        }
      },
    });
  }

  /** ∫ factor · given · v. With `isHeld`, the field's own value is first taken from the formula. */
  private load(given: Given, place: Place, over: Support, factor: number, isHeld = false): WeakForm {
    const { model } = this.unknown;
    const here = new FormulasAtPoint([this.checked(given, false)], this.setting.variables(place), [this.seenAt(place)]);
    const n = here.of.length;
    const linear = given.isLinear && !given.readsTime && given.variables.every(this.setting.isAffine);
    return weakForm({
      over,
      of: here.of,
      linear,
      symmetric: given.variables.every((each) => each === model.variable),
      kinked: !linear && (given.isKinked || "edge" in place),
      integrand(at, residual, jacobian) {
        // A held value changes only after a switch, since no mesh could hold the step that it makes on one.
        here.load(at, isHeld ? justBefore(at.t) : at.t);
        const value = here.evaluate(0, jacobian);
        residual[0] = factor * (isHeld ? value - model.base - at.value[0] : value);
        if (at.wantsJacobian === false) return;
        if (isHeld) jacobian[0] -= 1;
        for (let j = 0; j < n; j++) jacobian[j] *= factor;
      },
    });
  }

  /** The same formula, which notes or throws if it leaves its range. */
  private checked(given: Given, isDiffusion: boolean): LocalFormula {
    const { state } = this.setting;
    let largest = 0;
    const evaluate: Given["evaluate"] = (values, slopes) => {
      const value = given.evaluate(values, slopes);
      if (Number.isFinite(value) && !(isDiffusion && value < -UNDERSHOOT * largest)) {
        largest = Math.max(largest, value);
        return value;
      }
      if (given.variables.length === 0) throw given.outOfRange(value, values);
      const copy = values.slice();
      state.invalid = () => given.outOfRange(value, copy);
      return value;
    };
    return { ...given, evaluate };
  }

  private conditionTerms(condition: Condition): Term[] {
    const { cell } = this.setting;
    const { model, field } = this.unknown;
    const { edge, kind, given } = condition;
    const [drive, influx] = [this.drives.get(condition), this.influxes.get(condition)];
    if (drive) return kind === "value" ? drive.holding(field, influx) : drive.feeding([[1, this.seenAt({ edge })]]);
    if (!given) return [];
    const [{ place, diffusion, storage }] = model.balances;
    const point = pointIn(cell.mesh, place);
    const penalty =
      PENALTY * (valueAt(diffusion, ...point) / coarseMeshOf(cell.mesh).size || valueAt(storage, ...point) || 1);
    const factor = kind === "value" ? -penalty : -1;
    if (model.on) {
      return meetingPoints(cell.mesh, edge, model.on).map((end) => {
        const weight = kind === "value" ? 1 : sweepAt(cell, end[0]);
        return this.load(given, place, { point: end, edges: model.on }, weight * factor, kind === "value");
      });
    }
    if (kind === "flux" || isPenalised(condition))
      return [this.load(given, { edge }, { edges: edge }, factor, kind === "value")];
    const { evaluate } = this.checked(given, false);
    const values = new Float64Array(PLACE.VARIABLES);
    const departure = (x: number, y: number): number => {
      values[PLACE.X] = x;
      values[PLACE.Y] = y;
      return evaluate(values) - model.base;
    };
    return [fixed({ field, on: edge, value: given.readsPosition ? departure : departure(0, 0), influx })];
  }

  private convection(): Term[] {
    const { model, field } = this.unknown;
    const { carrier, balances, initial, base } = model;
    if (!carrier) return [];
    const flow = velocityOf(carrier.flow);
    const storages = this.setting.cell.materials.map(
      (_, k) => balances.find(({ place }) => "regions" in place && place.regions.includes(k))?.storage ?? 0,
    );
    const carrying = (x: number, y: number, out: Float64Array, region: number): void => {
      flow(x, y, out);
      const storage = valueAt(storages[region], x, y);
      out[0] *= storage;
      out[1] *= storage;
    };
    return convectionTerms(field, carrying, carrier.outlets, (x, y) => valueAt(initial, x, y) - base);
  }
}
