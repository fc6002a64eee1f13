import { InputError } from "../../base/errors.ts";
import { formatQuantity } from "../../base/format.ts";
import type { Discretisation } from "../../forms/discretisation.ts";
import type { CellEquations } from "../cell/equations.ts";
import { momentsIn, rangeOf } from "../waveform.ts";
import type { TransportEquations } from "./equations.ts";
import type { Dependence } from "./model.ts";

const ROUNDING = 1e-13;
const UNEXTRAPOLATED = 16;

/** An edge on which a species' concentration may come out negative. */
interface Demand {
  readonly species: number;
  readonly path: readonly string[];
  /** Its rate grows with its own product. */
  readonly runsAway?: boolean;
}

/** A solution with a negative concentration. */
export class Deficit extends InputError {}

/** What was found between the times of the latest run on a discretisation. */
const deficits = new WeakMap<Discretisation, InputError>();

/** The edges that may take a species even when there is none of it. */
function demandsOf({ terminals, cell }: CellEquations, { model, solutes, surfaces }: TransportEquations): Demand[] {
  const end = cell.study.type === "transient" ? (cell.study.times.at(-1) ?? 0) : 0;
  const walls = model.boundaries.flatMap(({ name, flux, waveforms }) =>
    flux.flatMap((given, species): Demand[] => {
      if (!given) return [];
      const somewhere = (test: (rate: number) => boolean, rate: Dependence, t: number): boolean => {
        solutes.time = t;
        return (surfaces.get(name)?.integrate((x, y) => Number(test(solutes.evaluate(rate, 0, x, y)))) ?? 0) > 0;
      };
      solutes.concentrations.set(solutes.scales);
      solutes.concentrations[species] = 0;
      const moments = given.timing ? momentsIn(given.timing, end) : [0];
      const path = ["boundaries", name, "flux", model.species[species].name];
      const waveform = waveforms?.[species];
      if (waveform) return rangeOf(waveform, end)[0] < 0 ? [{ species, path }] : [];
      if ((given.before ?? 0) < 0 || moments.some((t) => somewhere((rate) => rate < 0, given, t)))
        return [{ species, path }];
      const runsAway = end === 0 && somewhere(() => solutes.slopes[species] > 0, given, 0);
      return runsAway ? [{ species, path, runsAway }] : [];
    }),
  );
  solutes.reset();
  const electrodes = terminals.flatMap(({ name, electrode }) =>
    model.species.flatMap((_, species) =>
      electrode.reactions.some(({ rate, produces }) => produces?.[species] && rate.kind !== "redox")
        ? { species, path: ["electrodes", name] }
        : [],
    ),
  );
  return [...walls, ...electrodes];
}

const demandsFor = new WeakMap<CellEquations, Demand[]>();

/** Makes a test for negative concentrations. `slack` is how far below zero each species may be by error alone. */
function deficitTest(
  equations: CellEquations,
  transport: TransportEquations,
  on: Discretisation,
  slack: (species: number) => number,
): ((x: Float64Array, when?: string) => InputError | undefined) | undefined {
  const { solutes } = transport;
  const demands = demandsFor.get(equations) ?? demandsOf(equations, transport);
  demandsFor.set(equations, demands);
  if (demands.length === 0) return undefined;
  const measures = demands.map(({ species, path }) => {
    const allowed = slack(species);
    const deficit = solutes.integral({ edges: path[1] }, () => -solutes.concentrations[species] - allowed);
    return on.measure({ ...deficit, positivePart: true });
  });
  return (x, when = "") => {
    const demand = demands.find((_, k) => measures[k](x, 0) > 0);
    if (!demand) return undefined;
    const [edge, { name }] = [demand.path[1], solutes.species[demand.species]];
    return new Deficit(
      demand.runsAway
        ? `"${edge}" makes "${name}" faster than it can diffuse away, and faster the more there is, so there is no steady state but one with a negative concentration. Check the flux's sign (it is into the solution), or use a transient study.`
        : `"${edge}" takes more of "${name}" than can reach it: its concentration there would be negative${when}. Ask for less, or let the rate fall with the concentration, as in -k*${name}.`,
      [...demand.path],
    );
  };
}

/** Makes a watch on the steps of a run. It only takes note, since a coarse mesh may undershoot. */
export function deficitWatch(
  equations: CellEquations,
  on: Discretisation,
): ((x: Float64Array, t: number) => void) | undefined {
  const { transport, cell } = equations;
  deficits.delete(on);
  // The estimate covers only the times that were asked for.
  const slack = (k: number): number => 10 * cell.tolerance * (transport?.solutes.scales[k] ?? 0);
  const test = transport && deficitTest(equations, transport, on, slack);
  return (
    test &&
    ((x, t) => {
      const found = deficits.has(on) ? undefined : test(x, ` by t = ${formatQuantity(t, "s", 2)}`);
      if (found) deficits.set(on, found);
    })
  );
}

export function checkPositive(equations: CellEquations, on: Discretisation, x: Float64Array): void {
  const { transport, cell } = equations;
  if (!transport) return;
  const { fields, species } = transport.solutes;
  const departure = Math.max(...fields.flatMap((field) => on.range(field, x).map(Math.abs)));
  // A grid's own solution is much further off than the extrapolated numbers, for which the tolerance holds.
  const error = (cell.method === "fd" ? UNEXTRAPOLATED : 1) * cell.tolerance;
  const slack = (k: number): number =>
    error * Math.min(departure, transport.solutes.scales[k]) + ROUNDING * species[k].bulk;
  const found = deficits.get(on) ?? deficitTest(equations, transport, on, slack)?.(x);
  if (found) throw found;
}
