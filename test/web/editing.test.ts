import { CompletionContext } from "@codemirror/autocomplete";
import { EditorState } from "@codemirror/state";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseCase } from "../../api/index.ts";
import { TEMPLATES } from "../../cases/templates/index.ts";
import { caseJsonSchema, openCase } from "../../io/index.ts";
import { formatTable, paragraphs } from "../../report/table.ts";
import { readBox } from "../../web/box.ts";
import { complete } from "../../web/editor/completion.ts";
import { suggestionsAt } from "../../web/editor/suggestions.ts";
import { needsOf } from "../../web/needs.ts";
import { findFile } from "../../web/paths.ts";
import { positionOf, travelOf, valueAt } from "../../web/travel.ts";
import { blocksOf } from "../../web/worker/blocks.ts";
import { knobsOf } from "../../web/worker/knobs.ts";
import { outlineOf } from "../../web/worker/outline.ts";

const disk = TEMPLATES[0].text;

describe("completion", () => {
  const schema = caseJsonSchema();
  const names = { parameters: ["r0"], regions: ["bath"], edges: ["disk"], electrodes: ["we"], probes: ["tip"] };
  const offers = (text) => suggestionsAt(text, schema, names).map(({ label }) => label);

  test.each([
    ["", "geometry", "width"],
    ["title: a\n", "model", "title"],
    ["model: ", "strip-line", "r0"],
    ["model: strip-line\n", "width", "electrodes"],
    ["geometry:\n  coordinates: ", "axisymmetric", "r0"],
    ["geometry:\n  regions:\n    a:\n      outline:\n      - [0, 0]\n      - { to: [1, 0], ", "center", "to"],
    ["geometry:\n  regions:\n    a:\n      outline:\n      - [0, 0]\n      ", "holes", "to"],
    ["geometry:\n  regions:\n    a:\n      outline:\n        - [2*", "r0", "to"],
    ["materials:\n  ", "bath", "disk"],
    ["electrodes:\n  disk: # a: {\n    kinetics: { law: ", "tafel", "r0"],
    ["electrodes:\n  disk:\n    kinetics:\n      - law: tafel\n        ", "i0", "resistance"],
    ["study: { type: impedance, electrode: ", "we", "tip"],
    ['{ "study": { "type": "modes", ', "count", "times"],
  ])("after %j it offers %s and not %s", (text, offered, withheld) => {
    expect(offers(text)).toContain(offered);
    expect(offers(text)).not.toContain(withheld);
  });

  test.each([
    ["electrodes:\n  disk:\n    kinetics:\n      law: butler-volmer", undefined],
    ["electrodes:\n  disk:\n    kinetics:\n      law: butler-v", "butler-v"],
    ["model: strip-line", undefined],
    ["model: strip-l", "strip-l"],
    ["materials:\n  bath:\n    conductivity: 1 S/cm", undefined],
    ["materials:\n  bath:\n    conductivity: r0-cma", "cma"],
  ])("after %j, Enter replaces %j", (doc, replaced) => {
    const context = new CompletionContext(EditorState.create({ doc }), doc.length, false);
    const found = complete(context, schema, { ...names, parameters: ["r0", "cmax"] });
    expect(found ? doc.slice(found.from) : undefined).toBe(replaced);
  });

  test("it offers what an output may read", () => {
    const text = `${disk}\noutputs:\n  power: disk.potential * disk.curr`;
    const known = outlineOf(text, {}).names;
    const labels = (before) => suggestionsAt(before, schema, known).map(({ label }) => label);
    expect(labels("outputs:\n  a: 2 * ")).toEqual(expect.arrayContaining(["power", "disk.current"]));
    expect(labels("outputs:\n  a: 2 * ")).not.toContain("joule");
    expect(labels("outputs:\n  a: { max: ")).toContain("joule");
    expect(labels("outputs:\n  a: { max: i, over: ")).toEqual(expect.arrayContaining(["disk", "bath"]));
    expect(labels("study: { type: transient, until: { ")).toContain("disk.potential");
    const context = new CompletionContext(EditorState.create({ doc: text }), text.length, false);
    expect(text.slice(complete(context, schema, known)?.from)).toBe("disk.curr");
  });

  test("it offers fields, and the places where they may live", () => {
    const known = outlineOf(`${disk}\nfields:\n  heat: { source: jou }`, {}).names;
    const labels = (before) => suggestionsAt(before, schema, known).map(({ label }) => label);
    expect(labels("fields:\n  heat: { source: ")).toEqual(expect.arrayContaining(["joule", "heat", "r0"]));
    expect(labels("fields:\n  heat: { on: ")).toContain("disk");
    expect(labels("fields:\n  heat: { regions: ")).toEqual(["bath"]);
    expect(labels("boundaries:\n  disk: { value: { ")).toContain("heat");
    expect(labels("materials:\n  bath: { conductivity: ")).toContain("heat");
    expect(labels("parameters:\n  a: { value: ")).not.toContain("heat");
  });

  test("it offers nothing in a comment, and takes any text", () => {
    expect(offers("model: # ")).toEqual([]);
    const piece = fc.constantFrom(..."{}[],:-#\"' \n", "study", "__proto__", "constructor: ", "law: ");
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 30 }), (pieces) => Array.isArray(offers(pieces.join("")))),
      { seed: 1 },
    );
  });
});

