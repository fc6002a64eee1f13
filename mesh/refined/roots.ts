export { type CoarseMesh as Roots, coarseMeshOf as rootsOf } from "./coarse-mesh.ts";
