import { formatPoint } from "../../base/format.ts";
import type { Discretisation, Measure } from "../../forms/discretisation.ts";
import { integral } from "../../forms/quantities.ts";
import type { Site } from "../../forms/terms.ts";
import type { System } from "../../solvers/systems/assembly.ts";
import { SparseSystem } from "../../solvers/systems/sparse-system.ts";
import type { Fault, Plates } from "./discharge.ts";
import { EXHAUSTED, faultOf, resistanceOf } from "./laws.ts";
import type { Law } from "./model.ts";
import type { SheetForms } from "./sheet-forms.ts";

/** The extremes over all quadrature points of one state. */
class Survey {
  fault?: Fault;
  current = 0;
  byVoltage = 0;
  byCharge = 0;
  leastResistance = Number.POSITIVE_INFINITY;
  mostResistance = 0;
  readonly emptiest: [number, number] = [0, 0];
}

/** The two sheets on one discretisation. */
export class SheetPair implements Plates {
  readonly system: System;
  readonly lossIndex: number;
  readonly typical: Float64Array;
  private readonly visit: Measure;
  /** Of the last state that had no fault. */
  private sound = new Survey();
  private survey = new Survey();

  constructor(
    private readonly forms: SheetForms,
    private readonly elements: Discretisation,
    private readonly law: Law,
  ) {
    const { active, operands, typical, fresh } = forms;
    const area = elements.measure(integral({ over: active, of: operands, integrand: () => 1 }));
    forms.area = area(new Float64Array(elements.size), 0);
    this.system = new SparseSystem(elements.assemble(() => true));
    this.lossIndex = elements.indexOf(forms.loss);
    this.typical = Float64Array.of(typical[0], typical[1], 1e-3 * typical[2]);
    this.visit = elements.measure(
      integral({ over: active, of: operands, integrand: (at, gradient) => this.inspect(at, gradient) }),
    );
    this.sound.byVoltage = 1 / fresh;
  }

  sizes(x: Float64Array, out: Float64Array): void {
    const { forms, elements } = this;
    const ranges = [...forms.potentials, forms.charge].map((field) =>
      Math.max(...elements.range(field, x).map(Math.abs)),
    );
    out[0] = Math.max(Math.abs(x[this.lossIndex]), ranges[0], ranges[1]);
    out[1] = Math.max(this.sound.current, Math.abs(x[this.lossIndex]) / (this.sound.mostResistance || forms.fresh));
    out[2] = ranges[2];
  }

  errorSizes(error: Float64Array, out: Float64Array): void {
    this.sizes(error, out);
    out[1] = Math.max(this.sound.byVoltage * out[0], this.sound.byCharge * out[2]);
  }

  meanCharge(t: number): number {
    return this.forms.drive.chargeAt(t) / this.forms.area;
  }

  fault(x: Float64Array, t: number): Fault | undefined {
    this.survey = new Survey();
    this.visit(x, t);
    const { fault, leastResistance, emptiest } = this.survey;
    if (fault) return fault;
    this.sound = this.survey;
    if (leastResistance < EXHAUSTED * this.forms.fresh) return undefined;
    return { at: emptiest, reason: `the plates are exhausted, most of all at ${formatPoint(...emptiest)}` };
  }

  weakest(): Fault {
    const at = this.sound.emptiest;
    return {
      at,
      reason: `no currents satisfy the resistance laws any more; the element's is highest at ${formatPoint(...at)}`,
    };
  }

  private inspect(at: Site, gradient: Float64Array): number {
    const { forms, survey } = this;
    const { element } = forms;
    const charge = forms.chargeAt(at);
    const current = forms.currentAt(at, gradient);
    this.note(at, "the element's", faultOf(resistanceOf(this.law, charge, 0)) ?? faultOf(element.resistance));
    for (const { side, law } of forms.conduction) {
      const fault = faultOf(resistanceOf(law, charge, current));
      if (fault) this.note(at, `the ${side} plate's sheet`, fault);
    }
    survey.current = Math.max(survey.current, Math.abs(current));
    survey.byVoltage = Math.max(survey.byVoltage, Math.abs(element.byVoltage));
    survey.byCharge = Math.max(survey.byCharge, Math.abs(element.byCharge));
    survey.leastResistance = Math.min(survey.leastResistance, element.resistance);
    if (element.resistance > survey.mostResistance) {
      survey.mostResistance = element.resistance;
      survey.emptiest[0] = at.x;
      survey.emptiest[1] = at.y;
    }
    return 0;
  }

  private note({ x, y }: Site, whose: string, fault: string | undefined): void {
    if (fault) this.survey.fault ??= { at: [x, y], reason: `${whose} resistance ${fault} at ${formatPoint(x, y)}` };
  }
}
