import { thermalVoltage } from "../constants.ts";
import type { Cell, Property } from "../model.ts";
import { combineProperties } from "./model.ts";

/** RT/F at each point. */
export function localThermalVoltage(cell: Pick<Cell, "temperature" | "localTemperature">): Property {
  return combineProperties([cell.localTemperature ?? cell.temperature], (values) => thermalVoltage(values[0]));
}
