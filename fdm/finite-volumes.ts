import { cached } from "../base/cached.ts";
import type { Discretisation, ElementValues, FieldSum, Measure, PointReader } from "../forms/discretisation.ts";
import { traitsOf } from "../forms/form-part.ts";
import { AROUND, gatherOutlines, type Outlines } from "../forms/outlines.ts";
import type { Integral, Quantity } from "../forms/quantities.ts";
import { sweepAt } from "../forms/sweep.ts";
import {
  type Extent,
  type Field,
  interpolatedStarts,
  type Operand,
  type Scalar,
  startIn,
  type Term,
  type WeakForm,
} from "../forms/terms.ts";
import type { Tiling } from "../forms/tiles/tile.ts";
import type { Mesh, Point } from "../mesh/mesh.ts";
import type { Assembly, Part } from "../solvers/systems/assembly.ts";
import { crossingAt, Exponents, HOLDS } from "./corners.ts";
import { cellCount, Grid } from "./grid.ts";
import { writeInitial } from "./initial.ts";
import { floorIndex } from "./layout.ts";
import { measureIntegral } from "./measures.ts";
import { ABSENT, Nodes } from "./nodes.ts";
import type { Plan } from "./plan.ts";
import { planesInCells } from "./planes.ts";
import { nearness, readerOf } from "./points.ts";
import { type Numbering, placeSites } from "./quadrature.ts";
import { GridSampling } from "./sample.ts";
import { Sites } from "./sites.ts";
import { constraintPart, stencilPart } from "./stencil.ts";
import { tilesOfGrid } from "./tiles.ts";

/** A finer grid is sampled at the corners of a coarser one. */
const MOST_SAMPLED = 40_000;

/** Cell-centred finite volumes on one grid. */
export class FiniteVolumes implements Discretisation, Numbering {
  readonly mesh: Mesh;
  readonly grid: Grid;
  readonly size: number;
  private readonly borderSize: number;
  private readonly nodes: Nodes[];
  private readonly scale: Float64Array;
  private readonly constraints: Part[];
  private readonly parts = new Map<Term | Nodes, Part>();
  private readonly coarser?: Nodes[];

  /** `coarser` is the grid of which this one is the halving. */
  constructor(
    private readonly plan: Plan,
    private readonly halvings: number,
    coarser?: FiniteVolumes,
  ) {
    this.mesh = plan.problem.mesh;
    this.coarser = coarser?.nodes;
    this.grid = new Grid(plan.layout, plan.spacing, halvings, (x) => sweepAt(plan.problem, x));
    let size = plan.scalars.length;
    const take = (): number => size++;
    this.nodes = plan.fields.map((field) => new Nodes(field, this.grid, take));
    this.borderSize = size;
    for (const nodes of this.nodes) nodes.numberInner(take);
    this.size = size;
    this.constraints = this.constrain();
    this.scale = new Float64Array(size);
    this.scale.set(plan.scalars.map((scalar) => scalar.scale ?? 0));
    for (const { plan, levels, cell, side } of this.nodes) {
      for (const list of [levels, cell, side]) for (const i of list) if (i >= 0) this.scale[i] = plan.field.scale ?? 1;
    }
  }

  assemble(include: (term: Term) => boolean): Assembly {
    const parts = [...this.constraints];
    for (const nodes of this.nodes) {
      const chosen = nodes.plan.diffusions.filter(({ term }) => include(term));
      if (chosen.length === 0) continue;
      if (chosen.length < nodes.plan.diffusions.length) parts.push(stencilPart(nodes, nodes.coefficientOf(chosen)));
      else parts.push(cached(this.parts, nodes, () => stencilPart(nodes, nodes.coefficient)));
    }
    for (const term of this.plan.problem.terms) {
      if (term.kind === "form" && include(term)) parts.push(cached(this.parts, term, () => this.sitePart(term)));
    }
    return { size: this.size, borderSize: this.borderSize, parts, scale: this.scale };
  }

