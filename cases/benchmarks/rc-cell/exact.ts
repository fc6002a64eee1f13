export interface RcCircuit {
  /** The decay rate under potential control, in 1/s. */
  readonly rate: number;
  /** The current per volt at a time after a potential step. */
  stepCurrent(t: number): number;
  impedance(frequency: number): { re: number; im: number };
}

/** An ohmic resistance in series with a transfer resistance and a capacitance in parallel. */
export function rcCircuit(ohmic: number, transfer: number, capacitance: number): RcCircuit {
  const rate = (1 / ohmic + 1 / transfer) / capacitance;
  return {
    rate,
    stepCurrent: (t) => (1 + (transfer / ohmic) * Math.exp(-rate * t)) / (ohmic + transfer),
    impedance(frequency) {
      const x = 2 * Math.PI * frequency * transfer * capacitance;
      return { re: ohmic + transfer / (1 + x * x), im: (-transfer * x) / (1 + x * x) };
    },
  };
}
