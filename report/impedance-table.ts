import { formatQuantity } from "../base/format.ts";
import type { ImpedanceResult } from "../physics/result.ts";
import { writer } from "./digits.ts";
import { longTable } from "./table.ts";

type Spectra = Pick<ImpedanceResult, "frequencies" | "impedance" | "errorEstimate"> &
  Partial<Pick<ImpedanceResult, "effectiveCapacitance" | "cpeExponent">> & { penetration?: number[] };

const HEADING = ["frequency", "Re Z", "Im Z", "|Z|", "phase", "penetration", "capacitance", "CPE exponent"];

export function impedanceTable(spectra: Spectra): string {
  const { frequencies, impedance, errorEstimate, penetration, effectiveCapacitance, cpeExponent } = spectra;
  const { re, im } = impedance;
  const degrees = 180 / Math.PI;
  const angle = writer("°", degrees, errorEstimate);
  return longTable(HEADING, frequencies.length, (k) => {
    const modulus = Math.hypot(re[k], im[k]);
    const ohms = [re[k], im[k], modulus].map(writer("Ω", modulus, errorEstimate));
    const reach = penetration ? writer("m", penetration[k], errorEstimate)(penetration[k]) : "";
    // These come from Im Z alone, which has fewer digits where it is small.
    const error = (errorEstimate * modulus) / Math.abs(im[k]);
    const derived = (value: number | null | undefined, write: (known: number) => string): string =>
      typeof value === "number" && error < 0.1 ? write(value) : "";
    return [
      formatQuantity(frequencies[k], "Hz", 5),
      ...ohms,
      angle(degrees * Math.atan2(im[k], re[k])),
      reach,
      derived(effectiveCapacitance?.[k], (farads) => writer("F", farads, Math.max(error, 1e-5))(farads)),
      derived(cpeExponent?.[k], (exponent) => exponent.toFixed(error < 1e-3 ? 3 : 2)),
    ];
  });
}

export function onsetLine({ dispersionOnset }: Pick<ImpedanceResult, "dispersionOnset">): string {
  if (!dispersionOnset) return "Geometry does not distort the spectrum at these frequencies.";
  const onset = formatQuantity(dispersionOnset, "Hz", 2);
  return `Geometry distorts the spectrum above ${onset}: from there on, over 1 % of the current has moved along the electrode.`;
}
