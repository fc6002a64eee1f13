import { InputError } from "../base/errors.ts";
import { openCase } from "../io/case/common.ts";
import { POSITIVE } from "../io/case/reader.ts";
import * as reading from "../io/formats/measurement/index.ts";
import { KINDS } from "../io/quantity/kinds.ts";
import type { Quantity } from "../io/quantity/quantity.ts";

export interface MeasurementOptions extends Omit<reading.MeasurementOptions, "area" | "polarization"> {
  /** The electrode's area, such as "0.2 cm2", which turns values per area into totals and back. */
  readonly area?: Quantity;
}

function readArea(area: Quantity): number {
  try {
    return openCase({}).at("area").number(area, KINDS.area, POSITIVE);
  } catch (error) {
    // There is no case for a path to point into.
    throw error instanceof InputError ? new InputError(error.message) : error;
  }
}

/** Reads an impedance spectrum, a polarization curve or a transient from an instrument's file, a workbook or a plain table. */
export function readMeasurement(bytes: Uint8Array, options: MeasurementOptions = {}): reading.Measurement {
  return reading.readMeasurement(bytes, {
    ...options,
    area: options.area === undefined ? undefined : readArea(options.area),
  });
}
