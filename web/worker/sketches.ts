import { formatQuantity } from "../../base/format.ts";
import type { Raster } from "../../fdm/raster.ts";
import type { GridPlates } from "../../physics/plates/model.ts";
import type { StripLine } from "../../physics/strip-line/model.ts";
import { colourOf, type Figure, figure, px, rectangle, shortened, stroke, text } from "../../report/figures/svg.ts";

const WIDTH = 420;
const HEIGHT = 300;
const MARGIN = 34;
/** More ribs than this would run together, and more pixels would only slow the page. */
const MOST_RIBS = 80;
const MOST_PIXELS = 210;

const noValues = (): null => null;
const painted = (k: number): string => ` fill="${colourOf(k)}"`;

/** The grid, with the tabs of both plates. */
export function gridSketch({ columns, rows, positive, negative }: GridPlates): Figure {
  const pitch = Math.min((WIDTH - 2 * MARGIN) / Math.max(1, columns - 1), 240 / Math.max(1, rows - 1), 60);
  const [across, down] = [pitch * (columns - 1), pitch * (rows - 1)];
  const left = (WIDTH - across) / 2;
  const ribs = (count: number, draw: (offset: number) => string): string =>
    Array.from({ length: count }, (_, k) => (k % Math.ceil(count / MOST_RIBS) ? "" : draw(k * pitch))).join("");
  const path =
    ribs(columns, (offset) => `M${px(left + offset)} ${MARGIN}v${px(down)}`) +
    ribs(rows, (offset) => `M${px(left)} ${px(MARGIN + offset)}h${px(across)}`);
  const tabs = [positive, negative].map(({ tab }, k) => {
    const dots = tab.map(([column, row]) => `M${px(left + column * pitch)} ${px(MARGIN + row * pitch)}h0`).join("");
    return stroke(dots, colourOf(1 - k), 14 - 4 * k, ' stroke-linecap="round"');
  });
  const valueAt = (x: number, y: number): string | null => {
    const [column, row] = [Math.round((x - left) / pitch), Math.round((y - MARGIN) / pitch)];
    return column >= 0 && column < columns && row >= 0 && row < rows ? `node [${column + 0}, ${row + 0}]` : null;
  };
  const title = `Grid of ${columns} × ${rows} nodes`;
  return figure({ name: "geometry", title, width: WIDTH, height: down + MARGIN + 16, valueAt }, [
    stroke(path, "currentColor", 0.6, ' opacity="0.6"'),
    rectangle(left, MARGIN, across, down, 'fill="none" stroke="currentColor" stroke-width="2"'),
    ...tabs,
    text(WIDTH / 2 - 10, 12, "● positive tab", "end", painted(1)),
    text(WIDTH / 2 + 10, 12, "● negative tab", "start", painted(0)),
  ]);
}

/** The line from its side. */
export function stripSketch({ length, gap, width, end }: StripLine): Figure {
  const [left, right, top, bottom] = [70, 350, 40, 100];
  const size = (value: number): string => formatQuantity(value, "m");
  const endless = !Number.isFinite(length);
  const joined = !endless && Number.isFinite(end);
  const farEnd = end === 0 ? "short" : formatQuantity(joined ? end : 0, "Ω", 3);
  const title = "Strip line (not to scale)";
  return figure({ name: "geometry", title, width: WIDTH, height: 150, valueAt: noValues }, [
    rectangle(left, top, right - left, bottom - top, `fill-opacity="0.17"${painted(5)}`),
    ...[top, bottom].flatMap((y, k) => [
      stroke(`M${left} ${y}H${right}`, colourOf(1 - k), 6),
      stroke(`M${left} ${y}h-30`),
      text(left - 42, y, k === 0 ? "+" : "−"),
      endless ? stroke(`M${right} ${y}h50`, colourOf(1 - k), 6, ' stroke-dasharray="6 6"') : "",
    ]),
    joined ? stroke(`M${right} ${top}h8V${bottom}h-8`) : "",
    endless ? "" : text(right + 14, 70, joined ? farEnd : "open", "start"),
    text((left + right) / 2, 70, `gap ${size(gap)}`),
    text((left + right) / 2, 126, `${endless ? "endless" : `length ${size(length)}`}, width ${size(width)}`),
  ]);
}

/** The phases of a segmented image. */
export function imageSketch({ columns, rows, phase }: Raster, names: readonly string[]): Figure {
  const stride = Math.ceil(Math.max(columns, rows) / MOST_PIXELS);
  const side = Math.min((WIDTH - MARGIN) / columns, HEIGHT / rows);
  const left = (WIDTH - side * columns) / 2;
  const paths = names.map(() => "");
  for (let j = 0; j < rows; j += stride) {
    const at = (i: number): number => phase[(rows - 1 - j) * columns + i];
    for (let from = 0, to = 0; from < columns; from = to) {
      while (to < columns && at(to) === at(from)) to += stride;
      paths[at(from)] += `M${from} ${j}H${Math.min(to, columns)}V${Math.min(j + stride, rows)}H${from}z`;
    }
  }
  const valueAt = (x: number, y: number): string | null => {
    const [i, j] = [Math.floor((x - left) / side), Math.floor((y - MARGIN) / side)];
    return i >= 0 && i < columns && j >= 0 && j < rows ? names[phase[(rows - 1 - j) * columns + i]] : null;
  };
  const title = `Image of ${columns} × ${rows} pixels`;
  const listed = names.slice(0, 4);
  return figure({ name: "geometry", title, width: WIDTH, height: MARGIN + side * rows + 16, valueAt }, [
    `<g transform="translate(${px(left)} ${MARGIN}) scale(${side})" fill-opacity="0.55" shape-rendering="crispEdges">`,
    ...paths.map((path, k) => `<path d="${path}"${painted(k)}/>`),
    "</g>",
    ...listed.map((name, k) =>
      text(((k + 0.5) * WIDTH) / listed.length, 14, `■ ${shortened(name, 12)}`, "middle", painted(k)),
    ),
  ]);
}
