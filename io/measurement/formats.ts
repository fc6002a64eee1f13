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
}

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
  { name: "CH Instruments", signature: /instrument\W+model\W+chi/i, annotated: true, cathodic: /^/ },
  { name: "Autolab NOVA", signature: /we\(1\)[._]|potential applied \(v\)|-z'' \(Ω\)/i },
];

const PLAIN_TABLE: Format = { name: "plain table", signature: /^/ };

/** Tells the format from the start of a file. */
export function findFormat(start: string): Format {
  return FORMATS.find(({ signature }) => signature.test(start)) ?? PLAIN_TABLE;
}
