import { type Clusters, findClusters, type Raster } from "../../fdm/raster.ts";
import type { ImageSummary, Microstructure } from "./model.ts";

/** The bits of a cluster that reaches both ends of an axis. */
export const SPANS = { x: 0b0011, y: 0b1100 } as const;

/** Adds to `counts[a · phases + b]` how often a pixel of phase a has another phase b at an offset of (di, dj ≥ 0). */
function countContacts({ columns, rows, phase }: Raster, di: number, dj: number, phases: number, counts: Float64Array) {
  const offset = di + dj * columns;
  for (let j = 0; j + dj < rows; j++) {
    for (let p = j * columns + Math.max(0, -di), end = (j + 1) * columns - Math.max(0, di); p < end; p++) {
      if (phase[p] !== phase[p + offset]) counts[phase[p] * phases + phase[p + offset]]++;
    }
  }
}

function measureEdges({ raster, phases }: Pick<Microstructure, "raster" | "phases">) {
  const count = phases.length;
  const [straight, diagonal] = [new Float64Array(count ** 2), new Float64Array(count ** 2)];
  countContacts(raster, 1, 0, count, straight);
  countContacts(raster, 0, 1, count, straight);
  for (const di of [-1, 1]) countContacts(raster, di, 1, count, diagonal);
  const interfaces: [string, { length: number }][] = [];
  let [wettedPerimeter, smoothedPerimeter] = [0, 0];
  phases.forEach((one, a) => {
    for (let b = a + 1; b < count; b++) {
      const [length, crossings] = [straight, diagonal].map((n) => raster.pixel * (n[a * count + b] + n[b * count + a]));
      if (length > 0) interfaces.push([`${one.name}/${phases[b].name}`, { length }]);
      if (one.conductivity > 0 === phases[b].conductivity > 0) continue;
      wettedPerimeter += length;
      // Crofton's formula, from the lines that cross the edge in four directions.
      smoothedPerimeter += (Math.PI / 8) * (length + crossings / Math.SQRT2);
    }
  });
  return { wettedPerimeter, smoothedPerimeter, interfaces: Object.fromEntries(interfaces) };
}

/** Counts the phases of an image. In `pores`, the clusters of group 1 conduct. */
export function describeImage(image: Pick<Microstructure, "raster" | "phases">): {
  summary: ImageSummary;
  pores: Clusters;
} {
  const { raster, phases } = image;
  const { columns, rows, pixel } = raster;
  const apart = Uint8Array.from(phases, (_, k) => k);
  const pieces = findClusters(raster, apart);
  const conducts = Uint8Array.from(phases, ({ conductivity }) => (conductivity > 0 ? 1 : 0));
  const single = conducts.filter(Boolean).length === 1;
  const pores = single ? { ...pieces, group: pieces.group.map((k) => conducts[k]) } : findClusters(raster, conducts);
  const tallies = phases.map(() => ({ pixels: 0, pieces: 0, connects: { x: false, y: false } }));
  pieces.group.forEach((phase, k) => {
    tallies[phase].pixels += pieces.size[k];
    tallies[phase].pieces++;
    for (const axis of ["x", "y"] as const)
      tallies[phase].connects[axis] ||= (pieces.sides[k] & SPANS[axis]) === SPANS[axis];
  });
  const share = (sizes: readonly number[]): number => sizes.reduce((sum, size) => sum + size, 0) / (columns * rows);
  const closed = pores.size.filter((_, k) => pores.group[k] === 1 && pores.sides[k] === 0);
  const summary: ImageSummary = {
    pixels: [columns, rows],
    size: [columns * pixel, rows * pixel],
    porosity: share(tallies.map(({ pixels }, k) => pixels * conducts[k])),
    closedPores: closed.length,
    closedPorosity: share(closed),
    phases: Object.fromEntries(
      tallies.map(({ pixels, ...rest }, k) => [phases[k].name, { fraction: share([pixels]), ...rest }]),
    ),
    ...measureEdges(image),
  };
  return { summary, pores };
}
