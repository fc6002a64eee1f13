import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../../base/errors.ts";
import { TEMPLATES } from "../../../cases/templates/index.ts";
import { findSyntaxSlip } from "../../../io/case/syntax.ts";
import { Source } from "../../../io/case/yaml.ts";

function faultOf(text) {
  try {
    new Source(text);
    return undefined;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { line: error.place.line, message: error.message };
  }
}

test.each([
  ["a:\n  b: [1, 2\n  c: 3\nd: 4", 2, /the \[ that opens here is never closed/],
  ["a: { b: [1, 2 }\nd: 4", 1, /the \[ that opens/],
  ["a:\n  - [0, 0]]\n  - [1, 0]", 2, /this \] closes nothing/],
  ['title: "Cell\na: 1\nb: { "*": 2 }', 1, /quote that opens here is never closed/],
  ["a:\n  b: 1\n    c: 2\n  d: 3", 3, /indented by 4 spaces.*Indent it by 2 spaces/],
  ["a:\n   b: 1\n  c: 2\n  d: 3", 2, /indented by 3 spaces.*Indent it by 2 spaces/],
  ["a:\n  b: 1\n c: 2\n  d: 3", 3, /indented by 1 space,.*by 0 or 2 spaces/],
  ["a:\n  b: 1\nc: 2\n  d: 3", 3, /indented by 0 spaces.*Indent it by 2 spaces/],
  ["a: 1\n  b:\n  c: 3", 2, /indented by 2 spaces.*Indent it by 0 spaces/],
  ["a:\nb: 1\n  c:\n    d: 3", 2, /indented by 0 spaces.*Indent it by 2 spaces/],
  ["a:\n    b:\n    c: 1\n  d: 3", 2, /indented by 4 spaces.*Indent it by 2 spaces/],
  ["a: 1\n  b: 2\n  c: 3", 1, /has a value, so the lines below cannot be nested/],
  ["a: 1\n\ngeometry\n  # note\n  b: 2", 3, /no colon after "geometry"/],
  ["a:\n  r0 = 2 mm\n  c: 1", 2, /no colon after "r0"/],
  ["a:\n  b: 1\n  r0:2 mm\n  c: 1", 3, /space after its colon/],
  ["title: Cell: the second\na: 1", 1, /second colon/],
  ["a:\n  - [0, 0]\n  -[1, 0]", 3, /space after its dash/],
  ["a:\n  - [0, 0]\n  [1, 0]\n  - [1, 1]", 3, /no dash/],
  ["a: { law: tafel i0: 1 }", 1, /comma is missing/],
  ["a: [[0, 0] [1, 0]]", 1, /comma is missing/],
  ["a: [0,, 1]", 1, /comma has no value/],
  ['a: 1\nfile: "C:\\data\\cell.msh"', 2, /backslash/],
  ["a: 1\nb: @home", 2, /cannot start with "@"/],
  ["a: 1\nb: >5 mm", 2, /cannot start with ">"/],
  ["a:\n  b: 1\n\tc: 2", 3, /tab/],
  ['{\n  "a": 1,\n  "b": "x"\n  "c": 2\n}', 3, /JSON: a comma is missing/],
  ['{\n\t"a": {\n\t\t"b": 1,\n\t"c": 2\n}', 2, /the \{ that opens here/],
  ["a: |\n  b: [\n  it's\nc: one\n  two\nd: 'x\n  y'\ne: &e\n  f: 1\ng:\n- h: 1\n  i: 2\nj: [1\n", 13, /never closed/],
])("%j is explained at line %i", (text, line, message) => {
  expect(faultOf(text)).toEqual({ line, message: expect.stringMatching(message) });
});

describe("a slip in any line of a template", () => {
  test.each([
    ["a colon left out", /^( *[\w-]+):/, "$1"],
    ["no space after a colon", /^( *[\w-]+): (?=\w)/, "$1:"],
    ["= for a colon", /^( *[\w-]+):/, "$1 ="],
    ["a closing bracket left out", /^([^#]*)[\]}]/, "$1"],
    ["a closing bracket too many", /^([^#]*)([\]}])/, "$1$2$2"],
    ["an open quote", /^( *[\w-]+: )(?=\w)/, '$1"'],
    ["a space too many", /^(?= *[\w-])/, " "],
    ["a space too few", /^ (?= *[\w-])/, ""],
    ["a dash left out", /^( *)- /, "$1"],
    ["a tab", /^ +(?=[\w-])/, "\t"],
  ])("is found in that line: %s", (_, pattern, replacement) => {
    const faults = TEMPLATES.filter((_, k) => k % 3 === 0).flatMap(({ name, text }) => {
      const lines = text.split("\n");
      return lines.flatMap((line, k) => {
        const fault = pattern.test(line) && faultOf(lines.with(k, line.replace(pattern, replacement)).join("\n"));
        return fault ? { name, slipped: k + 1, ...fault } : [];
      });
    });
    expect(faults.length).toBeGreaterThan(15);
    expect(faults.filter(({ slipped, line, message }) => line !== slipped || /cannot be read/.test(message))).toEqual(
      [],
    );
  });

  test("is not found where there is none", () => {
    for (const { text } of TEMPLATES) {
      expect(findSyntaxSlip(text)).toBeUndefined();
      for (const gap of [0, 2])
        expect(findSyntaxSlip(JSON.stringify(new Source(text).value, null, gap))).toBeUndefined();
    }
  });
});

test("any text is read, or refused at one of its lines", () => {
  const piece = fc.constantFrom(..."{}[],:-#\"' \n\t|&*", "a", "a: ", "- ", "\n  ", "constructor");
  const property = fc.property(fc.array(piece, { maxLength: 25, size: "max" }), (pieces) => {
    const text = pieces.join("");
    const { line = 1, message = "" } = faultOf(text) ?? {};
    return line <= text.split("\n").length && !/undefined|NaN|by -1/.test(message);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
