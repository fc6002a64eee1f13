import { readFileSync } from "node:fs";
import { parseCase, solve } from "../../api/index.ts";

export function template(name) {
  return parseCase(readFileSync(new URL(`../../cases/templates/${name}.yaml`, import.meta.url)));
}

export const detailed = (spec, options = {}) => solve(spec, { detail: true, ...options });

/** A disk of radius 1 m in a medium of 2 S/m, inside an open arc of 2 m. */
export function disk(electrode, more = {}) {
  const outline = [[0, 0], { to: [1, 0], name: "disk" }, [2, 0], { to: [0, 2], center: [0, 0], open: true }];
  return {
    tolerance: 1e-6,
    geometry: { coordinates: "axisymmetric", regions: { bath: { outline } } },
    materials: { bath: { conductivity: 2 } },
    electrodes: { disk: electrode },
    ...more,
  };
}

/** A bath of 4 S/m, 2 m long and 1 m high, between an electrode on the left and one on the right. */
export function slab(left, right, more = {}, names = ["left", "right"]) {
  const outline = [[0, 0], [2, 0], { to: [2, 1], name: names[1] }, [0, 1], { to: [0, 0], name: names[0] }];
  return {
    geometry: { regions: { bath: { outline } } },
    materials: { bath: { conductivity: 4 } },
    electrodes: Object.fromEntries([left, right].map((electrode, k) => [names[k], electrode])),
    ...more,
  };
}

export function worst(values, exact) {
  return Math.max(...Array.from(values, (value, k) => Math.abs(value - exact(k))));
}
