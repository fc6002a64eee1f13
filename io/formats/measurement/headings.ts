import { type ColumnUnit, type Role, readColumnUnit } from "./units.ts";

/** What a heading says of its column. */
export interface Heading {
  readonly role: Role;
  /** Among columns with one role, the lowest is taken. */
  readonly rank: number;
  /** As in −Z″. */
  readonly negated: boolean;
  /** As written, whether or not it can be read. Empty if there is none. */
  readonly unitText: string;
  readonly unit?: ColumnUnit;
  /** The unit that the name implies, where it is not the usual one. */
  readonly implied?: string;
  /** The name with its reference electrode, but with no unit or number. Curves that stand side by side share it. */
  readonly stem?: string;
}

type Vocabulary = readonly (readonly [role: Role, names: RegExp, implied?: string])[];

const whole = (names: string): RegExp => new RegExp(`^(?:${names})$`);
const partOfZ = (words: string): string => `(z|impedance)?(${words})(part)?|(${words})(part)?(of)?(z|impedance)`;

/** Names are matched in lower case, without spaces, brackets or dots, and the better names come first. */
const IMPEDANCE: Vocabulary = [
  ["frequency", whole("f|freq|frequency|frequencies|frequenz|fréquence|frecuencia")],
  ["frequency", whole("ω|w|omega|angularfreq(uency)?"), "rad/s"],
  ["real", whole(`z'a?|z1|zr|zs'|zprime|impedance[r']|realteil|${partOfZ("re|real")}`)],
  [
    "imaginary",
    whole(`z''b?|z2|zi|zs''|zdoubleprime|impedance(i|'')|imaginärteil|${partOfZ("im|img|imag|imaginary")}`),
  ],
  ["modulus", whole(`\\|z\\||z|impedance|${partOfZ("mod|modulus|mag|magnitude|abs")}`)],
  ["phase", whole(`[φϕθ]|${partOfZ("phase|phaseangle|phaseshift|phz|phi|theta|angle|arg")}`)],
];
const DIRECT: Vocabulary = [
  ["time", whole("t|time|times|elapsedtime|runtime|timeelapsed|testtime|totaltime|zeit|temps|tiempo")],
  ["time", whole("correctedtime")],
  ["potential", whole("ewe|vf|(we|measured|electrode|workingelectrode)?potential|potentialmeasured|e")],
  ["potential", whole("v|u|ecell|(cell)?voltage|spannung|potentiel|potencial")],
  ["potential", whole("(potential|voltage|e)app(lied)?|applied(potential|voltage)|η|eta|overpotential")],
  [
    "potential",
    whole(
      "(dc)?workingelectrode|(we|electrode|measured|dc|terminal|battery)voltage|voltagemeasured|volts|dcpotential|[uv](we|cell)|edc|ephi",
    ),
  ],
  ["current", whole("i|im|(we|measured)?current|strom|courant|corriente")],
  ["current", whole("j|(we)?currentdensity|stromdichte"), "A/m2"],
  ["current", whole("currentapplied|appliedcurrent")],
  ["current", whole("dccurrent|currentmeasured|amps|idc|iwe|icell|cellcurrent|disk?c?current|idis[ck]")],
  ["flux", whole("(molar)?flux(density)?")],
  ["concentration", whole("conc|concentration|konzentration")],
];
const LONGEST_HEADING = 120;

/** Without the reference electrode, as in `E vs. Ag/AgCl (V)` and `E / V vs SCE`. */
function withoutReference(text: string): string {
  return text.replace(/[ _](?:vs|versus)(?![a-z]).*?(?= *[([] *m?V *[)\]]$| *[/,_] *m?V$|[)\]]$|$)/i, "");
}

/** The unit in a cell of the row under the headings, or in the tail of a heading. */
export function bareUnit(text: string): string {
  const unit = withoutReference(text)
    .replace(/^[\s/,_:]*(in )?/i, "")
    .trim();
  return /^[([{].*[)\]}]$/.test(unit) ? unit.slice(1, -1).trim() : unit;
}

