import { InputError } from "../../../base/errors.ts";
import type { ElementMesh, FaceBlock, LineBlock } from "../../../mesh/elements.ts";
import { quote } from "../../suggest.ts";
import { checkDataSize, decodeText, utf16Order } from "../encoding.ts";
import { Cursor } from "./cursor.ts";
import { type Block, FLAT_MESH_FIX } from "./elements.ts";
import { flatten } from "./flatten.ts";
import { Nodes } from "./nodes.ts";
import { readElements2, readNodes2 } from "./version2.ts";
import { type Entities, readElements4, readEntities, readNodes4, tagKey } from "./version4.ts";

export interface GmshOptions {
  /** The file's name, for messages. */
  readonly file?: string;
  /** Metres in one unit of the file. */
  readonly unit: number;
}

const VERSION_FIX = "Save it from Gmsh as version 4.1 or 2.2 (gmsh -2 -format msh41).";

/** Reads `$MeshFormat`, sets the cursor up for the file's data and returns the major version. */
function readFormat(cursor: Cursor): 2 | 4 {
  const line = cursor.line();
  if (cursor.remaining === 0) cursor.cutOff();
  const [version, binary, width] = line.split(/\s+/);
  const major = /^2([.,][012]0*)?$/.test(version) ? 2 : 4;
  if (major === 4 && !/^4[.,]10*$/.test(version)) {
    cursor.fail(`This mesh is in version ${quote(version)} of the MSH format, which cannot be read. ${VERSION_FIX}`);
  }
  if (binary === "1") {
    if (width !== "8" && (width !== "4" || major === 2)) {
      cursor.fail(`Binary numbers of ${quote(width ?? "")} bytes cannot be read. Save the mesh as ASCII.`);
    }
    cursor.binary = true;
    cursor.sizeBytes = Number(width);
    cursor.startData();
    const one = cursor.integer();
    if (one !== 1 && one !== 2 ** 24) cursor.fail("The binary data are damaged. Save the mesh again, or as ASCII.");
    cursor.littleEndian = one === 1;
  }
  cursor.endSection();
  return major;
}

function readNames(cursor: Cursor, names: Map<string, string>): void {
  for (let left = cursor.textCount(); left > 0; left--) {
    const key = tagKey(cursor.textInteger(), Math.abs(cursor.textInteger()));
    const name = cursor.line().replace(/^"(.*)"$/, "$1");
    if (name !== "") names.set(key, name);
  }
}

function readSections(cursor: Cursor): { nodes: Nodes; blocks: Block[]; names: Map<string, string> } {
  const nodes = new Nodes(cursor);
  const names = new Map<string, string>();
  const entities: Entities = new Map();
  let blocks: Block[] | undefined;
  let version: 2 | 4 | undefined;
  for (let line = cursor.line(); line !== "" || cursor.remaining > 0; line = cursor.line()) {
    // Gmsh, too, passes over text between sections.
    if (!line.startsWith("$")) continue;
    cursor.section = line.slice(1);
    const section = cursor.section.toLowerCase();
    if (section === "meshformat") {
      version = readFormat(cursor);
      continue;
    }
    if (!version && /^(nod|nodes|elements)$/.test(section)) {
      cursor.fail(`This mesh has no $MeshFormat section, as in version 1 of the MSH format. ${VERSION_FIX}`);
    }
    if (section === "physicalnames") readNames(cursor, names);
    else if (version === 4 && /^(partitioned)?entities$/.test(section)) {
      readEntities(cursor, entities, section !== "entities");
    } else if (version === 4 && section === "nodes") readNodes4(cursor, nodes);
    else if (version === 2 && /^(parametric)?nodes$/.test(section)) readNodes2(cursor, nodes, section !== "nodes");
    else if (section === "elements") {
      const more = version === 4 ? readElements4(cursor, nodes, entities) : readElements2(cursor, nodes);
      blocks = [...(blocks ?? []), ...more];
    } else {
      cursor.skipSection();
      continue;
    }
    cursor.endSection();
  }
  if (!version) cursor.fail(`This is not a Gmsh mesh: it has no $MeshFormat section. ${VERSION_FIX}`);
  if (!blocks)
    cursor.fail("The file has no $Elements section: it is cut off or was not meshed. Mesh and save it again.");
  return { nodes, blocks, names };
}

const [LINE_FEED, RETURN] = [10, 13];

/** Reads a flat mesh in Gmsh's MSH format, version 2.2 or 4.1, ASCII or binary. A group with no name goes by its number. */
export function readGmsh(bytes: Uint8Array, { file, unit }: GmshOptions): ElementMesh {
  checkDataSize(bytes, file);
  const narrow = utf16Order(bytes) ? new TextEncoder().encode(decodeText(bytes).text) : bytes;
  // A file with no line feed at all is text whose lines end in carriage returns.
  const lined = narrow.includes(LINE_FEED) ? narrow : narrow.map((byte) => (byte === RETURN ? LINE_FEED : byte));
  const { nodes, blocks, names: groupNames } = readSections(new Cursor(lined, file));
  const faces: FaceBlock[] = [];
  const lines: LineBlock[] = [];
  const used = new Uint8Array(nodes.count);
  for (const { shape, groups, nodes: indices } of blocks) {
    if (indices.length === 0) continue;
    const names = [...new Set(groups.map((tag) => groupNames.get(tagKey(shape.dimension, tag)) ?? String(tag)))];
    if (shape.face) {
      faces.push({ kind: shape.face, nodes: indices, names });
      for (let i = 0; i < indices.length; i++) used[indices[i]] = 1;
    } else if (shape.dimension === 1 && names.length > 0) {
      lines.push({ nodesPerLine: shape.nodes === 2 ? 2 : 3, nodes: indices, names });
    }
  }
  if (faces.length === 0) {
    const fix = "Mesh it in 2-D and add a Physical Surface: once there are physical groups, Gmsh saves only those.";
    throw new InputError(`The mesh has no triangles or quadrilaterals. ${fix}`, [], { file });
  }
  const points = flatten(nodes.coordinates.subarray(0, 3 * nodes.count), used, unit);
  if (!points)
    throw new InputError(`This is a 3-D mesh: its faces lie in no one plane. ${FLAT_MESH_FIX}`, [], { file });
  return { points, faces, lines };
}
