import { isAlias, isMap, isNode, isScalar, parseDocument } from "yaml";
import { unlessInvalid } from "../../base/errors.ts";
import type { Parameter } from "../../io/index.ts";
import { parseUnit } from "../../io/quantity/unit-parser.ts";
import { scale } from "../../io/quantity/units.ts";
import { QuantityError } from "../../io/quantity/value.ts";
import type { Knob } from "../protocol.ts";

const WRITTEN = /^(["']?)([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)(.*?)\1$/;

function conversionOf(unit: string): Pick<Knob, "scale" | "offset"> | undefined {
  if (unit === "") return { scale: 1, offset: 0 };
  const parsed = unlessInvalid(() => parseUnit(unit), QuantityError);
  return parsed && { scale: scale(1, parsed), offset: parsed.offset ?? 0 };
}

type Spelling = Omit<Knob, "name" | "from" | "to" | "min" | "max">;

/** A number and a unit keep their spelling. Anything else is given in SI units. */
function spellingOf(source: string, { value, unit }: Parameter, names: ReadonlyMap<string, unknown>): Spelling {
  const [, quote = "", number, rest = ""] = WRITTEN.exec(source) ?? [];
  const own = number === undefined ? undefined : conversionOf(rest.trim());
  if (own && Math.abs(own.scale * Number(number) + own.offset - value) <= 1e-12 * Math.abs(value)) {
    return { ...own, value: Number(number), unit: rest.trim(), before: quote, after: rest + quote, derived: false };
  }
  // The text must stay JSON if it is, and a parameter called m or S must not be taken for the unit.
  const clashes = unit.split(/[^\p{L}]+/u).some((word) => names.has(word));
  let around = /^["{]/.test(source) ? ['"', ` ${unit}"`] : ["", ` ${unit}`];
  if (clashes) around = ['{ "formula": ', `, "unit": "${unit}" }`];
  const [before, after] = unit === "" ? ["", ""] : around;
  return { scale: 1, offset: 0, value, unit, before, after, derived: true };
}

/** Where each parameter's value stands in a text that has been read as a case. */
export function knobsOf(text: string, parameters: ReadonlyMap<string, Parameter>): Knob[] {
  // Replace non-breaking spaces as the case reader does. The length is unchanged, so offsets stay valid.
  const plain = text.replace(/^[ \u00A0-]+|:\u00A0/gm, (run) => run.replaceAll("\u00A0", " "));
  const document = parseDocument(plain, { uniqueKeys: false });
  const entryOf = (given: unknown, key: string): unknown => {
    const map = isAlias(given) ? given.resolve(document) : given;
    return isMap(map) ? map.items.find((pair) => isScalar(pair.key) && pair.key.source === key)?.value : undefined;
  };
  const listed = entryOf(document.contents, "parameters");
  return [...parameters].flatMap(([name, parameter]) => {
    const entry = entryOf(listed, name);
    const node = entryOf(entry, "value") ?? entry;
    if (!isNode(node) || !node.range) return [];
    const from = node.range[0];
    const source = text.slice(from, node.range[1]).trimEnd();
    const spelling = spellingOf(source, parameter, parameters);
    const [min, max] = [parameter.min, parameter.max].map((bound) =>
      bound === undefined ? undefined : Number(((bound - spelling.offset) / spelling.scale).toPrecision(14)),
    );
    return { ...spelling, name, from, to: from + source.length, min, max };
  });
}
