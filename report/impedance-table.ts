import { formatQuantity } from "../base/format.ts";
import type { ImpedanceResult } from "../physics/result.ts";
import { writer } from "./digits.ts";
import { longTable } from "./table.ts";

type Spectra = Pick<ImpedanceResult, "frequencies" | "impedance" | "errorEstimate"> & { penetration?: number[] };

export function impedanceTable({ frequencies, impedance: { re, im }, errorEstimate, penetration }: Spectra): string {
  const degrees = 180 / Math.PI;
  const angle = writer("°", degrees, errorEstimate);
  return longTable(["frequency", "Re Z", "Im Z", "|Z|", "phase", "penetration"], frequencies.length, (k) => {
    const modulus = Math.hypot(re[k], im[k]);
    const ohms = [re[k], im[k], modulus].map(writer("Ω", modulus, errorEstimate));
    const reach = penetration ? writer("m", penetration[k], errorEstimate)(penetration[k]) : "";
    return [formatQuantity(frequencies[k], "Hz", 5), ...ohms, angle(degrees * Math.atan2(im[k], re[k])), reach];
  });
}