describe("sliders", () => {
  const parametersOf = (text) => openCase(parseCase(text)).parameters.resolved;
  const withParameters = (lines) => disk.replace(/^parameters:.*\n/m, `parameters:\n${lines}\n`);
  const odd = withParameters(
    [
      "  warm: 25 degC",
      "  bounded: { value: &b '50 uF/cm2', min: 0.1 F/m2, max: 1 F/m2 }",
      "  alias: *b",
      "  m: 2*r0 # a comment",
      "  twice: 2 m*1",
      "  bare: -1e-3",
      "  zero: 0 V",
      "  block:\n    formula: 3\n    unit: mm",
    ].join("\n"),
  );
  const json = JSON.stringify(parseCase(withParameters("  d: 2*r0")));

  test.each([...TEMPLATES.map(({ name, text }) => [name, text]), ["odd spellings", odd], ["JSON", json]])(
    "in %s each writes the value that it shows",
    (_, text) => {
      const parameters = parametersOf(text);
      const knobs = knobsOf(text, parameters);
      expect(knobs.map(({ name }) => name)).toEqual([...parameters.keys()]);
      for (const knob of knobs) {
        const travel = travelOf(knob);
        const value = valueAt(travel, 0.7, false);
        expect(positionOf(travel, value)).toBeCloseTo(0.7, 1);
        const changed = text.slice(0, knob.from) + knob.before + value + knob.after + text.slice(knob.to);
        const read = parametersOf(changed).get(knob.name);
        expect(read.value / (knob.scale * value + knob.offset)).toBeCloseTo(1, 12);
        expect(read.unit).toBe(parameters.get(knob.name).unit);
        if (text === json) JSON.parse(changed);
      }
    },
  );

  test.each([
    ["r0", "0.5 cm", 5],
    ["r0", "1,5", 1.5],
    ["warm", "300 K", 26.85],
    ["bounded", "0.2 F/m2", 20],
    ["bounded", "200", /from 10 to 100 uF\/cm2/],
    ["r0", "3 V", /Use a unit such as mm/],
    ["r0", "1,500", /1500 or 1.500/],
    ["r0", "", /Type a number/],
  ])("the box of %s takes %j as %s", (name, typed, outcome) => {
    const knob = knobsOf(odd, parametersOf(odd)).find((each) => each.name === name);
    const expected =
      typeof outcome === "number" ? { value: outcome } : { problem: { message: expect.stringMatching(outcome) } };
    expect(readBox(typed, knob)).toEqual(expected);
  });

  test("bounds are in the unit of the value", () => {
    const knob = knobsOf(odd, parametersOf(odd)).find(({ name }) => name === "bounded");
    expect(travelOf(knob)).toEqual({ low: 10, high: 100, log: true });
  });
});

test.each(TEMPLATES)("the template $name has a drawing", ({ text }) => {
  const { problem, figure } = outlineOf(text, {});
  expect(problem).toBeUndefined();
  expect(figure.svg).not.toMatch(/NaN|undefined|Infinity/);
});

test("a case with a mistake in its electrodes is still drawn, and names its edges", () => {
  const { problem, figure, names } = outlineOf(disk.replace("\n  disk:", "\n  dsk:"), {});
  expect(problem.line).toBe(disk.split("\n").indexOf("  disk:") + 1);
  expect([figure.name, names.edges]).toEqual(["geometry", ["disk"]]);
});

test("a case's files are its geometry and its tables, found by their last part", () => {
  const text = `geometry: { file: ../Cell.msh }\nparameters: { file: a }\nx: [{ law: table, file: b.txt }]`;
  expect(needsOf(text)).toEqual(["../Cell.msh", "b.txt"]);
  expect(findFile([{ name: "b.txt" }, { name: "cell.MSH" }], "..\\Cell.msh")).toEqual({ name: "cell.MSH" });
});

test("a drive's file is found, and so are the files of a text that is not valid", () => {
  expect(needsOf("electrodes: { a: { current: { file: profile.csv } } }")).toEqual(["profile.csv"]);
  const broken = `geometry:\n  file: my cell.msh # old: file: a.msh\n x: [{ "file": "b,c.txt" }, { file: d.csv, profile: e }`;
  expect(needsOf(broken)).toEqual(["my cell.msh", "b,c.txt", "d.csv"]);
});

test("the command's tables come back cell by cell", () => {
  const table = {
    heading: ["probe", "current density", "growth"],
    rows: [
      ["a long name", "1.5 mA/m²", ""],
      ["b", "singular", "2 µm/h"],
    ],
  };
  const text = paragraphs([`${formatTable(table.heading, table.rows)}\n(2 of 9 rows)`, "A sentence."]);
  expect(blocksOf(text)).toEqual([table, "(2 of 9 rows)", "A sentence."]);
  const [{ rows }] = blocksOf(
    formatTable(
      ["electrode", "current"],
      [
        ["panel", "2 A"],
        ["  copper", "1 A"],
      ],
    ),
  );
  expect(rows.map(([name]) => name)).toEqual(["panel", "└ copper"]);
});
