import { type Combinations, type Part, valueCount } from "../systems/assembly.ts";

/** Any part in the unknowns of a reduced model, as one block. It is evaluated in its own unknowns, and then projected. */
export function projectedPart(part: Part, combinations: Combinations): Part {
  const { start: rowStart, item, factor } = combinations;
  const own = Int32Array.from(new Set(part.index.filter((i) => i >= 0)));
  const index = Int32Array.from(new Set([...own].flatMap((i) => [...item.subarray(rowStart[i], rowStart[i + 1])])));
  const place = item.map((unknown) => index.indexOf(unknown));
  const [whole, residual] = [0, 1].map(() => new Float64Array(own.reduce((most, i) => Math.max(most, i + 1), 0)));
  const blocks = new Float64Array(valueCount(part));
  const row = new Float64Array(index.length);
  const expand = (x: Float64Array): Float64Array => {
    for (let k = 0; k < own.length; k++) {
      let sum = 0;
      for (let e = rowStart[own[k]]; e < rowStart[own[k] + 1]; e++) sum += factor[e] * x[item[e]];
      whole[own[k]] = sum;
      residual[own[k]] = 0;
    }
    return whole;
  };
  const { role, linear, symmetric, timeOrder } = part;
  return {
    start: Int32Array.of(0, index.length),
    index,
    role,
    linear,
    symmetric,
    timeOrder,
    addResidual(x, t, out) {
      part.addResidual(expand(x), t, residual);
      for (let k = 0; k < own.length; k++)
        for (let e = rowStart[own[k]]; e < rowStart[own[k] + 1]; e++) out[item[e]] += factor[e] * residual[own[k]];
    },
    writeMatrices(x, t, out) {
      const { start, index: unknowns } = part;
      const n = index.length;
      part.writeMatrices(expand(x), t, blocks);
      out.fill(0, 0, n * n);
      for (let b = 0, entry = 0; b + 1 < start.length; b++) {
        for (let i = start[b]; i < start[b + 1]; i++) {
          row.fill(0);
          for (let j = start[b]; j < start[b + 1]; j++, entry++) {
            if (unknowns[j] < 0 || blocks[entry] === 0) continue;
            for (let e = rowStart[unknowns[j]]; e < rowStart[unknowns[j] + 1]; e++)
              row[place[e]] += blocks[entry] * factor[e];
          }
          if (unknowns[i] < 0) continue;
          for (let e = rowStart[unknowns[i]]; e < rowStart[unknowns[i] + 1]; e++)
            for (let k = 0; k < n; k++) out[place[e] * n + k] += factor[e] * row[k];
        }
      }
    },
  };
}
