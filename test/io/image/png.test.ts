import fc from "fast-check";
import { expect, test } from "vitest";
import { describeError, type ImageCase, InputError, inspect, parseCase } from "../../../api/index.ts";
import { packColour, TRANSPARENT } from "../../../io/formats/image/picture.ts";
import { readPng } from "../../../io/formats/image/png.ts";
import { chunk, type Drawing, encode } from "./encode.ts";

const KINDS = [
  ...[1, 2, 4, 8, 16].map((depth) => ({ type: 0, channels: 1, depth })),
  ...[1, 2, 4, 8].map((depth) => ({ type: 3, channels: 1, depth })),
  ...[8, 16].flatMap((depth) => [2, 4, 6].map((type) => ({ type, channels: { 2: 3, 4: 2, 6: 4 }[type], depth }))),
];

test.each(KINDS)("colour type $type at $depth bits, plain and interlaced, at any size", ({ type, channels, depth }) => {
  const side = fc.integer({ min: 1, max: 19 });
  const property = fc.property(side, side, fc.boolean(), (width, height, interlaced) => {
    const samples = (i: number, j: number) =>
      Array.from({ length: channels }, (_, k) => (7919 * i * i + 613 * j + 101 * k * i) % 2 ** depth);
    const PLTE = Array.from({ length: 768 }, (_, k) => (37 * k) % 256);
    const { colours } = readPng(
      encode({ width, height, type, depth, interlaced, samples, extra: type === 3 ? { PLTE } : {} }),
    );
    const expected = colours.map((_, p) => {
      const [a, b, c, d] = samples(p % width, Math.floor(p / width));
      if (type === 3) return packColour(PLTE[3 * a], PLTE[3 * a + 1], PLTE[3 * a + 2]);
      if ((type === 4 ? b : d) === 0) return TRANSPARENT;
      const grey = depth < 8 ? (a * 255) / (2 ** depth - 1) : a;
      return channels < 3 ? packColour(grey, grey, grey) : packColour(a, b, c);
    });
    expect(colours).toEqual(expected);
  });
  fc.assert(property, { seed: 1, numRuns: 15 });
});

const stripes: Drawing = { width: 4, height: 3, samples: (i) => [i < 1 ? 0 : 255] };

test("a colour key or a palette makes pixels transparent", () => {
  expect(readPng(encode({ ...stripes, extra: { tRNS: [0, 255] } })).colours.slice(0, 2)).toEqual(
    Float64Array.of(0, TRANSPARENT),
  );
  const indexed = {
    ...stripes,
    type: 3,
    samples: (i: number) => [i % 2],
    extra: { PLTE: [1, 2, 3, 0, 0, 0], tRNS: [0] },
  };
  expect(readPng(encode(indexed)).colours.slice(0, 2)).toEqual(Float64Array.of(TRANSPARENT, 0));
});

test("any cut or changed byte is noticed", () => {
  const good = encode(stripes);
  for (let k = 0; k < good.length; k++) {
    expect(() => readPng(good.subarray(0, k))).toThrow(InputError);
    expect(() => readPng(good.map((byte, at) => (at === k ? byte ^ 16 : byte)))).toThrow(InputError);
  }
});

test.each([
  [[0, 0, 0, 4, 0, 0, 0, 9], /fewer pixels/],
  [[0, 0, 0, 4, 0, 0, 0, 1], /more pixels/],
  [[0, 1, 0, 0, 0, 1, 0, 0], /65536 × 65536 pixels, and the limit/],
])("a header that does not fit: %j", (size, cause) => {
  const good = encode(stripes);
  expect(() =>
    readPng(Buffer.concat([good.subarray(0, 8), chunk("IHDR", [...size, 8, 0, 0, 0, 0]), good.subarray(33)])),
  ).toThrow(cause);
});

function porosity(phases: string, bytes: Uint8Array = encode(stripes), solid = "solid"): number | string {
  const text = `model: image\ngeometry:\n  file: a.png\n  pixel: 1 um\n  phases:\n    ${phases.replace("; ", "\n    ")}
materials: { pore: { conductivity: 1 }, ${solid}: { conductivity: 0 } }`;
  try {
    const found = inspect(parseCase(text) as ImageCase, { readFile: () => bytes });
    return found.kind === "image" ? found.porosity : found.kind;
  } catch (error) {
    return describeError(error);
  }
}

test("a colour may be written in many ways", () => {
  for (const white of ["255", "white", '"#FFF"', '"#ffffff"', "[254, 255]", "{ from: 128, to: 255 }"]) {
    expect(porosity(`pore: ${white}; solid: black`)).toBe(0.75);
  }
  const at = (depth: number) => encode({ ...stripes, depth, samples: (i) => [i < 1 ? 0 : 2 ** depth - 1] });
  for (const white of ["1", "255"]) expect(porosity(`pore: ${white}; solid: 0`, at(1))).toBe(0.75);
  for (const white of ["65535", "white"]) expect(porosity(`pore: ${white}; solid: 0`, at(16))).toBe(0.75);
});

test("mistakes are named", () => {
  expect(porosity("pore: 254; solid: 0")).toMatch(
    /^case:\d+:\d+: geometry.phases: No phase has the colour grey 255 \(column 2, row 1\)/,
  );
  expect(porosity("pore: #ffffff; solid: 0")).toMatch(/# begins a comment/);
  expect(porosity("pore: { from: 0, to: 255 }; solid: 0")).toMatch(/belongs to both/);
  expect(porosity("pore: 255; solid: 0", undefined, "soild")).toMatch(/no phase "soild".*"solid"/);
  expect(porosity("pore: 255; solid: [0]\n    binder: 7")).toMatch(/"binder" has no material/);
  expect(porosity("pore: 255; solid: 0", Uint8Array.of(255, 216, 255, 224))).toMatch(/"a.png": The file is a JPEG/);
  expect(porosity("pore: 255; solid: 0", encode({ width: 30, height: 1, samples: (i) => [i] }))).toMatch(
    /Segment the image/,
  );
});

test("inspecting a PNG lists its colours", () => {
  const colours = [
    { colour: "grey 255", fraction: 0.75 },
    { colour: "grey 0", fraction: 0.25 },
  ];
  expect(inspect(encode(stripes), { file: "A.PNG" })).toMatchObject({ pixels: [4, 3], colours });
});
