/** A strip-line cell in its plane of length and thickness, in SI units. */
export interface StripSection {
  readonly width: number;
  readonly length: number;
  readonly gap: number;
  /** Of each electrode. */
  readonly thickness: number;
  readonly metalResistivity: number;
  readonly electrolyteResistivity: number;
  /** Relative. */
  readonly permittivity: number;
  /** Of each interface, per area. The resistance may be infinite. */
  readonly capacitance: number;
  readonly resistance: number;
}

const VACUUM_PERMITTIVITY = 8.8541878128e-12;

function reciprocal(re: number, im: number): [number, number] {
  const squared = re * re + im * im;
  return [re / squared, -im / squared];
}

/**
 * The impedance of the cross-section with no magnetic field, as a cosine series along its length, to about 1e-10.
 * Current enters one electrode's end face evenly and leaves by the other's at the same end. The voltage is the
 * difference of the two faces' mean potentials.
 */
export function stripSectionImpedance(cell: StripSection, frequency: number): { re: number; im: number } {
  const { width, length, gap, thickness, metalResistivity: metal } = cell;
  const omega = 2 * Math.PI * frequency;
  const face = cell.resistance === 0 ? [0, 0] : reciprocal(1 / cell.resistance, omega * cell.capacitance);
  const bulk = reciprocal(1 / cell.electrolyteResistivity, omega * cell.permittivity * VACUUM_PERMITTIVITY);
  let re = (face[0] + (gap * bulk[0]) / 2 + (metal * thickness) / 3) / length + (metal * length) / (3 * thickness);
  let im = (face[1] + (gap * bulk[1]) / 2) / length;
  for (let n = 1; n <= 1e7; n++) {
    const q = (n * Math.PI) / length;
    const across = Math.tanh((q * gap) / 2);
    const term = reciprocal(
      1 / Math.tanh(q * thickness) + (q * face[0] + across * bulk[0]) / metal,
      (q * face[1] + across * bulk[1]) / metal,
    );
    const factor = (2 * metal) / (length * thickness ** 2 * q ** 3);
    re -= factor * term[0];
    im -= factor * term[1];
    // The terms fall at least as 1/n², so the rest is below n times this one.
    if (n * factor * Math.hypot(...term) < 1e-11 * Math.hypot(re, im)) break;
  }
  return { re: (2 * re) / width, im: (2 * im) / width };
}
