import type { Figure } from "../figures/svg.ts";

/** A text file to be written. Its text comes in pieces and on demand, since it may be large. */
export interface OutputFile {
  readonly name: string;
  pieces(): Iterable<string>;
}

export function textFile(name: string, text: string): OutputFile {
  return { name, pieces: () => [text] };
}

export function jsonFile(name: string, value: unknown): OutputFile {
  return { name, pieces: () => [JSON.stringify(value, null, 2), "\n"] };
}

export function svgFile({ name, svg }: Figure): OutputFile {
  return textFile(`${name}.svg`, `<?xml version="1.0" encoding="UTF-8"?>\n${svg}\n`);
}
