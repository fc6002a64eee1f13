import { readMeasurement } from "../../../io/formats/measurement/index.ts";

export const SAMPLES = "../shared/samples";
export const SPECTRUM = { frequencies: [1000, 10], impedance: { re: [3, 5], im: [-4, -12] } };
export const CURVE = { potential: [0.1, 0.2], current: [0.001, 0.003] };

export const read = (data, options = {}) =>
  readMeasurement(typeof data === "string" ? Buffer.from(data) : data, options);

/** The values alone. */
export const numbers = ({ understood, warnings, ...data }) => data;

/** The message with which a file is refused, after its line if it has one. */
export function refusalOf(data, options = {}): string {
  try {
    read(data, options);
  } catch (error) {
    if (error.name !== "InputError") throw error;
    return `${error.place?.line ?? ""}: ${error.message}`;
  }
  return "read";
}
