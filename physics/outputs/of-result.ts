import { InputError } from "../../base/errors.ts";
import { formatQuantity } from "../../base/format.ts";
import type { BaseResult } from "../base-result.ts";
import { finiteValue, type Input, isLevelled, type Scaled, type Series, type UserOutput } from "./model.ts";
import { withoutRounding } from "./own-size.ts";

/** What lies at a path of a result, or undefined. */
export function at(tree: unknown, path: readonly (string | number)[]): unknown {
  return path.reduce<unknown>(
    (node, key) => (typeof node === "object" && node && Object.hasOwn(node, key) ? Reflect.get(node, key) : undefined),
    tree,
  );
}

function entryOf(series: Series, row: number, forNull: number): number {
  return (typeof series === "object" && series ? series[row] : series) ?? forNull;
}

function scaledOf(input: Input, result: BaseResult, earlier: readonly Scaled[]): Scaled {
  if (input.kind === "output") return earlier[input.index];
  if (input.kind === "final") return input.read(result);
  if (input.kind !== "state") return { values: at(result, ["times"]) as Series, scales: 0 };
  const scale = at(result, ["scales", ...input.path]) as Series | undefined;
  // An area has no scale, since it is exact.
  return {
    values: at(result, input.path) as Series,
    scales: scale === undefined || (scale === null && isLevelled(input.path)) ? 0 : scale,
  };
}

/** The inputs of an output at one time or frequency, what their errors are relative to, and its own value there. */
export interface Row {
  readonly values: Float64Array;
  readonly sizes: Float64Array;
  readonly value: number;
}

/** Says where along a result's times or frequencies something lies. */
export function placeAlong(result: BaseResult, row: number | undefined): string {
  if (row === undefined) return "";
  const [t, f] = ["times", "frequencies"].map((key) => at(result, [key, row]) as number | undefined);
  return t === undefined ? ` at ${formatQuantity(f ?? 0, "Hz")}` : ` at t = ${formatQuantity(t, "s")}`;
}

export function notFinite({ path }: UserOutput, where: string, cause: string): InputError {
  return new InputError(`This is infinite or has no value${where}. ${cause}`, path);
}

function causeOf({ inputs }: UserOutput, { values, sizes }: Row, isSeries: boolean): string {
  const guard = isSeries ? " To leave that place out, guard it, as in if(t > 0, …, 0)." : "";
  const infinite = inputs.find((_, k) => Number.isNaN(values[k]));
  if (infinite) return `It reads ${infinite.text}, which is infinite there.${guard}`;
  const zero = inputs.find((_, k) => values[k] === 0 || sizes[k] === Number.POSITIVE_INFINITY);
  const hint = zero ? `, since ${zero.text} is zero` : "";
  return `Look for a division by zero, or the root or logarithm of a number that is not positive${hint}.${guard}`;
}

/**
 * Works an output out from the numbers of a result. `earlier` holds the outputs that it reads. There is one row unless it
 * `isSeries`. Throws if a value is not finite.
 */
export function rowsOf(
  output: UserOutput,
  result: BaseResult,
  earlier: readonly Scaled[],
): { rows: Row[]; isSeries: boolean } {
  const { formula, inputs } = output;
  const read = inputs.map((input) => scaledOf(input, result, earlier));
  const along = [at(result, ["times"]), ...read.map(({ values }) => values)];
  // A constant runs along the times too, but a number of the whole run, such as a mean, does not.
  const series = along.slice(output.isFinal && inputs.length > 0 ? 1 : 0).find(Array.isArray);
  const rows = Array.from({ length: series?.length ?? 1 }, (_, j): Row => {
    const values = Float64Array.from(read, (each) => entryOf(each.values, j, Number.NaN));
    const sizes = Float64Array.from(read, (each) => entryOf(each.scales, j, Number.POSITIVE_INFINITY));
    const row = { values, sizes, value: finiteValue(formula, values) };
    if (!Number.isNaN(row.value + withoutRounding(formula, values, sizes))) return row;
    throw notFinite(output, placeAlong(result, series && j), causeOf(output, row, series !== undefined));
  });
  return { rows, isSeries: series !== undefined };
}
