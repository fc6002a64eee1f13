import { LIMITS } from "../../../base/limits.ts";
import type { Reader } from "../../case/reader.ts";
import { either, leaf, list, named, object } from "../../case/schema.ts";
import { type Picture, packColour, TRANSPARENT } from "../../formats/image/picture.ts";
import { quote } from "../../suggest.ts";

/** "#rrggbb", a grey level, "black", "white" or "transparent". In a `picture`, a character. */
export type ColourSpec = string | number;
export type PhaseSpec = ColourSpec | readonly ColourSpec[] | { readonly from: number; readonly to: number };
export type PhasesSpec = Readonly<Record<string, PhaseSpec>>;

const COLOUR = 'a grey level, or a colour in quotes such as "#ff8800" (without them, # begins a comment)';
const colour = leaf(
  COLOUR,
  { type: ["string", "number"] },
  (value) => typeof value === "string" || typeof value === "number",
);
const level = leaf("a grey level", { type: "number" }, (value) => typeof value === "number");
const range = object<{ from: number; to: number }>({ from: level, to: level });
export const phasesSchema = named(
  either<PhaseSpec>(COLOUR, [colour, list(colour), range], range),
  "a colour for each phase's name",
);

const GREY = packColour(1, 1, 1);
const WORDS = new Map([
  ["black", "#000"],
  ["white", "#fff"],
]);
/** Up to this many stray colours are listed. More mean that the image was never segmented. */
const MOST_LISTED = 4;

/** How the pixels of one image are written in a case. */
export interface Palette {
  /** The least and greatest colours that an entry stands for. Of those between, only greys count. */
  read(spec: Exclude<PhaseSpec, readonly unknown[]>, reader: Reader): [number, number];
  write(colour: number): string;
}

export function colourPalette({ full, fullStored }: Picture): Palette {
  const grey = (value: number, reader: Reader): number => {
    if (!Number.isInteger(value) || value < 0 || value > full) {
      throw reader.error(`The grey level is ${value}. In this image it must be a whole number from 0 to ${full}.`);
    }
    // Programs show the white of a 1-bit image as 1 or as 255.
    return GREY * (value <= fullStored ? (value * full) / fullStored : value);
  };
  const single = (spec: ColourSpec, reader: Reader): number => {
    const text = String(spec).trim().toLowerCase();
    if (typeof spec === "number" || /^\d{1,5}$/.test(text)) return grey(Number(text), reader);
    if (text === "transparent") return TRANSPARENT;
    const digits = /^#((?:[\da-f]{3}){1,2}|[\da-f]{12})$/.exec(WORDS.get(text) ?? text)?.[1];
    if (!digits || (digits.length === 12 && full === 255))
      throw reader.error(`${quote(text)} is no colour. Write ${COLOUR}.`);
    const width = digits.length / 3;
    const channel = (k: number): number =>
      (Number.parseInt(digits.slice(k * width, (k + 1) * width), 16) * full) / (16 ** width - 1);
    return packColour(channel(0), channel(1), channel(2));
  };
  return {
    read(spec, reader) {
      if (typeof spec !== "object") return [single(spec, reader), single(spec, reader)];
      if (spec.from > spec.to) throw reader.error('"from" is above "to". Exchange them.');
      return [grey(spec.from, reader.at("from")), grey(spec.to, reader.at("to"))];
    },
    write(value) {
      if (value === TRANSPARENT) return "transparent";
      if (value % GREY === 0) return `grey ${value / GREY}`;
      const channels = [2, 1, 0].map((k) => Math.floor(value / 65536 ** k) % 65536);
      return `"#${channels.map((channel) => channel.toString(16).padStart(full === 255 ? 2 : 4, "0")).join("")}"`;
    },
  };
}

export const CHARACTERS: Palette = {
  read(spec, reader) {
    const [first, second] = typeof spec === "object" ? [] : String(spec);
    const code = first?.codePointAt(0);
    if (code === undefined || second) throw reader.error('In a "picture", a phase is one character, such as "#".');
    return [code, code];
  },
  write: (code) => quote(String.fromCodePoint(code)),
};

function strayColours({ width, colours }: Picture, palette: Palette, isKnown: (colour: number) => boolean): string {
  const first = new Map<number, number>();
  for (let p = 0; p < colours.length && first.size <= MOST_LISTED; p++) {
    if (colours[p] !== colours[p - 1] && !first.has(colours[p]) && !isKnown(colours[p])) first.set(colours[p], p);
  }
  const listed = [...first]
    .slice(0, MOST_LISTED)
    .map(([value, p]) => `${palette.write(value)} (column ${(p % width) + 1}, row ${Math.floor(p / width) + 1})`);
  const more =
    ", and more. Segment the image, save it without smoothing, or give a range such as { from: 0, to: 127 }.";
  return `No phase has the colour ${listed.join(", ")}${first.size > MOST_LISTED ? more : '. Add it under "phases".'}`;
}

/** The phase of each pixel, in the order of `specs`, with the bottom row first. */
export function segment(picture: Picture, palette: Palette, specs: PhasesSpec, reader: Reader): Uint8Array {
  const names = Object.keys(specs);
  reader.limit(names.length, LIMITS.imagePhases, "phases");
  const claims = Object.values(specs).flatMap((spec, phase) =>
    [spec].flat().map((entry) => ({ phase, ends: palette.read(entry, reader.at(names[phase])) })),
  );
  const known = new Map<number, number>();
  const phaseOf = (value: number): number | undefined => {
    const [one, ...others] = claims
      .filter(({ ends: [low, high] }) => value === low || (value > low && value <= high && value % GREY === 0))
      .map(({ phase }) => phase);
    const other = others.find((phase) => phase !== one);
    if (other === undefined) return one;
    const both = `${quote(names[one])} and ${quote(names[other])}`;
    throw reader.at(names[other]).error(`The colour ${palette.write(value)} belongs to both ${both}. Give it to one.`);
  };
  const { width, height, colours } = picture;
  const phases = new Uint8Array(colours.length);
  let [last, current] = [Number.NaN, 0];
  for (let j = height - 1, p = 0; j >= 0; j--) {
    for (let i = 0; i < width; i++, p++) {
      if (colours[p] !== last) {
        last = colours[p];
        const found = known.get(last) ?? phaseOf(last);
        if (found === undefined)
          throw reader.error(strayColours(picture, palette, (each) => phaseOf(each) !== undefined));
        known.set(last, found);
        current = found;
      }
      phases[j * width + i] = current;
    }
  }
  return phases;
}
