import type { BaseResult } from "../result.ts";
import type { Waveform } from "../waveform.ts";

/** A resistance that may depend on the local charge delivered and the local current. */
export type Law = number | ((charge: number, current: number) => number);

export interface Directions {
  readonly x: Law;
  readonly y: Law;
}

/** Row 0 is on top. */
export type GridNode = readonly [column: number, row: number];

/** A rib sees the mean charge and mean current of the elements at its two ends. */
export interface GridPlate {
  /** Not empty, and all on the grid. */
  readonly tab: readonly GridNode[];
  readonly ribs: Directions;
  /** The ribs that lie on the outline. */
  readonly frame: Directions;
}

export interface Discharge {
  readonly tolerance: number;
  /** Of the whole cell; positive on discharge. */
  readonly current: Waveform;
  readonly times: readonly number[];
  /** The run ends when the loss rises to this; if it is negative, when the loss falls to it. */
  readonly untilLoss?: number;
}

/** Two resistor grids, with one element between each pair of facing nodes. SI units. */
export interface GridPlates extends Discharge {
  readonly columns: number;
  readonly rows: number;
  readonly positive: GridPlate;
  readonly negative: GridPlate;
  readonly element: Law;
}

/** A law failed or the plates ran out, so the times after this one are missing. */
export interface Stop {
  time: number;
  /** A node [column, row] of a grid, or a point [x, y] of a sheet. */
  at: [number, number];
  reason: string;
}

export interface DischargeResult extends BaseResult {
  model: "plates";
  study: "transient";
  times: number[];
  /** The open-circuit voltage less that between the tabs. */
  loss: number[];
  cellCurrent: number[];
  stopped?: Stop;
}

/** Indexed by time, row and column. */
export type Maps = number[][][];

export interface GridResult extends DischargeResult {
  current: Maps;
  charge: Maps;
  /** Each grid's potential above that of its own tab. */
  potential: { positive: Maps; negative: Maps };
  /** In W: the element's, and half of that of each rib that meets the node. It adds up to loss × current. */
  heat: Maps;
}
