import { InputError } from "../../../base/errors.ts";
import { LIMITS } from "../../../base/limits.ts";
import type { BlockMesh } from "../../../fdm/layout.ts";
import { blockBeyond, type Raster, rasterBlocks } from "../../../fdm/raster.ts";
import type { Segment } from "../../../mesh/mesh.ts";

export const SIDE_NAMES = ["left", "right", "bottom", "top"] as const;

/** The ends of each side of a block, anticlockwise, among its corners counted from the bottom left. */
const SIDE_ENDS = [
  [3, 0],
  [1, 2],
  [0, 1],
  [2, 3],
] as const;

/** Gives the names of the edge between a phase and another, or the side −1 − `beyond` of the image. */
export type EdgeNamer = (phase: number, beyond: number) => readonly string[];

/** The mesh of the pixels that are `kept`: two triangles for each block, and a region for each of their phases. */
export function meshRaster(
  raster: Raster,
  kept: (pixel: number) => boolean,
  names: readonly string[],
  nameEdge: EdgeNamer,
): BlockMesh {
  // A pixel that is left out keeps its phase as ~phase, because that phase names the edge beside it.
  const signed = new Int32Array(raster.phase).map((phase, p) => (kept(p) ? phase : ~phase));
  const blocks = rasterBlocks(raster, signed);
  const [xs, ys] = blocks.lines;
  const columns = xs.length - 1;
  const used = [...new Set(blocks.region)].filter((phase) => phase >= 0).sort((a, b) => a - b);
  const region = blocks.region.map((phase) => used.indexOf(phase));
  const count = region.reduce((sum, each) => sum + (each >= 0 ? 1 : 0), 0);
  // The error estimate halves every pixel once, so the limit allows for a little over four unknowns for each pixel.
  const most = Math.floor(LIMITS.unknowns / 4.5);
  if (count > most) {
    const fix = 'Crop it, or use "model: image" for its effective conductivity.';
    throw new InputError(`The image has ${count} conducting pixels, and a cell allows ${most}. ${fix}`, ["geometry"]);
  }
  const [triangles, triangleRegion] = [new Int32Array(6 * count), new Int32Array(2 * count)];
  const points = new Float64Array(2 * xs.length * ys.length);
  const vertexAt = new Int32Array(xs.length * ys.length).fill(-1);
  const segmentOf = new Int32Array(4 * region.length).fill(-1);
  const segments: Segment[] = [];
  let vertices = 0;
  const vertex = (i: number, j: number): number => {
    const at = i + j * xs.length;
    if (vertexAt[at] < 0) {
      points[2 * vertices] = xs[i];
      points[2 * vertices + 1] = ys[j];
      vertexAt[at] = vertices++;
    }
    return vertexAt[at];
  };
  for (let block = 0, t = 0; block < region.length; block++) {
    if (region[block] < 0) continue;
    const i = block % columns;
    const j = (block - i) / columns;
    const corners = [vertex(i, j), vertex(i + 1, j), vertex(i + 1, j + 1), vertex(i, j + 1)];
    for (let k = 0; k < 6; k++) triangles[3 * t + k] = corners[k < 3 ? k : (k - 1) % 4];
    triangleRegion[t++] = region[block];
    triangleRegion[t++] = region[block];
    for (let side = 0; side < 4; side++) {
      const beyond = blockBeyond(blocks, block, side);
      if (region[beyond] === region[block] || segmentOf[4 * block + side] >= 0) continue;
      const other = beyond < 0 ? -1 - side : Math.max(blocks.region[beyond], ~blocks.region[beyond]);
      const [from, to] = SIDE_ENDS[side];
      segmentOf[4 * block + side] = segments.length;
      if (beyond >= 0) segmentOf[4 * beyond + (side ^ 1)] = segments.length;
      segments.push({
        from: corners[from],
        to: corners[to],
        names: nameEdge(blocks.region[block], other),
        open: false,
        bulge: null,
      });
    }
  }
  return {
    points: points.slice(0, 2 * vertices),
    triangles,
    region: triangleRegion,
    regionNames: used.map((phase) => [names[phase]]),
    segments,
    layout: { ...blocks, region, segmentAt: (block, side) => segmentOf[4 * block + side] },
  };
}
