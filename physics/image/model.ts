import type { Raster } from "../../fdm/raster.ts";
import type { BaseResult } from "../base-result.ts";

export interface Phase {
  readonly name: string;
  /** Zero for an insulator. */
  readonly conductivity: number;
}

/** A segmented image between two plates. */
export interface Microstructure {
  readonly raster: Raster;
  readonly phases: readonly Phase[];
  readonly direction: "x" | "y";
  /** Without one, the solve stays quick and says what it reached. */
  readonly tolerance?: number;
}

export interface PhaseSummary {
  /** Its share of the area. */
  fraction: number;
  /** Connected pieces. Pixels that share only a corner are apart. */
  pieces: number;
  /** Whether one piece reaches from side to side. */
  connects: { x: boolean; y: boolean };
}

/** What can be counted in an image without solving. Lengths are in metres. */
export interface ImageSummary {
  pixels: [columns: number, rows: number];
  size: [width: number, height: number];
  /** The share of the area that conducts. */
  porosity: number;
  /** Conducting pieces that reach no side of the image, and their share of its area. */
  closedPores: number;
  closedPorosity: number;
  /** The length of the pixel sides between what conducts and what does not. */
  wettedPerimeter: number;
  /** The same for smooth grains, which a staircase overstates by 4/π on average. */
  smoothedPerimeter: number;
  phases: Record<string, PhaseSummary>;
  /** The length of the pixel sides between two phases, under "one/other". */
  interfaces: Record<string, { length: number }>;
}

export interface ImageResult extends BaseResult, ImageSummary {
  model: "image";
  study: "effective";
  direction: "x" | "y";
  /** In S/m; zero if nothing connects the two sides. */
  effectiveConductivity: number;
  /** The true value for these pixels lies between the two. */
  bounds: [lower: number, upper: number];
  /** The mean conductivity over the effective one: εκ/κ_eff for one electrolyte. Null if nothing connects. */
  tortuosityFactor: number | null;
  /** The share of the area in conducting pieces that join the two sides. */
  connectedPorosity: number;
  /** `currentShare` is the part of the current that a phase carries, averaged along the way. */
  phases: Record<string, PhaseSummary & { currentShare: number }>;
  /** |i| over the mean current density, as the means of square tiles `tile` metres wide, with the top row first. */
  currentMap: { tile: number; values: number[][] };
}
