/** Files that are no measurement that can be read, and that have no binary signature to say so. */
import { InputError } from "../../../base/errors.ts";

const AS_TEXT = "Export the measurement as text from the instrument's program.";
const AS_DRAWING = "Export a cross-section as DXF or SVG.";
const AS_TABLE = "Save the measurement as CSV, with a row for each point.";

/** How the text of each format begins. */
const TEXT_FORMATS: readonly (readonly [start: RegExp, name: string, fix: string])[] = [
  [/^\$MeshFormat/, "a Gmsh mesh", "End its name with .msh."],
  [/^(Point\(\w+\) *= *\{|SetFactory\()/m, "a Gmsh script (.geo)", "Mesh it in Gmsh, and open the .msh file."],
  [/^(999\s.*\s+)?0\s+SECTION\s+2\s/, "a DXF drawing", "End its name with .dxf."],
  [/^<[\s\S]*<svg\s|^<svg\s/, "an SVG drawing", "End its name with .svg."],
  [/^ISO-10303-21;/, "a STEP model", AS_DRAWING],
  [/^solid\b.*\s+facet normal/, "an STL model", AS_DRAWING],
  [/^.{0,72}S[ 0]{6}1\r?$/m, "an IGES model", AS_DRAWING],
  [/^%!PS/, "a PostScript drawing", "Export it as SVG or DXF."],
  [/^# vtk DataFile|^<[\s\S]*<VTKFile|^<VTKFile/, "a VTK file", "Save a mesh in Gmsh's .msh format."],
  [/^(EC|BT)-LAB SETTING FILE/i, "a BioLogic settings file (.mps)", "Open the .mpr file that the run wrote."],
  [/^<(!doctype html|html)\b/i, "an HTML page", AS_TABLE],
  [/^<\?xml\s/, "an XML file", AS_TABLE],
  [/^(\[\s*)?\{\s*"|^\[\s*\[/, "a JSON file", AS_TABLE],
];

/** Binary files that start with no mark of their own, by extension. */
const EXTENSIONS: readonly (readonly [extension: RegExp, name: string, fix: string])[] = [
  [/\.nox$/i, "an Autolab NOVA file", AS_TEXT],
  [/\.is[mcw]$/i, "a Zahner Thales file", AS_TEXT],
  [/\.nda$/i, "a Neware file", AS_TEXT],
  [/\.bin$/i, "a binary file, such as CH Instruments write", AS_TEXT],
  [/\.opju?$/i, "an Origin project", AS_TABLE],
  [/\.npy$/i, "a NumPy array", AS_TABLE],
  [/\.stl$/i, "an STL model", AS_DRAWING],
];

const HEAD_LENGTH = 512;

export function unreadFormat(name: string, fix: string): InputError {
  return new InputError(`This is ${name}, not a measurement that can be read. ${fix}`);
}

/** Refuses, by name where it can, a file that is not text or whose text is of another format. */
export function refuseForeign(text: string, file = ""): void {
  const head = text.slice(0, HEAD_LENGTH);
  // A run that lost power leaves zeros after its last line.
  const binary = /\0[^\0]/.test(head);
  const found = binary
    ? EXTENSIONS.find(([extension]) => extension.test(file))
    : TEXT_FORMATS.find(([start]) => start.test(head.trimStart()));
  if (found) throw unreadFormat(found[1], found[2]);
  if (binary) throw new InputError(`This is not a text file. ${AS_TEXT}`);
}
