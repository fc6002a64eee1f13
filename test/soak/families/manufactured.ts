/** Fields that vary in both directions. The field is chosen first, and the conditions on the edges follow from it. */
import { THERMAL_VOLTAGE } from "../../../cases/maths/constants.ts";
import type { Draw } from "../draw.ts";
import { drawFilm } from "../film.ts";
import type { Exact, Trial } from "../judge.ts";
import { add, asinh, exp, type Formula, multiply, power, written } from "../maths/formula.ts";
import { potentialOf } from "../numbers.ts";
import { drawHarmonic, drawPolygon, outwardSlope, type Polygon } from "../polygon.ts";

/** A trial with the exact variables that an output may read. One that has an `edge` lives only there. */
export interface Manufactured extends Trial {
  readonly polygon: Polygon;
  readonly variables: readonly { name: string; unit: string; value: Formula; edge?: Polygon["edges"][number] }[];
}

function drawMethod(draw: Draw, { rectangle, geometry }: Polygon) {
  const method = rectangle && draw.chance(0.3) ? "fd" : "fem";
  return { method, tolerance: draw.tolerance(method === "fd"), geometry };
}

/** Each edge is an electrode, whose equilibrium potential varies along it so that its law passes the field's current. */
export function manufacturedPotential(draw: Draw): Manufactured {
  const polygon = drawPolygon(draw);
  const { field, coefficient } = drawHarmonic(draw, polygon);
  const [volts, kappa] = [draw.decades(-6, 0), draw.decades(-4, 2)];
  const phi = multiply(volts, field);
  const typical = (kappa * volts) / polygon.length;
  const electrodes = polygon.edges.map((edge, k) => {
    const density = multiply(kappa, coefficient, outwardSlope(polygon, edge, phi));
    const law = draw.pick("linear", "butler-volmer", ...(k === 0 ? (["ideal"] as const) : []));
    const [resistance, i0] = [(draw.decades(-7, 3) * volts) / typical, typical * draw.group()];
    // A film varies along its edge, and is zero at one point of it.
    const thickest = drawFilm(draw, (1e-2 * volts) / typical);
    const film = thickest && multiply(thickest, power(add(field, -field.at(...edge.point(draw.between(0, 1)))), 2));
    const ofLaw = {
      ideal: add(0),
      linear: multiply(resistance, density),
      "butler-volmer": multiply(2 * THERMAL_VOLTAGE, asinh(multiply(0.5 / i0, density))),
    }[law];
    const eta = film ? add(ofLaw, multiply(film, density)) : ofLaw;
    const potential = add(phi, eta).at(...edge.point(0.5));
    const equilibrium = written(add(potential, multiply(-1, add(phi, eta))), "V");
    const kinetics = { law, equilibrium, ...(law === "linear" ? { resistance } : { i0, alphaA: 0.5, alphaC: 0.5 }) };
    const drive = k === 0 || draw.chance(0.6) ? { potential } : { current: edge.integrals(density, true).net };
    return {
      edge,
      density,
      potential,
      spec: {
        ...drive,
        ...(film && { film: written(film, "ohm m2") }),
        ...(law === "ideal" ? { equilibrium } : { kinetics }),
      },
    };
  });
  // A current density is relative to the mean of its electrode, which must therefore carry some current.
  const probed = draw.pick(...electrodes.filter(({ edge, density }) => density.at(...edge.point(0.4)) !== 0));
  const place = probed.edge.point(draw.between(0.05, 0.95));

  const exact = (fine: boolean): Exact[] => {
    const { net, positive } = probed.edge.integrals(probed.density, fine);
    const mean = (2 * positive - net) / probed.edge.integrals(add(1), fine).net;
    const local = probed.density.at(...place);
    return [
      potentialOf(false, [0], 0, volts),
      potentialOf(["probes", "inside", "potential"], [phi.at(...polygon.inside)]),
      potentialOf(["probes", "surface", "potential"], [phi.at(...place)]),
      { path: ["probes", "surface", "currentDensity"], scale: "density", values: [local], floor: mean },
      ...electrodes.flatMap(({ edge, density, potential }): Exact[] => {
        const { net, positive } = edge.integrals(density, fine);
        const owner = ["electrodes", edge.name];
        return [
          potentialOf([...owner, "potential"], [potential]),
          { path: [...owner, "current"], scale: "current", values: [net], floor: 2 * positive - net },
          { path: [...owner, "anodicCurrent"], scale: "current", values: [positive] },
        ];
      }),
    ];
  };
  const spec = {
    ...drawMethod(draw, polygon),
    materials: { cell: { conductivity: written(multiply(kappa, coefficient), "S/m") } },
    electrodes: Object.fromEntries(electrodes.map(({ edge, spec }) => [edge.name, spec])),
    probes: { inside: polygon.inMetres(polygon.inside), surface: polygon.inMetres(place) },
  };
  const variables = [
    { name: "phi", unit: "V", value: phi },
    ...electrodes.map(({ edge, density }) => ({ name: "i", unit: "A/m2", value: density, edge })),
  ];
  return { spec, exact, polygon, variables, fields: { phi: { value: written(phi, "V"), scale: volts } } };
}

