// A new geometry: a hemispherical electrode under a concentric dome, with a porous skin between them.
//   npx tsx examples/new-geometry.ts
import { defineCase, solve } from "galvafem";

const cell = defineCase({
  parameters: { a: "1 mm", skin: "0.2 mm", b: "10 mm" },
  tolerance: 1e-8,
  geometry: {
    coordinates: "axisymmetric",
    regions: {
      skin: {
        outline: [
          ["a", 0],
          ["a + skin", 0],
          { to: [0, "a + skin"], center: [0, 0] },
          [0, "a"],
          { to: ["a", 0], center: [0, 0], clockwise: true, name: "drop" },
        ],
      },
      bath: {
        outline: [
          ["a + skin", 0],
          ["b", 0],
          { to: [0, "b"], center: [0, 0], name: "dome" },
          [0, "a + skin"],
          { to: ["a + skin", 0], center: [0, 0], clockwise: true },
        ],
      },
    },
  },
  materials: { skin: { conductivity: "0.5 S/m" }, bath: { conductivity: "10 S/m" } },
  electrodes: { drop: { potential: "1 V" }, dome: { potential: 0 } },
});

export const resistance = 1 / solve(cell).electrodes.drop.current;

/** Two hemispherical shells in series. */
export const exact = ((1 / 1e-3 - 1 / 1.2e-3) / 0.5 + (1 / 1.2e-3 - 1 / 10e-3) / 10) / (2 * Math.PI);

console.log(`R = ${resistance} ohm; exactly ${exact}`);
