import { type Pointwise, PointwiseList } from "../../forms/pointwise.ts";
import type { Operand, Site } from "../../forms/terms.ts";
import { type LocalFormula, PLACE, type Variable } from "./model.ts";

/** Evaluates some formulas at a site, with their derivatives by its operands. */
export class FormulasAtPoint {
  /** The `leading` operands, and then the others that the formulas need. */
  readonly of: readonly Operand[];
  private readonly list: PointwiseList;
  private readonly places: readonly Int32Array[];
  private readonly values: Float64Array;
  private readonly slopes: Float64Array;
  private wantsSlopes = true;

  constructor(
    private readonly formulas: readonly LocalFormula[],
    pointwiseOf: (variable: Variable) => Pointwise,
    leading: readonly Operand[] = [],
  ) {
    const variables = [...new Set(formulas.flatMap((formula) => formula.variables))];
    this.list = new PointwiseList(variables.map(pointwiseOf), leading);
    this.of = this.list.of;
    this.places = formulas.map((formula) => Int32Array.from(formula.variables, (each) => variables.indexOf(each)));
    this.values = new Float64Array(PLACE.VARIABLES + variables.length);
    this.slopes = new Float64Array(variables.length);
  }

  /** The site of a form says itself whether derivatives are wanted. */
  load(at: Site, t = at.t, wantsSlopes = at.wantsJacobian !== false): void {
    this.wantsSlopes = wantsSlopes;
    this.list.load(at, this.wantsSlopes);
    this.values[PLACE.X] = at.x;
    this.values[PLACE.Y] = at.y;
    this.values[PLACE.T] = t;
  }

  /** Returns formula k at the site last loaded, and adds its derivatives to `gradient`. */
  evaluate(k: number, gradient: Float64Array): number {
    const { list, values, slopes } = this;
    const places = this.places[k];
    for (let j = 0; j < places.length; j++) values[PLACE.VARIABLES + j] = list.values[places[j]];
    if (!this.wantsSlopes) return this.formulas[k].evaluate(values);
    const value = this.formulas[k].evaluate(values, slopes);
    for (let j = 0; j < places.length; j++) list.addGradient(places[j], slopes[j], gradient);
    return value;
  }
}
