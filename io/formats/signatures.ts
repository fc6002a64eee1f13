/** A binary format that users may hand in, whether or not anything here reads it. */
export interface BinaryFormat {
  readonly id: string;
  /** Completes "This is …". */
  readonly name: string;
  /** What to do with such a file where it cannot be used as it is. */
  readonly fix: string;
}

const AS_IMAGE = "If it is a segmented image, save it as a PNG or a TIFF, with that ending to its name.";
const AS_TEXT = "Export the measurement as text.";

/** How the files of each format begin, with a character for each byte. */
const FORMATS: readonly (readonly [id: string, start: RegExp, name: string, fix: string])[] = [
  ["png", /^\x89PNG/, "a PNG", "End its name with .png."],
  ["tiff", /^(II\*\0|MM\0\*)/, "a TIFF", "End its name with .tif."],
  ["bigtiff", /^(II\+\0|MM\0\+)/, "a BigTIFF", "Save it as a PNG or an ordinary TIFF."],
  ["jpeg", /^\xff\xd8\xff/, "a JPEG", AS_IMAGE],
  ["gif", /^GIF8[79]a/, "a GIF", AS_IMAGE],
  ["bmp", /^BM.{4}\0{4}/s, "a BMP", AS_IMAGE],
  ["webp", /^RIFF.{4}WEBP/s, "a WebP", AS_IMAGE],
  ["pdf", /^%PDF-\d/, "a PDF", "Export a drawing as SVG or DXF, and a measurement as text."],
  ["dwg", /^AC10\d\d\0/, "an AutoCAD DWG drawing", "Save it as DXF."],
  [
    "gzip",
    /^.\x8b\cH/s,
    "a gzip file, such as a compressed drawing (.svgz)",
    "If it is a drawing, end its name with .svgz. Otherwise unpack it.",
  ],
  ["zip", /^PK(\cC\cD|\cE\cF)/, "a ZIP archive or a workbook", "Unpack it."],
  ["ole", /^\xd0\xcf.\xe0/, "an old (.xls) or encrypted workbook", "Save it as .xlsx with no password, or as CSV."],
  ["mpr", /^BIO-LOGIC MODULAR FILE/, "a BioLogic measurement", AS_TEXT],
  ["sqlite", /^SQLite format 3\0/, "an SQLite database, such as a RelaxIS project", AS_TEXT],
  ["access", /^\0.\0\0Standard /, "an Access database, such as an Arbin result", AS_TEXT],
  ["hdf", /^\x89HDF/, "an HDF5 file", AS_TEXT],
  ["matlab", /^MATLAB \d\.\d MAT-file/, "a MATLAB file", AS_TEXT],
];

/** Tells a binary format by its first bytes. */
export function binaryFormatOf(bytes: Uint8Array): BinaryFormat | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, 24));
  const found = FORMATS.find(([, start]) => start.test(head));
  return found && { id: found[0], name: found[2], fix: found[3] };
}
