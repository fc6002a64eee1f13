import { parseCase, solve } from "../../../api/index.ts";
import { FARADAY } from "../../../cases/maths/constants.ts";

/** Solves a case that is given as parts of one object. */
export function run(...parts: object[]) {
  return solve(parseCase(JSON.stringify(Object.assign({}, ...parts))));
}

export const D = 1e-9;
export const LAYER = 1e-4;
/** The limiting current of `slab()`, for 1 mol/m³ and one electron. */
export const SLAB_LIMIT = FARADAY * D;
export const DISK_LIMIT = 4 * FARADAY * D * 1e-5;

/** A square with the edge "working" below and "far" above. */
export function slab(size = LAYER) {
  const outline = [[0, 0], { to: [size, 0], name: "working" }, [size, size], { to: [0, size], name: "far" }];
  return { geometry: { regions: { layer: { outline } } } };
}

/** Edges along the plane y = 0, each with the radius at which it ends, under an open arc. */
export function inlaid(...edges: [radius: number, name: string][]) {
  const reach = 1.5 * edges[edges.length - 1][0];
  const floor = edges.map(([radius, name]) => ({ to: [radius, 0], name }));
  const outline = [[0, 0], ...floor, [reach, 0], { to: [0, reach], center: [0, 0], open: true }];
  return { geometry: { coordinates: "axisymmetric", regions: { bath: { outline } } } };
}

export const disk = inlaid([1e-5, "working"]);
export const couple = (reduced = 0) => ({
  species: { O: { diffusivity: D, bulk: 1 }, R: { diffusivity: D, bulk: reduced } },
});
export const redox = (more = {}) => ({ law: "redox", oxidized: "O", reduced: "R", ...more });
export const working = (electrode: object, others = {}) => ({
  electrodes: { working: { kinetics: redox(), ...electrode }, ...others },
});
export const stirred = (concentration: object = { O: 1, R: 0 }) => ({ boundaries: { far: { concentration } } });
export const during = (to: number, count: number) => ({ study: { type: "transient", times: { from: 0, to, count } } });

/** How far a value is from what is expected, as a part of that. */
export const off = (value: number, expected: number) => Math.abs(value / expected - 1);
