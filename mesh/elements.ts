export type FaceKind = "triangle3" | "triangle6" | "quad4" | "quad8" | "quad9";

/** Many faces of one kind that bear the same names. */
export interface FaceBlock {
  readonly kind: FaceKind;
  /** Indices into the points, face after face, in Gmsh's order: corners, then mid-edge nodes, then the centre. */
  readonly nodes: Int32Array;
  readonly names: readonly string[];
}

/** Many edges of faces that bear the same names. */
export interface LineBlock {
  readonly nodesPerLine: 2 | 3;
  /** Indices into the points, line after line: both ends, then the middle. */
  readonly nodes: Int32Array;
  readonly names: readonly string[];
}

/** A mesh as a file lists it. Faces may turn either way; each distinct set of face names is one region. */
export interface ElementMesh {
  /** x and y of each node, in metres. Unused ones are allowed. */
  readonly points: Float64Array;
  readonly faces: readonly FaceBlock[];
  readonly lines: readonly LineBlock[];
}
