import { formatCount } from "../../../base/format.ts";
import { quote } from "../../suggest.ts";
import type { Rows } from "./rows.ts";
import type { MeasuredValues } from "./values.ts";

export function mostlyPositive(values: readonly number[], share: number): boolean {
  return values.reduce((count, value) => count + Number(value > 0), 0) > share * values.length;
}

function correlation(xs: readonly number[], ys: readonly number[]): number {
  const [meanX, meanY] = [xs, ys].map((values) => values.reduce((sum, value) => sum + value, 0) / values.length);
  let [xx, xy, yy] = [0, 0, 0];
  for (let i = 0; i < xs.length; i++) {
    xx += (xs[i] - meanX) ** 2;
    xy += (xs[i] - meanX) * (ys[i] - meanY);
    yy += (ys[i] - meanY) ** 2;
  }
  return xy / Math.sqrt(xx * yy);
}

/** A warning if the values look as though their sign were the other one. `suspect` files need no evidence. */
export function signWarnings(data: MeasuredValues, suspect: boolean): string[] {
  const impedance = data.impedance ?? data.specificImpedance;
  if (impedance) {
    if (!mostlyPositive(impedance.im, 0.8)) return [];
    return [
      "The imaginary part is mostly positive, as for an inductor. If the column really holds −Z″, set imaginary to negated.",
    ];
  }
  const current = data.current ?? data.currentDensity;
  if (!current) return [];
  const falling = data.potential !== undefined && correlation(data.potential, current) < -0.5;
  if (!falling && !suspect) return [];
  const cause = falling
    ? "The current falls as the potential rises"
    : "This instrument can count either current as positive";
  return [`${cause}. It was read as anodic positive; if it is not, set positive to cathodic.`];
}

/** Warnings for the lines that were left out. */
export function omissions(parts: readonly Rows[]): string[] {
  const incomplete = [...new Set(parts.map((part) => part.incomplete))].flat();
  const notes = [...new Set(parts.map((part) => part.notes))].flat();
  const warnings: string[] = [];
  if (incomplete.length > 0) {
    warnings.push(`Left out ${formatCount(incomplete.length, "incomplete row")}, starting at line ${incomplete[0]}.`);
  }
  if (notes.length > 0) {
    warnings.push(
      `Left out ${formatCount(notes.length, "line")} of text, starting at line ${notes[0].line}: ${quote(notes[0].text)}.`,
    );
  }
  return warnings;
}

/** A warning if most frequencies repeat the one before, as where the rows of several spectra alternate. */
export function repeatWarnings({ frequencies = [] }: MeasuredValues): string[] {
  const repeats = frequencies.reduce((count, frequency, k) => count + Number(frequency === frequencies[k - 1]), 0);
  if (repeats < 2 || 2 * repeats < frequencies.length) return [];
  return [
    `${repeats} of the ${frequencies.length} rows repeat the frequency before them, and all were read as one spectrum. If they differ in bias or temperature, save each spectrum apart.`,
  ];
}
