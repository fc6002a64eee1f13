// Some parts of a spectrum's result cost a good share of its solve, and most callers never read them. So they are worked
// out on demand. They need the factorised equations, which take too much memory to keep for every result.

import { addOnDemand } from "../../base/on-demand.ts";
import type { ImpedanceResult } from "../result.ts";

const KEYS = ["dispersionOnset", "localImpedance"] as const;

export type Extras = Pick<ImpedanceResult, (typeof KEYS)[number]>;

/** Only the latest result keeps its equations, and only until the garbage collector wants their room. */
let latest: WeakRef<{ result?: object; derive?: () => Extras }> | undefined;

/** Gives a result its extras, from `derive` or, if its equations are gone, from `solveAgain`. */
export function addExtras(result: object, derive: () => Extras, solveAgain: () => Extras): void {
  const slot = Object.assign(latest?.deref() ?? {}, { result, derive });
  latest = new WeakRef(slot);
  addOnDemand(result, KEYS, () => {
    const kept = latest?.deref();
    const { dispersionOnset, localImpedance } = kept?.result === result && kept.derive ? kept.derive() : solveAgain();
    return { dispersionOnset, localImpedance };
  });
}
