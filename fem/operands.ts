import { InputError } from "../base/errors.ts";
import { formatPoint } from "../base/format.ts";
import { selectRegions, selectSegments } from "../forms/selection.ts";
import { type Edges, type Operand, type Regions, unknownOf } from "../forms/terms.ts";
import type { Point } from "../mesh/mesh.ts";
import { type CoarsePoint, locate, locateOnSegments } from "../mesh/refined/locate.ts";
import type { Layout } from "./layout.ts";

type Sight = (triangle: number) => boolean;

/** Where the operands of an integral can be read, in terms of the triangles of the coarse mesh. */
export class Operands {
  /** For each operand, whether it lives on a triangle. */
  readonly sees: readonly Sight[];
  /** That of the operand which decides from which side an edge is seen: the first trace, or else the first field. */
  private readonly leader: Sight | undefined;
  private readonly hasTrace: boolean;

  constructor(
    private readonly layout: Layout,
    readonly list: readonly Operand[],
  ) {
    const { region } = layout.coarse;
    this.sees = list.map((operand): Sight => {
      const unknown = unknownOf(operand);
      if (unknown.kind === "scalar") return () => true;
      const { part } = layout.fields[layout.fieldIndex(unknown)];
      const zero = unknown.zeroIn && selectRegions(layout.problem.mesh, unknown.zeroIn);
      const drawn = unknown.bounded ? layout.coarse.innerCount : part.length;
      const lives: Sight = zero
        ? (triangle) => part[triangle] >= 0 || (zero[region[triangle]] === 1 && triangle < drawn)
        : (triangle) => part[triangle] >= 0;
      if (operand.kind !== "trace") return lives;
      const chosen = selectRegions(layout.problem.mesh, operand.regions);
      return (triangle) => lives(triangle) && (chosen[region[triangle]] === 1) === operand.inside;
    });
    const trace = list.findIndex(({ kind }) => kind === "trace");
    this.hasTrace = trace >= 0;
    this.leader = this.sees[this.hasTrace ? trace : list.findIndex(({ kind }) => kind !== "scalar")];
  }

  /** Equal for two lists that read the same unknowns in the same way. */
  get key(): string {
    const { layout } = this;
    const keyOf = (operand: Operand): string => {
      if (operand.kind === "scalar") return `s${layout.indexOf(operand)}`;
      if (operand.kind === "field") return `f${layout.fieldIndex(operand)}${operand.zeroIn ? "z" : ""}`;
      const own = keyOf(operand.field);
      if (operand.kind === "derivative") return own + operand.along;
      return `${own}${operand.inside}${selectRegions(layout.problem.mesh, operand.regions).join("")}`;
    };
    return this.list.map(keyOf).join();
  }

  /** Tests whether a triangle lies in some regions, and every operand lives there. */
  within(regions?: Regions): Sight {
    const { coarse, problem } = this.layout;
    const chosen = selectRegions(problem.mesh, regions);
    return (triangle) => chosen[coarse.region[triangle]] === 1 && this.sees.every((sees) => sees(triangle));
  }

  /**
   * Whether an integral along an edge runs on the side of the triangle `own`. The one `across` is −1 if there is none. With a
   * trace it runs on one side only, which is the one that `comesFirst` if the trace sees both.
   */
  runsOn(own: number, across: number, comesFirst: boolean): boolean {
    const { leader } = this;
    if (leader && !leader(own)) return false;
    if (this.hasTrace && !comesFirst && across >= 0 && leader?.(across)) return false;
    return this.sees.every((sees) => sees(own) || (across >= 0 && sees(across)));
  }

  /** Finds a point, on some edges if they are given, as the operands see it. */
  find(point: Point, edges?: Edges): CoarsePoint {
    const { coarse, problem } = this.layout;
    const sees = this.leader ?? ((): boolean => true);
    const chosen = edges === undefined ? null : selectSegments(problem.mesh, edges);
    const found = chosen
      ? locateOnSegments(coarse, point).find(({ triangle, segment }) => chosen[segment] && sees(triangle))
      : locate(coarse, point, sees);
    if (found) return found;
    const place = chosen ? "on the edges named with it" : "in the cell, where its field lives";
    throw new InputError(`The point ${formatPoint(...point)} is not ${place}. Move it there.`);
  }
}
