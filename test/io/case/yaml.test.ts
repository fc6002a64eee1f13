import { expect, test } from "vitest";
import { parse } from "yaml";
import { readJson } from "../../../io/case/json.ts";
import { Source } from "../../../io/case/yaml.ts";
import { CASES } from "../../reliability/fuzz.ts";
import { refusal } from "./refusal.ts";

function pathsOf(value, path = []) {
  const entries = Array.isArray(value) ? [...value.entries()] : value instanceof Object ? Object.entries(value) : [];
  return [path, [...path, "absent"], ...entries.flatMap(([key, part]) => pathsOf(part, [...path, key]))];
}

test("JSON has the same values, places and spellings whether JSON.parse or the YAML parser reads it", () => {
  for (const text of CASES.map((each, k) => JSON.stringify(parse(each), null, k % 2 ? "\t" : ""))) {
    const [json, yaml] = [new Source(text), new Source(`${text}\n# YAML`)];
    const places = (source) =>
      pathsOf(yaml.value).map((path) => [source.locate(path), source.locate(path, true), source.spelling(path)]);
    expect(readJson(text)).toEqual(yaml.value);
    expect(places(json)).toEqual(places(yaml));
  }
});

test("an escaped quote does not move a place in JSON", () => {
  const source = new Source('{\n  "a\\":": [7, 1.50]\n}');
  expect(source.locate(['a":', 1])).toEqual({ line: 2, column: 15 });
  expect(source.spelling(['a":', 1])).toBe("1.50");
});

test.each([
  ['{ "a": { "b": 1,\n  "b": 2 } }', /"b" is given twice/, 2, 3],
  ['{ "a": [0,5, 1] }', /decimal comma/, 1, 9],
])("what JSON.parse would pass over is refused: %j", (text, message, line, column) => {
  const error = refusal(() => new Source(text));
  expect(error.message).toMatch(message);
  expect(error.place).toEqual({ line, column });
});

test.each(["", "\t", "  "])("lines within brackets may be indented by %j", (indent) => {
  const text = `a:\n  b: [\n${indent}[0, 1], # first\n${indent}{ c: 2 }\n]\n  d:\n    3\ne: 4`;
  expect(new Source(text).value).toEqual({ a: { b: [[0, 1], { c: 2 }], d: 3 }, e: 4 });
});
