import type { CellResult, TransientResult } from "../physics/result.ts";
import { largest, type Writer, writer } from "./digits.ts";
import { formatTable } from "./table.ts";

type Values = number | null | (number | null)[];

export interface Column {
  readonly name: string;
  readonly values: readonly (number | null)[];
  readonly write: Writer;
}

interface Entry {
  readonly place: string;
  readonly species: string;
  readonly values: (number | null)[];
}

const CONCENTRATION = "mol/m³";

function entriesOf<Holder>(
  holders: Record<string, Holder> | undefined,
  pick: (holder: Holder) => Record<string, Values> | undefined,
): Entry[] {
  return Object.entries(holders ?? {}).flatMap(([place, holder]) =>
    Object.entries(pick(holder) ?? {}).map(([species, values]) => ({ place, species, values: [values].flat() })),
  );
}

type Lists = Record<"fluxes" | "effectiveness" | "electrodes" | "probes", Entry[]>;

interface Writers {
  readonly concentration: Writer;
  readonly flux: Writer;
  readonly effectiveness: (entry: Entry) => Writer;
}

function listsOf(result: CellResult): Lists {
  type Boundary = { flux: Record<string, Values>; effectiveness?: Record<string, Values> };
  type Place = { concentration?: Record<string, Values> };
  return {
    fluxes: entriesOf<Boundary>(result.boundaries, ({ flux }) => flux),
    effectiveness: entriesOf<Boundary>(result.boundaries, ({ effectiveness }) => effectiveness),
    electrodes: entriesOf<Place>(result.electrodes, ({ concentration }) => concentration),
    probes: entriesOf<Place>(result.probes, ({ concentration }) => concentration),
  };
}

const sizeOf = (entries: readonly Entry[]): number => largest(entries.map(({ values }) => largest(values)));

/** Concentrations are good to a part of their largest departure from the bulk, which may be far below their size. */
function writersFor(result: CellResult, lists: Lists): Writers {
  const { errorEstimate, departure = 0 } = result;
  const concentrations = [...lists.electrodes, ...lists.probes];
  const size = sizeOf(concentrations);
  const flux = sizeOf(lists.fluxes);
  return {
    concentration: writer(CONCENTRATION, departure || size, errorEstimate),
    flux: writer("mol/s", flux, errorEstimate),
    effectiveness: (entry: Entry): Writer => {
      const own = lists.fluxes.filter(({ place, species: name }) => place === entry.place && name === entry.species);
      return writer("", (sizeOf([entry]) * flux) / sizeOf(own) || 1, errorEstimate);
    },
  };
}

/** Species with no ohmic drop leave φ = 0 at every probe, which is no news. */
export function hasPotentials({ bulk, probes }: CellResult): boolean {
  return !bulk || Object.values(probes).some(({ potential }) => largest([potential].flat()) > 1e-15);
}

export function speciesTables(result: Exclude<CellResult, TransientResult>): string[] {
  const lists = listsOf(result);
  const write = writersFor(result, lists);
  const concentrations = (heading: string[], entries: readonly Entry[]): string =>
    formatTable(
      [...heading, "less the bulk"],
      entries.map(({ place, species, values: [value] }) => {
        const bulk = result.bulk?.[species] ?? 0;
        // A small drop is hard to read from the concentration itself.
        const change = value !== null && Math.abs(value - bulk) < 0.01 * bulk ? value - bulk : undefined;
        return [place, species, write.concentration(value), write.concentration(change)];
      }),
      [0, 1],
    );
  const fluxes = lists.fluxes.map(({ place, species, values }) => {
    const part = lists.effectiveness.find((entry) => entry.place === place && entry.species === species);
    return [place, species, write.flux(values[0]), part ? write.effectiveness(part)(part.values[0]) : ""];
  });
  return [
    formatTable(["boundary", "species", "flux in", "effectiveness"], fluxes, [0, 1]),
    concentrations(["electrode", "species", "mean concentration"], lists.electrodes),
    concentrations(["probe", "species", "concentration"], lists.probes),
  ];
}

export function speciesColumns(result: TransientResult): Column[] {
  const lists = listsOf(result);
  const write = writersFor(result, lists);
  const crossing = lists.fluxes.filter(({ values }) => values.some((value) => value !== 0));
  return [
    ...crossing.map(({ place, species, values }) => ({ name: `flux ${species} ${place}`, values, write: write.flux })),
    ...lists.effectiveness.map((entry) => ({
      name: `effectiveness ${entry.species} ${entry.place}`,
      values: entry.values,
      write: write.effectiveness(entry),
    })),
    ...[...lists.electrodes, ...lists.probes].map(({ place, species, values }) => ({
      name: `[${species}] ${place}`,
      values,
      write: write.concentration,
    })),
  ];
}
