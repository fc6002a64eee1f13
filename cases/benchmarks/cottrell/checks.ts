import type { TransientResult } from "../../../physics/result.ts";
import { edited, type Variant } from "../benchmark.ts";
import source from "./case.yaml";
import { stepDensity, transitionTime } from "./exact.ts";

const COUPLE = { bulk: 1, oxidized: 1e-9, reduced: 4e-10 };
const AREA = 1e-4;
const ASKED = { tolerance: 1e-4, tightest: 1e-4 };

function step(label: string, E: number, k0?: number): Variant {
  return {
    label,
    ...ASKED,
    run(solve) {
      const text = k0 === undefined ? source : edited(source, { "electrodes.working.kinetics.k0": k0 });
      const { times, electrodes } = solve<TransientResult>(text, { E });
      const exact = times.map((t) => AREA * stepDensity({ ...COUPLE, k0 }, E, t));
      return times.map((t, k) => ({
        quantity: `I (A) at ${t} s`,
        computed: electrodes.working.current[k],
        expected: exact[k],
        scale: Math.abs(exact[0]),
      }));
    },
  };
}

export const cottrell: Variant[] = [
  step("to the plateau", -0.5),
  step("quasi-reversible", -0.02, 2e-5),
  {
    label: "constant current",
    ...ASKED,
    derived: true,
    run(solve) {
      const edits = {
        "electrodes.working.potential": undefined,
        "electrodes.working.currentDensity": -3,
        "study.times": [0.5, 1],
      };
      const computed = solve<TransientResult>(edited(source, edits)).stopped?.time;
      return [{ quantity: "transition time (s)", computed, expected: transitionTime(COUPLE, 3), tolerance: 3e-4 }];
    },
  },
];
