/** An electrode on a part of a rectangle's floor, so that the solution varies along both axes and has singular corners. */
import { FARADAY, THERMAL_VOLTAGE } from "../../../cases/maths/constants.ts";
import { ascending, type Draw, listOf } from "../draw.ts";
import type { Exact, Trial } from "../judge.ts";
import { conductance, type Place, type Strip, stillLacking, underFlux } from "../maths/strip.ts";
import { placement } from "../shapes.ts";

/** `slender` is the most decades by which it is longer than high. */
function drawStrip(draw: Draw, slender: number) {
  const height = draw.decades(-8, 0);
  const length = height * draw.decades(-0.5, slender);
  const from = draw.chance(0.2) ? 0 : length * draw.between(0.05, 0.6);
  const to = from > 0 && draw.chance(0.2) ? length : from + (length - from) * draw.decades(-1.5, -0.1);
  const turn = draw.chance(0.3) ? draw.between(0, 2 * Math.PI) : 0;
  const point = placement(turn, [0, 0]);
  const outline = [
    point(0, 0),
    ...(from > 0 ? [point(from, 0)] : []),
    { to: point(to, 0), name: "strip" },
    ...(to < length ? [point(length, 0)] : []),
    { to: point(length, height), name: "outlet" },
    { to: point(0, height), name: "roof" },
    { to: point(0, 0), name: "inlet" },
  ];
  return { strip: { length, height, from, to }, point, geometry: { regions: { channel: { outline } } } };
}

function drawPlace(draw: Draw, { length, height, from, to }: Strip): [number, number] {
  const x =
    draw.chance(0.6) || to === length
      ? from + (to - from) * draw.between(0.1, 0.9)
      : to + (length - to) * draw.between(0.1, 1);
  return [x, draw.chance(0.6) ? 0 : height * draw.decades(-2, -0.1)];
}

/** Each species' departure, as a sum of the fields of single species with these diffusivities and rates. */
interface Chemistry {
  readonly species: Record<string, { diffusivity: number; bulk: number; charge?: number }>;
  readonly reactions?: object[];
  readonly parts: Record<string, { factor: number; diffusivity: number; rate: number }[]>;
}

/** A is made at the strip. `diffusive` is the rate of diffusion across the cell, and `usual` the size of its departure. */
function drawChemistry(
  draw: Draw,
  kind: string,
  diffusivity: number,
  diffusive: number,
  usual: number,
  isEven: boolean,
): Chemistry {
  const rate = diffusive * draw.decades(-3, 7);
  const other = isEven && kind === "pair" ? diffusivity : diffusivity * draw.decades(-1, 1);
  const bulk = usual * draw.decades(-1, 3);
  if (kind === "salt") {
    const ambipolar = (2 * diffusivity * other) / (diffusivity + other);
    const part = [{ factor: other / (diffusivity + other), diffusivity: ambipolar, rate: 0 }];
    return {
      species: { A: { diffusivity, bulk, charge: 1 }, B: { diffusivity: other, bulk, charge: -1 } },
      parts: { A: part, B: part },
    };
  }
  if (kind !== "pair") {
    const reactions = kind === "decay" ? [{ reactants: ["A"], forward: rate }] : undefined;
    return {
      species: { A: { diffusivity, bulk: reactions ? 0 : bulk } },
      reactions,
      parts: { A: [{ factor: 1, diffusivity, rate: reactions ? rate : 0 }] },
    };
  }
  // The sum of D c does not react, and the net rate dies away by itself.
  const backward = rate * draw.decades(-2, 2);
  const weights = [rate / diffusivity, backward / other];
  const whole = weights[0] + weights[1];
  const [inert, reacting] = [0, whole * diffusivity].map((each) => ({ diffusivity, rate: each }));
  const toOther = (weights[0] / whole) * (diffusivity / other);
  return {
    species: { A: { diffusivity, bulk }, B: { diffusivity: other, bulk: (bulk * rate) / backward } },
    reactions: [{ reactants: ["A"], products: ["B"], forward: rate, backward }],
    parts: {
      A: [
        { ...inert, factor: weights[1] / whole },
        { ...reacting, factor: weights[0] / whole },
      ],
      B: [
        { ...inert, factor: toOther },
        { ...reacting, factor: -toOther },
      ],
    },
  };
}

