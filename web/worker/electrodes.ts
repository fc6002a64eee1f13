/** What the words of an edge's name say of it. Of several that fit, the first counts. */
const ROLES = [
  ["other", /\b(ref(erence)?|re|probe|insulat\w*|walls?|axis|symmetry|dim\w*|text|labels?|frame)\b/],
  ["anode", /\ban(ode|oden|odes|odo|odic)\b/],
  ["cathode", /\b[ck]ath?(ode|oden|odes|odo|odic)\b/],
  ["working", /\b(we|working|pos|positive|plus)\b/],
  ["counter", /\b(ce|counter|aux|auxiliary|neg|negative|minus|ground|gnd)\b/],
  ["electrode", /ele[ck]trode/],
  ["other", /^ *$|\b(bath|electrolyte|solution|outline|boundary|cell|tank|layer|default)\b/],
] as const;

type Role = (typeof ROLES)[number][0] | "unknown";

/** `Anode_2` and `leftAnode` are taken apart into words. */
function roleOf(name: string): Role {
  const words = name.replace(/(?<=\p{Ll})(?=\p{Lu})|[^\p{L}]+/gu, " ").toLowerCase();
  return ROLES.find(([, pattern]) => pattern.test(words))?.[0] ?? "unknown";
}

export function namesElectrode(name: string): boolean {
  return !["other", "unknown"].includes(roleOf(name));
}

/** The edges to hold at the higher potential and those at the lower. Undefined if there are not two names. */
export function guessElectrodes(names: readonly string[]): [string[], string[]] | undefined {
  if (names.length < 2) return undefined;
  const having = (role: Role): string[] => names.filter((name) => roleOf(name) === role);
  const [anodes, cathodes] = [having("anode"), having("cathode")];
  // Beside an anode the working electrode is the cathode, so these two take whichever side is free.
  const groups = [having("working"), having("counter")].filter((group) => group.length > 0);
  const spare = (["electrode", "unknown", "other"] as const).flatMap(having).map((name) => [name]);
  const counterAlone = anodes.length + cathodes.length + having("working").length === 0 && groups.length > 0;
  const queue = counterAlone ? [spare[0], ...groups] : [...groups, ...spare];
  const [high, low] = [anodes, cathodes].map((side) => (side.length > 0 ? side : queue.shift()));
  return high && low ? [high, low] : [names.slice(0, 1), names.slice(1, 2)];
}
