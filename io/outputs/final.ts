import type { BaseResult } from "../../physics/base-result.ts";
import type { Scaled, Series, UserOutput } from "../../physics/outputs/model.ts";
import { at } from "../../physics/outputs/of-result.ts";
import { moduliOf, type Spectrum } from "../../studies/spectrum.ts";
import { type CommonCase, openCase, type ResolveOptions } from "../case/common.ts";
import { DIMENSIONLESS, type Dimension } from "../quantity/dimension.ts";
import { binary } from "../quantity/expression.ts";
import { KINDS } from "../quantity/kinds.ts";
import type { Named, ResultNames } from "./names.ts";
import { OutputList } from "./read.ts";

export type Entry = [key: string, named: Named];

/** A number that is read from the finished result. Its key tells it from all others. */
export function final(key: string, dimension: Dimension, read: (result: BaseResult) => Scaled): Named {
  return { dimension, read: (use) => use(key, { kind: "final", read }) };
}

/** The largest size of the numbers in some lists, however deep. */
export function largestIn(node: unknown): number {
  if (typeof node === "number") return Math.abs(node);
  return Object.values(node ?? {}).reduce<number>((most, each) => Math.max(most, largestIn(each)), 0);
}

/** The numbers at a path of the result. Their errors are relative to `scaleOf` it, or else to their own largest size. */
export function atPath(
  dimension: Dimension,
  path: readonly (string | number)[],
  scaleOf = (result: BaseResult): number => largestIn(at(result, path)),
): Entry {
  const read = (result: BaseResult): Scaled => ({
    values: (at(result, path) ?? null) as Series,
    scales: scaleOf(result),
  });
  return [path.join("."), final(JSON.stringify(path), dimension, read)];
}

export const EXACT = (): number => 0;

export const FREQUENCY: Entry = ["frequency", atPath(KINDS.frequency.dimension, ["frequencies"], EXACT)[1]];

/** The parts of an impedance, whose error is relative to its modulus at each frequency. */
export function spectrumNumbers(path: readonly string[], dimension: Dimension): Entry[] {
  const [re, im] = (["re", "im"] as const).map((part) =>
    final(JSON.stringify([...path, part]), dimension, (result) => {
      const spectrum = at(result, path) as Spectrum | undefined;
      return spectrum ? { values: spectrum[part], scales: moduliOf(spectrum) } : { values: null, scales: 0 };
    }),
  );
  return [
    ["impedance.re", re],
    ["impedance.im", im],
    ["impedance.modulus", { dimension, read: (use) => binary("hypot", re.read(use), im.read(use)) }],
    ["impedance.phase", { dimension: DIMENSIONLESS, read: (use) => binary("atan2", im.read(use), re.read(use)) }],
  ];
}

/** The outputs of a model that has no edges or regions to take integrals over, and whose numbers are all final. */
export function readFinalOutputs(
  spec: CommonCase & { readonly model: string; readonly study?: { readonly type: string } },
  options: ResolveOptions,
  namesOf: () => ResultNames,
): UserOutput[] {
  if (!spec.outputs && !options.extraOutputs) return [];
  return new OutputList(spec.outputs, openCase(spec, options), {
    ...namesOf(),
    hasTime: spec.study?.type === "transient",
    isFinal: true,
    domainOf(_, reader) {
      throw reader.keyError(
        `Only a cell has integrals, means and extremes. With model: ${spec.model}, an output is an expression of the result's numbers.`,
      );
    },
  }).readAll(options.extraOutputs);
}
