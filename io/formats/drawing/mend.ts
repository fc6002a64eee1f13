import { formatCount, formatPoint, formatQuantity } from "../../../base/format.ts";
import { arcLength, bounds, pointAt, type Stroke } from "./arcs.ts";
import { type Figure, findFigures } from "./faces.ts";
import { dropStrayLines, joinLooseEnds, landLooseEnds, requireClosed, trimTails } from "./gaps.ts";
import { cutAtVertices, type Edge, mergeDuplicates, type Repair, weld } from "./network.ts";

/** As fractions of the drawing's size: the widest gap to close, one point's width, and a repair too small to report. */
const [DEFAULT_GAP_SHARE, SAME_POINT_SHARE, UNREPORTED_SHARE] = [1e-3, 1e-6, 1e-9];

function someOf(edges: readonly Edge[], noun: string): string {
  return `${formatCount(edges.length, noun)}, ${edges.length === 1 ? "" : "the first "}at ${formatPoint(...pointAt(edges[0], 0.5))}`;
}

/** Whether an edge is drawn more than once under one name. Two names on an edge are a border or a marking. */
function isRepeated({ strokes }: Edge): boolean {
  return new Set(strokes.map(({ names }) => names[0])).size < strokes.length;
}

/** Joins strokes into closed figures, and says what it had to change. `isNeeded` picks the names that a case uses. */
export function mend(
  strokes: readonly Stroke[],
  isNeeded: (name: string) => boolean,
  widestGap?: number,
): { figures: Figure[]; standIns: Edge[]; warnings: string[] } {
  let edges: Edge[] = strokes.flatMap((stroke) => stroke.arcs.map((arc) => ({ ...arc, strokes: [stroke], slack: 0 })));
  const [left, bottom, right, top] = bounds(edges);
  const size = Math.max(right - left, top - bottom);
  const gap = widestGap ?? DEFAULT_GAP_SHARE * size;
  const reach = Math.max(Math.min(SAME_POINT_SHARE * size, gap), 1e-13 * Math.max(-left, -bottom, right, top));
  const repairs: Repair[] = [];
  const connect = (loose: readonly Edge[]): Edge[] => {
    // Whole duplicates go first, so that a pile of them is cut only once.
    const distinct = mergeDuplicates(weld(loose, reach, repairs), reach);
    return mergeDuplicates(cutAtVertices(distinct, reach), reach);
  };
  edges = connect(edges);
  for (const close of [joinLooseEnds, trimTails, landLooseEnds, trimTails]) {
    const before = repairs.length;
    const closed = close(edges, gap, repairs);
    if (repairs.length > before) edges = connect(closed);
  }
  const { kept, stray } = dropStrayLines(edges, (edge) => edge.strokes.some(({ names }) => names.some(isNeeded)));
  requireClosed(kept);
  const { figures, slits } = findFigures(kept);

  const warnings: string[] = [];
  const gaps = repairs.filter((repair) => repair.size > UNREPORTED_SHARE * size).sort((a, b) => b.size - a.size);
  if (gaps.length > 0) {
    const widest = `${formatQuantity(gaps[0].size, "m")} at ${formatPoint(...gaps[0].at)}`;
    warnings.push(
      `Closed ${formatCount(gaps.length, "gap")} in the drawing, ${gaps.length === 1 ? "of" : "the widest"} ${widest}.`,
    );
  }
  const repeated = kept.filter((edge) => isRepeated(edge) && arcLength(edge) > reach);
  if (repeated.length > 0) warnings.push(`Dropped the duplicates of ${someOf(repeated, "overlapping edge")}.`);
  const idle = [...stray, ...slits];
  if (idle.length > 0) warnings.push(`Left out what bounds no area: ${someOf(idle, "line")}.`);
  // An arc that was bent to close a gap no longer follows its curve.
  return { figures, standIns: kept.filter(({ curve, slack }) => curve && slack <= 2 * reach), warnings };
}
