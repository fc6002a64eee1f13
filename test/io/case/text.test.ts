import { describe, expect, test } from "vitest";
import { caseJsonSchema, readCase } from "../../../io/case/index.ts";
import { refusal } from "./refusal.ts";

const TEXT = `title: Slab
geometry:
  file: slab.msh
materials:
  bath: { conductivity: 0.64 S/cm }
electrodes:
  left:
    capacitance: 50 µF/cm²
probes: { tip: [0.5, 1] }
`;
const { spec } = readCase(TEXT);

describe("files as they are saved", () => {
  test.each([
    ["BOM and CRLF", `\uFEFF${TEXT.replaceAll("\n", "\r\n")}`],
    ["no-break spaces", TEXT.replaceAll("  ", "\u00A0\u00A0").replace("title: ", "title:\u00A0")],
    ["document marks", `---\n${TEXT}---\n`],
    ["JSON with tabs", JSON.stringify(spec, null, "\t")],
    ["compact JSON", JSON.stringify(spec)],
    ["UTF-16", Buffer.from(`\uFEFF${TEXT}`, "utf16le")],
    ["Latin-1", Buffer.from(TEXT, "latin1")],
  ])("%s", (_, content) => {
    expect(readCase(content).spec).toEqual(spec);
  });

  test.each(["title:", "title: ~", "title: # later"])("%j is no title", (line) => {
    const { title, ...untitled } = spec;
    expect(readCase(TEXT.replace("title: Slab", line)).spec).toEqual(untitled);
  });

  test("names stay text", () => {
    const read = readCase(
      `${TEXT.replace("left", "__proto__")}circuit: [{ between: [007, true], resistance: 0 }]`,
    ).spec;
    expect(Object.keys(read.electrodes)).toEqual(["__proto__"]);
    expect(read.circuit[0].between).toEqual(["007", "true"]);
  });

  test("anchors and merges", () => {
    const text =
      "geometry: {}\nelectrodes:\n  a: &metal { capacitance: 1, current: 1 }\n  b: { <<: *metal, current: 2 }\n  c:";
    expect(readCase(text).spec.electrodes).toMatchObject({ b: { capacitance: 1, current: 2 }, c: {} });
  });
});

describe("slips", () => {
  test.each([
    ["conductivity", "conductivty", /Unknown key "conductivty". Did you mean "conductivity"/, 5, 11],
    ["materials", "Materials", /Did you mean "materials"/, 4, 1],
    ["  file", "\tfile", /tab/, 3, 1],
    ["0.64", "0,64", /decimal comma/, 5, 25],
    ["0.5, 1", "0,5, 1", /decimal comma/, 9, 17],
    ["0.5, 1", "0,5,1", /decimal comma/, 9, 11],
    ["slab.msh", "“slab.msh”", /curly quotes/, 3, 9],
    ["bath:", "*:", /in quotes/, 5, 3],
    ["conductivity: 0.64 S/cm", "conductivity:0.64", /space after the colon/, 5, 11],
    ["0.64 S/cm", "max(1, 2)", /whole expression in quotes/, 5, 30],
    ["title: Slab", "probes:", /given twice/, 9, 1],
    ["title: Slab", "model: cel", /Did you mean "cell"/, 1, 8],
    ["title: Slab", "study: { type: impedance }", /"frequencies" is missing/, 1, 1],
    ["capacitance: 50 µF/cm²", "kinetics: { law: tafle }", /Did you mean "tafel"/, 8, 22],
    ["capacitance: 50 µF/cm²", "kinetics: { i0: 1 }", /"law" is missing/, 8, 5],
    ["capacitance: 50 µF/cm²", "current: { step: [] }", /Did you mean "steps"/, 8, 16],
    ["50 µF/cm²", "", /found nothing/, 8, 5],
  ])("%s as %s", (from, to, message, line, column) => {
    const error = refusal(() => readCase(TEXT.replace(from, to), "slab.yaml"));
    expect(error.message).toMatch(message);
    expect(error.place).toMatchObject({ file: "slab.yaml", line });
    if (to !== "*:") expect(error.place.column).toBe(column);
  });

  const laughs = Array.from({ length: 12 }, (_, k) => `a${k + 1}: &a${k + 1} [${`*a${k}, `.repeat(9)}]`).join("\n");
  test.each([
    ["# nothing", /empty/],
    ["[1, 2]", /Expected a case/],
    ["a\0b", /not a text file/],
    ["a: [1", /not valid YAML/],
    [`a0: &a0 1\n${laughs}`, /Aliases.*limit/],
    ["a: &a [*a]", /nests deeper/],
    ["[".repeat(1e6), /nests deeper/],
    ["#".repeat(9e6), /larger than the limit/],
  ])("refusal %#", (text, message) => {
    expect(refusal(() => readCase(text)).message).toMatch(message);
  });
});

test("the JSON Schema is closed, and describes every law", () => {
  const schema = caseJsonSchema();
  const references = [...JSON.stringify(schema).matchAll(/#\/definitions\/(\w+)/g)].map((match) => match[1]);
  expect(new Set(references)).toEqual(new Set(Object.keys(schema.definitions)));
  expect(schema.anyOf[0]).toMatchObject({ required: ["geometry"], additionalProperties: false });
  const laws = schema.definitions.law.anyOf[0].anyOf.map(({ properties }) => properties.law.enum[0]);
  expect(laws).toEqual(expect.arrayContaining(["linear", "tafel", "butler-volmer", "formula"]));
});
