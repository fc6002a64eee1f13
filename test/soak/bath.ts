/** What the families with species share: the solution, its far end, and the numbers reported of it. */
import { type Draw, listOf } from "./draw.ts";
import type { Exact } from "./judge.ts";
import type { Complex } from "./maths/complex.ts";
import { type Condition, diffuse, type Medium } from "./maths/diffusion.ts";
import { drawPlace, type Shape } from "./shapes.ts";

export interface Bath {
  readonly shape: Shape;
  readonly names: readonly string[];
  readonly bulks: readonly number[];
  readonly medium: Medium;
  /** As the case states it. */
  readonly flow?: object;
  /** The species that the far edge holds at bulk. */
  readonly held: readonly boolean[];
  /** The coordinates that are sampled. Those of `probes` come first. */
  readonly places: readonly number[];
  readonly probes: Record<string, number[]>;
}

/** A list of coefficients with one entry. */
export const only = (k: number, value = 1): number[] => listOf(k + 1, (j) => (j === k ? value : 0));

/** Places from the thinnest layer outward, at which the largest departure is sought, with probes at some. */
export function drawPlaces(
  draw: Draw,
  shape: Shape,
  thinnest: number,
  widest: number,
): Pick<Bath, "places" | "probes"> {
  const [near, far] = [shape.faces[0], shape.faces[shape.faces.length - 1]];
  const probed = draw.isDear ? 0.1 : 0.6;
  const named = Object.entries({ surface: near, inside: drawPlace(draw, shape) }).filter(() => draw.chance(probed));
  const most = Math.min(Math.abs(far - near), 3 * widest);
  const least = Math.min(thinnest, most / 4) / 2;
  const depths = listOf(14, (k) => least * (most / least) ** (k / 14));
  return {
    places: [
      ...named.map(([, r]) => r),
      near,
      ...depths.map((depth) => near + depth * Math.sign(far - near)),
      Number.isFinite(far) ? far : shape.last,
    ],
    probes: Object.fromEntries(named.map(([name, r]) => [name, shape.point(r, draw.between(0.05, 0.95))])),
  };
}

/** For each species: its inflows at the near and the far edge, and then its departure at each place. */
export function bathOutputs({ medium, held, places }: Bath, near: readonly Condition[], s: Complex): Complex[] {
  const bounded = Number.isFinite(medium.far);
  const far =
    bounded && !medium.flow
      ? held.map((holds, k): Condition => ({ at: "far", [holds ? "values" : "inflows"]: only(k) }))
      : [];
  const states = places.map(diffuse(medium, [...near, ...far], s));
  const first = states[places.indexOf(medium.near)];
  // An edge that is closed to a species passes none of it, whatever rounding leaves in the solution.
  const isClosed = (k: number): boolean => !near[k].input && !near[k].values?.some(Boolean);
  return held.flatMap((_, k) => [
    first[k][1].times(isClosed(k) ? 0 : 1),
    states[states.length - 1][k][1].times(bounded ? -1 : 0),
    ...states.map((each) => each[k][0]),
  ]);
}

/** Picks one species out of the outputs of `bathOutputs`. */
export function speciesOf<T>({ places, medium }: Bath, outputs: readonly T[], k: number) {
  const [inflow, farInflow, ...departures] = outputs.slice(k * (places.length + 2), (k + 1) * (places.length + 2));
  return { inflow, farInflow, departures, surface: departures[places.indexOf(medium.near)] };
}

const largest = (lists: readonly number[][]): number => Math.max(...lists.flat().map(Math.abs));

/** The concentrations and fluxes in a result. `floors` has the least scale of each output. */
export function bathNumbers(
  bath: Bath,
  outputs: readonly number[][],
  floors: readonly number[],
  nearEdge: boolean,
): Exact[] {
  const probes = Object.keys(bath.probes);
  const { shape, medium } = bath;
  const all = bath.names.map((_, k) => speciesOf(bath, outputs, k));
  const leasts = bath.names.map((_, k) => speciesOf(bath, floors, k));
  const mostFlux = largest([...all, ...leasts].map(({ inflow, farInflow }) => [inflow, farInflow].flat()));
  const conductance = shape.nearArea / shape.length;
  const volume = -(medium.flow?.series(medium.far, 1)[0] ?? 0) * shape.nearArea;
  return bath.names.flatMap((name, k): Exact[] => {
    const { inflow, departures } = all[k];
    const farInflow = all[k].farInflow.map((diffusing) => diffusing + volume * bath.bulks[k]);
    // A species that hardly crosses any edge has the scale of what its departure could drive across the cell.
    const possible = Math.min(mostFlux, 1e-3 * largest(departures) * medium.diffusivities[k] * conductance);
    const least = leasts[k];
    const flux = (edge: string | false, values: number[]): Exact => ({
      path: edge ? ["boundaries", edge, "flux", name] : undefined,
      scale: `flux of ${name}`,
      values,
      floor: Math.max(least.inflow, least.farInflow, possible),
    });
    return [
      flux(nearEdge && "near", inflow),
      flux(bath.held.includes(true) && "far", farInflow),
      ...departures.map((values, j) => ({
        path: j < probes.length ? ["probes", probes[j], "concentration", name] : undefined,
        scale: `concentration of ${name}`,
        values,
        datum: bath.bulks[k],
        floor: least.departures[j],
      })),
    ];
  });
}

/** The keys of the case that state the bath. */
export function bathSpec({ shape, names, bulks, medium, held, probes, flow }: Bath, near?: object) {
  const { diffusivities, reaction } = medium;
  const concentration = Object.fromEntries(names.flatMap((name, k) => (held[k] ? [[name, bulks[k]]] : [])));
  return {
    method: shape.method,
    geometry: shape.geometry,
    species: Object.fromEntries(names.map((name, k) => [name, { diffusivity: diffusivities[k], bulk: bulks[k] }])),
    reactions: reaction && [
      {
        reactants: [names[0]],
        products: reaction.product ? [names[1]] : undefined,
        forward: reaction.forward,
        backward: reaction.backward || undefined,
      },
    ],
    flow,
    boundaries: {
      ...(near && { near }),
      ...(flow && !shape.geometry.layers && { side: { outlet: true } }),
      ...(held.includes(true) && { far: { concentration } }),
    },
    probes,
  };
}
