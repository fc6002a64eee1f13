/** Equations of one's own, coupled and nonlinear. The fields are chosen first, and their sources and conditions follow. */
import { ascending, type Draw, listOf } from "../draw.ts";
import type { Exact, Trial } from "../judge.ts";
import { add, cos, exp, type Formula, multiply, power, time, written } from "../maths/formula.ts";
import { potentialOf } from "../numbers.ts";
import { drawHarmonic, drawLayer, drawPolygon, outwardSlope, type Polygon } from "../polygon.ts";

type Study = "steady" | "transient" | "periodic";

/** ∇·(k ∇u), in units of the polygon's length. */
function divergence({ x, axisymmetric }: Polygon, k: Formula, u: Formula): Formula {
  const flux = [0, 1].map((axis) => multiply(k, u.derivative(axis)));
  return add(flux[0].derivative(0), flux[1].derivative(1), axisymmetric ? multiply(flux[0], power(x, -1)) : 0);
}

/** A field of the case, in the pure number that its exact formula is. */
const standIn = (exact: Formula, text: string): Formula => ({ ...exact, text });

/** A smooth shape between −1 and 1. */
function drawWave(draw: Draw, { x, y, inside }: Polygon): Formula {
  const [a, b] = listOf(2, () => Number((draw.sign() * draw.decades(-0.5, 0.7)).toPrecision(3)));
  return cos(add(multiply(a, add(x, -Number(inside[0].toPrecision(3)))), multiply(b, y), draw.whole(0, 5)));
}

function drawCourse(draw: Draw, study: Study, t: Formula): Formula {
  if (study === "steady") return add(1);
  if (study === "periodic") return cos(add(multiply(2 * Math.PI, t), draw.whole(0, 5)));
  return draw.pick(exp(multiply(-1, t)), cos(multiply(draw.whole(1, 4), t)));
}