/** A concentration in units of a typical one, with what makes it so. Rates are in D/length², and speeds in D/length. */
interface Transport {
  readonly field: Formula;
  readonly coefficient?: Formula;
  readonly reaction?: { readonly order: number; readonly rate: number };
  readonly velocity?: readonly Formula[];
  /** The mean speed of a flow between two walls. */
  readonly channel?: number;
}

const TRANSPORTS: Record<string, (draw: Draw, polygon: Polygon) => Transport> = {
  diffusion: (draw, polygon) => {
    const { field, coefficient } = drawHarmonic(draw, polygon);
    const share = draw.share();
    return { field: add(1 - share, multiply(share, field)), coefficient };
  },
  /** The reaction takes two molecules at a time, and ∇²r⁻² is 4r⁻⁴ in a plane and 2r⁻⁴ in space. */
  dimerization: (_, { distance, axisymmetric, range }) => {
    const [nearest] = range(distance);
    return {
      field: multiply(nearest, power(distance, -1)),
      reaction: { order: 2, rate: (axisymmetric ? 1 : 2) / nearest },
    };
  },
  /** An exponential in the height, in a uniform flow, with any decay that is left over. */
  oblique: (draw, { y, axisymmetric, range }) => {
    const slope = draw.sign() * draw.decades(-3, 2);
    const against = draw.chance(0.5) ? -1 : draw.group();
    const top = range(y)[slope > 0 ? 1 : 0];
    const velocity = [add(axisymmetric ? 0 : draw.sign() * draw.group()), add(-slope * against)];
    const reaction = against > 0 ? { order: 1, rate: slope * slope * (1 + against) } : undefined;
    return { field: exp(multiply(slope, add(y, -top))), velocity, reaction };
  },
  /** Far along a channel with one wall that gives a uniform flux, the profile keeps its shape. */
  channel: (draw, { x, y, range }) => {
    const channel = draw.group();
    const raw = add(x, multiply(channel, add(power(y, 3), multiply(-0.5, power(y, 4)))));
    const velocity = [multiply(6 * channel, y, add(1, multiply(-1, y))), add(0)];
    return { field: multiply(1 / range(raw)[1], raw), velocity, channel };
  },
};

/** One species, with concentrations held on some edges, and given or nonlinear fluxes through the others. */
export function manufacturedSpecies(draw: Draw, ...kinds: string[]): Manufactured {
  const kind = draw.pick(...kinds);
  const polygon = drawPolygon(draw, kind === "channel");
  const { length, inside, range } = polygon;
  const { field, coefficient = add(1), reaction, velocity, channel } = TRANSPORTS[kind](draw, polygon);
  const [plenty, diffusivity] = [draw.decades(-6, 3), draw.decades(-13, -7)];
  const speed = diffusivity / length;
  const c = multiply(plenty, field);
  const [bulk, most] = range(c);

  const boundaries = polygon.edges.map((edge, k) => {
    const diffusing = multiply(diffusivity, coefficient, outwardSlope(polygon, edge, c));
    const carried = (velocity ?? []).map((part, axis) => multiply(-speed * edge.outward[axis], part, c));
    const crossed = channel ? k % 2 === 1 : velocity !== undefined;
    const condition = crossed || (k === 0 && !channel) ? "held" : draw.pick("held", "given", "nonlinear");
    const given = written(diffusing, "mol/(m2 s)");
    const reacting = `(${speed * plenty * draw.group()} mol/(m2 s))*(${field.text}^2 - (A/(${plenty} mol/m3))^2)`;
    const flux = { A: condition === "given" ? given : `${given} + ${reacting}` };
    const spec = condition === "held" ? { concentration: { A: written(c, "mol/m3") } } : { flux };
    return { edge, inflow: add(diffusing, ...carried), spec };
  });
  const smallest = Math.min(...polygon.edges.map((edge) => edge.integrals(coefficient, false).net));

  const exact = (fine: boolean): Exact[] => [
    { path: ["probes", "inside", "concentration", "A"], scale: "A", values: [c.at(...inside)], floor: most - bulk },
    ...boundaries.map(({ edge, inflow }) => ({
      path: ["boundaries", edge.name, "flux", "A"],
      scale: "flux of A",
      values: [edge.integrals(inflow, fine).net],
      floor: 1e-3 * (most - bulk) * speed * smallest,
    })),
  ];
  const flow = channel
    ? { channel: { velocity: channel * speed, to: length } }
    : velocity && { velocity: velocity.map((part) => written(multiply(speed, part), "m/s")) };
  const spec = {
    ...drawMethod(draw, polygon),
    species: { A: { diffusivity: written(multiply(diffusivity, coefficient), "m2/s"), bulk } },
    reactions: reaction && [
      {
        reactants: Array(reaction.order).fill("A"),
        forward: (reaction.rate * speed) / (length * plenty ** (reaction.order - 1)),
      },
    ],
    flow,
    boundaries: Object.fromEntries(boundaries.map(({ edge, spec }) => [edge.name, spec])),
    probes: { inside: polygon.inMetres(inside) },
  };
  const variables = [{ name: "A", unit: "mol/m3", value: c }];
  return { spec, exact, polygon, variables, fields: { A: { value: written(c, "mol/m3"), scale: most } } };
}
