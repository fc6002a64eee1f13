/** RT/F at 25 °C, in volts. Stated again here so that a wrong constant in the engine shows. */
export const THERMAL_VOLTAGE = (8.314462618 * 298.15) / 96485.33212;

export const FARADAY = 96485.33212;
