import type { ImpedanceResult, ModesResult, TransientResult } from "../../../physics/result.ts";
import { edited, impedanceAt, type Variant } from "../benchmark.ts";
import source from "./case.yaml";
import { rcCircuit } from "./exact.ts";

const EXACT = rcCircuit(10, 40, 50e-6);
const STEP = 0.01;

export const rcCell: Variant[] = [
  {
    label: "potential step",
    run(solve) {
      const { times, electrodes } = solve<TransientResult>(source);
      return times.map((t, k) => ({
        quantity: `I/E (S) at ${t} s`,
        computed: electrodes.working.current[k] / STEP,
        expected: EXACT.stepCurrent(t),
        scale: EXACT.stepCurrent(0),
      }));
    },
  },
  {
    label: "spectrum",
    run(solve) {
      const frequencies = [0.1, 80, 1e5];
      const study = { type: "impedance", electrode: "working", frequencies };
      const { impedance } = solve<ImpedanceResult>(edited(source, { study }));
      return frequencies.flatMap((f, k) => impedanceAt(impedance, k, 1, EXACT.impedance(f), `Z (Ω) at ${f} Hz`));
    },
  },
  {
    label: "potential control",
    run(solve) {
      const study = { type: "modes", electrode: "working", count: 1 };
      const { rates } = solve<ModesResult>(edited(source, { study }));
      return [{ quantity: "slowest rate (1/s)", computed: rates[0], expected: EXACT.rate }];
    },
  },
];
