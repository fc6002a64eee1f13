import { type Integral, integral } from "../../forms/quantities.ts";
import { sweepAt } from "../../forms/sweep.ts";
import { during, fixed, type Scalar, scalar, type Term, valueAt } from "../../forms/terms.ts";
import { coarseMeshOf } from "../../mesh/refined/coarse-mesh.ts";
import type { Source } from "../../studies/physics.ts";
import { driveAt } from "../../studies/waveform.ts";
import { startsAtRest } from "../drives.ts";
import { FormulasAtPoint } from "../local/formula.ts";
import { PLACE } from "../local/model.ts";
import type { CellOutput } from "../piece.ts";
import { BoundaryDrive } from "../transport/boundary-drives.ts";
import { checked, type FieldForms } from "./forms.ts";
import { type Condition, type Given, isPenalised } from "./model.ts";
import { meetingPoints, pointIn } from "./places.ts";

/** A value that no constraint can hold is held by a transfer coefficient this many times what diffusion offers. */
const PENALTY = 1e40;

/** A value or a flux that is given for a field on an edge. */
export class EdgeCondition {
  /** Present if it follows a waveform. */
  private readonly drive: BoundaryDrive | undefined;
  /** The place of its flux in the result, if an output reads that. No other is found, since that of a held edge may be infinite. */
  private readonly path: readonly string[] | undefined;
  private readonly influx: Scalar | undefined;

  constructor(
    private readonly forms: FieldForms,
    private readonly condition: Condition,
  ) {
    const { model } = forms.unknown;
    const { edge, kind, waveform } = condition;
    const isHeld = kind === "value";
    const path = ["fields", model.name, "flux", edge];
    const inputs = (forms.setting.cell.outputs ?? []).flatMap((output) => output.inputs);
    const isRead = inputs.some((input) => input.kind === "state" && path.every((key, k) => input.path[k] === key));
    this.path = isRead ? path : undefined;
    this.influx = isRead && isHeld ? scalar(`${edge} flux of ${model.name}`) : undefined;
    this.drive =
      waveform &&
      new BoundaryDrive(edge, model, [waveform], isHeld, (t) => driveAt(waveform, t) - (isHeld ? model.base : 0));
  }

  get sources(): Source[] {
    return this.drive?.sources ?? [];
  }

  terms(): Term[] {
    const { forms, condition, drive, influx } = this;
    const { edge, kind, given } = condition;
    if (given) return this.givenTerms(given);
    if (!drive) return [];
    const atRest = startsAtRest(forms.setting.cell);
    return [
      ...(kind === "value" ? drive.holding(forms.unknown.field, influx) : drive.feeding([[1, forms.seenAt({ edge })]])),
      ...during(["steady", "relaxed"], [drive.equation(false, atRest)]),
      ...during(["dynamic"], [drive.equation(true, atRest)]),
    ];
  }

  outputs(): CellOutput[] {
    const { path, influx } = this;
    if (!path) return [];
    // No mesh holds the step that a held edge may make on a switch.
    const bind: CellOutput["bind"] = (on, abrupt) =>
      influx && abrupt ? () => Number.NaN : on.measure(influx ?? this.total());
    return [{ path, kind: `flux of the field ${path[1]}`, role: "flux", bind }];
  }

  private total(): Integral {
    const { forms, drive } = this;
    const { edge, given } = this.condition;
    const leading = [forms.seenAt({ edge }), ...(drive ? [drive.value] : [])];
    const here = new FormulasAtPoint(given ? [given] : [], forms.setting.variables({ edge }), leading);
    return integral({
      over: { edges: edge },
      of: here.of,
      integrand(at, gradient) {
        here.load(at, at.t, true);
        if (given) return here.evaluate(0, gradient);
        gradient[1] = 1;
        return at.value[1];
      },
    });
  }

  private givenTerms(given: Given): Term[] {
    const { forms, condition, influx } = this;
    const { cell } = forms.setting;
    const { model, field } = forms.unknown;
    const { edge } = condition;
    const isHeld = condition.kind === "value";
    const [{ place, diffusion, storage }] = model.balances;
    const point = pointIn(cell.mesh, place);
    const transfer = valueAt(diffusion, ...point) / coarseMeshOf(cell.mesh).size || valueAt(storage, ...point) || 1;
    const factor = isHeld ? -PENALTY * transfer : -1;
    if (model.on) {
      return meetingPoints(cell.mesh, edge, model.on).map((end) =>
        forms.load(
          given,
          place,
          { point: end, edges: model.on },
          factor * (isHeld ? 1 : sweepAt(cell, end[0])),
          isHeld,
        ),
      );
    }
    if (!isHeld || isPenalised(condition)) return [forms.load(given, { edge }, { edges: edge }, factor, isHeld)];
    const { evaluate } = checked(forms.setting.state, given);
    const values = new Float64Array(PLACE.VARIABLES);
    const departure = (x: number, y: number): number => {
      values[PLACE.X] = x;
      values[PLACE.Y] = y;
      return evaluate(values) - model.base;
    };
    return [fixed({ field, on: edge, value: given.readsPosition ? departure : departure(0, 0), influx })];
  }
}
