import { newSite } from "../../../forms/patches.ts";
import { isAlongEdges, isVolume, selectSegments } from "../../../forms/selection.ts";
import { diffusionForm, type Problem, unknownOf, type WeakForm } from "../../../forms/terms.ts";
import type { Point } from "../../../mesh/mesh.ts";
import type { Layout } from "../../layout.ts";
import type { Blocks } from "../blocks.ts";

/** A flow is compared at so many places across each span and along each, and any other term at one in a few. */
const PLACES = { convective: 64, other: 2 };
/** Two residuals are equal if they differ by less than this part of the terms that make them up. */
const ROUNDING = 1e-12;
/** Its multiples fall evenly in (0, 1), and on no round number. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** Whether the data may vary along an axis, a flow's velocity aside. */
export function readsAxis({ reads = [true, true] }: Problem, { directions }: Blocks, axis: number): boolean {
  return directions[axis].some((part, k) => part !== 0 && reads[k]);
}

/** Some coordinates in each span of an axis. */
function placesOn(lines: readonly number[], count: number): { span: number; at: number }[] {
  return lines.slice(1).flatMap((end, span) =>
    Array.from({ length: count }, (_, k) => ({
      span,
      at: lines[span] + ((k + GOLDEN) / count) * (end - lines[span]),
    })),
  );
}

/** Tests whether a problem has a solution that does not vary along one axis, which is called `across` here. */
class Uniformity {
  private readonly along: number;

  constructor(
    private readonly layout: Layout,
    private readonly blocks: Blocks,
    private readonly across: number,
  ) {
    this.along = 1 - across;
  }

  get holds(): boolean {
    const { blocks, across, along } = this;
    const { problem, coarse, fields } = this.layout;
    if (readsAxis(problem, blocks, across) || (problem.axisymmetric && blocks.directions[0][1] !== 0)) return false;
    for (let span = 0; span < blocks.spans[along]; span++) {
      const triangles = this.row((other) => this.triangleAt(span, other));
      if (triangles.some((each) => each < 0 || coarse.region[each] !== coarse.region[triangles[0]])) return false;
    }
    const walls = [0, blocks.spans[across]];
    const isWhole = (chosen: Uint8Array): boolean => this.linesOf(chosen) !== null;
    return (
      fields.every(
        ({ cut, constraints }) =>
          isWhole(cut) &&
          this.lengthwise(cut).every(({ line }) => walls.includes(line)) &&
          constraints.every(({ segments }) => segments && isWhole(segments) && this.lengthwise(segments).length === 0),
      ) &&
      problem.terms.every(
        (term) => term.kind === "fixed" || this.keeps(term.kind === "form" ? term : diffusionForm(term)),
      )
    );
  }

  private row<Each>(read: (span: number) => Each): Each[] {
    return Array.from({ length: this.blocks.spans[this.across] }, (_, span) => read(span));
  }

  private triangleAt(along: number, across: number): number {
    return this.along === 0 ? this.blocks.triangleAt(along, across) : this.blocks.triangleAt(across, along);
  }

  private pointAt(along: number, across: number): Point {
    return this.along === 0 ? this.blocks.pointAt(along, across) : this.blocks.pointAt(across, along);
  }

  /** The lines that some segments cover from wall to wall. It is null if they cover a part of one. */
  private linesOf(chosen: Uint8Array): number[] | null {
    const { blocks, along } = this;
    const rows = blocks.lines[along].map((_, line) =>
      this.row((span) => chosen[blocks.segmentAt(along, line, span)] === 1),
    );
    return rows.some((row) => row.includes(!row[0])) ? null : [...rows.keys()].filter((line) => rows[line][0]);
  }

  /** The sides of blocks on some segments that run along the axis on which the solution varies. */
  private lengthwise(chosen: Uint8Array): { line: number; span: number }[] {
    const { blocks, across, along } = this;
    return blocks.lines[across]
      .flatMap((_, line) => Array.from({ length: blocks.spans[along] }, (_, span) => ({ line, span })))
      .filter(({ line, span }) => chosen[blocks.segmentAt(across, line, span)] === 1);
  }

  /** Whether a form gives a uniform state a uniform residual, with nothing on the walls. */
  private keeps(form: WeakForm): boolean {
    const { blocks, along, across } = this;
    const { over } = form;
    if (over === "nowhere") return true;
    const count = PLACES[form.convective || (isAlongEdges(over) && form.linear) ? "convective" : "other"];
    const [lengthwise, crosswise] = [along, across].map((axis) => placesOn(blocks.lines[axis], count));
    const residualAt = this.prober(form);
    const isEven = (at: number, span: number, normal?: Point): boolean => {
      const [first, ...rest] = crosswise.map((other) =>
        residualAt(this.pointAt(at, other.at), this.triangleAt(span, 0), normal),
      );
      return rest.every((each) =>
        each.residual.every((value, k) => Math.abs(value - first.residual[k]) <= each.slack[k]),
      );
    };
    if (isVolume(over)) return lengthwise.every(({ at, span }) => isEven(at, span));
    if (!isAlongEdges(over)) return false;
    const chosen = selectSegments(blocks.mesh, over.edges);
    const outward = (axis: number, line: number): Point => {
      const [x, y] = blocks.directions[axis];
      return line === 0 ? [-x, -y] : [x, y];
    };
    const isIdle = ({ line, span }: { line: number; span: number }): boolean =>
      Boolean(form.linear) &&
      (line === 0 || line === blocks.spans[across]) &&
      lengthwise.every((place) => {
        const point = this.pointAt(place.at, blocks.lines[across][line]);
        const found = place.span === span && residualAt(point, this.triangleAt(span, 0), outward(across, line));
        return !found || found.residual.every((value) => value === 0);
      });
    const lines = this.linesOf(chosen);
    if (!lines) return false;
    return (
      lines.every((line) => isEven(blocks.lines[along][line], Math.max(0, line - 1), outward(along, line))) &&
      this.lengthwise(chosen).every(isIdle)
    );
  }

  /** Reads a form's residual in a state that has no pattern but that its gradients lie along the one axis. */
  private prober({ of, integrand }: WeakForm) {
    const { coarse } = this.layout;
    const site = newSite(of.length);
    const unknowns = of.map(unknownOf);
    of.forEach((operand, k) => {
      const size = (unknowns[k].scale ?? 1) * (((unknowns.indexOf(unknowns[k]) + 1) * GOLDEN) % 1);
      const slope = operand.kind === "derivative" && this.blocks.directions[this.along][Number(operand.along === "y")];
      site.value[k] = site.deviation[k] = slope === false ? size : (slope * size) / coarse.size;
    });
    site.wantsJacobian = true;
    const jacobian = new Float64Array(of.length ** 2);
    return ([x, y]: Point, triangle: number, [nx, ny]: Point = [0, 0]): { residual: Float64Array; slack: number[] } => {
      const residual = new Float64Array(of.length);
      integrand(Object.assign(site, { x, y, nx, ny, region: coarse.region[triangle] }), residual, jacobian.fill(0));
      const terms = (i: number): number =>
        of.reduce((sum, _, j) => sum + Math.abs(jacobian[i * of.length + j] * site.value[j]), 0);
      return { residual, slack: of.map((_, i) => ROUNDING * terms(i)) };
    };
  }
}

/** The axis along which nothing varies, or −1 if the problem is truly two-dimensional. */
export function uniformAxis(layout: Layout, blocks: Blocks): number {
  if (blocks.mesh.oneDimensional) return 1;
  return [0, 1].findIndex((axis) => new Uniformity(layout, blocks, axis).holds);
}