/** A constant current makes a species, which may react, migrate and be carried along by a plug flow. */
export function stripFlux(draw: Draw, study: "steady" | "transient"): Trial {
  const { strip, point, geometry } = drawStrip(draw, study === "steady" ? 2 : 1);
  const { height, from, to } = strip;
  const diffusivity = draw.decades(-13, -5);
  const speed = study === "steady" && draw.chance(0.6) ? (diffusivity / height) * draw.decades(-2, 3.5) : 0;
  const usual = draw.decades(-6, 1);
  const kind = draw.pick("plain", "decay", "pair", "salt");
  const chemistry = drawChemistry(
    draw,
    kind,
    diffusivity,
    diffusivity / height ** 2,
    usual,
    speed > 0 || study === "transient",
  );
  const { species, reactions, parts } = chemistry;
  const times = ascending(listOf(3, () => (height ** 2 / diffusivity) * draw.decades(-3, 0.5)));
  const unit = (name: string, place: Place, fine: boolean, t?: number): number =>
    parts[name].reduce((sum, { factor, ...part }) => {
      const medium = { ...part, speed };
      return (
        sum +
        factor *
          (underFlux(strip, medium, place, fine) - (t === undefined ? 0 : stillLacking(strip, medium, place, t, fine)))
      );
    }, 0);
  const peaks = [0.02, 0.5, 0.98].map((share): Place => [from + share * (to - from), 0]);
  const highest = Math.max(...peaks.map((place) => unit("A", place, false)));
  // A salt is taken away as often as it is made, up to most of what can reach the strip.
  const flux = (kind === "salt" && draw.chance(0.5) ? -species.A.bulk * draw.between(0.1, 0.9) : usual) / highest;
  const probe = draw.chance(0.6) ? drawPlace(draw, strip) : undefined;

  const exact = (fine: boolean): Exact[] =>
    Object.entries(species).flatMap(([name, { bulk }]) => {
      const at = (place: Place, path?: string[]): Exact => {
        const values = (study === "steady" ? [undefined] : times).map((t) => flux * unit(name, place, fine, t));
        return { path: path && [...path, "concentration", name], scale: name, values, datum: bulk };
      };
      const list = peaks.map((place) => at(place));
      if (name === "A") list.push(at("mean", ["electrodes", "strip"]));
      if (probe) list.push(at(probe, ["probes", "p"]));
      if (probe && name === "B" && kind === "salt" && speed === 0 && study === "steady") {
        // The other ion is at rest, so it follows Boltzmann's law.
        const [own, ...others] = [probe, ...peaks].map(
          (place) => THERMAL_VOLTAGE * Math.log1p(at(place).values[0] / bulk),
        );
        list.push(
          { path: ["probes", "p", "potential"], scale: "potential", values: [own] },
          { scale: "potential", values: [0, ...others] },
        );
      }
      return list;
    });
  const concentration = Object.fromEntries(Object.entries(species).map(([name, { bulk }]) => [name, bulk]));
  const [[x0, y0], [x1, y1]] = [point(0, 0), point(speed, 0)];
  const spec = {
    tolerance: draw.tolerance(true),
    geometry,
    species,
    reactions,
    flow: speed > 0 ? { velocity: [x1 - x0, y1 - y0] } : undefined,
    boundaries: { roof: { concentration }, ...(speed > 0 && { inlet: { outlet: true }, outlet: { outlet: true } }) },
    electrodes: {
      strip: { potential: 0, kinetics: { law: "formula", i: `${FARADAY * flux} A/m2`, produces: { A: 1 } } },
      ...(kind === "salt" && { roof: { potential: 0 } }),
    },
    probes: probe && { p: point(...probe) },
    study: study === "transient" ? { type: study, times } : undefined,
  };
  return { spec, exact };
}

/** The strip takes all that reaches it, so the flux is infinite at its ends. A salt gives twice the current of its cation. */
export function stripLimit(draw: Draw): Trial {
  const { strip, geometry } = drawStrip(draw, 0.8);
  const [diffusivity, bulk] = [draw.decades(-13, -5), draw.decades(-6, 3)];
  const kind = draw.pick("held", "couple", "formula", "salt");
  const flux = diffusivity * bulk * conductance(strip) * (kind === "salt" ? 2 : 1);
  const exchange = (FARADAY * diffusivity * bulk) / strip.height;
  const law =
    kind === "couple" || (kind === "salt" && draw.chance(0.5))
      ? { law: "redox", oxidized: "A" }
      : {
          law: "formula",
          i: `-${exchange * draw.decades(-2, 1)} A/m2*A/(${bulk} mol/m3)*exp(-eta/(25 mV))`,
          produces: { A: 1 },
        };
  const other = { B: { diffusivity: diffusivity * draw.decades(-1, 1), bulk, charge: -1 } };
  const spec = {
    tolerance: draw.tolerance(true),
    geometry,
    species: kind === "salt" ? { A: { diffusivity, bulk, charge: 1 }, ...other } : { A: { diffusivity, bulk } },
    boundaries: { roof: { concentration: "bulk" }, ...(kind === "held" && { strip: { concentration: { A: 0 } } }) },
    electrodes:
      kind === "held"
        ? undefined
        : {
            strip: { potential: -draw.between(1.5, 2), kinetics: law },
            ...(kind === "salt" && { roof: { potential: 0 } }),
          },
  };
  const exact: Exact[] = [
    { path: ["boundaries", "roof", "flux", "A"], scale: "flux", values: [flux] },
    ...(kind === "held"
      ? []
      : [{ path: ["electrodes", "strip", "current"], scale: "current", values: [-FARADAY * flux] }]),
  ];
  return { spec, exact: () => exact };
}
