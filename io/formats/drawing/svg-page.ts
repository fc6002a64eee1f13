import type { Point } from "../../../mesh/mesh.ts";
import { bounds, type Stroke, signedArea } from "./arcs.ts";
import { boxWindow, type Window } from "./clip.ts";
import type { Pen, UnitChoice } from "./pen.ts";
import { fitViewBox, PIXEL, physicalLength, userLength, viewBoxOf } from "./svg-attributes.ts";
import { compose, scaling, type Transform, translation } from "./transform.ts";
import type { XmlElement } from "./xml.ts";

export interface Page {
  /** From user units to metres, with y turned upward about the middle of the page. */
  readonly transform: Transform;
  /** The size that percentages refer to. */
  readonly port: Point;
  /** What a viewer shows. Absent if the page has no size. */
  readonly window?: Window;
  readonly unit: number;
  readonly declared: boolean;
}

export function readPage(root: XmlElement, pen: Pen, choice: UnitChoice): Page {
  const viewBox = viewBoxOf(root, pen);
  const sizes = ["width", "height"].map((name) => root.attributes.get(name));
  const [width, height] = sizes.map(physicalLength);
  const declared = (width ?? height) !== undefined;
  const pixels = sizes.map((size) => (/%|em/.test(size ?? "") ? undefined : userLength(size, 0, pen)) || undefined);
  let [fit, paper] = [scaling(PIXEL), pixels.map((size = 0) => PIXEL * size)];
  if (viewBox) {
    const ratios = pixels.map((size, k) => size && (PIXEL * size) / viewBox[2 + k]);
    paper = [0, 1].map((k) => (ratios[k] ?? ratios[1 - k] ?? PIXEL) * viewBox[2 + k]);
    fit = fitViewBox(root, viewBox, [paper[0], paper[1]]);
  }
  const [sx, , , sy, x, y] = fit;
  const chosen = choice.fileUnit ?? (declared ? undefined : choice.unit);
  const [, top, ...port] = viewBox ?? [0, 0, pixels[0] ?? 0, pixels[1] ?? 0];
  const transform = compose(scaling(chosen ?? sx, -(chosen ?? sy)), translation(0, -2 * top - port[1]));
  const shown = boxWindow([-x / sx, -y / sy, (paper[0] - x) / sx, (paper[1] - y) / sy], transform);
  return { transform, port, window: paper[0] * paper[1] > 0 ? shown : undefined, unit: chosen ?? sx, declared };
}

/** Programs round a page's size to about this fraction. */
const PAGE_SIZE_TOLERANCE = 1e-3;

/** Whether a stroke is a rectangle that covers the whole page. */
export function fillsPage({ arcs }: Stroke, { window }: Page): boolean {
  if (!window || arcs.length !== 4) return false;
  const [left, bottom, right, top] = bounds(arcs);
  const page = bounds(window[0], -PAGE_SIZE_TOLERANCE * Math.min(right - left, top - bottom));
  const isBox = Math.abs(signedArea(arcs)) >= (1 - PAGE_SIZE_TOLERANCE) * (right - left) * (top - bottom);
  return isBox && left <= page[0] && bottom <= page[1] && right >= page[2] && top >= page[3];
}
