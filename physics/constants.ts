/** C/mol. */
export const FARADAY = 96485.33212;
/** C. */
export const ELEMENTARY_CHARGE = 1.602176634e-19;
/** J/(mol K). */
export const GAS_CONSTANT = 8.314462618;
/** F/m (CODATA 2018). */
export const VACUUM_PERMITTIVITY = 8.8541878128e-12;

/** RT/F, in volts. */
export function thermalVoltage(temperature: number): number {
  return (GAS_CONSTANT * temperature) / FARADAY;
}
