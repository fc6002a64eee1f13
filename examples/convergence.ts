// A study of convergence: the resistance between concentric hemispheres, whose error falls as size^(2 order).
//   npx tsx examples/convergence.ts
import { converge, defineCase } from "galvafem";

const cell = defineCase({
  parameters: { a: "1 mm", b: "3 mm", kappa: "5 S/m" },
  geometry: {
    coordinates: "axisymmetric",
    regions: {
      gap: {
        outline: [
          ["b", 0],
          { to: [0, "b"], center: [0, 0], name: "dome" },
          [0, "a"],
          { to: ["a", 0], center: [0, 0], clockwise: true, name: "drop" },
        ],
      },
    },
  },
  materials: { gap: { conductivity: "kappa" } },
  electrodes: { drop: { potential: "1 V" }, dome: { potential: 0 } },
  expect: { "drop.potential/drop.current": "(1/a - 1/b)/(2*pi*kappa)" },
  mesh: { size: "0.5 mm" },
});

export const { series } = converge(cell, { orders: [1, 2, 3, 4], levels: 3 });

for (const { order, rate, points } of series) {
  const errors = points.map(({ error }) => error.toExponential(1)).join(", ");
  console.log(`order ${order}: errors ${errors}, falling as size^${rate?.toFixed(2)}`);
}