  indexOf(scalar: Scalar): number {
    const index = this.plan.scalars.indexOf(scalar);
    if (index < 0) throw new RangeError(`No term of the problem uses the scalar "${scalar.name}".`);
    return index;
  }

  nodesOf(field: Field): Nodes {
    const nodes = this.nodes.find(({ plan }) => plan.field === field);
    if (!nodes) throw new RangeError(`No term of the problem uses the field "${field.name}".`);
    return nodes;
  }

  measure(quantity: Quantity): Measure {
    if (quantity.kind === "integral") return measureIntegral(this, quantity);
    const index = this.indexOf(quantity);
    return (x, _, gradient) => {
      if (gradient) gradient[index] += 1;
      return x[index];
    };
  }

  /** A field at the centre of each cell, row by row from the bottom. NaN where it does not live. */
  cellValues(field: Field, x: Float64Array): Float64Array {
    const nodes = this.nodesOf(field);
    const values = new Float64Array(nodes.cell.length);
    return values.map((_, c) =>
      nodes.cell[c] === ABSENT ? Number.NaN : read(x, nodes.level(c)) + read(x, nodes.cell[c]),
    );
  }

  range(of: Field | FieldSum, x: Float64Array): [number, number] {
    const sum: FieldSum = "kind" in of ? [[1, of]] : of;
    const terms = sum.map(([factor, field]) => ({ factor, nodes: this.nodesOf(field) }));
    let [least, most] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
    const include = (cell: number, side: number): void => {
      let value = 0;
      for (const { factor, nodes } of terms) {
        const unknown = side < 0 ? nodes.cell[cell] : nodes.side[side];
        if (unknown === ABSENT) return;
        value += factor * (read(x, nodes.level(cell)) + read(x, unknown) + (side < 0 ? 0 : nodes.lift(side)));
      }
      least = Math.min(least, value);
      most = Math.max(most, value);
    };
    for (let c = 0; c < terms[0].nodes.cell.length; c++) include(c, -1);
    for (const side of this.grid.edgeSides) include(side >> 2, side);
    return [least, most];
  }

  exponentAt(field: Field, point: Point, held?: string): number {
    const near = nearness(this.grid);
    const [i, j] = this.grid.layout.lines.map((lines, axis) => {
      const line = floorIndex(lines, point[axis] + near);
      return point[axis] - lines[line] <= near ? line : -1;
    });
    if (i < 0 || j < 0) return 1;
    const { plan } = this.nodesOf(field);
    const holds = (k: number): boolean => held !== undefined && this.mesh.segments[k].names.includes(held);
    const edge = plan.edge.map((condition, k) => (holds(k) ? HOLDS : condition));
    const crossing = crossingAt(this.grid.layout, i, j);
    const exponents = new Exponents(this.grid.layout, { edge, coefficient: (...at) => plan.coefficient(...at) });
    const exponent = exponents.at(i, j);
    // Where a fixed edge meets a flux at a right angle, the gradient grows as a logarithm.
    const arms = crossing.arms.filter((k) => k >= 0);
    const logarithmic = arms.some((k) => edge[k] === HOLDS) && arms.some((k) => plan.reacts[k] && edge[k] !== HOLDS);
    return Math.min(exponent, logarithmic ? 0.999 : 1);
  }

  start(): Float64Array {
    const x = new Float64Array(this.size);
    const { region, edgeSides } = this.grid;
    for (const [unknown, start] of this.plan.problem.start ?? []) {
      if (unknown.kind === "scalar") {
        x[this.indexOf(unknown)] = startIn(start, 0);
        continue;
      }
      const nodes = this.nodesOf(unknown);
      const set = (cell: number, i: number): void => {
        if (i !== ABSENT) x[unknown.levelled ? nodes.level(cell) : i] = startIn(start, region[cell]);
      };
      for (let c = 0; c < region.length; c++) set(c, nodes.cell[c]);
      for (const side of edgeSides) set(side >> 2, nodes.side[side]);
    }
    for (const [field, initial] of interpolatedStarts(this.plan.problem)) writeInitial(this.nodesOf(field), initial, x);
    return x;
  }

