import { SolveError } from "../../base/errors.ts";
import { add, complex, modulus, scaled } from "../../solvers/numerics/complex.ts";
import { jumpsBetween } from "../../studies/jumps.ts";
import { waveformAt } from "../../studies/waveform.ts";
import { inputImpedance, sectionAt } from "./line.ts";
import type { Line, StripLine, StripLineResult, StripLineSpectrum } from "./model.ts";
import { pulseLoss } from "./pulse.ts";

export type { Line, StripLine, StripLinePulse, StripLineResult, StripLineSpectrum } from "./model.ts";
export { checkPulse } from "./pulse.ts";

type Spectra = Pick<StripLineSpectrum, "impedance" | "penetration" | "errorEstimate">;

function spectrum(line: Line, frequencies: readonly number[]): Spectra {
  const found: Spectra = { impedance: { re: [], im: [] }, penetration: [], errorEstimate: 1e-14 };
  // The formulas are exact, so the error is what rounding the phase along the line does to them.
  const longer = { ...line, length: line.length * (1 + 1e-14) };
  for (const frequency of frequencies) {
    const section = sectionAt(line, complex(0, 2 * Math.PI * frequency));
    const impedance = inputImpedance(line, section);
    found.impedance.re.push(impedance.re);
    found.impedance.im.push(impedance.im);
    found.penetration.push(1 / section.propagation.re);
    if (section.propagation.im * line.length < 1) continue;
    const change = add(inputImpedance(longer, section), scaled(impedance, -1));
    found.errorEstimate = Math.max(found.errorEstimate, modulus(change) / modulus(impedance));
  }
  return found;
}

function expectFinite(...lists: readonly (readonly number[])[]): void {
  if (lists.every((list) => list.every(Number.isFinite))) return;
  throw new SolveError("The result is too large to hold in a number. Check the sizes and units of the input.");
}

/** The transmission-line cell of Cahan, Daroux and Yeager (1987). */
export function solveStripLine(line: StripLine): StripLineResult {
  const { study } = line;
  const common = { format: 1, model: "strip-line", unknowns: 0 } as const;
  if (study.type === "impedance") {
    const found = spectrum(line, study.frequencies);
    expectFinite(found.impedance.re, found.impedance.im, found.penetration);
    return { ...common, study: "impedance", warnings: [], frequencies: [...study.frequencies], ...found };
  }
  const found = pulseLoss(line, study.current, study.times, line.tolerance);
  expectFinite(found.loss, [found.errorEstimate]);
  const current = study.times.map((t) => waveformAt(study.current, t));
  const jumps = jumpsBetween([study.current], study.times);
  return { ...common, study: "transient", warnings: [], times: [...study.times], ...jumps, current, ...found };
}
