import { expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { NotPlain, PlainText } from "../../../io/case/plain.ts";
import { Source } from "../../../io/case/yaml.ts";
import { CASES } from "../../reliability/fuzz.ts";
import { drawing, mutateText, pick } from "../../reliability/mutate.ts";

/** The end of a document is not plain, so this sends a text to the full parser. */
const inFull = (text) => new Source(`${text}\n...`);
const ordinary = CASES.filter((text) => !/: [|&]/.test(text));
const TEXTS = [
  ...ordinary,
  ...ordinary.map((text) => JSON.stringify(parse(text), null, "\t")),
  ...ordinary.map((text) =>
    stringify(parse(text), { indentSeq: false, lineWidth: 0, blockQuote: false, doubleQuotedAsJSON: true }),
  ),
  "---\n007: 1.50 # one\n'it''s': [True, ~, \"\\u00b5\", +.5, ]\nempty:\n__proto__:\n- - a b\n  -\n- c: -d\n",
];

function pathsOf(value, path = []) {
  const entries = Array.isArray(value)
    ? [...value.entries()]
    : typeof value === "object"
      ? Object.entries(value ?? {})
      : [];
  return [path, [...path, "absent"], ...entries.flatMap(([key, part]) => pathsOf(part, [...path, key]))];
}

test("both readers give the same values and places", () => {
  for (const text of TEXTS) {
    const [full, quick] = [inFull(text), new Source(text)];
    expect(new PlainText(text).value).toEqual(full.value);
    if (text.startsWith("---")) continue;
    const places = (source) =>
      pathsOf(full.value).map((path) => [path, source.locate(path), source.locate(path, true)]);
    expect(places(quick)).toEqual(places(full));
  }
  expect(new Source("a: [007, 1.50]").spelling(["a", 1])).toBe("1.50");
});

test("whatever both readers take, they read alike, and no slip gets past the quick one", () => {
  const draw = drawing(1);
  let compared = 0;
  for (let run = 0; run < 600; run++) {
    const text = mutateText(pick(TEXTS, draw), draw).replace(/[\r\u00a0\ufeff]/g, "");
    const [quick, full] = [(each) => new PlainText(each), inFull].map((read) => {
      try {
        return read(text);
      } catch (error) {
        return error;
      }
    });
    if (quick instanceof NotPlain || /^This is not valid|with a tab/.test(full.message)) continue;
    expect([full.message, quick.value], text).toEqual([undefined, full.value]);
    compared++;
  }
  expect(compared).toBeGreaterThan(150);
});
