import { existsSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../../base/errors.ts";
import { readGmsh } from "../../../io/formats/gmsh/index.ts";

const SAMPLES = "../shared/samples/mesh";
const read = (data, unit = 1) => readGmsh(typeof data === "string" ? Buffer.from(data) : data, { file: "a.msh", unit });

function area({ points, faces }) {
  let sum = 0;
  for (const { kind, nodes } of faces) {
    const [width, corners] = [Number(kind.at(-1)), kind.startsWith("quad") ? 4 : 3];
    for (let at = 0; at < nodes.length; at += width) {
      let twice = 0;
      for (let k = 0; k < corners; k++) {
        const [a, b] = [2 * nodes[at + k], 2 * nodes[at + ((k + 1) % corners)]];
        twice += points[a] * points[b + 1] - points[b] * points[a + 1];
      }
      sum += Math.abs(twice) / 2;
    }
  }
  return sum;
}

/** Writes rows of C values, such as "i1" for an int, "s1" for a size_t and "d1" for a double, in either form. */
function write(version, sections, { binary = false, little = true, width = 8 } = {}) {
  const encode = (word) => {
    const value = Number(word.slice(1));
    if (word[0] === "t") return Buffer.from(`${value}\n`);
    if (!binary) return Buffer.from(`${value} `);
    const bytes = Buffer.alloc(word[0] === "i" || (word[0] === "s" && width === 4) ? 4 : 8);
    if (word[0] === "d") bytes.writeDoubleLE(value);
    else if (bytes.length === 4) bytes.writeInt32LE(value);
    else bytes.writeBigUInt64LE(BigInt(value));
    return little ? bytes : bytes.reverse();
  };
  const parts = [
    `$MeshFormat\n${version} ${Number(binary)} ${width}\n`,
    binary ? encode("i1") : "",
    "\n$EndMeshFormat\n",
  ];
  parts.push('$PhysicalNames\n2\n1 1 "cathode é"\n2 1 "bath"\n$EndPhysicalNames\n$Notes\n$Nodes\n$EndNotes\n');
  for (const [name, words] of Object.entries(sections)) {
    parts.push(`$${name}\n`, ...words.trim().split(/\s+/).map(encode), `\n$End${name}\n`);
  }
  return Buffer.concat(parts.map((part) => Buffer.from(part)));
}

const SQUARE_4 = {
  Entities: "s0 s1 s1 s0  i3 d0 d0 d0 d1 d0 d0 s2 i-1 i7 s0  i3 d0 d0 d0 d1 d1 d0 s1 i1 s1 i3",
  Nodes: `s2 s4 s2 s2000000000  i1 i3 i1 s2 s2000000000 s2 d0 d0 d0 d0 d1 d0 d0 d1
    i2 i3 i0 s2 s9 s4 d1 d1 d0 d0 d1 d0`,
  Elements: "s2 s3 s1 s3  i1 i3 i1 s1 s1 s2000000000 s2  i2 i3 i2 s2 s2 s2000000000 s2 s9 s3 s2000000000 s9 s4",
};

function square2(place = (x, y) => [x, y, 0], elements = ["2 2 1 1 1 2 3", "2 2 1 1 1 3 4"]) {
  const nodes = [place(0, 0), place(1, 0), place(1, 1), place(0, 1)].map((at, i) => `${i + 1} ${at.join(" ")}\n`);
  const rows = elements.map((row, i) => `${i + 1} ${row}\n`);
  const body = `$Nodes\n4\n${nodes.join("")}$EndNodes\n$Elements\n${rows.length}\n${rows.join("")}$EndElements\n`;
  return `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${body}`;
}

describe("Gmsh files", () => {
  test.each([{}, { binary: true }, { binary: true, little: false }, { binary: true, width: 4 }])(
    "4.1 with sparse tags, parametric nodes and a curve in two groups: %o",
    (form) => {
      const mesh = read(write("4.1", SQUARE_4, form), 1e-3);
      expect([...mesh.points]).toEqual([0, 0, 1e-3, 0, 1e-3, 1e-3, 0, 1e-3]);
      expect(mesh.faces).toEqual([{ kind: "triangle3", nodes: Int32Array.of(0, 1, 2, 0, 2, 3), names: ["bath"] }]);
      expect(mesh.lines).toEqual([{ nodesPerLine: 2, nodes: Int32Array.of(0, 1), names: ["cathode é", "7"] }]);
    },
  );

  test("binary 2.2 with parametric nodes", () => {
    const ParametricNodes = "t3 i5 d0 d0 d0 i0 i1  i6 d2 d0 d0 i1 i1 d0.5  i7 d0 d2 d0 i2 i1 d0.1 d0.2";
    const mesh = read(write("2.2", { ParametricNodes, Elements: "t1 i2 i1 i2 i1 i1 i9 i5 i6 i7" }, { binary: true }));
    expect([area(mesh), mesh.faces[0].names]).toEqual([2, ["bath"]]);
  });

  test("2.2 repeats an element for each group, and it is kept once", () => {
    const mesh = read(square2(undefined, ["2 2 1 1 1 2 3", "2 2 5 1 3 2 1", "2 2 1 2 1 3 4"]));
    expect(area(mesh)).toBe(1);
    expect(mesh.faces.map((block) => block.names)).toEqual([["1"], ["1", "5"]]);
  });

  test("line endings, byte-order marks and UTF-16 change nothing", () => {
    const text = write("4.1", SQUARE_4).toString();
    const forms = [
      text.replaceAll("\n", "\r\n"),
      `\ufeff${text}`,
      text.replaceAll("\n", "\r"),
      text.trimEnd(),
      Buffer.from(text, "latin1"),
    ];
    for (const form of [...forms, Buffer.from(`\ufeff${text}`, "utf16le")]) expect(read(form)).toEqual(read(text));
  });

  test("a flat mesh may lie in any plane", () => {
    for (const place of [(x, y) => [x, y, 5], (x, y) => [x, -2, y], (x, y) => [3, x, y]]) {
      expect([...read(square2(place)).points]).toEqual([0, 0, 1, 0, 1, 1, 0, 1]);
    }
    expect(area(read(square2((x, y) => [0.6 * x, y, 0.8 * x])))).toBeCloseTo(1, 14);
  });

  test("coordinates are read to the last bit", () => {
    const property = fc.property(
      fc.double({ min: 1e-9, max: 1e9, noNaN: true }),
      fc.integer({ min: 1, max: 17 }),
      (value, digits) => {
        const text = value.toPrecision(digits);
        expect(read(square2((x, y) => [x ? text : 0, y, 0])).points[2]).toBe(Number(text));
      },
    );
    fc.assert(property, { seed: 1 });
  });

  test.each([
    [square2().replace("2.2", "4"), /version "4".*4\.1 or 2\.2/, 2],
    [square2(undefined, ["4 2 1 1 1 2 3 4"]), /3-D mesh/, 13],
    [square2((x, y) => [x, y, x * y]), /3-D mesh/, undefined],
    [square2(undefined, ["21 2 1 1 1 2 3 4"]), /order 3 or higher/, 13],
    [square2(undefined, ["2 2 1 1 1 2 8"]), /node 8/, 13],
    [square2(undefined, ["1 2 1 1 1 2"]), /Physical Surface/, undefined],
    [square2().replace("$Nodes\n4", "$Nodes\n99999999999"), /past the limit/, 5],
    [square2().replace("$Nodes\n4", "$Nodes\n5"), /ends early/, 10],
    [square2().replace("2 1 0 0", "2 nan 0 0"), /found "nan"/, 7],
    ["solid cube\n", /not a Gmsh mesh/, 1],
  ])("bad file %#", (text, message, line) => {
    expect(() => read(text)).toThrow(message);
    expect(() => read(text)).toThrow(expect.objectContaining({ place: { file: "a.msh", line } }));
  });

  test("a file cut off anywhere is refused", () => {
    for (const whole of [write("4.1", SQUARE_4), write("4.1", SQUARE_4, { binary: true }), Buffer.from(square2())]) {
      for (let end = 0; end < whole.length - 1; end++) expect(() => read(whole.subarray(0, end))).toThrow(InputError);
    }
  });

  test.skipIf(!existsSync(SAMPLES)).each([
    ["annulus", 0.7352671039],
    ["insulated-2.2", 27.85436398],
    ["insulated-4.1", 27.85436398],
    ["mixedtriquad", 0.3864440765],
    ["quadratic_tri", 0.7756657171],
    ["quirks-4.1", 1],
    ["test_2.2_bin", 2],
  ])("sample %s (skipped without the shared samples)", (name, expected) => {
    expect(area(read(readFileSync(`${SAMPLES}/${name}.msh`))) / expected).toBeCloseTo(1, 9);
  });
});
