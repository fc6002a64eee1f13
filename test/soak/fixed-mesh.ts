/** The cells of other families on a fixed mesh, whose estimate must cover an error of any size. */
import type { Draw } from "./draw.ts";
import type { Trial } from "./judge.ts";

/** Larger than any cell, so that only the halvings divide the mesh. */
const COARSEST = "1e20 m";

export function onFixedMesh(generate: (draw: Draw) => Trial): (draw: Draw) => Trial {
  return (draw) => {
    const trial = generate(draw);
    const order = trial.spec.method === "fd" ? undefined : draw.pick(1, 1, 2, 3, 4);
    const mesh = draw.chance(0.5) ? { size: COARSEST, order, halvings: draw.whole(0, 2) } : { order, halvings: 0 };
    return { ...trial, spec: { ...trial.spec, mesh } };
  };
}
