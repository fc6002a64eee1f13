/** Compares what the manual shows with what is printed now. */

const NUMBER = /(\d+(?:\.\d+)?(?:e[-+]?\d+)?)/;

/** The width of a column follows its digits, so runs of spaces count as one. Numbers are at the odd places. */
const partsOf = (text) =>
  text
    .trim()
    .replace(/^ +| +$/gm, "")
    .replace(/ +/g, " ")
    .split(NUMBER);

/**
 * How far another machine's rounding may move a number: by one in its last place, if it has an exponent or is a
 * decimal of four digits or more. A count or a short number must be exact.
 */
function slackOf(number) {
  const [mantissa, exponent] = number.split("e");
  const decimals = mantissa.split(".")[1]?.length ?? 0;
  const digits = mantissa.replace(".", "").replace(/^0+/, "").length;
  return decimals > 0 && (exponent || digits >= 4) ? 10 ** (Number(exponent ?? 0) - decimals) : undefined;
}

function sameNumber(first, second) {
  // Trailing zeros are not printed, so the longer of the two tells where the last place is.
  const slacks = [first, second].flatMap((number) => slackOf(number) ?? []);
  return first === second || (slacks.length > 0 && Math.abs(first - second) <= 1.001 * Math.min(...slacks));
}

export function samePrint(shown, printed) {
  const [ours, theirs] = [partsOf(shown), partsOf(printed)];
  return (
    ours.length === theirs.length && ours.every((part, k) => (k % 2 ? sameNumber(part, theirs[k]) : part === theirs[k]))
  );
}
