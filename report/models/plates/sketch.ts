import type { GridPlates } from "../../../physics/plates/model.ts";
import { filledWith, SKETCH } from "../../figures/sketch.ts";
import { colourOf, type Figure, figure, px, rectangle, stroke, text } from "../../figures/svg.ts";

/** More ribs than this would run together. */
const MOST_RIBS = 80;

/** The grid, with the tabs of both plates. */
export function gridSketch({ columns, rows, positive, negative }: GridPlates): Figure {
  const pitch = Math.min(
    (SKETCH.width - 2 * SKETCH.margin) / Math.max(1, columns - 1),
    240 / Math.max(1, rows - 1),
    60,
  );
  const [across, down] = [pitch * (columns - 1), pitch * (rows - 1)];
  const left = (SKETCH.width - across) / 2;
  const ribs = (count: number, draw: (offset: number) => string): string =>
    Array.from({ length: count }, (_, k) => (k % Math.ceil(count / MOST_RIBS) ? "" : draw(k * pitch))).join("");
  const path =
    ribs(columns, (offset) => `M${px(left + offset)} ${SKETCH.margin}v${px(down)}`) +
    ribs(rows, (offset) => `M${px(left)} ${px(SKETCH.margin + offset)}h${px(across)}`);
  const tabs = [positive, negative].map(({ tab }, k) => {
    const dots = tab
      .map(([column, row]) => `M${px(left + column * pitch)} ${px(SKETCH.margin + row * pitch)}h0`)
      .join("");
    return stroke(dots, colourOf(1 - k), 14 - 4 * k, ' stroke-linecap="round"');
  });
  const valueAt = (x: number, y: number): string | null => {
    const [column, row] = [Math.round((x - left) / pitch), Math.round((y - SKETCH.margin) / pitch)];
    return column >= 0 && column < columns && row >= 0 && row < rows ? `node [${column + 0}, ${row + 0}]` : null;
  };
  const title = `Grid of ${columns} × ${rows} nodes`;
  return figure({ name: "geometry", title, width: SKETCH.width, height: down + SKETCH.margin + 16, valueAt }, [
    stroke(path, "currentColor", 0.6, ' opacity="0.6"'),
    rectangle(left, SKETCH.margin, across, down, 'fill="none" stroke="currentColor" stroke-width="2"'),
    ...tabs,
    text(SKETCH.width / 2 - 10, 12, "● positive tab", "end", filledWith(1)),
    text(SKETCH.width / 2 + 10, 12, "● negative tab", "start", filledWith(0)),
  ]);
}
