import type { Sum } from "../../forms/quantities.ts";
import { type Site, valueAt } from "../../forms/terms.ts";
import type { Point } from "../../mesh/mesh.ts";
import { coarseMeshOf } from "../../mesh/refined/coarse-mesh.ts";
import { locate, locateOnSegments } from "../../mesh/refined/locate.ts";
import { measureSum } from "../../studies/linear.ts";
import { jumpsAt, type Waveform, waveformAt } from "../../studies/waveform.ts";
import { FARADAY } from "../constants.ts";
import { metalsOf } from "../model.ts";
import type { CellOutput } from "../piece.ts";
import type { Composition } from "../species/composition.ts";
import type { Dependence } from "../species/model.ts";
import type { Wired } from "../wiring/wired.ts";
import type { TransportEquations } from "./equations.ts";

/** At the start of a run from rest the value is known, and no mesh could hold the step that it has at an edge. */
function knownAtStart(
  { startsAtRest }: Wired,
  sum: Sum,
  initial: number | undefined,
  plus: Sum = [],
): CellOutput["bind"] {
  return (on, abrupt) => {
    const measure = measureSum(on, [...sum, ...plus]);
    if (!abrupt || !startsAtRest || initial === undefined) return measure;
    const added = measureSum(on, plus);
    return (x, t, gradient, rate, shift) =>
      t === 0 ? initial + added(x, t, gradient) : measure(x, t, gradient, rate, shift);
  };
}

/** An output on an edge whose concentration follows a waveform. On a switch where that jumps, the value is known. */
function knownAtJumps(
  bind: CellOutput["bind"],
  waveform: Waveform | undefined,
  known: (waveform: Waveform, t: number) => number,
): CellOutput["bind"] {
  if (!waveform) return bind;
  return (on, abrupt) => {
    const measure = bind(on, abrupt);
    if (!abrupt) return measure;
    return (x, t, gradient, rate, shift) =>
      jumpsAt(waveform, t) ? known(waveform, t) : measure(x, t, gradient, rate, shift);
  };
}

function speciesOutput(
  kind: "concentration" | "flux",
  path: string[],
  k: number,
  bind: CellOutput["bind"],
): CellOutput {
  return { path, kind, role: kind === "flux" ? "flux" : "state", species: k, local: true, bind };
}

/** What diffuses and migrates in across a boundary, for one species. */
function crossing(transport: TransportEquations, b: number, k: number): Sum {
  const { solutes, model, influxes } = transport;
  const { name, flux, concentration, outlet } = model.boundaries[b];
  const given = flux[k];
  if (given) return [[1, solutes.integral({ edges: name }, (here, { x, y }) => here.evaluate(given, 0, x, y))]];
  if (concentration[k] === undefined) {
    const { velocity } = solutes;
    if (!outlet || !velocity) return [];
    const v = new Float64Array(2);
    const makeUp = ({ slopes, concentrations }: Composition, { x, y, nx, ny }: Site): number => {
      velocity(x, y, v);
      slopes[k] = Math.min(0, v[0] * nx + v[1] * ny);
      return slopes[k] * (concentrations[k] - solutes.species[k].bulk);
    };
    return [[1, solutes.integral({ edges: name }, makeUp)]];
  }
  const influx = influxes[b][solutes.solved.indexOf(k)];
  if (influx) return [[1, influx]];
  // The balancing ion carries whatever part of the current the others do not.
  const { charge } = solutes.species[k];
  const current = transport.wired.terminals.find((terminal) => terminal.name === name)?.current;
  const others = solutes.solved.flatMap((j) =>
    crossing(transport, b, j).map(
      ([factor, quantity]) => [(-factor * solutes.species[j].charge) / charge, quantity] as const,
    ),
  );
  return current ? [[1 / (FARADAY * charge), current], ...others] : others;
}

function fluxOutputs(transport: TransportEquations): CellOutput[] {
  const { solutes, model, wired } = transport;
  const { velocity } = solutes;
  const v = new Float64Array(2);
  const inflow = ({ x, y, nx, ny }: Site): number => {
    velocity?.(x, y, v);
    return -v[0] * nx - v[1] * ny;
  };
  // At rest every concentration is at bulk, which no mesh can show beside a stepped edge.
  const atRest = (name: string, given: Dependence | undefined): number | undefined => {
    if (given?.local) return undefined;
    // With migration, a held edge carries its share of the first current.
    if (!given) return solutes.balancing < 0 ? 0 : undefined;
    const total = solutes.composition().evaluate(given, 0, 0, 0) * (solutes.surfaces.get(name)?.area ?? 0);
    return Number.isFinite(total) ? total : Number.NaN;
  };
  return model.boundaries.flatMap(({ name, concentration, flux, waveforms }, b) =>
    model.species.map((species, k): CellOutput => {
      const carried: Sum = velocity ? [[1, solutes.amount(k, { edges: name }, inflow)]] : [];
      const steps = (concentration[k] ?? species.bulk) !== species.bulk;
      const atStart = knownAtStart(
        wired,
        crossing(transport, b, k),
        steps ? Number.NaN : atRest(name, flux[k]),
        carried,
      );
      const bind = knownAtJumps(atStart, flux[k] ? undefined : waveforms?.[k], () => Number.NaN);
      return speciesOutput("flux", ["boundaries", name, "flux", species.name], k, bind);
    }),
  );
}

function probeOutputs({ solutes, model, wired }: TransportEquations, name: string, point: Point): CellOutput[] {
  const { mesh } = wired.cell;
  const [coarse, metals] = [coarseMeshOf(mesh), metalsOf(wired.cell)];
  if (!locate(coarse, point, (triangle) => !metals.has(mesh.region[triangle]))) return [];
  const names = locateOnSegments(coarse, point).flatMap(({ segment }) => mesh.segments[segment].names);
  return model.species.map((species, k) => {
    const edge = model.boundaries.find(
      ({ name, concentration }) => names.includes(name) && concentration[k] !== undefined,
    );
    const initial = valueAt(edge?.concentration[k] ?? species.bulk, ...point);
    const atStart = knownAtStart(wired, [[1, solutes.amount(k, { point })]], initial);
    const bind = knownAtJumps(atStart, edge?.waveforms?.[k], waveformAt);
    return speciesOutput("concentration", ["probes", name, "concentration", species.name], k, bind);
  });
}

/** The mean, over an electrode, of each species that it makes or takes. */
function surfaceOutputs({ solutes, wired }: TransportEquations): CellOutput[] {
  return wired.terminals.flatMap(({ name, electrode, surface }) =>
    solutes.species.flatMap((species, k): CellOutput[] => {
      if (!electrode.reactions.some(({ produces }) => produces?.[k])) return [];
      const mean = solutes.amount(k, { edges: name }, () => 1 / surface.area);
      const bind = knownAtStart(wired, [[1, mean]], species.bulk);
      return [speciesOutput("concentration", ["electrodes", name, "concentration", species.name], k, bind)];
    }),
  );
}

export function transportOutputs(transport: TransportEquations): CellOutput[] {
  const outputs = [
    ...surfaceOutputs(transport),
    ...fluxOutputs(transport),
    ...transport.cell.probes.flatMap(({ name, at }) => probeOutputs(transport, name, at)),
  ];
  return [...outputs, ...transport.traces.logarithms(outputs)];
}
