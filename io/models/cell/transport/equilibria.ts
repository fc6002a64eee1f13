import { formatQuantity } from "../../../../base/format.ts";
import { LIMITS } from "../../../../base/limits.ts";
import { valueAt } from "../../../../forms/terms.ts";
import type { Mesh } from "../../../../mesh/mesh.ts";
import { segmentAt } from "../../../../mesh/refined/curve.ts";
import { type Group, groupsOf } from "../../../../physics/species/equilibria/group.ts";
import { HeldMembers } from "../../../../physics/species/equilibria/held.ts";
import { equilibrate } from "../../../../physics/species/equilibria/speciation.ts";
import type { Boundary, Species, Transport } from "../../../../physics/species/model.ts";
import { driveAt, momentsOf } from "../../../../studies/waveform.ts";
import type { Reader } from "../../../case/reader.ts";
import { quote } from "../../../suggest.ts";
import type { CellContext } from "../context.ts";

/** Concentrations that are rounded to three digits leave a net charge of up to this part of all the charges. */
const ROUNDED_CHARGE = 0.005;
/** A concentration that moves by less than this part was only rounded, so nothing is said of it. */
const ROUNDED_CONCENTRATION = 0.02;
/** One that moves by less than this part has only made up a species that was left out, such as OH in an acid. */
const TRACE = 1e-6;

/** Takes a net charge that rounding has left out of one plentiful ion: if possible one that takes part in no equilibrium. */
function neutralised(given: readonly number[], species: readonly Species[], groups: readonly Group[]): number[] {
  const charges = given.map((c, k) => c * species[k].charge);
  const [net, gross] = [charges, charges.map(Math.abs)].map((each) => each.reduce((sum, charge) => sum + charge));
  if (Math.abs(net) <= 1e-14 * gross || Math.abs(net) > ROUNDED_CHARGE * gross) return [...given];
  const ions = [...charges.keys()].sort((a, b) => Math.abs(charges[b]) - Math.abs(charges[a]));
  const isInert = (k: number): boolean => groups.every(({ members }) => !members.includes(k));
  const ion = ions.find((k) => isInert(k) && Math.abs(net) < ROUNDED_CONCENTRATION * Math.abs(charges[k])) ?? ions[0];
  return given.with(ion, given[ion] - net / species[ion].charge);
}

/** Says which of the concentrations that a case gives have had to move. */
function noteMoves(what: string, given: readonly number[], found: readonly number[], context: CellContext): void {
  const shown = (c: number): string => formatQuantity(c, "mol/m³", 3);
  const moves = context.species.flatMap(({ name }, k) =>
    given[k] > 0 && Math.abs(found[k] / given[k] - 1) > ROUNDED_CONCENTRATION
      ? `${quote(name)} from ${shown(given[k])} to ${shown(found[k])}`
      : [],
  );
  if (moves.length === 0) return;
  context.warnings.add(
    `${what} is not at equilibrium as it is given, so it is taken as what those amounts would settle to when mixed. That moves ${moves.join(", and ")}. If that is not what you meant, check the constants and their units, and give every species its concentration.`,
  );
}

/** Throws if what an edge holds of a group at some moment is no state of equilibrium. */
function checkHeld(held: HeldMembers, settled: Float64Array, species: readonly Species[], reader: Reader): void {
  const { members, moieties } = held.group;
  const nameOf = (i: number): string => quote(species[members[i]].name);
  const endless = held.places.find((i) => settled[i] === 0 && moieties.every((moiety) => moiety[i] === 0));
  if (endless !== undefined) {
    throw reader.error(
      `The equilibria never let ${nameOf(endless)} run out, so it cannot be held at zero. Give it a positive concentration.`,
    );
  }
  const infinite = settled.indexOf(Number.POSITIVE_INFINITY);
  const undecided = held.places.some((i) => species[members[i]].charge !== 0) ? settled.findIndex(Number.isNaN) : -1;
  if (infinite < 0 && undecided < 0) return;
  throw reader.error(
    infinite >= 0
      ? `With a zero among these concentrations, the equilibria leave that of ${nameOf(infinite)} infinite or undecided. Give it too.`
      : `An edge that holds the ions must decide all that is in equilibrium with them. Give ${nameOf(undecided)} too.`,
  );
}

