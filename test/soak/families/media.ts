/** One species in a stack of media, each with its own porosity, tortuosity, diffusivity and partition. */
import { ascending, type Draw, listOf } from "../draw.ts";
import type { Exact, Trial } from "../judge.ts";
import { type Complex, ONE, real } from "../maths/complex.ts";
import { constant, respond, steadyGain, type Transfer } from "../maths/laplace.ts";
import { CLOSED, HELD, type Metric, openProfile, profile, type State } from "../maths/layer.ts";

export interface Stack extends Metric {
  readonly faces: readonly number[];
  readonly geometry: object;
}

/** Layers of planar, cylindrical or spherical shape, from 10 nm to 1 cm thick, called L0, L1 and so on. */
export function drawStack(draw: Draw, count: number, isOpen = false, power = draw.pick(0, 0, 1, 2)): Stack {
  const size = draw.decades(-7, -3);
  const widths = listOf(count, () => size * draw.decades(-1, 1));
  const faces = [power === 0 ? 0 : size * draw.decades(-1, 2)];
  for (const width of widths) faces.push(faces[faces.length - 1] + width);
  const layers = widths.map((width, k) => ({ name: `L${k}`, thickness: isOpen && k === count - 1 ? "open" : width }));
  const shape = power === 0 ? {} : { coordinates: power === 1 ? "cylindrical" : "spherical", radius: faces[0] };
  return { power, angle: [1, 2 * Math.PI, 4 * Math.PI][power], faces, geometry: { ...shape, layers } };
}

/** The left face holds the species or feeds it, or else the stack starts loaded and is washed out through that face. */
export function mediaStack(draw: Draw, study: "steady" | "transient"): Trial {
  const isTimed = study === "transient";
  const drive = isTimed ? draw.pick("held", "flux", "loaded") : draw.pick("held", "flux");
  const end = drive === "loaded" ? "closed" : draw.pick("held", "held", "open", isTimed ? "closed" : "held");
  const count = draw.whole(1, 4);
  const stack = drawStack(draw, count, end === "open", end === "open" && !isTimed ? 2 : undefined);
  const { faces } = stack;
  const free = draw.decades(-10, -8);
  const media = listOf(count, () => ({
    porosity: draw.chance(0.3) ? 1 : draw.decades(-2, 0),
    tortuosity: draw.chance(0.5) ? undefined : draw.decades(0, 1.5),
    diffusivity: draw.chance(0.4) ? free : free * draw.decades(-4, 1),
    partition: draw.chance(0.3) ? 1 : draw.decades(-3, 3),
  }));
  const spreading = media.map(
    ({ diffusivity, porosity, tortuosity }) => diffusivity / (tortuosity ?? porosity ** -0.5),
  );
  const permeabilities = media.map(({ porosity, partition }, k) => porosity * partition * spreading[k]);
  const crossing = media.map((_, k) => (faces[k + 1] - faces[k]) ** 2 / spreading[k]);
  // A catalyst that is confined to one layer takes the species there, which then has no bulk.
  const reacting = drive !== "loaded" && draw.chance(0.4) ? draw.whole(0, count - 1) : -1;
  const rate = draw.decades(-2, 3) / (crossing[reacting] ?? 1);
  const bulk = reacting < 0 ? draw.decades(-3, 2) : 0;
  const places = media.map((_, k) => faces[k] + draw.between(0.05, 0.95) * (faces[k + 1] - faces[k]));

  /** Per unit of the free solution's concentration on the left: the flux there, and that concentration at each place. */
  const chain = (s: Complex): Complex[] => {
    const profiles: ((r: number) => State)[] = [];
    let beyond = end === "closed" ? CLOSED : HELD;
    for (let k = count - 1; k >= 0; k--) {
      const q = s
        .plus(k === reacting ? rate : 0)
        .over(spreading[k])
        .sqrt();
      const own: State = [beyond[0], beyond[1].over(permeabilities[k])];
      profiles[k] =
        end === "open" && k === count - 1
          ? openProfile(stack, q, faces[k])
          : profile(stack, q, faces[k], faces[k + 1], own);
      beyond = [ONE, profiles[k](faces[k])[1].times(permeabilities[k])];
    }
    let level = ONE;
    const inside = places.map((place, k) => {
      const value = level.times(profiles[k](place)[0]);
      level = level.times(profiles[k](faces[k + 1])[0]);
      return value;
    });
    return [beyond[1], ONE, ...inside];
  };
  const transfer: Transfer = (s) => {
    const outputs = chain(s);
    if (drive === "loaded") return outputs.map((each, k) => real(k === 0 ? 0 : 1).minus(each));
    return drive === "held" ? outputs : outputs.map((each) => each.over(outputs[0]));
  };
  const span = draw.pick(...crossing) * draw.decades(-2, 1);
  const times = ascending([
    ...listOf(draw.whole(1, 3), () => span * draw.decades(-1, 1)),
    Math.min(span, crossing[0]) / 10,
  ]);
  const unit = (fine: boolean): number[][] =>
    isTimed ? respond(transfer, constant(1), times, fine) : steadyGain(transfer, span, fine).map((value) => [value]);
  const change = (bulk || 1) * draw.decades(-4, 2);
  const size = drive === "flux" ? change / Math.max(...unit(true)[1]) : change;
  const loaded = media.reduceRight(
    (rest, { partition }, k) => `if(x < ${faces[k + 1]} m, ${partition * (bulk + change)} mM, ${rest})`,
    `${media[count - 1].partition * (bulk + change)} mM`,
  );
  const left = {
    held: { concentration: { A: media[0].partition * (bulk + change) } },
    flux: { flux: { A: size / (stack.angle * faces[0] ** stack.power) } },
    loaded: { concentration: "bulk" },
  }[drive];
  const catalyst = { diffusivity: free, bulk: 2, regions: `L${reacting}` };
  const spec = {
    tolerance: draw.tolerance(isTimed),
    geometry: stack.geometry,
    species: {
      A: { diffusivity: free, bulk, initial: drive === "loaded" ? loaded : undefined },
      E: reacting < 0 ? undefined : catalyst,
    },
    materials: Object.fromEntries(
      media.map((each, k) => [
        `L${k}`,
        { ...each, diffusivity: { A: each.diffusivity }, partition: { A: each.partition } },
      ]),
    ),
    reactions: reacting < 0 ? undefined : [{ reactants: ["A", "E"], products: ["E"], forward: rate / 2 }],
    boundaries: { left, right: end === "held" ? { concentration: "bulk" } : undefined },
    probes: Object.fromEntries(places.map((place, k) => [`p${k}`, [place]])),
    study: { type: study, times: isTimed ? times : undefined },
  };
  const exact = (fine: boolean): Exact[] => {
    const [flux, , ...inside] = unit(fine).map((values) => values.map((value) => size * value));
    return [
      { path: ["boundaries", "left", "flux", "A"], scale: "flux", values: flux },
      ...media.map(({ partition }, k) => ({
        path: ["probes", `p${k}`, "concentration", "A"],
        scale: `concentration in ${k}`,
        values: inside[k].map((value) => partition * value),
        datum: partition * bulk,
        floor: partition * change,
      })),
    ];
  };
  return { spec, exact };
}
