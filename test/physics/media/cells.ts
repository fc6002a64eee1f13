import { solve } from "../../../api/index.ts";

export { FARADAY, THERMAL_VOLTAGE } from "../../../cases/maths/constants.ts";

interface Place<Value> {
  readonly potential: Value;
  readonly current: Value;
  readonly pH: Value;
  readonly concentration: Record<string, Value>;
  readonly flux: Record<string, Value>;
}

export interface Found<Value> extends Record<"electrodes" | "probes" | "boundaries", Record<string, Place<Value>>> {
  readonly outputs: Record<string, Value>;
  readonly stopped: { readonly time: number };
  readonly rates: number[];
  readonly warnings: string[];
  readonly errorEstimate: number;
}

export function steady(spec: object): Found<number> {
  return solve({ tolerance: 1e-6, ...spec } as never) as never;
}

export function transient(times: readonly number[], spec: object): Found<number[]> {
  return steady({ tolerance: 1e-5, ...spec, study: { type: "transient", times } }) as never;
}

/** Layers of 1 m², each by its name and its thickness in metres. */
export function layers(thicknesses: Record<string, number | "open">): object {
  return { layers: Object.entries(thicknesses).map(([name, thickness]) => ({ name, thickness })) };
}

/** The same side by side in a drawing, which is 0.1 mm high and 10 km deep, so that its area is 1 m² too. */
export function strips(thicknesses: Record<string, number>): object {
  const last = Object.keys(thicknesses).length - 1;
  let x = 0;
  const regions = Object.entries(thicknesses).map(([name, thickness], k) => {
    const from = x;
    x += thickness;
    const right = k === last ? { to: [x, 1e-4], name: "right" } : [x, 1e-4];
    const left = k === 0 ? [{ to: [from, 0], name: "left" }] : [];
    return [name, { outline: [[from, 0], [x, 0], right, [from, 1e-4], ...left] }];
  });
  return { depth: 1e4, regions: Object.fromEntries(regions) };
}

export const SALT = {
  Na: { diffusivity: 1.3e-9, bulk: 10, charge: 1 },
  Cl: { diffusivity: 2e-9, bulk: 10, charge: -1 },
};

export function misfit(found: number, exact: number): number {
  return Math.abs(found / exact - 1);
}
