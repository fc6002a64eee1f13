import type { Mesh, Segment } from "./mesh.ts";

/** Layers side by side along x, or shells around x = 0. */
export interface Stack {
  readonly shells?: Mesh["shells"];
  readonly names: readonly string[];
  /** The x of each face, ascending. There is one more than there are layers. */
  readonly faces: readonly number[];
  /** The last layer goes on for ever beyond its face. */
  readonly open: boolean;
}

/** The outer faces are `left` and `right`, and one between two layers is named after both, as in `film/bath`. */
export function faceNames(layers: readonly string[]): string[] {
  return ["left", ...layers.slice(1).map((name, k) => `${layers[k]}/${name}`), "right"];
}

/**
 * A row of rectangles, with vertices 2k and 2k + 1 at the foot and the top of face k. It is as high as it is wide, so
 * that whatever takes a length from a surface or from the whole mesh gets the thickness of the cell.
 */
export function meshLayers({ shells, names, faces, open }: Stack): Mesh {
  const last = names.length;
  const height = faces[last] - faces[0];
  const wall = (from: number): Segment => ({ from, to: from + 2, names: [], open: false, bulge: null });
  const face = (name: string, k: number): Segment => ({
    from: 2 * k,
    to: 2 * k + 1,
    names: [name],
    open: open && k === last,
    bulge: null,
  });
  return {
    points: Float64Array.from(faces.flatMap((x) => [x, 0, x, height])),
    triangles: Int32Array.from(names.flatMap((_, k) => [0, 2, 3, 0, 3, 1].map((corner) => 2 * k + corner))),
    region: Int32Array.from(names.flatMap((_, k) => [k, k])),
    regionNames: names.map((name) => [name]),
    segments: [...faceNames(names).map(face), ...names.flatMap((_, k) => [wall(2 * k), wall(2 * k + 1)])],
    oneDimensional: true,
    ...(shells && { shells }),
  };
}

/** The layers that `meshLayers` made a mesh from. */
export function stackOf({ points, regionNames, segments, shells }: Mesh): Stack {
  return {
    shells,
    names: regionNames.map(([name]) => name),
    faces: Array.from({ length: regionNames.length + 1 }, (_, k) => points[4 * k]),
    open: segments.some((segment) => segment.open),
  };
}

/** The height of a mesh of layers. */
export function heightOf({ points }: Mesh): number {
  return points[3];
}
