import type { Part } from "../solvers/systems/assembly.ts";
import type { Layout } from "./layout.ts";

/** The equation of each Dirichlet constraint's multiplier, and of each scalar that sums those multipliers. */
export function dirichletPart(layout: Layout): Part {
  const constraints = layout.fields.flatMap(({ constraints, levels }) =>
    constraints.map((constraint) => ({ ...constraint, level: levels[constraint.part] })),
  );
  const totals = [...new Set(layout.problem.terms.map((term) => term.kind === "fixed" && term.influx))].flatMap(
    (influx) => (influx ? [layout.indexOf(influx)] : []),
  );
  const BLOCK = 5;
  const blocks = constraints.map(({ term, multiplier, level, offset }) => [
    multiplier,
    term.plus ? layout.indexOf(term.plus) : -1,
    level,
    offset,
    term.influx ? layout.indexOf(term.influx) : -1,
  ]);
  const SIGNS = [0, 1, -1, -1, 0];
  const sizes = [...blocks.map(() => BLOCK), ...totals.map(() => 1)];
  const start = new Int32Array(sizes.length + 1);
  for (let k = 0; k < sizes.length; k++) start[k + 1] = start[k] + sizes[k];
  return {
    start,
    index: Int32Array.from([...blocks.flat(), ...totals]),
    role: "border",
    linear: true,
    symmetric: false,
    timeOrder: 0,
    addResidual(x, _, out) {
      const at = (unknown: number): number => (unknown < 0 ? 0 : x[unknown]);
      blocks.forEach((block, k) => {
        const [multiplier, plus, level, offset, influx] = block;
        out[multiplier] += at(plus) - at(level) + constraints[k].base - at(offset);
        for (let i = 1; i < 4; i++) if (block[i] >= 0) out[block[i]] += SIGNS[i] * x[multiplier];
        if (influx >= 0) out[influx] -= x[multiplier];
      });
      for (const total of totals) out[total] += x[total];
    },
    writeMatrices(_x, _t, out) {
      const end = blocks.length * BLOCK ** 2;
      out.fill(0, 0, end).fill(1, end, end + totals.length);
      for (let offset = 0; offset < end; offset += BLOCK ** 2) {
        for (let i = 1; i < 4; i++) {
          out[offset + i] = SIGNS[i];
          out[offset + BLOCK * i] = SIGNS[i];
        }
        out[offset + BLOCK * 4] = -1;
      }
    },
  };
}
