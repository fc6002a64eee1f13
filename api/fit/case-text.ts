import { isMap, isScalar, parseDocument, visit } from "yaml";
import { InputError } from "../../base/errors.ts";
import { openCase } from "../../io/case/common.ts";
import type { Case } from "../../io/case/index.ts";
import type { Quantity } from "../../io/quantity/quantity.ts";
import { parseUnit } from "../../io/quantity/unit-parser.ts";
import { scale } from "../../io/quantity/units.ts";
import { QuantityError } from "../../io/quantity/value.ts";
import type { FitResult, FittedParameter } from "../../report/fit/result.ts";
import { parseCase } from "../case.ts";
import { withUnit } from "../parameters.ts";

export interface RewriteOptions {
  /** The other values that the fit was given. */
  readonly set?: Readonly<Record<string, Quantity>>;
  /** Gives the new path of a file that the case names, if the case is to be saved elsewhere. */
  readonly relocate?: (path: string) => string;
}

const rounded = (value: number): number => Number(value.toPrecision(8));

/** A fitted value in the unit that the case used for it, if it reads back the same, and otherwise in SI units. */
function spell(spec: Case, name: string, { value, unit }: FittedParameter): Quantity {
  if (unit === "") return rounded(value);
  const entry = spec.parameters?.[name];
  const old = typeof entry === "object" && "value" in entry ? entry.value : entry;
  for (const text of [/^\s*[-+]?[\d.]+(?:e[-+]?\d+)?\s*(\D.*)$/i.exec(String(old))?.[1] ?? unit, unit]) {
    try {
      const own = parseUnit(text);
      const spelt = `${rounded((value - (own.offset ?? 0)) / scale(1, own))} ${text}`;
      const read = openCase(spec, { set: { [name]: spelt } }).parameters.resolved.get(name)?.value ?? Number.NaN;
      if (Math.abs(read - value) <= 1e-6 * Math.abs(value)) return spelt;
    } catch (error) {
      if (!(error instanceof InputError || error instanceof QuantityError)) throw error;
    }
  }
  return withUnit(value, unit);
}

/** The text of a case with the fitted values in place of its own. Comments and units are kept, and JSON stays JSON. */
export function fittedCase(text: string, { parameters }: FitResult, { set, relocate }: RewriteOptions = {}): string {
  const spec = parseCase(text);
  let document = parseDocument(text.replace(/^\uFEFF/, ""), { schema: "core" });
  // A value that is shared through an anchor cannot be changed in one place only.
  let plain = document.errors.length === 0;
  visit(document, {
    Alias() {
      plain = false;
    },
  });
  if (!plain) document = parseDocument(JSON.stringify(spec, null, 2));
  const fitted = Object.entries(parameters).map(([name, parameter]) => [name, spell(spec, name, parameter)] as const);
  for (const [name, value] of [...Object.entries(set ?? {}), ...fitted]) {
    const entry = document.getIn(["parameters", name], true);
    document.setIn(isMap(entry) && entry.has("value") ? ["parameters", name, "value"] : ["parameters", name], value);
  }
  visit(document, {
    Pair(_, { key, value }, parents) {
      const named = isScalar(key) && key.value === "file" && parents.at(-1) !== document.get("parameters");
      if (named && relocate && isScalar(value) && typeof value.value === "string") value.value = relocate(value.value);
    },
  });
  if (/^\s*\{\s*"/.test(text)) return `${JSON.stringify(document.toJS(), null, 2)}\n`;
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}
