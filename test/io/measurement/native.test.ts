import { existsSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { inspect } from "../../../api/index.ts";
import { dataArray, idf, mpr, sessionText, utf16, workbookParts, xlsx, zip } from "./encode.ts";
import { CURVE, numbers, read, refusalOf, SAMPLES, SPECTRUM } from "./reading.ts";

describe("BioLogic", () => {
  const [frequency, real, imaginary] = [
    [32, "f4", [1000, 10]],
    [37, "f4", [3, 5]],
    [38, "f4", [4, 12]],
  ];
  const [time, potential, current] = [
    [4, "f8", [0, 1]],
    [6, "f4", [0.1, 0.2]],
    [11, "f8", [1, 3]],
  ];

  test.each([0, 2, 3, 10, 11])("data of version %i", (version) => {
    expect(read(mpr([frequency, real, imaginary, time], version))).toMatchObject({ ...SPECTRUM, warnings: [] });
    const direct = mpr([[1, "flag"], [2, "flag"], [65, "flag"], time, [39, "u2"], potential, current], version);
    expect(read(direct)).toMatchObject({ times: [0, 1], ...CURVE, warnings: [] });
  });

  test("the current of a cycling technique is the charge that passed, over the time", () => {
    const file = mpr([
      [4, "f8", [5, 15, 51]],
      [7, "f8", [0, 0.01, -0.02]],
      [6, "f4", [3, 3.5, 3.25]],
    ]);
    expect(numbers(read(file))).toEqual({
      times: [5, 15, 51],
      potential: [3, 3.5, 3.25],
      current: [0, 0.0036, -0.002],
    });
    expect(read(mpr([time, [7, "f8", [9, 9]], potential, current])).current).toEqual(CURVE.current);
  });

  test("number 174 is no potential beside number 77", () => {
    expect(read(mpr([time, [174, "f4", [-45, -50]], [77, "f4", [0.1, 0.2]]])).potential).toEqual(CURVE.potential);
  });

  test.each(["u2", "f4", "f8"])("an unknown column (%s) is named, and shifts no other", (type) => {
    const found = read(mpr([frequency, [777, type], real, imaginary]));
    expect(found).toMatchObject({ ...SPECTRUM, warnings: [expect.stringContaining("unknown numbers (777)")] });
  });

  test.each([
    [mpr([frequency, [777, "f4"], real, [778, "f8"], imaginary]), /\(777, 778\).*nor Re\(Z\)\/Ohm between/],
    [mpr([frequency, real, imaginary], 4), /version 4, which is not known/],
    [mpr([frequency, real, [38, "f8", [4, 12]]]), /length does not fit/],
    [mpr([frequency, real, imaginary]).subarray(0, -1), /ends before its data/],
    [mpr([[32, "f4", []]]), /holds no points/],
  ])("refusal %#", (file, message) => {
    expect(refusalOf(file)).toMatch(message);
  });
});

describe("PalmSens", () => {
  const arrays = (factor) => ({
    Values: [
      dataArray("MicroAmpere", [7, 7]),
      dataArray("Volt", [0, 0]),
      dataArray("Hertz", [1000, 10]),
      dataArray("ZRe", [3 * factor, 5 * factor]),
      dataArray("ZIm", [4, 12]),
    ],
  });
  const scan = (Title, currents) => ({
    Title,
    XAxisDataArray: dataArray("Volt", [0.1, 0.2]),
    YAxisDataArray: dataArray("MicroAmpere", currents),
  });

  test("a spectrum, with keys in either case", () => {
    const text = sessionText({ DataSet: arrays(1), EISDataList: [{}] });
    for (const own of [text, text.replace(/"\w+":/g, (key) => key.toLowerCase())])
      expect(inspect(utf16(own), { file: "a.pssession" })).toMatchObject({ ...SPECTRUM, warnings: [] });
  });

  test("each spectrum and each scan is a table with its name", () => {
    const spectra = utf16(sessionText({ EISDataList: [{ DataSet: arrays(2) }, { DataSet: arrays(1) }] }));
    expect(read(spectra, { table: 2 })).toMatchObject({ ...SPECTRUM, warnings: [] });
    const scans = utf16(sessionText({ Title: "CV", Curves: [scan("one", [1000, 3000]), scan("two", [5, 6])] }));
    expect(read(scans)).toMatchObject({ ...CURVE, warnings: [expect.stringMatching(/2 tables.*"CV: one"/)] });
    expect(read(scans, { table: 2 }).current).toEqual([5e-6, 6e-6]);
  });

  test.each([
    [
      [0, 1, 2, 3],
      [2, 3],
    ],
    [[0, 1, 2], undefined],
  ])("scans share out the times %j only if they have as many points", (all, times) => {
    const Curves = [scan("one", [1, 2]), scan("two", [3, 4])];
    expect(read(sessionText({ DataSet: { Values: [dataArray("Time", all)] }, Curves }), { table: 2 }).times).toEqual(
      times,
    );
  });

  test("a single curve has its times, and a point with no value is left out", () => {
    const file = sessionText({ DataSet: { Values: [dataArray("Time", [0, 1])] }, Curves: [scan("", [1000, "NaN"])] });
    expect(read(file)).toMatchObject({
      times: [0],
      current: [1e-3],
      warnings: [expect.stringMatching(/1 incomplete/)],
    });
  });

  test.each([
    [sessionText({ DataSet: { Values: [dataArray("Volt", [1]), dataArray("PicoAmpere", [1])] } }), /PicoAmpere/],
    [sessionText({ DataSet: arrays(1) }).slice(0, -9), /damaged or cut off/],
    [sessionText(), /holds no measurement/],
  ])("refusal %#", (file, message) => {
    expect(refusalOf(file)).toMatch(message);
  });
});

describe("Ivium", () => {
  const impedance = idf("Impedance", "Constant E", [
    [3, -4, "1,0E+03"],
    [5, -12, 10],
  ]);

  test.each([
    [impedance, SPECTRUM],
    [
      idf("CyclicVoltammetry", "Standard", [
        [0.1, 1e-3, 0],
        [0.2, 3e-3, 0],
      ]),
      CURVE,
    ],
    [
      idf("Transients", "ChronoAmperometry", [
        [0, 1e-3, 0.1],
        [1, 3e-3, 0.2],
      ]),
      { times: [0, 1], ...CURVE },
    ],
    [
      idf("Transients", "ChronoPotentiometry", [
        [0, 0.1, 0],
        [1, 0.2, 0],
      ]),
      { times: [0, 1], potential: [0.1, 0.2] },
    ],
  ])("the method says what the columns are: %#", (file, expected) => {
    expect(numbers(read(file))).toEqual(expected);
  });

  test("the columns of an unknown method must be named, and a cut table is refused", () => {
    const file = idf("Corrosion", "Tafel Plot", [
      [0.1, 1e-3, 0],
      [0.2, 3e-3, 0],
    ]);
    expect(refusalOf(file)).toMatch(/"Corrosion Tafel Plot" are not known/);
    expect(numbers(read(file, { columns: { potential: 1, current: 2 } }))).toEqual(CURVE);
    expect(refusalOf(impedance.replace("  -12", ""))).toMatch(/^9: This row does not hold 3 numbers/);
    expect(refusalOf(impedance.slice(0, impedance.indexOf("\r\n5")))).toMatch(/ends before the 2 rows/);
  });
});

describe("workbooks", () => {
  const spectrum = [
    ["f (Hz)", "Z&apos; (Ω)", "Z&quot; (Ω)"],
    [1000, 3, -4],
    [10, 5, -12],
  ];

  test("formulas, rich text, numbers kept as text, gaps and a table that starts at C3", () => {
    const rich = { xml: ' t="inlineStr"><is><r><t>I </t></r><r><t>(mA)</t></r><rPh><t>x</t></rPh></is>' };
    const rows = [["note", "E\n(V)", rich], [undefined, 0.1, { xml: "><f>2-1</f><v>1</v>" }], [], ["last", "0.2", 3]];
    const found = read(
      xlsx({ run: [["My cell"], [], ...rows.map((row) => (row.length ? [undefined, ...row] : row))] }),
    );
    expect(found).toMatchObject({ ...CURVE, warnings: [], understood: { format: "Excel workbook", line: 4 } });
  });

  test("each sheet that is shown is a table", () => {
    const file = xlsx({
      hidden: spectrum,
      notes: [["by me"]],
      curve: [
        ["E (V)", "I (A)"],
        [1, 2],
      ],
      eis: spectrum,
    });
    expect(read(file)).toMatchObject({ ...SPECTRUM, warnings: [expect.stringMatching(/2 tables. Table 2 \("eis"\)/)] });
    expect(numbers(read(file, { table: 1 }))).toEqual({ potential: [1], current: [2] });
  });

  test("a stored number is never read as thousands", () => {
    const file = xlsx({
      run: [
        ["E (V)", "I (A)"],
        [1.234, "0,5"],
        [2.345, "0,75"],
      ],
    });
    expect(numbers(read(file))).toEqual({ potential: [1.234, 2.345], current: [0.5, 0.75] });
  });

  test.each([
    [1, undefined],
    [2, undefined],
    [3, [0.5]],
  ])("days that show as a date are no seconds: style %i", (style, times) => {
    const found = read(
      xlsx({
        run: [
          ["t (s)", "E (V)", "I (A)"],
          [{ xml: ` s="${style}"><v>0.5</v>` }, 1, 2],
        ],
      }),
    );
    expect(found.times).toEqual(times);
    expect(found.warnings).toEqual(times ? [] : [expect.stringMatching(/clock times or dates/)]);
  });

  const parts = workbookParts({ eis: spectrum });
  const withSheet = (edit) => zip({ ...parts, "xl/worksheets/sheet0.xml": edit(parts["xl/worksheets/sheet0.xml"]) });
  const overstated = zip(parts, 0);
  overstated.writeUInt32LE(2 ** 31, overstated.indexOf("PK\x01\x02") + 24);

  test.each([
    [xlsx({ eis: [...spectrum, [1, "high", 2], [0.1, 1, 1]] }), /^4: In "eis": Expected a number/],
    [withSheet((xml) => xml.slice(0, xml.indexOf('<row r="3"'))), /damaged/],
    [withSheet((xml) => xml.replace('<row r="3"><c r="A3"', '<row r="1000000"><c r="XFA3"')), /128 MiB of text/],
    [overstated, /128 MiB of cells/],
    [zip(parts).subarray(0, 300), /damaged/],
    [xlsx({ empty: [] }), /is empty/],
  ])("refusal %#", (file, message) => {
    expect(refusalOf(file)).toMatch(message);
  });
});

test.each([
  ["a.ods", zip({ "content.xml": "" }), "an OpenDocument file"],
  ["a.zip", zip({ "a.csv": "" }), "a ZIP archive"],
  ["a.xls", Buffer.from("d0cf11e0a1b11ae1", "hex"), "an old (.xls)"],
  ["a.dwg", "AC1027\0\0\0", "an AutoCAD DWG"],
  ["a.pdf", "%PDF-1.7\n1 2 3\n10 2 3", "a PDF"],
  ["a.ism", "\0\0\x01\x02", "a Zahner"],
  ["a.stl", "solid a\n facet normal 0 0 1\n vertex 1 1 0\n vertex 10 1 0\n vertex 100 1 1", "an STL"],
  ["a.stp", "ISO-10303-21;\nHEADER;", "a STEP"],
  ["a.geo", "// slab\nPoint(1) = {0, 0, 0, 1};", "a Gmsh script"],
  ["a.txt", "$MeshFormat\n2.2 0 8", "a Gmsh mesh"],
  ["a.txt", "  0\r\nSECTION\r\n  2\r\nHEADER", "a DXF"],
  ["a.txt", '<?xml version="1.0"?>\n<svg width="1"/>', "an SVG"],
  ["a.mps", "EC-LAB SETTING FILE\n", "a BioLogic settings"],
])("inspect names a format that it does not read: %s, %#", (file, content, name) => {
  expect(() => inspect(Buffer.from(content), { file })).toThrow(`This is ${name}`);
});

describe.skipIf(!existsSync(SAMPLES))("instruments' own files (skipped without the shared samples)", () => {
  const sample = (name, options = {}) => read(readFileSync(`${SAMPLES}/native/${name}`), options);
  const expectClose = (a, b, tolerance, order = (list) => list) => {
    const lists = ({ frequencies, impedance }) => [frequencies, impedance.re, impedance.im];
    const [own, others] = [lists(a).flat(), lists(b).flatMap(order)];
    expect(own.length).toBe(others.length);
    expect(Math.max(...own.map((value, k) => Math.abs(value / others[k] - 1)))).toBeLessThan(tolerance);
  };

  test.each([
    ["peis", 32],
    ["cp.issue_149", 44],
  ])("%s.mpr has the very numbers of its text export", (name, rows) => {
    const binary = sample(`${name}.mpr`);
    expect(binary).toMatchObject({ warnings: [], understood: { rows } });
    expect(numbers(binary)).toEqual(numbers(sample(`${name}.mpt`)));
  });

  test("RelaxIS's export is its .mpr file in reverse", () => {
    expectClose(sample("blocking.mpr"), sample("blocking-relaxis.txt"), 1e-7, (list) => list.toReversed());
  });

  test("one spectrum from PalmSens, from Ivium and in four sheets", () => {
    const session = sample("data.pssession");
    expect(session).toMatchObject({ warnings: [], understood: { rows: 29 } });
    expectClose(session, sample("data.idf"), 1e-5);
    for (const table of [1, 2, 3, 4]) expectClose(session, sample("data.xlsx", { table }), 1e-12);
  });
});
