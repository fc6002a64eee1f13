import { doubles } from "../../base/pool.ts";
import { type Part, valueCount } from "./assembly.ts";

function scale(values: Float64Array, count: number, factor: number): void {
  for (let k = 0; k < count; k++) values[k] *= factor;
}

/** A linear part times a number. */
export function multipleOf(of: Part & Required<Pick<Part, "writeBlocks">>, factor: number): Part {
  const { role, linear, symmetric, timeOrder, start, index } = of;
  let own: Float64Array | undefined;
  const writeBlocks = (from: number, to: number, out: Float64Array): void => {
    of.writeBlocks(from, to, out);
    scale(out, valueCount({ start: start.subarray(from, to + 1) }), factor);
  };
  return {
    role,
    linear,
    symmetric,
    timeOrder,
    start,
    index,
    multiple: { of, factor },
    addResidual(x, t, out) {
      own = own?.fill(0) ?? doubles(out.length);
      of.addResidual(x, t, own);
      for (let i = 0; i < own.length; i++) out[i] += factor * own[i];
    },
    writeMatrices: (_x, _t, out) => writeBlocks(0, start.length - 1, out),
    writeBlocks,
  };
}
