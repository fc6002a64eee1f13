/** The decimal mark of a file. Undefined when its numbers do not show it, or show both. */
export type DecimalMark = "." | "," | undefined;

const PLAIN = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)([ed][+-]?\d+)?$/i;
/** Digits in threes, and perhaps decimals after another mark. */
const GROUPED = /^[+-]?[1-9]\d{0,2}([.,'’ ])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d*)?$/;
/** A number such as 1,234, whose comma may separate either thousands or decimals. */
const TWO_READINGS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const LONGEST_NUMBER = 100;

function tidy(cell: string): string {
  if (cell.length > LONGEST_NUMBER) return cell.trim().slice(0, LONGEST_NUMBER + 1);
  return cell.normalize("NFKC").trim().replace(/[−–‐]/g, "-");
}

export function isNumber(cell: string): boolean {
  const text = tidy(cell);
  return text.length <= LONGEST_NUMBER && !text.endsWith(",") && (PLAIN.test(text) || GROUPED.test(text));
}

/** The decimal mark that a number proves, if it proves one. */
export function provenMark(cell: string): DecimalMark {
  const text = tidy(cell);
  if (TWO_READINGS.test(text)) return undefined;
  const [grouped, separator, mark] = GROUPED.exec(text) ?? [];
  if (grouped === undefined)
    return PLAIN.test(text) ? ([".", ","] as const).find((own) => text.includes(own)) : undefined;
  if (mark === "." || (mark === undefined && separator === ",")) return ".";
  return mark === "," || separator === "." ? "," : undefined;
}

/** The value of a cell, or NaN if it is no number or has two readings. */
export function readNumber(cell: string, mark: DecimalMark): number {
  // Nearly every cell takes this way. `Number` alone would also accept blanks and hexadecimal digits.
  const quick = mark === "," ? (cell.includes(".") ? Number.NaN : Number(cell.replace(",", "."))) : Number(cell);
  if (Number.isFinite(quick) && (!Number.isInteger(quick) || PLAIN.test(cell))) return quick;
  const text = tidy(cell);
  if (!isNumber(text)) return Number.NaN;
  const separator = GROUPED.exec(text)?.[1];
  const ambiguous = TWO_READINGS.test(text);
  if (ambiguous && mark === undefined && separator === ",") return Number.NaN;
  const digits = separator && !(ambiguous && separator === (mark ?? ".")) ? text.replaceAll(separator, "") : text;
  const value = Number(digits.replace(",", ".").replace(/d/i, "e"));
  return Number.isFinite(value) ? value : Number.NaN;
}

/** What programs and people write where there is no value. */
export function isMissing(cell: string): boolean {
  return /^([+-]?(nan|inf|infinity|∞)|n\/?a|n\.[ad]\.|null|none|#[\w/]+[!?]?|[-–—?.]*)$/i.test(cell.trim());
}

const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, k) => Number(`1e${k}`));
const [PLUS, MINUS, ZERO, LOWER_E, LOWER_CASE] = [43, 45, 48, 101, 32];

/** As `readNumber` for part of a line, without copying it, but NaN for all that is not written plainly. */
export function scanNumber(line: string, start: number, end: number, mark: number): number {
  let at = start;
  while (at < end && line[at] === " ") at++;
  const negative = line.charCodeAt(at) === MINUS;
  if (negative) at++;
  const first = at;
  let mantissa = 0;
  let point = -1;
  for (; at < end; at++) {
    const code = line.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) mantissa = 10 * mantissa + (code - ZERO);
    else if (code === mark && point < 0) point = at;
    else break;
  }
  if (at === first || point === at - 1) return Number.NaN;
  let power = point < 0 ? 0 : point + 1 - at;
  if (at < end) {
    if ((line.charCodeAt(at++) | LOWER_CASE) !== LOWER_E) return Number.NaN;
    const sign = line.charCodeAt(at);
    if (sign === MINUS || sign === PLUS) at++;
    let exponent = at < end ? 0 : Number.NaN;
    for (; at < end; at++) {
      const digit = line.charCodeAt(at) - ZERO;
      exponent = digit >= 0 && digit <= 9 ? 10 * exponent + digit : Number.NaN;
    }
    power += sign === MINUS ? -exponent : exponent;
  }
  // One operation on two exact doubles is rounded correctly.
  if (!(mantissa < 2 ** 53 && Math.abs(power) < 23)) return Number(line.slice(start, end).replace(",", "."));
  return (negative ? -1 : 1) * (power < 0 ? mantissa / POWERS_OF_TEN[-power] : mantissa * POWERS_OF_TEN[power]);
}
