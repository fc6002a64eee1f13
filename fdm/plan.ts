import { layersOf } from "../forms/layers.ts";
import { coupledSegments, heldEdges, isVolume, regionsOf, selectRegions, selectSegments } from "../forms/selection.ts";
import type { Diffusion, Field, Fixed, Problem, Scalar, WeakForm } from "../forms/terms.ts";
import { unknownOf, unknownsOf, valueAt } from "../forms/terms.ts";
import { BLOCKS, type Crossing, chooseSpacing, Exponents, HOLDS, type Medium } from "./corners.ts";
import { FLAT, type Spacing } from "./grid.ts";
import { type Layout, layoutOf, type Pair, unsuited } from "./layout.ts";

/** What the terms ask of one field, by region and by segment. */
export class FieldPlan implements Medium {
  readonly lives: Uint8Array;
  readonly cut: Uint8Array;
  /** The term that fixes its value on each segment. */
  readonly held: (Fixed | undefined)[];
  /** 1 on segments that a form integrates over. */
  readonly reacts: Uint8Array;
  readonly edge: Uint8Array;
  readonly diffusions: readonly { readonly term: Diffusion; readonly regions: Uint8Array }[];
  /** 1 for each region in which no flux of the field follows its gradient. */
  readonly isLocal: Uint8Array;
  /** Forms over its regions. They make layers along the edges, and their derivatives need values there. */
  readonly volumeForms: WeakForm[] = [];

  constructor(
    readonly field: Field,
    problem: Problem,
  ) {
    const { mesh, terms } = problem;
    const count = mesh.segments.length;
    this.lives = selectRegions(mesh, field.regions);
    this.cut = field.cuts === undefined ? new Uint8Array(count) : selectSegments(mesh, field.cuts);
    this.held = new Array(count).fill(undefined);
    this.reacts = coupledSegments(problem, field);
    this.diffusions = terms
      .filter((term) => term.kind === "diffusion")
      .filter((term) => term.field === field)
      .map((term) => ({ term, regions: selectRegions(mesh, term.regions) }));
    for (const term of terms) {
      if (term.kind === "fixed" && term.field === field) {
        const edges = heldEdges(term);
        if (edges === null)
          throw unsuited("A finite-difference grid cannot reach infinity, and this cell has an open boundary.");
        selectSegments(mesh, edges).forEach((chosen, k) => {
          if (chosen) this.held[k] ??= term;
        });
      }
      if (term.kind === "form" && isVolume(term.over) && term.of.map(unknownOf).includes(field))
        this.volumeForms.push(term);
    }
    const spreads = this.volumeForms.flatMap(({ of, over, convective }) =>
      !convective && isVolume(over) && of.some((each) => each.kind === "derivative" && each.field === field)
        ? [selectRegions(mesh, regionsOf(over))]
        : [],
    );
    const diffused = [...this.diffusions.map(({ regions }) => regions), ...spreads];
    this.isLocal = this.lives.map((_, k) => Number(!diffused.some((regions) => regions[k])));
    this.edge = this.cut.map((cut, k) => (this.held[k] ? HOLDS : cut * BLOCKS));
  }

  coefficient(region: number, x: number, y: number, diffusions = this.diffusions): number {
    let sum = 0;
    for (const { term, regions } of diffusions) {
      if (regions[region] && this.lives[region]) sum += valueAt(term.coefficient, x, y);
    }
    return sum;
  }

  /** True where a flux through the edges begins or changes, or a layer lies along them. */
  steepAt({ arms }: Crossing, kindOf: (segment: number) => string): boolean {
    const present = arms.filter((segment) => segment >= 0);
    const passedBy =
      present.length === 2 && [0, 1].some((k) => arms[k] >= 0 && kindOf(arms[k]) === kindOf(arms[k + 2]));
    return !passedBy && present.some((k) => this.reacts[k] || (this.held[k] && this.volumeForms.length > 0));
  }
}

/** All that the grids of one problem have in common. */
export class Plan {
  readonly scalars: readonly Scalar[];
  readonly fields: readonly FieldPlan[];
  readonly layout: Layout;
  readonly spacing: Pair<Spacing>;
  readonly exponents: readonly Exponents[];

  /** Unless `space` gives the coarsest grid, that is graded toward corners and layers. */
  constructor(
    readonly problem: Problem,
    space?: (layout: Layout) => Pair<Spacing>,
  ) {
    const { mesh, terms } = problem;
    const { fields, scalars } = unknownsOf(terms);
    this.scalars = scalars;
    this.fields = fields.map((field) => new FieldPlan(field, problem));
    const kindOf = (k: number): string => {
      const roles = this.fields.map(({ held, edge, reacts }) => [
        held[k] && terms.indexOf(held[k]),
        edge[k],
        reacts[k],
      ]);
      return JSON.stringify([mesh.segments[k]?.names, roles]);
    };
    this.layout = layoutOf(mesh, kindOf);
    this.exponents = this.fields.map((field) => new Exponents(this.layout, field));
    const exponent = (i: number, j: number, crossing: Crossing): number =>
      Math.min(
        ...this.exponents.map((exponents) => exponents.at(i, j, crossing)),
        this.fields.some((field) => field.steepAt(crossing, kindOf)) ? 0.99 : 1,
      );
    const layers = layersOf(problem).map(({ edges, thickness }) => ({
      chosen: selectSegments(mesh, edges),
      thickness,
    }));
    const thicknessAt = (segment: number): number =>
      Math.min(...layers.flatMap(({ chosen, thickness }) => (chosen[segment] ? thickness : [])));
    const [along, across] = space?.(this.layout) ?? chooseSpacing(this.layout, exponent, thicknessAt, problem.varies);
    this.spacing = [along, mesh.oneDimensional ? FLAT : across];
  }
}
