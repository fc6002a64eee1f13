import type { Box } from "./axes.ts";
import { px, stroke, text, widthOf } from "./svg.ts";

/** The side of the square cells in which ink is recorded, in pixels. */
const CELL_PIXELS = 2;
/** Distances from a point to its words, in pixels. From `LEADER_DISTANCE` on, a thin line joins the two. */
const GAPS = [4, 9, 18, 30, 45, 60, 80];
const LEADER_DISTANCE = 12;
const DIRECTIONS = 16;
/** Costs in placing a label, where a pixel of distance costs 1. `turn` is for each radian off the side wanted. */
const COST = { turn: 3, crossing: 70, inkedCell: 2 };

/** The middle of a rectangle, and half its width and height. */
type Rectangle = readonly [x: number, y: number, halfX: number, halfY: number];

/** Which parts of a box have lines in them. */
class Ink {
  private readonly columns: number;
  private readonly rows: number;
  /** For each corner of a cell, the count of inked cells above and left of it: a summed-area table. */
  private readonly sums: Int32Array;

  /** Each line holds x and y in turn, in pixels, and breaks at a NaN. */
  constructor(
    private readonly box: Box,
    lines: readonly ArrayLike<number>[],
  ) {
    const [columns, rows] = [box.width, box.height].map((size) => Math.ceil(size / CELL_PIXELS) + 2);
    const sums = new Int32Array(columns * rows);
    for (const line of lines) {
      for (let k = 2; k < line.length; k += 2) {
        const x = (line[k - 2] - box.left) / CELL_PIXELS;
        const y = (line[k - 1] - box.top) / CELL_PIXELS;
        const dx = (line[k] - line[k - 2]) / CELL_PIXELS;
        const dy = (line[k + 1] - line[k - 1]) / CELL_PIXELS;
        const steps = Math.min(columns + rows, Math.ceil(Math.abs(dx) + Math.abs(dy)) + 1);
        for (let step = 0; step <= steps; step++) {
          const i = Math.floor(x + (dx * step) / steps) + 1;
          const j = Math.floor(y + (dy * step) / steps) + 1;
          if (i > 0 && i < columns && j > 0 && j < rows) sums[j * columns + i] = 1;
        }
      }
    }
    for (let j = 1; j < rows; j++) {
      for (let k = j * columns + 1; k < (j + 1) * columns; k++) {
        sums[k] += sums[k - 1] + sums[k - columns] - sums[k - columns - 1];
      }
    }
    this.columns = columns;
    this.rows = rows;
    this.sums = sums;
  }

  /** The count of inked cells that a rectangle touches. */
  under([x, y, halfX, halfY]: Rectangle): number {
    const { box, columns, rows, sums } = this;
    const corner = (pixel: number, count: number): number =>
      Math.max(0, Math.min(count - 1, Math.floor(pixel / CELL_PIXELS)));
    const [left, right] = [corner(x - halfX - box.left, columns), corner(x + halfX + CELL_PIXELS - box.left, columns)];
    const [top, bottom] = [corner(y - halfY - box.top, rows), corner(y + halfY + CELL_PIXELS - box.top, rows)];
    const at = (i: number, j: number): number => sums[j * columns + i];
    return at(right, bottom) - at(left, bottom) - at(right, top) + at(left, top);
  }
}

export interface LabelStyle {
  /** The direction to try first, in pixels. Without one the words may cover the point itself. */
  readonly side?: readonly number[];
  readonly upright?: boolean;
  readonly small?: boolean;
  readonly attributes?: string;
}

/** Sets words near points in a box, off its lines where there is room, and never on one another. */
export class Labels {
  readonly parts: string[] = [];
  private readonly taken: Rectangle[] = [];
  private ink: Ink | undefined;

  constructor(
    private readonly box: Box,
    private readonly lines: readonly ArrayLike<number>[],
  ) {}

  /** Keeps later words off a dot. */
  reserve(x: number, y: number): void {
    this.taken.push([x, y, 1, 1]);
  }

  add(words: string, x: number, y: number, style: LabelStyle): void {
    const { side, upright, small, attributes = "" } = style;
    const scale = small ? 11 / 13 : 1;
    const halves = [(scale * widthOf(words)) / 2, 6 * scale];
    const [halfX, halfY] = upright ? halves.toReversed() : halves;
    const wanted = side ? Math.atan2(side[1], side[0]) : 0;
    let best = { cost: side ? Infinity : this.costOf([x, y, halfX, halfY]), x, y, gap: 0, nx: 0, ny: 0 };
    // Words beside a region's point could be taken for the next region's, so they always get a leader.
    for (const gap of GAPS.filter((each) => side || each > LEADER_DISTANCE)) {
      for (let k = 0; k < DIRECTIONS && gap < best.cost; k++) {
        const turn = ((k % 2 ? 1 : -1) * Math.ceil(k / 2) * 2 * Math.PI) / DIRECTIONS;
        const [nx, ny] = [Math.cos(wanted + turn), Math.sin(wanted + turn)];
        const shift = (along: number, half: number): number =>
          gap * along + (half + 1) * Math.max(-1, Math.min(1, 2.6 * along));
        const [atX, atY] = [x + shift(nx, halfX), y + shift(ny, halfY)];
        const cost = gap + COST.turn * Math.abs(turn) + this.costOf([atX, atY, halfX, halfY]);
        if (cost < best.cost) best = { cost, x: atX, y: atY, gap, nx, ny };
      }
    }
    if (best.cost === Infinity) {
      // Long words may not fit upright beside a flat cell.
      if (upright) this.add(words, x, y, { ...style, upright: false });
      return;
    }
    this.taken.push([best.x, best.y, halfX + 2, halfY + 2]);
    if (best.gap > LEADER_DISTANCE) {
      const leader = `M${px(x)} ${px(y)}l${px(best.gap * best.nx)} ${px(best.gap * best.ny)}`;
      this.parts.push(stroke(leader, "currentColor", 0.5));
    }
    const turned = upright ? ` transform="rotate(-90 ${px(best.x)} ${px(best.y)})"` : "";
    this.parts.push(text(best.x, best.y, words, "middle", `${small ? ' font-size="11"' : ""}${attributes}${turned}`));
  }

  /** Infinite outside the box and on other words. */
  private costOf([x, y, halfX, halfY]: Rectangle): number {
    const { left, top, width, height } = this.box;
    if (!(x - halfX > left && x + halfX < left + width && y - halfY > top && y + halfY < top + height)) return Infinity;
    if (this.taken.some(([a, b, w, h]) => Math.abs(a - x) < w + halfX && Math.abs(b - y) < h + halfY)) return Infinity;
    this.ink ??= new Ink(this.box, this.lines);
    const inked = this.ink.under([x, y, halfX + 1, halfY + 1]);
    return inked > 0 ? COST.crossing + COST.inkedCell * inked : 0;
  }
}
