import { doubles } from "../../base/pool.ts";
import { newSite } from "../../forms/patches.ts";
import { type Field, type Scalar, type Site, unknownOf, type WeakForm } from "../../forms/terms.ts";
import type { LineRule } from "../../solvers/numerics/gauss.ts";
import { MAX_ORDER } from "../element/basis.ts";
import type { FieldSpace } from "../space.ts";
import { type LineShapes, lineShapes } from "./basis.ts";
import { AXES } from "./blocks.ts";
import { interpolate, MOST_POINTS } from "./contract.ts";
import type { TensorSpace } from "./space.ts";

/** Each unknown has three *channels*: its value, and its derivatives by the two coordinates of the element. */
export const CHANNELS = 3;

export type RuleOf = (order: number, axis: number) => LineRule;

/** One form, whose operands are sums of channels. Link k adds `factor[k]` times `channel[k]` to `operand[k]`. */
interface Linked {
  readonly form: WeakForm;
  readonly operand: Int32Array;
  readonly channel: Int32Array;
  readonly factor: Float64Array;
  readonly site: Site;
  readonly residual: Float64Array;
  readonly jacobian: Float64Array;
}

/** A loop clears so many numbers faster than a call of `fill` does. */
const SHORT = 40;

const ROOM = MOST_POINTS ** 2;
const coefficients = new Float64Array((MAX_ORDER + 1) ** 2);
/** At each point: x, y, the weight, and for each channel of an unknown the factor that turns it from s to metres. */
const [xs, ys, weights] = [0, 1, 2].map(() => new Float64Array(ROOM));
const perLength = new Float64Array(CHANNELS * ROOM).fill(1);

/** Evaluates the integrands of some volume forms together, on one element at a time, in scratch space that it keeps. */
export class Integrands {
  readonly unknowns: readonly (Field | Scalar)[];
  /** Null for a scalar. */
  readonly fields: readonly (FieldSpace | null)[];
  /** The channels that any form reads, in ascending order. */
  readonly channels: readonly number[];
  /** Of the last element. */
  first!: LineShapes;
  second!: LineShapes;
  points = 0;
  /** What each channel of a test function is multiplied by at each point, with the weights, at `channel * points`. */
  readonly residuals: Float64Array;
  /** The same for each pair of channels that is coupled on the last element, at `pairAt[test * all channels + trial]`. */
  jacobians: Float64Array;
  readonly pairAt: Int32Array;
  /** Those pairs. */
  readonly pairs: number[] = [];
  private readonly linked: Linked[];
  private readonly values: Float64Array;
  private readonly levels: Float64Array;

  constructor(
    private readonly space: TensorSpace,
    forms: readonly WeakForm[],
    private readonly ruleOf: RuleOf,
  ) {
    const { grid } = space;
    this.unknowns = [...new Set(forms.flatMap(({ of }) => of.map(unknownOf)))];
    this.fields = this.unknowns.map((unknown) => (unknown.kind === "field" ? space.of(unknown) : null));
    this.linked = forms.map((form) => this.link(form));
    this.channels = [...new Set(this.linked.flatMap(({ channel }) => [...channel]))].sort((a, b) => a - b);
    const highest = AXES.map((axis) =>
      grid.elements.reduce((most, element) => Math.max(most, grid.order(element, axis)), 0),
    );
    const [along, across] = highest.map((order, axis) => ruleOf(order, axis).nodes.length);
    const count = CHANNELS * this.unknowns.length;
    this.values = doubles(count * along * across);
    this.residuals = doubles(count * along * across);
    this.jacobians = doubles(0);
    this.pairAt = new Int32Array(count * count).fill(-1);
    this.levels = doubles(count);
  }

  /** The unknown that is constant on an element: a scalar, or a field's level. It is −1 if there is none. */
  constantOf(u: number, element: number): number {
    const { space } = this;
    const unknown = this.unknowns[u];
    return unknown.kind === "scalar"
      ? space.layout.indexOf(unknown)
      : space.levelOf(this.fields[u] as FieldSpace, element);
  }

  evaluate(element: number, x: Float64Array, t: number, wantsJacobian: boolean): void {
    const { space, values, levels, channels, pairs } = this;
    this.moveTo(element);
    const { first, second, points } = this;
    for (let k = 0, gathered = -1; k < channels.length; k++) {
      const channel = channels[k];
      const u = (channel / CHANNELS) | 0;
      const along = (channel % CHANNELS) - 1;
      const field = this.fields[u];
      const constant = along < 0 ? this.constantOf(u, element) : -1;
      levels[channel] = constant < 0 ? 0 : x[constant];
      if (field && gathered !== u) space.gather(field, element, x, coefficients);
      gathered = u;
      if (field) interpolate(first, second, along, coefficients, values, channel * points);
      for (let q = 0, at = channel * points; q < points; q++, at++) {
        values[at] = field ? values[at] * perLength[ROOM * (along + 1) + q] : 0;
        this.residuals[at] = 0;
      }
    }
    for (let k = 0; k < pairs.length; k++) this.pairAt[pairs[k]] = -1;
    pairs.length = 0;
    for (const each of this.linked) {
      each.site.t = t;
      each.site.region = space.grid.region(element);
      each.site.wantsJacobian = wantsJacobian;
      this.addForm(each);
    }
    this.weigh();
  }

