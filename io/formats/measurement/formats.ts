import type { Spelling } from "./columns.ts";

/** What is special about an instrument's files. Everything else is read from their headings, like any table. */
export interface Format {
  readonly name: string;
  readonly signature: RegExp;
  /** Settings and notes stand among the tables, and need no warning. */
  readonly annotated?: boolean;
  /** Any line of text ends a table. */
  readonly keyed?: boolean;
  /** The headings of a row of this many cells or more, in a format that fixes them and often writes them wrongly. */
  readonly fixed?: readonly string[];
  /** Matches a file that may count cathodic current as positive. */
  readonly cathodic?: RegExp;
  readonly spell?: Spelling;
}

/** Each pair is a pattern and what it stands for. */
function spelling(...pairs: (readonly [RegExp, string])[]): Spelling {
  return (label) => pairs.reduce((text, [pattern, usual]) => text.replace(pattern, usual), label);
}

/** In our own transient.csv an electrode has both a potential and a current, where a probe or a boundary has one. */
const spellResult: Spelling = (label, labels) => {
  const [, owner, quantity] = /^(.+\.)(potential \(v\)|current \(a\))$/i.exec(label) ?? [];
  const has = (name: string): boolean =>
    labels.some((other) => other.toLowerCase() === `${owner.toLowerCase()}${name}`);
  if (owner) return has("potential (v)") && has("current (a)") ? quantity : "";
  if (/^net current \(a\)$/i.test(label)) return "current (A)";
  return /^loss \(v\)$/i.test(label) ? "potential (V)" : label;
};

const FORMATS: readonly Format[] = [
  {
    name: "Gamry",
    signature: /^[ \t"#]{0,9}explain[ \t",;]*$|^[ \t"#]{0,9}z?curve\d*\W+table\b/im,
    annotated: true,
    keyed: true,
    cathodic: /^[ \t"#]{0,9}convention\W+iquant\W+0\b/im,
  },
  {
    name: "BioLogic",
    signature: /^[ \t"#]{0,9}(ec|bt)-lab\W+ascii|\bewe>?\/v|re\(z\)\/ohm\W+-im\(z\)\/ohm\W+z\W+ohm/im,
  },
  {
    name: "ZPlot",
    signature: /^[ \t"#]{0,9}(zplot\w*|z60w|zview\w*)\W+(ascii|data|calculated)/im,
    annotated: true,
    fixed: ["Freq (Hz)", "Ampl", "Bias", "Time (s)", "Z' (ohm)", "Z'' (ohm)", "GD"],
  },
  {
    name: "CH Instruments",
    signature: /instrument\W+model\W+chi/i,
    annotated: true,
    cathodic: /^/,
    // A pulse voltammogram's current is the difference of the forward and reverse ones.
    spell: spelling([/^diff ?\(i\/(.*)\)$/i, "i/$1"], [/^(i\d+)d\//i, "$1/"]),
  },
  { name: "Autolab NOVA", signature: /we\(1\)[._]|potential applied \(v\)|-z'' \(Ω\)/i },
  {
    name: "PalmSens",
    signature: /^\W{0,3}date and time measurement:|freq \/ hz\W+neg\. phase/im,
    annotated: true,
    // PSTrace writes −Z″, and its older versions leave the minus out of the heading.
    spell: spelling([/^z'' \//i, "-Z'' /"]),
  },
  {
    name: "RelaxIS",
    signature: /^\W{0,3}relaxis\W+\d|data:\W+frequency\W+data:/im,
    annotated: true,
    spell: spelling(
      [/^data: *frequency$/i, "f (Hz)"],
      [/^data: *(-?z'+|\|z\|)$/i, "$1 (ohm)"],
      [/^data: *theta \(z\)$/i, "phase (deg)"],
    ),
  },
  {
    name: "VersaStudio",
    signature: /^\W{0,3}name=versastudio/im,
    annotated: true,
    keyed: true,
    spell: spelling([/^z (real|imag)$/i, "$& (ohm)"]),
  },
  {
    name: "Squidstat",
    signature: /^(?=.{0,999}step number)(?=.{0,999}step name).{0,999}elapsed time/im,
    // The potential as measured comes before the one that the program shifted to the hydrogen scale.
    spell: spelling([/^(dc )?working electrode vs\.? nhe/i, "$1working electrode 2 vs. NHE"]),
  },
  {
    name: "galvafem",
    signature:
      /^\W?time \(s\)\W.*(\w\.current \(a\)|\Wloss \(v\))|^.{0,99}\W(e - phi \(v\)|reverse current \(a\)\W+net current)/i,
    spell: spellResult,
  },
];

export const PLAIN_TABLE: Format = { name: "plain table", signature: /^/ };

/** Tells the format from the start of a file. */
export function findFormat(start: string): Format {
  return FORMATS.find(({ signature }) => signature.test(start)) ?? PLAIN_TABLE;
}
