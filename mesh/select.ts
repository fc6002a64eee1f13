import { InputError } from "../base/errors.ts";
import { formatPoint } from "../base/format.ts";
import type { Selection } from "./outline.ts";
import { type Box, boxAround } from "./plan/curve.ts";

/** As a fraction of the size of the whole. */
const BOX_TOLERANCE = 1e-9;

/** A boundary edge that a selection may add its name to. */
export interface Selectable {
  readonly box: Box;
  readonly names: string[];
}

export function applySelections(selections: readonly Selection[], edges: readonly Selectable[]): void {
  const whole = boxAround(edges.flatMap(({ box }) => [[box[0], box[1]] as const, [box[2], box[3]] as const]));
  const slack =
    BOX_TOLERANCE * Math.hypot(whole[2] - whole[0], whole[3] - whole[1]) +
    4 * Number.EPSILON * Math.max(...whole.map(Math.abs));
  for (const { name, box: corners, path } of selections) {
    const [left, bottom, right, top] = boxAround(corners);
    const caught = edges.filter(
      ({ box }) =>
        box[0] >= left - slack && box[1] >= bottom - slack && box[2] <= right + slack && box[3] <= top + slack,
    );
    if (caught.length === 0) {
      const cause = `No boundary edge lies wholly inside the box of "${name}", from ${formatPoint(left, bottom)} to ${formatPoint(right, top)}.`;
      const extent = `The cell reaches from ${formatPoint(whole[0], whole[1])} to ${formatPoint(whole[2], whole[3])}.`;
      throw new InputError(`${cause} ${extent} Enlarge the box, or add a point where the edge should end.`, path);
    }
    for (const { names } of caught) if (!names.includes(name)) names.push(name);
  }
}