  private link(form: WeakForm): Linked {
    const { uniform, blocks } = this.space.grid;
    const links = form.of.flatMap((operand, k) => {
      const value = CHANNELS * this.unknowns.indexOf(unknownOf(operand));
      if (operand.kind !== "derivative") return [[k, value, 1]];
      return AXES.map((axis) => [k, value + 1 + axis, blocks.directions[axis][Number(operand.along === "y")]]).filter(
        ([, , factor], axis) => factor !== 0 && axis !== uniform,
      );
    });
    const [operand, channel] = [0, 1].map((column) => Int32Array.from(links, (link) => link[column]));
    const factor = Float64Array.from(links, (link) => link[2]);
    const n = form.of.length;
    return { form, operand, channel, factor, site: newSite(n), residual: doubles(n), jacobian: doubles(n * n) };
  }

  private moveTo(element: number): void {
    const { grid, layout } = this.space;
    const { axes, blocks } = grid;
    const i = grid.index(element, 0);
    const j = grid.index(element, 1);
    const ofFirst = this.ruleOf(grid.order(element, 0), 0);
    const ofSecond = this.ruleOf(grid.order(element, 1), 1);
    this.first = lineShapes(grid.order(element, 0), ofFirst.nodes);
    this.second = lineShapes(grid.order(element, 1), ofSecond.nodes);
    this.points = ofFirst.nodes.length * ofSecond.nodes.length;
    const cos = blocks.directions[0][0];
    const sin = blocks.directions[0][1];
    const height = axes[1].slope(j, 0);
    for (let p = 0, at = 0; p < ofFirst.nodes.length; p++) {
      const along = axes[0].position(i, ofFirst.nodes[p]);
      const width = axes[0].slope(i, ofFirst.nodes[p]);
      for (let q = 0; q < ofSecond.nodes.length; q++, at++) {
        const across = axes[1].position(j, ofSecond.nodes[q]);
        xs[at] = cos * along - sin * across;
        ys[at] = sin * along + cos * across;
        weights[at] = ofFirst.weights[p] * ofSecond.weights[q] * width * height * layout.sweep(xs[at]);
        perLength[ROOM + at] = 1 / width;
        perLength[2 * ROOM + at] = 1 / height;
      }
    }
  }

  private addForm(linked: Linked): void {
    const { form, operand, channel, factor, site, residual, jacobian } = linked;
    const { points, values, levels, residuals } = this;
    const { value, level, deviation, wantsJacobian } = site;
    for (let k = 0; k < channel.length; k++) level[operand[k]] = levels[channel[k]];
    for (let q = 0; q < points; q++) {
      for (let k = 0, last = -1; k < channel.length; k++) {
        const i = operand[k];
        const own = factor[k] * values[channel[k] * points + q] + (i === last ? deviation[i] : 0);
        deviation[i] = own;
        value[i] = level[i] + own;
        last = i;
      }
      for (let k = 0; k < residual.length; k++) residual[k] = 0;
      if (jacobian.length > SHORT) jacobian.fill(0);
      else for (let k = 0; k < jacobian.length; k++) jacobian[k] = 0;
      site.x = xs[q];
      site.y = ys[q];
      form.integrand(site, residual, jacobian);
      for (let k = 0; k < channel.length; k++) residuals[channel[k] * points + q] += factor[k] * residual[operand[k]];
      for (let k = 0; wantsJacobian && k < channel.length; k++) this.addRow(linked, k, q);
    }
  }

  /** Multiplies what the integrands gave by the weights, and turns derivatives by length into those by s. */
  private weigh(): void {
    const { points, channels, residuals, jacobians, pairs, pairAt } = this;
    const count = CHANNELS * this.unknowns.length;
    for (let k = 0; k < channels.length; k++) {
      const kind = ROOM * (channels[k] % CHANNELS);
      for (let q = 0, at = channels[k] * points; q < points; q++) residuals[at + q] *= weights[q] * perLength[kind + q];
    }
    for (let k = 0; k < pairs.length; k++) {
      const test = ROOM * (((pairs[k] / count) | 0) % CHANNELS);
      const trial = ROOM * (pairs[k] % CHANNELS);
      for (let q = 0, at = pairAt[pairs[k]]; q < points; q++)
        jacobians[at + q] *= weights[q] * perLength[test + q] * perLength[trial + q];
    }
  }

  /** Adds the Jacobian's row for one link, at one point. */
  private addRow({ operand, channel, factor, residual, jacobian }: Linked, k: number, q: number): void {
    const row = operand[k] * residual.length;
    const firstPair = channel[k] * CHANNELS * this.unknowns.length;
    for (let j = 0; j < channel.length; j++) {
      const entry = jacobian[row + operand[j]];
      if (entry === 0) continue;
      const pair = firstPair + channel[j];
      if (this.pairAt[pair] < 0) this.open(pair);
      this.jacobians[this.pairAt[pair] + q] += factor[k] * entry * factor[j];
    }
  }

  private open(pair: number): void {
    const at = this.pairs.length * this.points;
    if (at + this.points > this.jacobians.length) {
      const larger = new Float64Array(2 * (at + this.points));
      larger.set(this.jacobians);
      this.jacobians = larger;
    }
    for (let q = 0; q < this.points; q++) this.jacobians[at + q] = 0;
    this.pairAt[pair] = at;
    this.pairs.push(pair);
  }
}