/** A temperature u and a pure number v, each of which changes the other's coefficients and source. */
export function manufacturedFields(draw: Draw, study: Study): Trial {
  // In the plane, a run in time spends tens of seconds on its long formulas.
  const isLayer = draw.chance({ steady: 0.2, transient: 0.9, periodic: 1 }[study]);
  const polygon = isLayer ? drawLayer(draw) : drawPolygon(draw);
  const { length, inside, edges } = polygon;
  const [duration, level, rise] = [draw.decades(-6, 5), draw.pick(0, 300), draw.decades(-4, 2)];
  const t = time(duration);
  const shapes = listOf(2, () => drawWave(draw, polygon));
  const courses = listOf(2, () => drawCourse(draw, study, t));
  const exact = shapes.map((shape, k) => multiply(shape, courses[k]));
  const seen = [standIn(exact[0], `((u - ${level} K)/(${rise} K))`), standIn(exact[1], "v")];
  const [strength, tie] = [draw.decades(-2, 1.5), draw.sign() * draw.between(0, 0.3)];
  const isLocal = draw.chance(0.3);
  const velocity =
    !polygon.axisymmetric && draw.chance(0.25) ? listOf(2, () => draw.sign() * draw.decades(-1, 1)) : undefined;
  const [spreads, varies, stores] = [draw.decades(-1.5, 1), draw.between(-0.7, 0.7), draw.pick(0, 0, 0.4)];
  const equations = [
    {
      name: "u",
      unit: "K",
      size: rise,
      capacity: draw.decades(-3, 7),
      storage: ([u]: Formula[]) => add(1, multiply(stores, u)),
      diffusion: ([, v]: Formula[]) => multiply(spreads, exp(multiply(varies, v))),
      reaction: ([u, v]: Formula[]) => multiply(-strength, add(u, power(u, 3), multiply(tie, v))),
    },
    {
      name: "v",
      unit: "",
      size: 1,
      capacity: 1,
      storage: () => add(1),
      diffusion: ([u]: Formula[]) => (isLocal ? add(0) : add(1, multiply(0.5, power(u, 2)))),
      reaction: ([u, v]: Formula[]) => multiply(-strength, add(v, multiply(tie, u, v), multiply(-tie, u))),
    },
  ];
  const fields: Record<string, object> = {};
  const boundaries: Record<string, Record<"value" | "flux", Record<string, string>>> = Object.fromEntries(
    edges.map(({ name }) => [name, { value: {}, flux: {} }]),
  );
  equations.forEach(({ name, unit, size, capacity, storage, diffusion, reaction }, k) => {
    const own = exact[k];
    const flow = k === 0 && velocity ? velocity : [0, 0];
    const change = add(own.derivative(2), ...flow.map((part, axis) => multiply(part, own.derivative(axis))));
    const spread = diffusion(exact).text === "(0)" ? add(0) : divergence(polygon, diffusion(exact), own);
    const remainder = add(multiply(storage(exact), change), multiply(-1, add(spread, reaction(exact))));
    const whole = (formula: Formula): string =>
      unit ? `${level} K + ${written(multiply(size, formula), unit)}` : formula.text;
    const rate = (capacity * size) / duration;
    fields[name] = {
      ...(unit && { unit }),
      initial: study === "transient" ? whole(multiply(shapes[k], courses[k].at(0, 0, 0))) : whole(add(0)),
      storage: multiply(capacity, storage(seen)).text,
      ...(!(isLocal && k === 1) && {
        diffusion: written(multiply((capacity * length ** 2) / duration, diffusion(seen)), "m2/s"),
      }),
      source: written(multiply(rate, add(reaction(seen), remainder)), `${unit || 1}/s`),
      carried: k === 0 && velocity !== undefined,
    };
    for (const edge of isLocal && k === 1 ? [] : edges) {
      const condition = k === 0 && velocity ? "value" : draw.pick("value", "flux", "exchange");
      const inflow = multiply(length, diffusion(exact), outwardSlope(polygon, edge, own));
      const exchange = multiply(draw.decades(-2, 2), add(exp(own), multiply(-1, exp(seen[k]))));
      const flux = multiply(rate * length, condition === "flux" ? inflow : add(inflow, exchange));
      if (condition === "value") boundaries[edge.name].value[name] = whole(own);
      else boundaries[edge.name].flux[name] = written(flux, `${unit} m/s`);
    }
  });
  const moments = study === "steady" ? [0] : ascending(listOf(draw.whole(1, 3), () => draw.between(0.05, 0.95)));
  const method = polygon.rectangle && draw.chance(0.3) ? "fd" : "fem";
  const spec = {
    method,
    tolerance: study === "steady" ? draw.tolerance(method === "fd") : draw.pick(1e-2, 1e-3, 1e-3, 1e-4),
    geometry: polygon.geometry,
    fields,
    boundaries,
    flow: velocity && { velocity: velocity.slice(0, isLayer ? 1 : 2).map((part) => (part * length) / duration) },
    probes: { inside: polygon.inMetres(inside) },
    study: study === "steady" ? undefined : { type: study, times: moments.map((each) => each * duration) },
  };
  const numbers = equations.map(({ name, size, unit }, k): Exact => {
    const base = study === "transient" ? exact[k].at(...inside, 0) : 0;
    const ends = moments.flatMap((moment) => polygon.range({ ...exact[k], at: (x, y) => exact[k].at(x, y, moment) }));
    return {
      path: ["probes", "inside", "fields", name],
      scale: name,
      datum: unit ? level : 0,
      values: moments.map((moment) => size * exact[k].at(...inside, moment)),
      // In a transient the scale counts from the initial value at some point, which may lie anywhere in the field's range.
      floor: size * (study === "transient" ? 2 : Math.max(...ends.map((end) => Math.abs(end - base)))),
    };
  });
  return { spec, exact: () => numbers };
}

