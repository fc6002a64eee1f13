import { solve } from "../../../api/index.ts";

export const D = 1e-9;
export const L = 1e-3;
const O = { O: { diffusivity: D, bulk: 1 } };
export const OR = { ...O, R: { diffusivity: 2 * D } };

/** A rectangle with the edges floor, side and top. Its fourth edge is a wall, or the axis. */
export function box(width = L, height = L, coordinates = "planar") {
  const outline = [
    [0, 0],
    { to: [width, 0], name: "floor" },
    { to: [width, height], name: "side" },
    { to: [0, height], name: "top" },
  ];
  return { coordinates, regions: { bath: { outline } } };
}

/** One species in a square, with a probe on the floor and one in the middle, unless `spec` says otherwise. */
export function run(spec, options = {}) {
  const probes = { floor: [L / 2, 0], middle: [L / 2, L / 2] };
  return solve({ geometry: box(), species: O, probes, ...spec }, options);
}

export const transient = (...times) => ({ type: "transient", times });
export const held = (concentration) => ({ concentration });
export const flux = (rates) => ({ flux: rates });

/** Two squares that do not touch, whose floors are a and b. */
export const TWO_POOLS = {
  regions: Object.fromEntries(
    ["a", "b"].map((name, k) => [
      name,
      { outline: [[2 * k, 0], { to: [2 * k + 1, 0], name }, [2 * k + 1, 1], [2 * k, 1]] },
    ]),
  ),
};
