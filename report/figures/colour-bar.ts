import { range as integers, tickStep } from "d3-array";
import { interpolateRdBu, interpolateViridis } from "d3-scale-chromatic";
import { type Axis, axisOf, type Measured, opened, type Range } from "./axes.ts";
import { markupAt, px, rectangle, stroke, uprightText } from "./svg.ts";

const BAR_WIDTH = 14;

/** Shades in order of time. The palest end of the scale is left out, since it is lost on white. */
export function shadeOf(k: number, count: number): string {
  return interpolateViridis(count > 1 ? 0.15 + (0.7 * k) / (count - 1) : 0.3);
}

export interface Banding {
  readonly bands: number;
  /** White at zero. */
  readonly signed?: boolean;
  /** Puts round values in the middles of the bands, so that no contour follows the noise on a flat bulk. */
  readonly centred?: boolean;
}

/** Bands of a perceptually uniform scale between round values. */
export class ColourScale {
  /** The lower end of each band. */
  readonly levels: number[];
  readonly colours: string[];
  /** The room that its bar takes. */
  readonly width: number;
  private readonly step: number;
  private readonly axis: Axis;

  constructor(measured: Measured, range: Range, { bands, signed, centred }: Banding) {
    const most = Math.max(-range[0], range[1]);
    const [least, greatest] = opened(signed ? [-most, most] : range);
    const step = tickStep(least, greatest, bands);
    // A value that passes a round level only by the solution's own error does not get a band of its own.
    const spare = centred ? 0.45 : 0.02;
    const [first, last] = [Math.floor(least / step + spare), Math.ceil(greatest / step - spare)];
    this.step = step;
    const rounds = integers(first, last + 1).map((k) => k * step);
    this.levels = centred ? rounds.map((value) => value - step / 2) : rounds.slice(0, -1);
    const shares = this.levels.map((_, k) => (k + 0.5) / this.levels.length);
    this.colours = shares.map((share) => (signed ? interpolateRdBu(1 - share) : interpolateViridis(share)));
    this.axis = axisOf(measured, [first * step, last * step], 5);
    this.width = BAR_WIDTH + this.axis.labelWidth + 36;
  }

  bandOf(value: number): number {
    return Math.max(0, Math.min(this.levels.length - 1, Math.floor((value - this.levels[0]) / this.step)));
  }

  bar(left: number, top: number, height: number): string {
    const { axis, colours } = this;
    const y = (value: number): number => top + height * (1 - Math.max(0, axis.share(value)));
    const ticks = axis.ticks.filter(({ label }) => label);
    return [
      // Each band runs to the top, under the later ones, so that no seam shows.
      ...this.levels.map((level, k) => rectangle(left, top, BAR_WIDTH, y(level) - top, `fill="${colours[k]}"`)),
      rectangle(left, top, BAR_WIDTH, height, 'fill="none" stroke="currentColor" stroke-width="0.8"'),
      stroke(ticks.map(({ value }) => `M${px(left + BAR_WIDTH)} ${px(y(value))}h4`).join(""), "currentColor", 0.8),
      ...ticks.map(({ value, label }) => markupAt(left + BAR_WIDTH + 7, y(value), label, "start")),
      uprightText(left + BAR_WIDTH + axis.labelWidth + 21, top + height / 2, axis.title),
    ].join("");
  }
}
