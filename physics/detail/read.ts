import { InputError } from "../../base/errors.ts";
import { newSite } from "../../forms/patches.ts";
import { affine, type Pointwise } from "../../forms/pointwise.ts";
import { unknownOf } from "../../forms/terms.ts";
import type { Snapshot } from "../../studies/equations.ts";
import { type Moment, readerIn, type SolvedField, snapshotAt, solvedField } from "../../studies/solved-fields.ts";
import type { CellEquations } from "../cell/equations.ts";
import { conductionOf } from "../conduction/index.ts";
import { insideOf } from "../species/media/places.ts";
import { solutesOf, stateOf } from "../species/solutes.ts";
import { shownFieldsOf } from "./own-fields.ts";

/** Everything that can be read at a point, by its name. */
function valuesOf({ cell, need }: CellEquations): Map<string, Pointwise> {
  const { solution, matrix } = need(conductionOf);
  const potentials = [solution, matrix].flatMap((each) => (each?.kind === "field" ? each : []));
  return new Map([
    ...potentials.map((field) => [field.name, affine(0, [[1, field]])] as const),
    ...(cell.transport?.species ?? []).map(
      ({ name, bulk }, index) => [name, need(stateOf).of({ kind: "species", index, name, initial: bulk })] as const,
    ),
    ...need(shownFieldsOf).map(({ name, base, field }) => [name, affine(base, [[1, field]])] as const),
  ]);
}

/** Makes the function that reads a solved cell at any points, in some of its states. */
export function fieldReaderOf(
  equations: CellEquations,
  states: readonly Snapshot[],
): (name: string, moment?: Moment) => SolvedField {
  const { cell } = equations;
  const { mesh } = cell;
  const solutes = equations.need(solutesOf);
  const values = valuesOf(equations);
  // What else a snapshot holds would keep the factorised equations alive.
  const snapshots = states.map(({ on, x, time, mode, about }) => ({ on, x, time, mode, about }));
  return (name, moment) => {
    const value = values.get(name);
    if (!value)
      throw new InputError(`The cell has no field "${name}". Its fields are: ${[...values.keys()].join(", ")}.`);
    const snapshot = snapshotAt(snapshots, moment);
    const species = solutes?.species.findIndex((each) => each.name === name) ?? -1;
    const isInMedia = species >= 0 && cell.transport?.media !== undefined;
    const isMode = snapshot.mode !== undefined;
    const fields = value.of.map(unknownOf).filter((each) => each.kind === "field");
    const [ofState, ofOwn] = [{ on: snapshot.on, x: snapshot.about ?? snapshot.x }, snapshot].map((state) =>
      fields.map((field) => readerIn(mesh, state, field)),
    );
    const [site, slopes] = [
      newSite(fields.length, (length) => new Float64Array(length)),
      new Float64Array(fields.length),
    ];
    return solvedField(name, mesh, (givenX, givenY, along) => {
      const {
        point: [x, y],
        region,
      } = cell.transport?.media
        ? insideOf(cell, [givenX, givenY], species < 0 ? undefined : species)
        : { point: [givenX, givenY], region: 0 };
      const { weights, factors } = solutes?.phases[region] ?? {};
      if (isInMedia && !(factors?.[species] ?? 0)) return Number.NaN;
      const isZero = (f: number): boolean => isInMedia && weights?.[solutes?.fields.indexOf(fields[f]) ?? 0] === 0;
      site.region = region;
      site.value.set(ofState.map((read, f) => (isZero(f) ? 0 : read(x, y, -1))));
      if (site.value.includes(Number.NaN)) return Number.NaN;
      const whole = value.integrand(site, slopes.fill(0));
      // A gradient and a mode are both small changes of the unknowns.
      return along < 0 && !isMode
        ? whole
        : ofOwn.reduce((sum, read, f) => sum + (isZero(f) ? 0 : slopes[f] * read(x, y, along)), 0);
    });
  };
}
