/** A slab 2 mm long and 1 mm high, between the electrodes left and right. */
export const SLAB = {
  parameters: { L: "2 mm" },
  geometry: {
    unit: "mm",
    regions: {
      bath: { outline: [[0, 0], ["L", 0], { to: ["L", 1], name: "right" }, [0, 1], { to: [0, 0], name: "left" }] },
    },
  },
  materials: { bath: { conductivity: "0.1 S/cm" } },
  electrodes: { left: { potential: "1 V" }, right: { potential: 0 } },
  probes: { tip: [0.5, "0.5 mm"] },
};
