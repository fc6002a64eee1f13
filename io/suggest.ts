/** Edits that turn one word into another, counting a swap of neighbours as one. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) row[j] = Math.min(row[j], older[j - 2] + 1);
    }
    [older, previous] = [previous, row];
  }
  return previous[b.length];
}

const LONGEST_WORD = 60;
const LONGEST_LIST = 16;

/** The known word that `word` is most likely a slip for, if any is close. */
export function nearest(word: string, known: Iterable<string>): string | undefined {
  const fold = (text: string): string => text.slice(0, LONGEST_WORD).toLowerCase();
  const typed = fold(word);
  let best: string | undefined;
  let least = Math.max(1, Math.floor(typed.length * 0.4)) + 1;
  for (const candidate of known) {
    const meant = fold(candidate);
    const clipped = Math.min(typed.length, meant.length) >= 3 && (meant.startsWith(typed) || typed.startsWith(meant));
    const distance = Math.min(editDistance(typed, meant), clipped ? 1.5 : Infinity);
    if (distance < least && distance < Math.max(typed.length, meant.length)) [best, least] = [candidate, distance];
  }
  return best;
}

/** Quotes the user's text, cut to a length that suits a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > LONGEST_WORD ? `${text.slice(0, LONGEST_WORD)}…` : text);
}

/** The fix for an unknown name: the nearest known one, then all of them. `plural` says what they are. */
export function suggest(word: string, known: Iterable<string>, plural: string, most = LONGEST_LIST): string {
  const names = [...known];
  const twin = names.find((name) => name !== word && name.normalize("NFKC") === word.normalize("NFKC"));
  if (twin !== undefined) return `It looks like ${quote(twin)}, but is made of other characters. Copy that name.`;
  if (names.length === 0) return `There are no ${plural}.`;
  const guess = nearest(word, names);
  const more = names.length > most ? ` and ${names.length - most} more` : "";
  const list = `The ${plural} are: ${names.slice(0, most).join(", ")}${more}.`;
  return guess === undefined ? list : `Did you mean ${quote(guess)}? ${list}`;
}
