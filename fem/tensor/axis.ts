/**
 * A piece of a length. Its three numbers are parts of that length and sum to 1. Each is kept, so that grading toward either
 * end can go far below the rounding of a coordinate.
 */
export interface Piece {
  readonly before: number;
  readonly width: number;
  readonly after: number;
}

/** A piece of one span. */
export interface Interval extends Piece {
  readonly span: number;
}

export function partOf(whole: Interval, { before, width, after }: Piece): Interval {
  return {
    span: whole.span,
    before: whole.before + before * whole.width,
    width: width * whole.width,
    after: whole.after + after * whole.width,
  };
}

/** The pieces of [0, 1] between cuts at some ascending distances from its start, and at some from its end. */
export function piecesBetween(fromStart: readonly number[], fromEnd: readonly number[] = []): Piece[] {
  const [low, high] = [fromStart, fromEnd].map((cuts) =>
    cuts.map((cut, k) => ({ near: cuts[k - 1] ?? 0, width: cut - (cuts[k - 1] ?? 0), far: 1 - cut })),
  );
  const [before, after] = [fromStart.at(-1) ?? 0, fromEnd.at(-1) ?? 0];
  return [
    ...low.map(({ near, width, far }) => ({ before: near, width, after: far })),
    { before, width: 1 - before - after, after },
    ...high.map(({ near, width, far }) => ({ before: far, width, after: near })).reverse(),
  ];
}

export function equalPieces(count: number): Piece[] {
  return Array.from({ length: count }, (_, k) => ({
    before: k / count,
    width: 1 / count,
    after: (count - 1 - k) / count,
  }));
}

/** The intervals of one axis, in order. Beyond the last line, the reciprocal of the coordinate is linear in each. */
export class Axis {
  constructor(
    readonly lines: readonly number[],
    readonly intervals: readonly Interval[],
  ) {}

  isOuter(k: number): boolean {
    return this.intervals[k].span === this.lines.length - 1;
  }

  /** The line at the start (0) or the end (1) of an interval, or −1 inside a span. Infinity counts as a line. */
  lineAt(k: number, end: number): number {
    const { span } = this.intervals[k];
    return this.intervals[k + 2 * end - 1]?.span === span ? -1 : span + end;
  }

  /** The coordinate at s, which runs from 0 to 1 in an interval. */
  position(k: number, s: number): number {
    const { lines } = this;
    const { span, before, width, after } = this.intervals[k];
    if (span === lines.length - 1) return lines[span] / (after + (1 - s) * width);
    const length = lines[span + 1] - lines[span];
    return before + s * width < after + (1 - s) * width
      ? lines[span] + length * (before + s * width)
      : lines[span + 1] - length * (after + (1 - s) * width);
  }

  /** The derivative of that by s. */
  slope(k: number, s: number): number {
    const { lines } = this;
    const { span, width, after } = this.intervals[k];
    if (span === lines.length - 1) return (lines[span] * width) / (after + (1 - s) * width) ** 2;
    return (lines[span + 1] - lines[span]) * width;
  }

  /** The interval that holds a coordinate, and s there. Within `slack` of a line, `side` says which of its two. */
  locate(at: number, slack: number, side: number): [k: number, s: number] {
    const { lines, intervals } = this;
    const line = lines.reduce((best, each, k) => (Math.abs(each - at) < Math.abs(lines[best] - at) ? k : best), 0);
    if (Math.abs(lines[line] - at) <= slack) {
      const isAbove = line === 0 || (side > 0 && line < lines.length - 1);
      return isAbove
        ? [intervals.findIndex(({ span }) => span === line), 0]
        : [intervals.findLastIndex(({ span }) => span === line - 1), 1];
    }
    const k = intervals.findIndex((_, j) => this.position(j, 1) >= at);
    return [k, (at - this.position(k, 0)) / this.slope(k, 0)];
  }
}
