// The public entry `galvafem/mesh`: triangulations that hold a geometry exactly.
export { checkMesh } from "./check.ts";
export type { ElementMesh } from "./elements.ts";
export { meshFromElements } from "./from-elements.ts";
export { type MeshOptions, meshRegions } from "./from-regions.ts";
export { type LayerOptions, meshFromLayers } from "./from-thicknesses.ts";
export { type MeshMeasures, measureMesh } from "./measure.ts";
export type { Mesh, Point, Segment } from "./mesh.ts";
export type { Loop, OutlineCurve, OutlineEdge, Region, Selection } from "./outline.ts";
