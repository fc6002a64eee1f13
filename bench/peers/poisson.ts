/** −∇²u = 1 on the unit square, with u = 0 around it: at a fixed order, on a given mesh. */
import { readFileSync, writeFileSync } from "node:fs";
import { Corners } from "../../fem/corners.ts";
import { FiniteElements } from "../../fem/discretise.ts";
import { Layout } from "../../fem/layout.ts";
import { Space } from "../../fem/space.ts";
import { diffusion, field, fixed, linearEquation } from "../../forms/terms.ts";
import { type Mesh, meshRegions } from "../../mesh/index.ts";
import { Elements } from "../../mesh/refined/elements.ts";
import { dot } from "../../solvers/numerics/dot.ts";
import { analyse, factorise } from "../../solvers/sparse/index.ts";
import { type Assembly, addResiduals, joinParts } from "../../solvers/systems/assembly.ts";
import { reduce } from "../../solvers/systems/reduce.ts";

/** ∫u, from the series for the torsion of a square bar. */
export const INTEGRAL = 0.035144253738788;

export function squareMesh(triangles: number): Mesh {
  const outline = [{ to: [0, 0] }, { to: [1, 0] }, { to: [1, 1] }, { to: [0, 1] }] as const;
  return meshRegions([{ name: "square", outline }], { maxEdge: 2.255 / Math.sqrt(triangles), minAngle: 30 });
}

export function writeMesh(stem: string, { points, triangles, segments }: Mesh): void {
  writeFileSync(`${stem}.points`, points);
  writeFileSync(`${stem}.triangles`, triangles);
  writeFileSync(`${stem}.json`, JSON.stringify(segments));
}

export function readMesh(stem: string): Mesh {
  const [points, corners] = ["points", "triangles"].map((ending) => readFileSync(`${stem}.${ending}`));
  const triangles = new Int32Array(corners.buffer, corners.byteOffset, corners.length / 4);
  return {
    points: new Float64Array(points.buffer, points.byteOffset, points.length / 8),
    triangles,
    region: new Int32Array(triangles.length / 3),
    regionNames: [["square"]],
    segments: JSON.parse(readFileSync(`${stem}.json`, "utf8")),
  };
}

export interface Discretised {
  readonly assembly: Assembly;
  readonly load: Float64Array;
}

export function discretise(mesh: Mesh, order: number): Discretised {
  const u = field("u");
  const terms = [
    diffusion({ field: u, coefficient: 1 }),
    linearEquation(u, [], -1, "everywhere"),
    fixed({ field: u, on: () => true, value: 0 }),
  ];
  const layout = new Layout({ mesh, terms });
  const elements = Elements.of(layout.coarse);
  const space = new Space(layout, { elements, order: new Uint8Array(elements.count).fill(order) });
  const assembly = new FiniteElements(space, new Corners(layout)).assemble(() => true);
  const load = new Float64Array(assembly.size);
  addResiduals(assembly.parts, new Float64Array(assembly.size), 0, load);
  for (let i = 0; i < load.length; i++) load[i] = -load[i];
  return { assembly, load };
}

/** Assembles the system, by default the one that the engine chooses. What it returns solves that, and gives ∫u. */
export function assemble({ assembly, load }: Discretised, choose = reduce): (accuracy: number) => number {
  const system = choose(assembly);
  return (accuracy) => {
    const u = load.slice();
    system.complete(system.factorise(new Float64Array(system.size), 0, 0)).solve(u, false, accuracy);
    return dot(load, u);
  };
}

/** Writes the elements' matrices. What it returns orders, factorises and solves, and gives ∫u. */
export function forCholesky({ assembly, load }: Discretised): () => number {
  const { size, borderSize } = assembly;
  const bulk = assembly.parts.filter(({ role }) => role === "bulk");
  const { pattern, values, views } = joinParts(bulk, size);
  for (const [k, part] of bulk.entries()) part.writeMatrices(load, 0, views[k]);
  const border = Int32Array.from({ length: borderSize }, (_, k) => k);
  return () => {
    const factor = factorise(analyse(pattern, border), values, { symmetric: true });
    const u = load.slice();
    factor.condense(u);
    factor.expand(u.fill(0, 0, borderSize));
    return dot(load, u);
  };
}
