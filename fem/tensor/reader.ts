import { bisectLeft } from "d3-array";
import type { PointReader } from "../../forms/discretisation.ts";
import type { Field } from "../../forms/terms.ts";
import { edgeSlack } from "../../mesh/refined/locate.ts";
import { MAX_ORDER } from "../element/basis.ts";
import { lineShapes } from "./basis.ts";
import { AXES } from "./blocks.ts";
import type { TensorSpace } from "./space.ts";

const coefficients = new Float64Array((MAX_ORDER + 1) ** 2);

export function readerOf(space: TensorSpace, field: Field): PointReader {
  const { grid } = space;
  const { axes, blocks } = grid;
  const own = space.of(field);
  const ends = axes.map((axis) => axis.intervals.map((_, k) => axis.position(k, 1)));

  /** The interval that holds a coordinate, and then those that do within some slack. */
  const intervalsAt = (axis: number, at: number, slack: number): number[] =>
    [at, at - slack, at + slack]
      .filter((near) => near >= axes[axis].lines[0])
      .map((near) => bisectLeft(ends[axis], near))
      .filter((k) => k < ends[axis].length);

  const placeIn = (axis: number, k: number, at: number): number => {
    const { lines, intervals } = axes[axis];
    const s = axes[axis].isOuter(k)
      ? 1 - (lines[lines.length - 1] / at - intervals[k].after) / intervals[k].width
      : (at - axes[axis].position(k, 0)) / axes[axis].slope(k, 0);
    return Math.max(0, Math.min(1, s));
  };

  return (unknowns, x, y, along, perturbation) => {
    const at = AXES.map((axis) => blocks.coordinate(axis, [x, y]));
    const [columns, rows] = AXES.map((axis) => intervalsAt(axis, at[axis], edgeSlack(blocks.coarse, [x, y])));
    const element = rows
      .flatMap((j) => columns.map((i) => grid.elementAt(i, j)))
      .find((each) => space.partOf(own.layout, each) >= 0);
    if (element === undefined) return Number.NaN;
    const places = AXES.map((axis) => placeIn(axis, grid.index(element, axis), at[axis]));
    const [first, second] = AXES.map((axis) => lineShapes(grid.order(element, axis), Float64Array.of(places[axis])));
    const [byFirst, bySecond] = AXES.map((axis) =>
      along < 0 ? 0 : blocks.directions[axis][along] / axes[axis].slope(grid.index(element, axis), places[axis]),
    );
    space.gather(own, element, unknowns, coefficients, !perturbation);
    let sum = 0;
    for (let a = 0, i = 0; a < first.count; a++) {
      for (let b = 0; b < second.count; b++, i++) {
        const slope = byFirst * first.slope[a] * second.value[b] + bySecond * first.value[a] * second.slope[b];
        sum += coefficients[i] * (along < 0 ? first.value[a] * second.value[b] : slope);
      }
    }
    const level = along < 0 ? space.levelOf(own, element) : -1;
    return level < 0 ? sum : unknowns[level] + sum;
  };
}
