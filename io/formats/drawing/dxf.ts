import { quote } from "../../suggest.ts";
import { clipOf } from "./dxf-clip.ts";
import { type DxfFile, type DxfRecord, parseDxf } from "./dxf-records.ts";
import { DXF_SHAPES, ownCoordinates, solidCorners } from "./dxf-shapes.ts";
import { DEEPEST_NESTING, type Pen, type Sheet, tally, type UnitChoice } from "./pen.ts";
import { compose, rotation, scaling, type Transform, translation } from "./transform.ts";

const SURVEY_FOOT = 1200 / 3937;
/** Metres in each unit that $INSUNITS can name, by its code. Zero is no unit; the astronomical ones count as none. */
const UNITS = [
  ...[0, 0.0254, 0.3048, 1609.344, 1e-3, 1e-2, 1, 1e3, 2.54e-8, 2.54e-5, 0.9144, 1e-10, 1e-9, 1e-6, 0.1, 10, 100, 1e9],
  ...[0, 0, 0, SURVEY_FOOT, SURVEY_FOOT / 12, 3 * SURVEY_FOOT, 5280 * SURVEY_FOOT],
];
const FROZEN = 1;
const POLYLINE_MESH = 16 | 64;
const EXTERNAL_BLOCK = 4;
/** Kinds that may hold part of the outline, so that passing over them deserves a warning. */
const MAY_HOLD_OUTLINE =
  /^(REGION|3DSOLID|BODY|3DFACE|\w*SURFACE|MESH|MPOLYGON|MLINE|HELIX|ACAD_PROXY_ENTITY|polygon mesh|external block)$/;
/** What else may be part of the outline, and how to make it so. */
const SKIP_WARNINGS = new Map([
  ["triangular SOLID", "Passed over each triangular SOLID, as an arrowhead. Draw a polyline round any that is not."],
  ["solid HATCH", "Passed over each solid HATCH. If one has no outline of its own, draw a polyline round it."],
]);

interface Context {
  readonly transform: Transform;
  /** What layer 0 stands for: inside a block, the layer of its INSERT. */
  readonly layer: string;
  /** The blocks being drawn, innermost first. */
  readonly blocks: readonly string[];
}

/** Why an entity is no part of the outline, if it is not. */
function reasonToSkip(entity: DxfRecord, layerName: string, dxf: DxfFile): string | undefined {
  const { type } = entity;
  // An associative hatch fills an outline that is drawn anyway.
  const isLoneFill = type === "HATCH" && entity.number(70) === 1 && entity.number(71) === 0;
  if (type !== "INSERT" && !DXF_SHAPES.has(type) && !isLoneFill) return type;
  if (entity.number(67) === 1) return "in paper space";
  const layer = dxf.layers.get(layerName.toUpperCase());
  // A frozen layer hides the whole of a block. One that is off hides only the block's entities on layer 0.
  const off = layer && ((layer.number(62) < 0 && type !== "INSERT") || layer.number(70) & FROZEN);
  if (off || entity.number(60) === 1 || layerName.toUpperCase() === "DEFPOINTS") return "hidden";
  if (isLoneFill) return "solid HATCH";
  if (/^(SOLID|TRACE)$/.test(type) && solidCorners(entity).length < 4) return "triangular SOLID";
  const ownStyle = entity.text(6, "BYLAYER");
  const style = /^bylayer$/i.test(ownStyle) ? (layer?.text(6) ?? "") : ownStyle;
  if (type === "LINE" && /^(center|dashdot)/i.test(style)) return "centre line";
  if (type === "POLYLINE" && entity.number(70) & POLYLINE_MESH) return "polygon mesh";
  const block = type === "INSERT" ? dxf.blocks.get(entity.text(2).toUpperCase()) : undefined;
  return block && block.number(70) & EXTERNAL_BLOCK ? "external block" : undefined;
}

function valuesIn(records: readonly DxfRecord[]): number {
  return records.reduce((sum, { codes, children }) => sum + codes.length + valuesIn(children), 0);
}

/** The map of each copy that an INSERT makes. */
function* copies(insert: DxfRecord, block: DxfRecord, pen: Pen): Generator<Transform> {
  const placed = compose(ownCoordinates(insert, pen), translation(...insert.point(10)), rotation(insert.number(50)));
  const [x, y] = block.point(10);
  const sized = compose(scaling(insert.number(41, 1), insert.number(42, 1)), translation(-x, -y));
  const [columns, rows] = [70, 71].map((code) => Math.max(1, insert.number(code)));
  const [across, up] = [44, 45].map((code) => insert.number(code));
  pen.copy(rows * columns * Math.max(1, block.children.length), rows * columns * valuesIn(block.children));
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++)
      yield compose(placed, translation(column * across, row * up), sized);
  }
}

/** Draws the model space of an ASCII DXF file. Layers give the names, and then the blocks that hold an entity. */
export function drawDxf(text: string, pen: Pen, choice: UnitChoice): Sheet {
  const dxf = parseDxf(text, pen.place.file);
  const own = UNITS[dxf.variables.get("$INSUNITS")?.number(70) ?? 0] || undefined;
  const unit = choice.fileUnit ?? own ?? choice.unit ?? 1;
  const skipped = new Map<string, number>();
  const warnings = new Set<string>();
  const draw = (entity: DxfRecord, context: Context): void => {
    pen.visit(entity.line);
    pen.transform = context.transform;
    const written = entity.text(8) || "0";
    const layer = written === "0" ? context.layer : (dxf.layers.get(written.toUpperCase())?.text(2) ?? written);
    const reason = reasonToSkip(entity, layer, dxf);
    const shape = DXF_SHAPES.get(entity.type);
    if (reason) {
      tally(skipped, reason);
      const explode = `Passed over each ${reason}. Explode any that is part of the outline.`;
      const warning = MAY_HOLD_OUTLINE.test(reason) ? explode : SKIP_WARNINGS.get(reason);
      if (warning) warnings.add(warning);
    } else if (shape) {
      if (entity.type === "LINE" && Math.abs(entity.number(30) - entity.number(31)) > 1e-6) {
        warnings.add("The drawing is not flat. It was read as seen from above, without z.");
      }
      pen.begin([layer, ...context.blocks]);
      shape(entity, pen);
    } else insert(entity, { ...context, layer });
  };
  const insert = (entity: DxfRecord, { layer, blocks }: Context): void => {
    const block =
      dxf.blocks.get(entity.text(2).toUpperCase()) ??
      pen.fail(`The block ${quote(entity.text(2))} is not in the file. Explode it and save the drawing again.`);
    const name = block.text(2);
    if (blocks.includes(name) || blocks.length > DEEPEST_NESTING) {
      pen.fail(`The block ${quote(name)} holds itself or nests too deeply. Explode it and save the drawing again.`);
    }
    const first = pen.strokes.length;
    let placed: Transform | undefined;
    for (const transform of copies(entity, block, pen)) {
      placed ??= transform;
      for (const child of block.children) draw(child, { transform, layer, blocks: [name, ...blocks] });
    }
    const window = placed && pen.strokes.length > first && clipOf(entity, placed, dxf, pen);
    if (window) pen.clip(first, window, skipped);
  };
  for (const entity of dxf.entities) draw(entity, { transform: scaling(unit), layer: "0", blocks: [] });
  return { unit, declared: own !== undefined, skipped, warnings: [...warnings] };
}
