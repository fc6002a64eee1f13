/** Gives a whole number below its argument. */
export type Draw = (below: number) => number;

export function drawing(seed: number): Draw {
  let state = seed;
  return (below) => {
    state = (state + 0x9e3779b9) | 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    const more = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((more ^ (more >>> 15)) >>> 0) % below;
  };
}

export function pick<T>(items: readonly T[], draw: Draw): T {
  return items[draw(items.length)];
}

const NUMBERS = [
  ..."0 -0 1 -1 2 3 7 0.5 90 360 1e-9 1e9 1e-30 1e30 1e-170 1e170 1e308 -1e308 5e-324 1e999".split(" "),
  ..."255 65536 2147483647 4294967296 9007199254740993 NaN Infinity .inf 1,5 0x10 1e".split(" "),
];
const WORDS = [
  ..."()[]{}<>,;:.\"'`\\/*^+-=#&|!%$~_ \t\n\r\0",
  ...["", "−", "µ", "Ω", "²", "“", "\u00a0", "\ufeff", "\u2028", "😀", "\n\n", ", ", ": ", "- ", "\n  "],
  ...["__proto__", "constructor", "toString", "null", "true", "[]", "{}", "x", "t", "1/x", "1/0", "sqrt(-1)"],
];
const TOKEN = /[-+]?\d*\.?\d+(?:e[-+]?\d+)?|\w+|[^\w]/gi;

/** Makes a few slips in a text: most change one number or word, so that the rest still reaches the later checks. */
export function mutateText(text: string, draw: Draw): string {
  const byLine = draw(5) === 0;
  const parts: string[] = byLine ? text.split(/(?<=\n)/) : (text.match(TOKEN) ?? []);
  const numbers = [...parts.keys()].filter((k) => /^[-+]?[\d.]*\d/.test(parts[k]));
  const word = (): string => pick(draw(2) ? WORDS : parts, draw) ?? "";
  for (let slips = 1 + draw(1 + draw(4)); slips > 0; slips--) {
    const [kind, at] = [draw(12), draw(parts.length)];
    if (kind < 6 && numbers.length > 0 && !byLine) {
      parts[pick(numbers, draw)] = kind < 4 ? pick(NUMBERS, draw) : parts[pick(numbers, draw)];
    } else if (kind < 3 || kind === 6) parts[at] = "";
    else if (kind < 9) parts[at] = word();
    else if (kind < 11) parts[at] += word().repeat(draw(8) ? 1 : 300);
    else if (draw(3) === 0) parts.fill("", at);
  }
  return parts.join("");
}

export function mutateBytes(bytes: Uint8Array, draw: Draw): Uint8Array {
  const changed = Uint8Array.from(bytes);
  for (let slips = 1 + draw(3); slips > 0; slips--) {
    const at = draw(bytes.length);
    changed.fill(pick([0, 1, 127, 255, draw(256), draw(17)], draw), at, at + (draw(4) ? 1 : 4));
  }
  return draw(10) ? changed : changed.subarray(0, draw(bytes.length));
}