/** A film along an electrode, which spreads along it, grows with the current, and adds to the resistance of its law. */
export function manufacturedFilm(draw: Draw): Trial {
  const polygon = drawPolygon(draw);
  const { length, edges, x, y } = polygon;
  const { field, coefficient } = drawHarmonic(draw, polygon);
  const [volts, kappa, thickness] = [draw.decades(-6, 0), draw.decades(-4, 2), draw.decades(-9, -3)];
  const phi = multiply(volts, field);
  const [coated, ...others] = edges;
  const [from, to] = [coated.point(0), coated.point(1)];
  const tangent = [to[0] - from[0], to[1] - from[1]];
  const square = tangent[0] ** 2 + tangent[1] ** 2;
  const along = add(multiply(tangent[0] / square, add(x, -from[0])), multiply(tangent[1] / square, add(y, -from[1])));
  // It is level at both ends, as a field on an edge is by default.
  const film = add(1, multiply(draw.between(0.1, 0.6), cos(multiply(Math.PI * draw.whole(1, 3), along))));
  const seen = standIn(film, `(h/(${thickness} m))`);
  const slope = (of: Formula): Formula =>
    add(...tangent.map((part, axis) => multiply(part / Math.sqrt(square), of.derivative(axis))));
  const spread = polygon.axisymmetric ? multiply(power(x, -1), slope(multiply(x, slope(film)))) : slope(slope(film));
  const density = multiply(kappa, coefficient, outwardSlope(polygon, coated, phi));
  const most =
    Math.max(...listOf(41, (k) => Math.abs(density.at(...coated.point(k / 40))))) || (kappa * volts) / length;
  const resistance = (draw.decades(-3, 1) * volts) / most;
  const [spreads, rate, fed] = [draw.pick(0, draw.decades(-4, 0)), draw.decades(-4, 4), draw.between(-0.3, 0.3)];
  const source = add(
    multiply(-spreads, spread),
    power(film, 2),
    multiply(-1, power(seen, 2)),
    multiply(fed / most, add(standIn(density, "(i/(1 A/m2))"), multiply(-1, density))),
  );
  const equilibrium = written(multiply(-1, add(phi, multiply(resistance, film, density))), "V");
  const place = coated.point(draw.between(0.05, 0.95));
  const spec = {
    tolerance: draw.tolerance(false),
    geometry: polygon.geometry,
    materials: { cell: { conductivity: written(multiply(kappa, coefficient), "S/m") } },
    electrodes: {
      [coated.name]: {
        potential: 0,
        kinetics: { law: "linear", equilibrium, resistance: written(multiply(resistance, seen), "ohm m2") },
      },
      ...Object.fromEntries(
        others.map((edge) => {
          const own = multiply(kappa, coefficient, outwardSlope(polygon, edge, phi));
          const kinetics = {
            law: "linear",
            resistance: length / kappa,
            equilibrium: written(multiply(-1, add(phi, multiply(length / kappa, own))), "V"),
          };
          return [edge.name, { potential: 0, kinetics }];
        }),
      ),
    },
    fields: {
      h: {
        unit: "m",
        on: coated.name,
        initial: thickness,
        ...(spreads > 0 && { diffusion: `${spreads * rate * length ** 2} m2/s` }),
        source: written(multiply(rate * thickness, source), "m/s"),
      },
    },
    probes: { surface: polygon.inMetres(place) },
  };
  const exact = (fine: boolean): Exact[] => {
    const mean = coated.integrals(film, fine).net / coated.integrals(add(1), fine).net;
    const departure = { scale: "h", datum: thickness, floor: thickness * (film.at(...from) - 1) };
    return [
      potentialOf(false, [0], 0, volts),
      potentialOf(["probes", "surface", "potential"], [phi.at(...place)]),
      { ...departure, path: ["probes", "surface", "fields", "h"], values: [thickness * (film.at(...place) - 1)] },
      { ...departure, path: ["fields", "h", "mean"], values: [thickness * (mean - 1)] },
    ];
  };
  return { spec, exact };
}
