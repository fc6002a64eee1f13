import type { CasePath, InputError } from "../../base/errors.ts";
import { formatQuantity } from "../../base/format.ts";
import type { Discretisation } from "../../forms/discretisation.ts";
import { momentsIn, rangeOf } from "../../studies/waveform.ts";
import { endOf } from "../drives.ts";
import { isCouple } from "../kinetics/laws/index.ts";
import { dissolvingOn } from "../model.ts";
import { ImpossibleState } from "../piece.ts";
import { centresOf } from "../species/checks.ts";
import type { Composition } from "../species/composition.ts";
import { ARGUMENT, type Dependence, newArguments, writeInputs } from "../species/model.ts";
import type { Solutes } from "../species/solutes.ts";
import type { TransportEquations } from "./equations.ts";

const ROUNDING = 1e-13;

/** An edge or a reaction in the solution that may make a species' concentration come out negative. */
interface Demand {
  readonly species: number;
  /** Its second key is the name of the edge, or the number of the reaction. */
  readonly path: CasePath;
  /** Its rate grows with its own product. */
  readonly runsAway?: boolean;
}

/** The edges and reactions that may take a species even when there is none of it. */
function demandsOf({ cell, model, solutes }: TransportEquations): Demand[] {
  const end = endOf(cell);
  const here = solutes.composition();
  const walls = model.boundaries.flatMap(({ name, flux, waveforms }) =>
    flux.flatMap((given, species): Demand[] => {
      if (!given) return [];
      const lacking = solutes.scales.with(species, 0);
      const somewhere = (test: (rate: number) => boolean, rate: Dependence, t: number): boolean => {
        here.set(lacking, t);
        return (solutes.surfaces.get(name)?.integrate((x, y) => Number(test(here.evaluate(rate, 0, x, y)))) ?? 0) > 0;
      };
      const moments = given.timing ? momentsIn(given.timing, end) : [0];
      const path = ["boundaries", name, "flux", model.species[species].name];
      const waveform = waveforms?.[species];
      if (waveform) return rangeOf(waveform, end)[0] < 0 ? [{ species, path }] : [];
      if ((given.before ?? 0) < 0 || moments.some((t) => somewhere((rate) => rate < 0, given, t)))
        return [{ species, path }];
      const runsAway = end === 0 && somewhere(() => here.slopes[species] > 0, given, 0);
      return runsAway ? [{ species, path, runsAway }] : [];
    }),
  );
  const electrodes = cell.electrodes.flatMap(({ name, reactions }) =>
    model.species.flatMap((_, species) =>
      reactions.some((each) => each.produces?.[species] && !isCouple(each))
        ? { species, path: ["electrodes", name] }
        : [],
    ),
  );
  const values = newArguments(model.species.length);
  const reactions = model.homogeneous.flatMap(({ rate, produces, path }) =>
    produces.flatMap((moles, species): Demand[] => {
      values.set(solutes.scales.with(species, 0), ARGUMENT.SPECIES);
      const takes = (rate.timing ? momentsIn(rate.timing, end) : [0]).some((t) =>
        centresOf(cell, rate).some((point) => {
          values.set([...point, t], ARGUMENT.X);
          writeInputs(rate, ...point, values);
          return moles * rate.value(values) < 0;
        }),
      );
      return takes ? [{ species, path }] : [];
    }),
  );
  const onSurfaces = dissolvingOn(cell).flatMap(({ produces, path }) =>
    produces.flatMap((moles, species) => (moles === 0 ? [] : { species, path })),
  );
  return [...walls, ...electrodes, ...reactions, ...onSurfaces].filter(
    ({ species }) => solutes.components.moietiesOf(species).length > 0,
  );
}

/** Makes a test for negative concentrations. `slack` is how far below zero each species may be by error alone. */
function deficitTest(
  solutes: Solutes,
  demands: readonly Demand[],
  on: Discretisation,
  slack: (species: number) => number,
): (x: Float64Array, when?: string) => InputError | undefined {
  const measures = demands.map(({ species, path: [, edge] }) => {
    // Under equilibria, a deficit shows in whichever species a trace of the moiety would be.
    const partners = solutes.components.partnersOf(species);
    const allowed = partners.map((k) => slack(k) * solutes.mostEnriched(k));
    const deficit = ({ concentrations }: Composition): number => {
      let most = Number.NEGATIVE_INFINITY;
      for (let i = 0; i < partners.length; i++) most = Math.max(most, -concentrations[partners[i]] - allowed[i]);
      return most;
    };
    if (typeof edge === "number")
      return on.measure(solutes.integral("everywhere", (here) => Math.max(0, deficit(here))));
    return on.measure({ ...solutes.integral({ edges: edge }, deficit), positivePart: true });
  });
  return (x, when = "") => {
    const demand = demands.find((_, k) => measures[k](x, 0) > 0);
    if (!demand) return undefined;
    const [edge, { name }] = [demand.path[1], solutes.species[demand.species]];
    const taker = typeof edge === "number" ? "This reaction" : `"${edge}"`;
    return new ImpossibleState(
      demand.runsAway
        ? `"${edge}" makes "${name}" faster than it can diffuse away, and faster the more there is, so there is no steady state but one with a negative concentration. Check the flux's sign (it is into the solution), or use a transient study.`
        : `${taker} takes more of "${name}" than can reach it: its concentration there would be negative${when}. Ask for less, or let the rate fall with the concentration, as in ${typeof edge === "number" ? "" : "-"}k*${name}.`,
      [...demand.path],
    );
  };
}

/** Looks for negative concentrations wherever something may take a species even when there is none of it. */
export class Positivity {
  private found: Demand[] | undefined;
  /** What was seen between the times of the latest run on a discretisation. */
  private readonly deficits = new WeakMap<Discretisation, InputError>();

  constructor(private readonly transport: TransportEquations) {}

  private get demands(): Demand[] {
    // A fixed mesh may undershoot by any amount. The solve that estimates its error makes these checks for it.
    this.found ??= this.transport.cell.fixedMesh ? [] : demandsOf(this.transport);
    return this.found;
  }

  /** Makes a watch on the steps of a run. It only takes note, since a coarse mesh may undershoot. */
  watch(on: Discretisation): ((x: Float64Array, t: number) => void) | undefined {
    const { deficits, demands } = this;
    const { solutes, cell } = this.transport;
    deficits.delete(on);
    if (demands.length === 0) return undefined;
    // The estimate covers only the times that were asked for, so more is allowed between them.
    const test = deficitTest(solutes, demands, on, (k) => 10 * cell.tolerance * solutes.scales[k]);
    return (x, t) => {
      const found = deficits.has(on) ? undefined : test(x, ` by t = ${formatQuantity(t, "s", 2)}`);
      if (found) deficits.set(on, found);
    };
  }

  check(on: Discretisation, x: Float64Array): void {
    const { solutes, cell } = this.transport;
    const { fields, species, scales } = solutes;
    const departure = Math.max(...fields.flatMap((field) => on.range(field, x).map(Math.abs)));
    const slack = (k: number): number => cell.tolerance * Math.min(departure, scales[k]) + ROUNDING * species[k].bulk;
    const found = this.deficits.get(on) ?? deficitTest(solutes, this.demands, on, slack)(x);
    if (found) throw found;
  }
}
