/** The web's names for Windows' code pages, where they are not `windows-` and the number. */
const ENCODINGS = new Map(
  Object.entries({ 866: "ibm866", 932: "shift_jis", 936: "gbk", 949: "euc-kr", 950: "big5", 874: "windows-874" }),
);
/** The code page of each digit that may follow `\M+`. */
const ESCAPED_PAGES = new Map(Object.entries({ 1: "932", 2: "950", 3: "949", 5: "936" }));

/** The encoding that `$DWGCODEPAGE` names, if it is one that can be read. */
export function declaredEncoding(text: string): string | undefined {
  const page = /\$DWGCODEPAGE\s+\d+\s+(\S+)/i.exec(text)?.[1].toUpperCase() ?? "";
  const [, number = ""] = /^(?:ANSI_|DOS)(\d+)$/.exec(page) ?? [];
  // Text that is not UTF-8 is taken for Windows-1252 anyway.
  if (/^125[013-8]$/.test(number)) return `windows-${number}`;
  return /^(BIG5|GB2312|ISO8859-[2-9])$/.test(page) ? page : ENCODINGS.get(number);
}

/** A character outside the file's code page is written as `\U+XXXX`, or as `\M+nXXXX` in an Asian one. */
export function unescapeText(text: string): string {
  return text.replace(/\\(?:U\+|M\+([1235]))([0-9a-f]{4})/gi, (_, page: string | undefined, hex: string) => {
    const code = Number.parseInt(hex, 16);
    if (!page) return String.fromCharCode(code);
    return new TextDecoder(ENCODINGS.get(ESCAPED_PAGES.get(page) ?? "")).decode(Uint8Array.of(code >> 8, code & 255));
  });
}
