import { checkCount, checkUnknowns, type FixedMesh, piecesIn } from "../../forms/fixed-mesh.ts";
import { MOST_ENTRIES } from "../adaptive/tuning.ts";
import type { Layout } from "../layout.ts";
import { outerCuts } from "../tensor/adaptive/first-grid.ts";
import { Axis, equalPieces, type Interval, partOf, piecesBetween } from "../tensor/axis.ts";
import type { Blocks } from "../tensor/blocks.ts";
import { Grid } from "../tensor/grid.ts";

/** An interval, and the number of equal elements that it is cut into. */
type Cut = readonly [whole: Interval, count: number];

/** Plans equal elements within each layer of a one-dimensional cell, and refuses too many. */
export function planRow({ problem, fields }: Layout, blocks: Blocks, { size, order, halvings }: FixedMesh): Cut[] {
  const [lines] = blocks.lines;
  const cuts = Array.from({ length: blocks.spans[0] }, (_, span): Cut[] => {
    const countIn = (length: number): number => piecesIn(length, size) * 2 ** halvings;
    if (span < lines.length - 1)
      return [[{ span, before: 0, width: 1, after: 0 }, countIn(lines[span + 1] - lines[span])]];
    // Beyond the open face, lengths are those of the mirror image inside it.
    const rings = piecesBetween([], outerCuts(lines[span], problem.reach ?? 0));
    return rings.map((ring) => [{ ...ring, span }, countIn(ring.width * (lines[span] - lines[0]))]);
  }).flat();
  const count = cuts.reduce((sum, [, own]) => sum + own, 0);
  checkUnknowns(count * order * fields.length);
  checkCount(count * ((order + 1) * fields.length) ** 2, MOST_ENTRIES, "entries in its matrices");
  return cuts;
}

export function rowOf(blocks: Blocks, cuts: readonly Cut[], order: number): Grid {
  const along = cuts.flatMap(([whole, count]) => equalPieces(count).map((piece) => partOf(whole, piece)));
  const across = [{ span: 0, before: 0, width: 1, after: 0 }];
  return new Grid(blocks, [new Axis(blocks.lines[0], along), new Axis(blocks.lines[1], across)], 1, () => order);
}