  carry(coarser: Float64Array): Float64Array {
    const { grid, borderSize } = this;
    const x = new Float64Array(this.size);
    x.set(coarser.subarray(0, borderSize));
    const parentOf = (c: number): number => (grid.index(c, 0) >> 1) + (grid.index(c, 1) >> 1) * (grid.columns >> 1);
    this.coarser?.forEach((before, k) => {
      const { cell, side } = this.nodes[k];
      for (let c = 0; c < cell.length; c++) if (cell[c] >= 0) x[cell[c]] = read(coarser, before.cell[parentOf(c)]);
      for (const s of grid.edgeSides) {
        if (side[s] >= borderSize) x[side[s]] = read(coarser, before.side[4 * parentOf(s >> 2) + (s & 3)]);
      }
    });
    return x;
  }

  elementValues(quantity: Pick<Integral, "of" | "integrand">, x: Float64Array, t: number): ElementValues[] {
    return planesInCells(this, quantity, x, t);
  }

  reader(field: Field): PointReader {
    return readerOf(this.nodesOf(field));
  }

  release(): void {
    this.parts.clear();
  }

  tiling(of: readonly Operand[], over: Extent): Tiling {
    return tilesOfGrid(this, of, over);
  }

  sample(): GridSampling {
    const { layout, spacing } = this.plan;
    let { halvings } = this;
    while (halvings > 0 && cellCount(spacing, halvings) > MOST_SAMPLED) halvings--;
    return new GridSampling(this, new Grid(layout, spacing, halvings));
  }

  outlines(): Outlines | undefined {
    const { grid } = this;
    const cells = [...grid.region.keys()].filter((cell) => grid.region[cell] >= 0);
    return gatherOutlines(cells, (cell) =>
      AROUND.flatMap((ends) => ends.map((end, axis) => grid.axes[axis].edge[grid.index(cell, axis) + end])),
    );
  }

  private sitePart(form: WeakForm): Part {
    const sites = new Sites(placeSites(this, form.over, form.of), form.of.length, form.integrand);
    return {
      ...traitsOf(form),
      start: sites.start,
      index: sites.index,
      addResidual(x, t, out) {
        for (let s = 0; s < sites.count; s++) {
          sites.evaluate(s, x, t);
          sites.addResidual(s, out);
        }
      },
      writeMatrices(x, t, out) {
        for (let s = 0, offset = 0; s < sites.count; s++) {
          sites.linearise(s, x, t);
          offset = sites.writeMatrix(s, out, offset);
        }
      },
    };
  }

  /** Constrains each fixed edge to its value, and each `influx` to the multipliers that do so. */
  private constrain(): Part[] {
    const holds = this.nodes.flatMap((nodes) => nodes.holds);
    const parts = holds.map(({ term, level, offset, multiplier, value }) => {
      const plus = term.plus ? this.indexOf(term.plus) : -1;
      const sum = [level, plus, offset].map((unknown, k) => [k === 1 ? 1 : -1, unknown] as const);
      return constraintPart(multiplier, sum, -value, true);
    });
    for (const influx of new Set(this.plan.problem.terms.map((term) => term.kind === "fixed" && term.influx))) {
      if (!influx) continue;
      const shares = holds.filter(({ term }) => term.influx === influx).map((hold) => [1, hold.multiplier] as const);
      parts.push(constraintPart(this.indexOf(influx), [...shares, [-1, this.indexOf(influx)]], 0, false));
    }
    return parts;
  }
}

function read(x: Float64Array, unknown: number): number {
  return unknown < 0 ? 0 : x[unknown];
}
