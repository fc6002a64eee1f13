import type { Sampling } from "../../forms/sampling.ts";

/** The points of a sampling of layers that lie on y = 0, in order of x. A face between two layers comes twice. */
export function alongX(whole: Sampling): Sampling {
  const { points, region } = whole;
  const onLine = [...region.keys()].filter((k) => points[2 * k + 1] === 0);
  const kept = onLine
    .sort((a, b) => region[a] - region[b] || points[2 * a] - points[2 * b])
    .filter((k, j, all) => j === 0 || region[k] !== region[all[j - 1]] || points[2 * k] !== points[2 * all[j - 1]]);
  const placeOf = new Map(kept.map((k, j) => [k, j]));
  const pairsOf = (list: Float64Array): Float64Array =>
    new Float64Array(2 * kept.length).map((_, i) => (i & 1 ? 0 : list[2 * kept[i >> 1]]));
  return {
    points: pairsOf(points),
    triangles: new Int32Array(0),
    region: Int32Array.from(kept, (k) => region[k]),
    rim: whole.rim.flatMap((point, k) => {
      const place = k & 1 ? undefined : placeOf.get(point);
      return place === undefined ? [] : [place, whole.rim[k + 1]];
    }),
    read(field, x, perturbation) {
      const { values, gradients } = whole.read(field, x, perturbation);
      return { values: Float64Array.from(kept, (k) => values[k]), gradients: pairsOf(gradients) };
    },
    along: (quantity) => whole.along(quantity),
  };
}
