import { expect, test } from "vitest";
import { type Case, solve } from "../../../api/index.ts";

const [COUNT, GAP, RESISTANCE, DENSITY] = [40, 2, 0.5, 0.1];
const VOLTAGE = DENSITY * (GAP + RESISTANCE);

// The segments tile one of two parallel plates, and differ in width. Each is driven so that the current stays uniform.
test.each([
  ["potentials", () => ({ potential: VOLTAGE })],
  ["currents", (width: number) => ({ current: DENSITY * width })],
  ["leads", (width: number) => ({ potential: VOLTAGE + DENSITY * width, series: { resistance: 1 } })],
])("forty segments under %s each carry their share of a uniform current", (_, drive) => {
  const ends = Array.from({ length: COUNT + 1 }, (_, k) => k + k ** 2 / COUNT);
  const widths = ends.slice(1).map((end, k) => end - ends[k]);
  const floor = widths.map((_, k) => ({ to: [ends[k + 1], 0], name: `e${k}` }) as const);
  const kinetics = { law: "linear", resistance: RESISTANCE } as const;
  const spec = {
    geometry: { regions: { bath: { outline: [[0, 0], ...floor, [ends[COUNT], GAP], { to: [0, GAP], name: "top" }] } } },
    materials: { bath: { conductivity: 1 } },
    electrodes: {
      top: { potential: 0 },
      ...Object.fromEntries(widths.map((width, k) => [`e${k}`, { ...drive(width), kinetics }])),
    },
  } satisfies Case;
  const { electrodes } = solve(spec);
  widths.forEach((width, k) => {
    expect(electrodes[`e${k}`].current).toBeCloseTo(DENSITY * width, 10);
    expect(electrodes[`e${k}`].potential).toBeCloseTo({ potential: VOLTAGE, ...drive(width) }.potential, 10);
  });
  expect(electrodes.top.current).toBeCloseTo(-DENSITY * ends[COUNT], 9);
});
