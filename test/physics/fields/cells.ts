import { expect } from "vitest";

export const [FARADAY, GAS] = [96485.33212, 8.314462618];

/** A slab 1 cm thick and of 1 m², with a probe in its middle. */
export const SLAB = { geometry: { layers: [{ name: "bath", thickness: 0.01 }] }, probes: { p: [0.005] } };

/** A square of 1 cm, with a probe in its middle and one on its floor. */
export const SQUARE = {
  geometry: {
    unit: "cm",
    regions: {
      bath: {
        outline: [
          [0, 0],
          { to: [1, 0], name: "floor" },
          { to: [1, 1], name: "wall" },
          { to: [0, 1], name: "lid" },
          { to: [0, 0], name: "door" },
        ],
      },
    },
  },
  probes: { p: [0.5, 0.5], s: [0.5, 0] },
};

export const HEAT = { unit: "K", initial: "300 K", storage: "4e6 J/(m3 K)", diffusion: "0.6 W/(m K)", source: "joule" };

/** The error is within the result's own estimate, relative to `scale` or else to the largest exact value. */
export function expectWithin(result, computed, exact, scale = Math.max(...[exact].flat().map(Math.abs))) {
  const values = [computed].flat();
  expect(values).toHaveLength([exact].flat().length);
  [exact].flat().forEach((value, k) => {
    expect(Math.abs(values[k] - value) / scale).toBeLessThanOrEqual(result.errorEstimate + 1e-11);
  });
}
