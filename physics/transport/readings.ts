import { SolveError } from "../../base/errors.ts";
import type { Discretisation, Measure } from "../../forms/discretisation.ts";
import type { Quantity } from "../../forms/quantities.ts";
import { type Site, valueAt } from "../../forms/terms.ts";
import type { Point } from "../../mesh/mesh.ts";
import { locate, locateOnSegments } from "../../mesh/refined/locate.ts";
import { rootsOf } from "../../mesh/refined/roots.ts";
import type { CellEquations } from "../cell/equations.ts";
import type { Reading } from "../cell/readings.ts";
import { FARADAY } from "../constants.ts";
import { jumpsAt, type Waveform, waveformAt } from "../waveform.ts";
import type { TransportEquations } from "./equations.ts";
import { ARGUMENT, type Dependence } from "./model.ts";

type Sum = (readonly [factor: number, quantity: Quantity])[];

function measureSum(on: Discretisation, sum: Sum): Measure {
  const measures = sum.map(([, quantity]) => on.measure(quantity));
  const own = new Float64Array(sum.some(([factor]) => factor !== 1) ? on.size : 0);
  return (x, t, gradient, rate, shift) =>
    sum.reduce((total, [factor], k) => {
      if (factor === 1 || !gradient) return total + factor * measures[k](x, t, gradient, rate, shift);
      const value = measures[k](x, t, own.fill(0), rate, shift);
      for (let i = 0; i < own.length; i++) gradient[i] += factor * own[i];
      return total + factor * value;
    }, 0);
}

/** At the start of a run from rest the value is known, and no mesh could hold the step that it has at an edge. */
function knownAtStart({ startsAtRest }: CellEquations, sum: Sum, initial: number | undefined): Reading["bind"] {
  return (on, abrupt) => {
    const measure = measureSum(on, sum);
    if (!abrupt || !startsAtRest || initial === undefined) return measure;
    return (x, t, gradient, rate, shift) => (t === 0 ? initial : measure(x, t, gradient, rate, shift));
  };
}

/** A reading on an edge whose concentration follows a waveform. On a switch where that jumps, the value is known. */
function knownAtJumps(
  bind: Reading["bind"],
  waveform: Waveform | undefined,
  known: (waveform: Waveform, t: number) => number,
): Reading["bind"] {
  if (!waveform) return bind;
  return (on, abrupt) => {
    const measure = bind(on, abrupt);
    if (!abrupt) return measure;
    return (x, t, gradient, rate, shift) =>
      jumpsAt(waveform, t) ? known(waveform, t) : measure(x, t, gradient, rate, shift);
  };
}

/** What diffuses and migrates in across a boundary, for one species. */
function crossing(equations: CellEquations, transport: TransportEquations, b: number, k: number): Sum {
  const { solutes, model, influxes } = transport;
  const { name, flux, concentration, outlet } = model.boundaries[b];
  const given = flux[k];
  if (given) return [[1, solutes.integral({ edges: name }, ({ x, y }) => solutes.evaluate(given, 0, x, y))]];
  if (concentration[k] === undefined) {
    const { velocity } = transport;
    if (!outlet || !velocity) return [];
    const v = new Float64Array(2);
    const makeUp = ({ x, y, nx, ny }: Site): number => {
      velocity(x, y, v);
      solutes.slopes[k] = Math.min(0, v[0] * nx + v[1] * ny);
      return solutes.slopes[k] * (solutes.concentrations[k] - solutes.species[k].bulk);
    };
    return [[1, solutes.integral({ edges: name }, makeUp)]];
  }
  const influx = influxes[b][solutes.solved.indexOf(k)];
  if (influx) return [[1, influx]];
  // The balancing ion carries whatever part of the current the others do not.
  const { charge } = solutes.species[k];
  const current = equations.terminals.find((terminal) => terminal.name === name)?.current;
  const others = solutes.solved.flatMap((j) =>
    crossing(equations, transport, b, j).map(
      ([factor, quantity]) => [(-factor * solutes.species[j].charge) / charge, quantity] as const,
    ),
  );
  return current ? [[1 / (FARADAY * charge), current], ...others] : others;
}

function fluxReadings(equations: CellEquations, transport: TransportEquations): Reading[] {
  const { solutes, model, velocity } = transport;
  const v = new Float64Array(2);
  const inflow = ({ x, y, nx, ny }: Site): number => {
    velocity?.(x, y, v);
    return -v[0] * nx - v[1] * ny;
  };
  // At rest every concentration is at bulk, which no mesh can show beside a stepped edge.
  const atRest = (name: string, given: Dependence | undefined): number | undefined => {
    if (velocity || given?.local) return undefined;
    // With migration, a held edge carries its share of the first current.
    if (!given) return solutes.balancing < 0 ? 0 : undefined;
    solutes.reset();
    solutes.time = 0;
    const total = solutes.evaluate(given, 0, 0, 0) * (transport.surfaces.get(name)?.area ?? 0);
    return Number.isFinite(total) ? total : Number.NaN;
  };
  return model.boundaries.flatMap(({ name, concentration, flux, waveforms }, b) =>
    model.species.map((species, k): Reading => {
      const carried: Sum = velocity ? [[1, solutes.amount(k, { edges: name }, inflow)]] : [];
      const steps = (concentration[k] ?? species.bulk) !== species.bulk;
      const sum = [...crossing(equations, transport, b, k), ...carried];
      const atStart = knownAtStart(equations, sum, steps ? Number.NaN : atRest(name, flux[k]));
      const bind = knownAtJumps(atStart, flux[k] ? undefined : waveforms?.[k], () => Number.NaN);
      return { path: ["boundaries", name, "flux", species.name], kind: "flux", species: k, local: true, bind };
    }),
  );
}