function heldAtEquilibrium(
  boundary: Boundary,
  groups: readonly Group[],
  reader: Reader,
  context: CellContext,
  mesh: Mesh,
): Boundary {
  const { name, concentration, waveforms = [] } = boundary;
  const { species } = context;
  const segment = mesh.segments.find(({ names }) => names.includes(name));
  const point = segment ? segmentAt(mesh, segment, 0.5).at : ([0, 0] as const);
  const isConstant = (k: number): boolean =>
    concentration[k] === undefined || (typeof concentration[k] === "number" && !waveforms[k]);
  const given = concentration.map((held) => valueAt(held ?? 0, ...point));
  const hasEvenIons = species.every(
    ({ charge }, k) => charge === 0 || (concentration[k] !== undefined && isConstant(k)),
  );
  const found = hasEvenIons ? neutralised(given, species, groups) : [...given];
  const results = concentration.map((held, k) => (held !== undefined && isConstant(k) ? found[k] : held));
  for (const group of groups) {
    const { members } = group;
    const places = [...members.keys()].filter((i) => concentration[members[i]] !== undefined);
    if (places.length === 0) continue;
    const held = new HeldMembers(group, places);
    const courses = members.map((k) => (concentration[k] === undefined ? undefined : waveforms[k]));
    const settledAt = (t: number | null): Float64Array =>
      held.settle(members.map((k, i) => Math.max(0, driveAt(courses[i] ?? found[k], t))));
    const moments = courses.flatMap((course) => (course ? momentsOf(course, context.end) : []));
    for (const t of [null, ...moments]) checkHeld(held, settledAt(t), species, reader);
    const settled = settledAt(0);
    for (const i of places) found[members[i]] = settled[i];
    if (members.every(isConstant)) for (const i of places) results[members[i]] = settled[i];
  }
  noteMoves(`The solution on ${quote(name)}`, given, found, context);
  return { ...boundary, concentration: results };
}

/** Brings the bulk and the constant concentrations on the edges to equilibrium. `reader` is at the top of the case. */
export function atEquilibrium(transport: Transport, reader: Reader, context: CellContext, mesh: Mesh): Transport {
  const groups = groupsOf(transport.equilibria ?? []);
  if (groups.length === 0) return transport;
  const given = transport.species.map(({ bulk }) => bulk);
  const bulk = neutralised(given, transport.species, groups);
  for (const group of groups) {
    const { concentrations } = equilibrate(
      group,
      group.members.map((k) => bulk[k]),
    );
    if (!concentrations.every((c) => c <= LIMITS.magnitude))
      throw reader
        .at("reactions")
        .error("The equilibria give concentrations beyond any size. Check their constants and units.");
    for (const [i, k] of group.members.entries()) bulk[k] = concentrations[i];
  }
  noteMoves("The bulk", given, bulk, context);
  const boundaries = transport.boundaries.map((boundary) => {
    const { name, concentration, waveforms } = boundary;
    const isBulk = (k: number): boolean => concentration[k] === given[k] && !waveforms?.[k];
    if (concentration.every((_, k) => isBulk(k))) return { ...boundary, concentration: bulk };
    // An edge that repeats some of the bulk goes on agreeing with it, where that has moved only by a trace.
    const held = concentration.map((each, k) =>
      isBulk(k) && Math.abs(bulk[k] - given[k]) < TRACE * given[k] ? bulk[k] : each,
    );
    const here = reader.at("boundaries", name, "concentration");
    return heldAtEquilibrium({ ...boundary, concentration: held }, groups, here, context, mesh);
  });
  return { ...transport, species: transport.species.map((each, k) => ({ ...each, bulk: bulk[k] })), boundaries };
}
