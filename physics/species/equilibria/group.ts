import { DisjointSets } from "../../../base/disjoint-sets.ts";
import { InputError } from "../../../base/errors.ts";
import { formatQuantity } from "../../../base/format.ts";
import type { Equilibrium } from "../model.ts";
import { moietiesOf, ZERO_STOICHIOMETRY } from "../moieties.ts";
import { complementOf, descending, type Tableau, tableauOf } from "./tableau.ts";

/** Constants that should agree may differ by this share, since each is given to two or three digits. */
const AGREEMENT = 0.05;

/**
 * Some species that equilibria join. Its `rows` are the components, which no equilibrium changes. Every state of
 * equilibrium has ln c = `logs` + Σ μⱼ rowⱼ for some numbers μ. Its vectors have one entry for each of its `members`.
 */
export interface Group extends Tableau {
  readonly members: readonly number[];
  /** The logarithms of the concentrations in one state of equilibrium. The primary species are the most plentiful there. */
  readonly logs: Float64Array;
  readonly moieties: readonly Float64Array[];
}

/** The same group, written about another state of equilibrium. */
export function about(group: Omit<Group, "primaries" | "logs">, logs: Float64Array): Group {
  return { ...group, ...tableauOf(group.rows, descending(logs)), logs };
}

function groupOf(members: readonly number[], rows: readonly Float64Array[], logs: Float64Array): Group {
  const tableau = tableauOf(rows, descending(logs));
  return { ...tableau, members, logs, moieties: moietiesOf(complementOf(tableau, members.length), members.length) };
}

/** Some of a group's members, by their places in it, with the equilibria that hold among them alone. */
export function restricted({ members, rows, logs }: Group, places: readonly number[]): Group {
  const some = (values: ArrayLike<number>): Float64Array => Float64Array.from(places, (k) => values[k]);
  return groupOf([...some(members)], rows.map(some), some(logs));
}

/** Every equilibrium among its members turns one of a species into one of another, so their ratios are constant. */
export function isLinear({ rows }: Group): boolean {
  return rows.length === 1 && rows[0].every((count) => count === 1 || count === 0);
}

/** Throws if an equilibrium is a sum of earlier ones. */
function checkIndependent(equilibria: readonly Equilibrium[]): void {
  const bySpecies = equilibria[0].produces.map((_, k) => equilibria.map(({ produces }) => produces[k]));
  const { primaries, rows } = tableauOf(bySpecies, [...equilibria.keys()]);
  const r = equilibria.findIndex((_, each) => !primaries.includes(each));
  if (r < 0) return;
  const { path, label, logConstant } = equilibria[r];
  const sources = primaries.filter((_, j) => rows[j][r] !== 0).map((each) => `"${equilibria[each].label}"`);
  if (sources.length === 0) throw new InputError(`The equilibrium "${label}" changes nothing. Take it out.`, path);
  const implied = primaries.reduce((sum, each, j) => sum + rows[j][r] * equilibria[each].logConstant, 0);
  const ratio = Math.exp(logConstant - implied);
  throw new InputError(
    Math.abs(ratio - 1) <= AGREEMENT
      ? `The equilibrium "${label}" follows from ${sources.join(" and ")}, so it adds nothing. Take one of them out.`
      : `The equilibrium "${label}" contradicts ${sources.join(" and ")}: its constant is ${formatQuantity(ratio, "", 3)} times the one that follows from ${sources.length > 1 ? "them" : "that"}. Take one of them out.`,
    path,
  );
}

/** The groups that some equilibria form. A species that takes part in none is in no group. */
export function groupsOf(equilibria: readonly Equilibrium[]): Group[] {
  if (equilibria.length === 0) return [];
  checkIndependent(equilibria);
  const all = [...equilibria[0].produces.keys()];
  const sets = new DisjointSets(all.length);
  const takers = equilibria.map(({ produces }) => all.filter((k) => Math.abs(produces[k]) > ZERO_STOICHIOMETRY));
  for (const some of takers) for (const k of some) sets.join(some[0], k);
  return [...new Set(takers.map(([first]) => sets.find(first)))].map((root) => {
    const members = all.filter((k) => sets.find(k) === root);
    const own = equilibria.filter((_, r) => sets.find(takers[r][0]) === root);
    // One more column for each equilibrium records how the elimination combines their constants.
    const laws = own.map(({ produces }, r) => [
      ...members.map((k) => produces[k]),
      ...own.map((_, q) => Number(q === r)),
    ]);
    const solved = tableauOf(laws, [...members.keys()]);
    const logs = new Float64Array(members.length);
    for (const [j, k] of solved.primaries.entries())
      logs[k] = own.reduce((sum, { logConstant }, r) => sum + solved.rows[j][members.length + r] * logConstant, 0);
    return groupOf(members, complementOf(solved, members.length), logs);
  });
}