/** The unit at the end of a heading whose name is not known. */
export function trailingUnit(label: string, role: Role): ColumnUnit | undefined {
  const tails = [...label.slice(0, LONGEST_HEADING).matchAll(/[\s/,_([]/g)].map(({ index }) => label.slice(index));
  return tails.map((tail) => readColumnUnit(bareUnit(tail), role)).find((unit) => unit !== undefined);
}

/** The place of a name in a vocabulary, or −1. A name that is not there may be one with a curve's number in it. */
function lookUp(name: string, vocabulary: Vocabulary): { rank: number; number?: string } {
  const find = (word: string): number => vocabulary.findIndex(([, names]) => names.test(word));
  const [rank, number] = [find(name), /\d+/.exec(name)?.[0]];
  if (rank >= 0 || number === undefined) return { rank };
  const unnumbered = find(name.replace(number, ""));
  // A numbered heading ranks below every unnumbered one, except for Autolab's WE(1), the working electrode itself.
  const lower = unnumbered < 0 || name.startsWith("we") ? 0 : vocabulary.length;
  return { rank: unnumbered < 0 ? -1 : unnumbered + lower, number };
}

/** Reads a heading such as `-Im(Z)/Ohm`. `Im` is a current beside a time and an impedance beside a frequency. */
export function readHeading(label: string, impedance: boolean): Heading | undefined {
  if (label.length > LONGEST_HEADING) return undefined;
  // A data frame tells equal headings apart by .1, .2 and so on.
  const written = label
    .normalize("NFKC")
    .trim()
    .replace(/^# */, "")
    .replace(/(?<=\D)\.\d+$/, "");
  const plain = withoutReference(written)
    .replace(/[′’‘`]/g, "'")
    .replace(/["”“]/g, "''")
    .replace(/^<(.*)>$/, "$1");
  const sign = /^([-−–]|minus|neg(ative)?)[ _.]*/i.exec(plain)?.[0] ?? "";
  const text = plain.slice(sign.length);
  const vocabulary = impedance ? IMPEDANCE : DIRECT;
  const reference = /[ _](vs|versus)(?![a-z])[^([]*/i.exec(written)?.[0].trim() ?? "";
  let [unitless, uncertain]: (Heading | undefined)[] = [];
  // The name may end at any mark that can start a unit. Longer names are tried first.
  const ends = [...text.matchAll(/[\s/,_:([{]|$/g)].map(({ index }) => index).reverse();
  for (const end of ends) {
    const name = text
      .slice(0, end)
      .toLowerCase()
      .replace(/[\s_.()<>[\]-]/g, "");
    const { rank, number } = lookUp(name, vocabulary);
    if (rank < 0) continue;
    const [role, , implied] = vocabulary[rank % vocabulary.length];
    // A "negative potential" is that of the negative electrode.
    if (role === "potential" && /^neg/i.test(sign)) return undefined;
    const unitText = bareUnit(text.slice(end));
    const stem = name.replace(number ?? "", "") + reference;
    const unit = readColumnUnit(unitText, role);
    const heading = { role, rank, negated: sign !== "", unitText, unit, implied, stem };
    // T1 and T2 are more often temperatures than times.
    if (role === "time" && number !== undefined && !unit) continue;
    // "time (s)" could also be the name "times" with no unit. The interpretation that has a unit is preferred.
    if (unit && role === (unitless?.role ?? role)) return heading;
    if (unitText === "" && number === undefined) unitless ??= heading;
    // A bracket or a slash surely starts a unit. Other words make another name, such as I Range.
    else if (/^\s*($|\/|[([][^()[\]]*[)\]]$)/.test(text.slice(end)))
      uncertain ??= { ...heading, rank: rank + 2 * vocabulary.length };
  }
  return unitless ?? uncertain;
}
