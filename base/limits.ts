/** Every limit on input and work. Input past one is refused before anything is allocated for it. */
export const LIMITS = {
  /** Bytes in a case file. */
  caseBytes: 8 * 2 ** 20,
  /** Bytes in a file that a case refers to. */
  dataBytes: 256 * 2 ** 20,
  /** Alias expansions in a YAML case. */
  yamlAliases: 1000,
  /** Nesting of brackets, calls and operators in an expression. */
  expressionDepth: 200,
  /** Vertices in all outlines of a geometry. */
  outlineVertices: 100_000,
  /** Triangles in a mesh, read or generated. */
  triangles: 8_000_000,
  electrodes: 1000,
  probes: 10_000,
  /** Unknowns that refinement may reach before it gives up. */
  unknowns: 5_000_000,
} as const;
