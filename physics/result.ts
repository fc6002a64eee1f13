/** All results are plain data in SI units. Anodic currents are positive. */
export interface ElectrodeResult {
  /** At the terminal, beyond any lead. */
  potential: number;
  /** From the metal into the electrolyte. */
  current: number;
  area: number;
  /** The integral of the current density where it is positive. */
  anodicCurrent: number;
  /** The named laws. `growthRate` is the mean rate of thickening in m/s, for a law with `deposit`. */
  reactions: Record<string, { current: number; growthRate?: number }>;
}

export interface ProbeResult {
  potential: number;
  /** Given on an electrode; null where it is singular. */
  currentDensity?: number | null;
  /** The local rate of thickening in m/s (negative for loss), on an electrode that has a law with `deposit`. */
  growthRate?: number;
}

export interface SteadyResult {
  format: 1;
  unknowns: number;
  /** The largest estimated error of the numbers below, each relative to the scale of its kind. */
  errorEstimate: number;
  warnings: string[];
  electrodes: Record<string, ElectrodeResult>;
  /** The current that enters the electrolyte from far away, in a cell with an open boundary. */
  openBoundary?: { current: number };
  probes: Record<string, ProbeResult>;
}

/** Reported before each pass of refinement. */
export interface Progress {
  readonly pass: number;
  readonly unknowns: number;
  /** Of the pass before; absent on the first. */
  readonly errorEstimate?: number;
}
