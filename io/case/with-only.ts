import type { Case } from "./index.ts";

/** The case with no ending, and with only one output, if any, and those that it may read. */
export function withOnly(spec: Case, name?: string): Case {
  const all = Object.entries(spec.outputs ?? {});
  const kept = new Map(all.filter(([each]) => each === name));
  for (const text of kept.values())
    for (const [each, own] of all) if (JSON.stringify(text).includes(each)) kept.set(each, own);
  const study = spec.study && "until" in spec.study ? { study: { ...spec.study, until: undefined } } : {};
  return { ...spec, ...study, outputs: kept.size > 0 ? Object.fromEntries(kept) : undefined } as Case;
}
