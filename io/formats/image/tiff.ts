import { checkPixels, type Picture, packColour, TRANSPARENT } from "./picture.ts";
import { type Directory, damaged, mainDirectory } from "./tiff-directory.ts";
import { type Layout, readSamples, unreadable } from "./tiff-samples.ts";

/** The ways in which samples stand for colours. */
const [WHITE_IS_ZERO, BLACK_IS_ZERO, RGB, PALETTE] = [0, 1, 2, 3];
const OTHER_COLOURS = new Map(Object.entries({ 5: "CMYK", 6: "YCbCr", 8: "Lab" }));

function readLayout(directory: Directory, photometric: number): Layout & { readonly hasAlpha: boolean } {
  const [width, height] = [directory.value("width"), directory.value("height")];
  if (width * height === 0) throw damaged("it has no pixels");
  checkPixels(width, height);
  if (photometric > PALETTE) throw unreadable(`in ${OTHER_COLOURS.get(`${photometric}`) ?? "this kind of"} colour`);
  const [channels, depth] = [directory.value("samplesPerPixel", 1), directory.value("bitsPerSample", 1)];
  const extra = channels - (photometric === RGB ? 3 : 1);
  const hasAlpha = extra === 1 && directory.value("extraSamples", 1) > 0;
  // A fourth sample beside RGB may be padding, but a second beside grey is another image.
  if (extra !== 0 && !hasAlpha && !(extra === 1 && photometric === RGB)) throw unreadable(`with ${channels} channels`);
  for (let k = 1; k < channels; k++) {
    if (directory.value("bitsPerSample", depth, k) !== depth) throw unreadable("whose channels differ in depth");
  }
  if (photometric === PALETTE && depth > 16) throw unreadable(`with a ${depth}-bit palette`);
  return { width, height, channels, depth, hasAlpha };
}

/** With 8 bits to a channel. The file lists all reds, then all greens, then all blues, each up to 65535. */
function readPalette(directory: Directory, depth: number): Float64Array {
  const size = 2 ** depth;
  const map = Uint16Array.from({ length: 3 * size }, (_, k) => directory.value("colourMap", undefined, k));
  // Some programs write values up to 255 instead.
  const shift = map.some((value) => value > 255) ? 8 : 0;
  return Float64Array.from({ length: size }, (_, k) =>
    packColour(map[k] >> shift, map[size + k] >> shift, map[2 * size + k] >> shift),
  );
}

/** Turns and mirrors an image as its orientation tag asks. From 5 on, the stored rows are columns. */
function upright(picture: Picture, orientation: number): Picture {
  if (orientation < 2 || orientation > 8) return picture;
  const [width, height] = orientation > 4 ? [picture.height, picture.width] : [picture.width, picture.height];
  const [fromRight, fromFoot] = [[2, 3, 6, 7].includes(orientation), [3, 4, 7, 8].includes(orientation)];
  const colours = picture.colours.map((_, p) => {
    const i = fromRight ? width - 1 - (p % width) : p % width;
    const j = fromFoot ? height - 1 - Math.floor(p / width) : Math.floor(p / width);
    return picture.colours[orientation > 4 ? i * height + j : j * width + i];
  });
  return { ...picture, width, height, colours };
}

/** Reads a TIFF of one image, as a viewer shows it. No colour profile is applied, because the colours are labels. */
export function readTiff(bytes: Uint8Array): Picture {
  const directory = mainDirectory(bytes);
  const photometric = directory.value("photometric", BLACK_IS_ZERO);
  const layout = readLayout(directory, photometric);
  const { width, height, channels, depth, hasAlpha } = layout;
  const samples = readSamples(bytes, directory, layout);
  const palette = photometric === PALETTE ? readPalette(directory, depth) : undefined;
  // Wider numbers are labels that an array library has saved, and have no white of their own.
  const bits = depth > 16 ? (samples.some((value) => value > 255) ? 16 : 8) : depth;
  const fullStored = palette ? 255 : 2 ** bits - 1;
  const full = Math.max(255, fullStored);
  const grey = packColour(1, 1, 1) * (full / fullStored);
  const colours = new Float64Array(width * height);
  for (let p = 0, k = 0; p < colours.length; p++, k += channels) {
    const first = samples[k];
    if (hasAlpha && samples[k + channels - 1] === 0) colours[p] = TRANSPARENT;
    else if (palette) colours[p] = palette[first];
    else if (photometric === RGB) colours[p] = packColour(first, samples[k + 1], samples[k + 2]) * (full / fullStored);
    else colours[p] = grey * (photometric === WHITE_IS_ZERO ? fullStored - first : first);
  }
  return upright({ width, height, full, fullStored, colours }, directory.value("orientation", 1));
}