function probeReadings(
  equations: CellEquations,
  { solutes, model }: TransportEquations,
  name: string,
  point: Point,
): Reading[] {
  const { mesh, interfaces = [] } = equations.cell;
  const roots = rootsOf(mesh);
  if (!locate(roots, point, (root) => !interfaces.some(({ metal }) => metal.includes(mesh.region[root])))) return [];
  const names = locateOnSegments(roots, point).flatMap(({ segment }) => mesh.segments[segment].names);
  return model.species.map((species, k) => {
    const edge = model.boundaries.find(
      ({ name, concentration }) => names.includes(name) && concentration[k] !== undefined,
    );
    const initial = valueAt(edge?.concentration[k] ?? species.bulk, ...point);
    const atStart = knownAtStart(equations, [[1, solutes.amount(k, { point })]], initial);
    const bind = knownAtJumps(atStart, edge?.waveforms?.[k], waveformAt);
    return {
      path: ["probes", name, "concentration", species.name],
      kind: "concentration",
      species: k,
      local: true,
      bind,
    };
  });
}

/** The mean, over an electrode, of each species that it makes or takes. */
function surfaceReadings(equations: CellEquations, { solutes }: TransportEquations): Reading[] {
  return equations.terminals.flatMap(({ name, electrode, surface }) =>
    solutes.species.flatMap((species, k): Reading[] => {
      if (!electrode.reactions.some(({ produces }) => produces?.[k])) return [];
      const mean = solutes.amount(k, { edges: name }, () => 1 / surface.area);
      const bind = knownAtStart(equations, [[1, mean]], species.bulk);
      return [
        {
          path: ["electrodes", name, "concentration", species.name],
          kind: "concentration",
          species: k,
          local: true,
          bind,
        },
      ];
    }),
  );
}

export function transportReadings(equations: CellEquations): Reading[] {
  const { transport, cell } = equations;
  if (!transport) return [];
  return [
    ...surfaceReadings(equations, transport),
    ...fluxReadings(equations, transport),
    ...cell.probes.flatMap(({ name, at }) => probeReadings(equations, transport, name, at)),
  ];
}

/** A flux below this share of the terms that make it up is their rounding. */
const CANCELLED = 1e-10;

/**
 * For each flux that depends on concentrations, what it would be were they those of the feed everywhere. One that
 * would be zero is left out, since nothing has a ratio to it.
 */
export function unhinderedFluxes({
  model,
  surfaces,
}: TransportEquations): { name: string; species: string; flux: number }[] {
  if (model.boundaries.some(({ waveforms, flux }) => waveforms?.some((each, k) => each && !flux[k]))) return [];
  const feed = model.species.map(({ bulk }, k) => {
    const held = [...new Set(model.boundaries.flatMap(({ concentration }) => concentration[k] ?? []))];
    return held.length === 1 && typeof held[0] === "number" ? held[0] : bulk;
  });
  // The rates are read directly, because the solver's own reading keeps a trace of each absent species.
  const values = new Float64Array(ARGUMENT.SPECIES + feed.length);
  values.set(feed, ARGUMENT.SPECIES);
  return model.boundaries.flatMap(({ name, flux }) =>
    flux.flatMap((given, k) => {
      if (!given?.bySpecies.some(Boolean) || given.timed) return [];
      const over = (rate: () => number): number =>
        surfaces.get(name)?.integrate((x, y) => {
          [values[ARGUMENT.X], values[ARGUMENT.Y]] = [x, y];
          return rate();
        }) ?? 0;
      const total = over(() => given.value(values));
      const terms = over(() =>
        feed.reduce(
          (sum, c, j) => sum + (c && Math.abs(c * (given.bySpecies[j]?.(values) ?? 0))),
          Math.abs(given.value(values)),
        ),
      );
      return Math.abs(total) > CANCELLED * terms ? { name, species: model.species[k].name, flux: total } : [];
    }),
  );
}

/** A concentration is given whole, so its last digit is an error in a small departure. Throws if that is too large. */
export function bulkRounding({ cell, terminals }: CellEquations, departure = 0): number {
  const { transport, probes, tolerance } = cell;
  // With electrodes a cell may be at rest, and its departure mere noise.
  if (!transport || probes.length === 0 || terminals.length > 0) return 0;
  const moved = transport.species.filter((_, k) => transport.boundaries.some(({ flux }) => flux[k]));
  const digit = (Number.EPSILON / 2) * Math.max(0, ...moved.map(({ bulk }) => bulk));
  const error = departure > 100 * digit ? digit / departure : 0;
  if (error <= tolerance) return error;
  throw new SolveError(
    `The tolerance of ${tolerance.toExponential()} cannot be reached: concentrations depart so little from the bulk that rounding leaves ${error.toExponential(1)} of the departure unknown. Ask for a looser tolerance, or scale the fluxes up.`,
    error,
  );
}
