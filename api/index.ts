export { type CasePath, InputError, type Place, SolveError } from "../base/errors.ts";
export type { Case } from "../io/case/index.ts";
export type { CellCase } from "../io/cell/cell.ts";
export type { ImageCase } from "../io/image/case.ts";
export type { Quantity } from "../io/quantity/quantity.ts";
export type { ImageResult } from "../physics/image/model.ts";
export type { RateFunction } from "../physics/model.ts";
export type {
  CellResult,
  ElectrodeResult,
  ImpedanceResult,
  ModesResult,
  ProbeResult,
  Progress,
  Spectrum,
  SteadyResult,
  TransientResult,
} from "../physics/result.ts";
export { defineCase, parseCase } from "./case.ts";
export type { CellInspection } from "./cell.ts";
export { describeError } from "./errors.ts";
export { type GeometryInspection, type Inspection, type InspectOptions, inspect } from "./inspect.ts";
export type { Result, SolveOptions } from "./models.ts";
export { type ResultOf, solve } from "./solve.ts";
