/** The cells of other families as true one-dimensional layers, which have the same exact answers. */
import type { Draw } from "./draw.ts";
import type { Trial } from "./judge.ts";

/**
 * A family writes its case with the edges `near`, `far` and `between`. A geometry of layers says under `edges` which of
 * its own names those stand for, and this puts them in their place, in the case and in the paths of the answer.
 */
export function asLayers(generate: (draw: Draw) => Trial): (draw: Draw) => Trial {
  return (draw) => {
    draw.isLayered = true;
    const trial = generate(draw);
    const { edges, ...geometry } = trial.spec.geometry as { edges: Record<string, string> };
    const { between, ...outer } = edges;
    const text = JSON.stringify({ ...trial.spec, geometry })
      .replace(/"(near|far)"/g, (_, name) => `"${outer[name]}"`)
      .replace(/(?<=(?:electrodes|boundaries)\.)(near|far)(?=\.)/g, (name) => outer[name])
      .replace('"interfaces":{"between"', `"interfaces":{"${between}"`);
    const renamed = (key: string | number): string | number => edges[key] ?? key;
    return {
      ...trial,
      spec: JSON.parse(text),
      exact: (fine) => trial.exact(fine).map((each) => ({ ...each, path: each.path?.map(renamed) })),
    };
  };
}
