import { formatQuantity } from "../../base/format.ts";
import type { Drawing, DrawnLayers } from "../../physics/detail/types.ts";
import { Labels } from "./labels.ts";
import { colourOf, type Figure, figure, px, rectangle, shortened, stroke } from "./svg.ts";

const BOX = { left: 0, top: 0, width: 520, height: 250 };
/** Where the layers are drawn, in pixels. */
const [LEFT, WIDTH, TOP, HEIGHT] = [50, 420, 50, 150];
/** No layer is drawn thinner than this part of an even share, so that each can be seen and named. */
const LEAST_SHARE = 0.3;
const MOST_LABELLED = 12;

/** The letter for the coordinate. */
export function coordinateOf({ coordinates }: DrawnLayers): string {
  return coordinates === "planar" ? "x" : "r";
}

/** The pixel of each face. An open layer gets an even share, since it has no thickness to draw. */
function columnsOf({ faces, open }: DrawnLayers): { columns: number[]; toScale: boolean } {
  const thicknesses = faces.slice(1).map((face, k) => face - faces[k]);
  const finite = open ? thicknesses.slice(0, -1) : thicknesses;
  const mean = finite.reduce((sum, thickness) => sum + thickness, 0) / finite.length;
  const shares = [...finite.map((thickness) => Math.max(LEAST_SHARE, thickness / mean)), ...(open ? [1] : [])];
  const total = shares.reduce((sum, share) => sum + share);
  const columns = [LEFT];
  for (const [k, share] of shares.entries()) columns.push(columns[k] + (WIDTH * share) / total);
  return { columns, toScale: finite.every((thickness) => thickness >= LEAST_SHARE * mean) };
}

/** Layers side by side, with their names, the names and places of their faces, and the probes. */
export function layersFigure({ regions, edges, electrodes, probes }: Drawing, layers: DrawnLayers): Figure {
  const { faces, open, coordinates } = layers;
  const { columns, toScale } = columnsOf(layers);
  const last = regions.length;
  const labels = new Labels(
    BOX,
    columns.map((x) => [x, TOP, x, TOP + HEIGHT]),
  );
  const placeOf = (x: number): string => `${coordinateOf(layers)} = ${x === 0 ? 0 : formatQuantity(x, "m")}`;
  const lines = faces.map((face, k) => {
    const [name] = edges.find(({ names, middle }) => names.length > 0 && middle[0] === face)?.names ?? [""];
    const endless = open && k === last;
    const colour = electrodes.includes(name) ? colourOf(electrodes.indexOf(name)) : "currentColor";
    if (k < MOST_LABELLED || k === last) {
      labels.add(shortened(name, 22), columns[k], TOP, { side: [0, -1], attributes: ` fill="${colour}"` });
      labels.add(endless ? "open" : placeOf(face), columns[k], TOP + HEIGHT, { side: [0, 1], small: true });
    }
    const width = electrodes.includes(name) ? 4.5 : 1.1;
    return stroke(`M${px(columns[k])} ${TOP}v${HEIGHT}`, colour, width, endless ? ' stroke-dasharray="5 4"' : "");
  });
  const fills = regions.map(({ names: [name] }, k) => {
    const width = columns[k + 1] - columns[k];
    const style = { upright: width < 9 * name.length, attributes: ' font-style="italic" opacity="0.75"' };
    if (k < MOST_LABELLED) labels.add(shortened(name, 18), columns[k] + width / 2, TOP + 0.4 * HEIGHT, style);
    const colour = colourOf(5 + 7 * regions.findIndex(({ names }) => names[0] === name));
    return rectangle(columns[k], TOP, width, HEIGHT, `fill="${colour}" fill-opacity="0.17"`);
  });
  const marks = probes.map(({ name, at: [x] }, j) => {
    const k = Math.max(0, faces.findIndex((face) => face >= x) - 1);
    const column = columns[k] + ((columns[k + 1] - columns[k]) * (x - faces[k])) / (faces[k + 1] - faces[k]);
    const level = TOP + 0.85 * HEIGHT;
    if (j < MOST_LABELLED) labels.add(shortened(name, 22), column, level, { side: [1, -1], small: true });
    return `<circle cx="${px(column)}" cy="${px(level)}" r="2.8"/>`;
  });
  const valueAt = (x: number, y: number): string | null => {
    const k = columns.findIndex((column) => column > x) - 1;
    if (k < 0 || y < TOP || y > TOP + HEIGHT) return null;
    const end = open && k === last - 1 ? "on" : `to ${formatQuantity(faces[k + 1], "m")}`;
    return `${regions[k].names[0]}, from ${placeOf(faces[k])} ${end}`;
  };
  const title = `Geometry: ${coordinates} layers${toScale ? "" : " (thin ones drawn thicker)"}`;
  return figure({ name: "geometry", title, width: BOX.width, height: BOX.height, valueAt }, [
    ...fills,
    ...lines,
    ...marks,
    ...labels.parts,
  ]);
}
