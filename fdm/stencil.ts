import { type Part, SYMMETRIC_BULK } from "../solvers/systems/assembly.ts";
import { ABSENT, type Nodes } from "./nodes.ts";

/**
 * Diffusion as a network of conductances. Each cell reaches a face through half its width, so two cells are joined
 * by the harmonic mean of their coefficients.
 */
export function stencilPart(nodes: Nodes, coefficient: Float64Array): Part {
  const { grid, cell, side: face } = nodes;
  const most = 2 * cell.length + grid.edgeSides.length;
  const ends = new Int32Array(2 * most);
  const conductance = new Float64Array(most);
  const lift = new Float64Array(most);
  let count = 0;
  for (let side = 0; side < face.length; side++) {
    const own = side >> 2;
    if (!(coefficient[own] > 0)) continue;
    let resistance = grid.distance(side) / coefficient[own];
    let other = face[side];
    if (other !== ABSENT) lift[count] = nodes.lift(side);
    else {
      if (side & 1 || !nodes.continues(side)) continue;
      const opposite = grid.opposite(side);
      resistance += grid.distance(opposite) / coefficient[opposite >> 2];
      other = cell[opposite >> 2];
    }
    ends[2 * count] = cell[own];
    ends[2 * count + 1] = other;
    conductance[count++] = grid.area(side) / resistance;
  }
  return {
    start: new Int32Array(count + 1).map((_, k) => 2 * k),
    index: ends.subarray(0, 2 * count),
    ...SYMMETRIC_BULK,
    addResidual(x, _, out) {
      for (let k = 0; k < count; k++) {
        const a = ends[2 * k];
        const b = ends[2 * k + 1];
        const flow = conductance[k] * ((a < 0 ? 0 : x[a]) - (b < 0 ? 0 : x[b]) - lift[k]);
        if (a >= 0) out[a] += flow;
        if (b >= 0) out[b] -= flow;
      }
    },
    writeMatrices(_, __, out) {
      for (let k = 0; k < 4 * count; k++) out[k] = (k + 1) & 2 ? -conductance[k >> 2] : conductance[k >> 2];
    },
  };
}

/** The equation Σ factor · unknown = constant. With `mirrored`, its unknown is a multiplier that acts on the others. */
export function constraintPart(
  row: number,
  sum: readonly (readonly [factor: number, unknown: number])[],
  constant: number,
  mirrored: boolean,
): Part {
  const terms = sum.filter(([, unknown]) => unknown >= 0);
  const width = terms.length + 1;
  return {
    start: Int32Array.of(0, width),
    index: Int32Array.of(row, ...terms.map(([, unknown]) => unknown)),
    role: "border",
    linear: true,
    symmetric: mirrored,
    timeOrder: 0,
    addResidual(x, _, out) {
      // The constant is subtracted from the level first, so that the small deviation that follows keeps its digits.
      let residual = 0;
      terms.forEach(([factor, unknown], k) => {
        residual += factor * x[unknown] - (k === 0 ? constant : 0);
        if (mirrored) out[unknown] += factor * x[row];
      });
      out[row] += residual;
    },
    writeMatrices(_, __, out) {
      out.fill(0, 0, width * width);
      terms.forEach(([factor], k) => {
        out[k + 1] = factor;
        if (mirrored) out[(k + 1) * width] = factor;
      });
    },
  };
}
