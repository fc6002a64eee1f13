import { expect, test } from "vitest";
import { InputError, inspect, parseCase, solve } from "../../../api/index.ts";
import { readPicture } from "../../../io/formats/image/index.ts";
import { packColour, TRANSPARENT } from "../../../io/formats/image/picture.ts";
import { encode } from "./encode.ts";
import { level, tiff, withTag } from "./tiffs.ts";

const grey = (value) => packColour(value, value, value);
const plain = (i, j) => grey(level(i, j));
const coloured = (i, j) => packColour(level(i, j), level(i, j, 1), level(i, j, 2));

test.each(
  [
    ["grey-lzw", plain, [80, 64]],
    ...["packbits", "inverted", "float", "64", "turned"].map((name) => [`grey-${name}`, plain]),
    ["grey-16-big-endian", (i, j) => grey(257 * level(i, j))],
    ["bilevel", (i, j) => grey(level(i, j) > 100 ? 255 : 0)],
    // Each row is there twice, and the last column runs on for long.
    ...["fax-runs", "fax-3", "fax-4"].map((name) => [
      name,
      (i, j) => grey(level(Math.min(i, 18), j >> 1) > 100 ? 255 : 0),
      [2718, 36],
    ]),
    ["alpha", (i, j) => (level(i, j) > 100 ? plain(i, j) : TRANSPARENT)],
    ["palette", (i, j) => packColour(level(i, j), (level(i, j) + 50) % 251, (level(i, j) + 100) % 251)],
    ["rgb-tiles", coloured],
    ["rgb-planes", coloured],
  ].map(([name, colourAt, size = [19, 18]]) => ({ name, colourAt, size })),
)("every pixel of $name is right", ({ name, colourAt, size }) => {
  const { width, height, colours } = readPicture(tiff(name));
  expect([width, height]).toEqual(size);
  expect(colours).toEqual(colours.map((_, p) => colourAt(p % width, Math.floor(p / width))));
});

test("a TIFF gives the result of the same image as a PNG, whatever the ending of its name", () => {
  const png = encode({ width: 19, height: 18, samples: (i, j) => [level(i, j)] });
  const run = (file, bytes) => {
    const geometry = { file, pixel: "1 um", phases: { a: { from: 0, to: 127 }, b: { from: 128, to: 255 } } };
    const spec = { model: "image", geometry, materials: { a: { conductivity: 1 }, b: { conductivity: 2 } } };
    return solve(parseCase(JSON.stringify(spec)), { readFile: () => bytes });
  };
  expect(run("a.tif", tiff("grey-packbits"))).toEqual(run("a.png", png));
  for (const file of ["A.TIFF", "a.png"]) {
    expect(inspect(tiff("grey-packbits"), { file })).toEqual(inspect(png, { file: "a.png" }));
  }
});

test.each([
  ["a stack", tiff("stack"), /stack of several images/],
  ["fractions", tiff("fractions"), /row 1 has the value 0.027.*whole numbers/],
  ["JPEG", withTag(tiff("grey-packbits"), 259, 7), /compression, JPEG,/],
  ["CMYK", withTag(tiff("grey-packbits"), 262, 5), /CMYK/],
  ["a BigTIFF", Buffer.from("II+\0\b\0\0\0"), /BigTIFF/],
  ["too many pixels", withTag(tiff("grey-lzw"), 256, 2 ** 30), /the limit is/],
  ["tiles of no width", withTag(tiff("rgb-tiles"), 322, 0), /do not fit/],
  ["huge tiles", withTag(tiff("rgb-tiles"), 322, 2 ** 31), /do not fit/],
  ...["grey-lzw", "grey-packbits", "grey-float", "bilevel", "fax-3", "fax-4"].map((name) => [
    `half the data of ${name}`,
    withTag(tiff(name), 279, 25),
    /fewer pixels/,
  ]),
])("%s is refused by name", (_, bytes, message) => {
  expect(() => readPicture(bytes)).toThrow(InputError);
  expect(() => readPicture(bytes)).toThrow(message);
});

test("a TIFF that is cut off anywhere is refused", () => {
  const bytes = tiff("grey-inverted");
  for (let length = 0; length < bytes.length; length += 3) {
    expect(() => readPicture(bytes.subarray(0, length))).toThrow(InputError);
  }
});
