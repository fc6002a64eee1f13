/** Species without electrodes: held concentrations, given fluxes and reacting walls, with a reaction of first order. */
import { type Bath, bathNumbers, bathOutputs, bathSpec, drawPlaces, only, speciesOf } from "../bath.ts";
import { type Draw, listOf } from "../draw.ts";
import type { Exact, Trial } from "../judge.ts";
import { real } from "../maths/complex.ts";
import type { Condition } from "../maths/diffusion.ts";
import { lowered, steadyGain, type Transfer } from "../maths/laplace.ts";
import { studyOf } from "../numbers.ts";
import { cycleResponseOf, drawCycle, withMeans } from "../periodic.ts";
import { responseOf } from "../response.ts";
import { drawShape } from "../shapes.ts";
import { constantDrive, type Drive, drawDrive, drawTimes } from "../waveforms.ts";

export function diffusion(draw: Draw, study: "steady" | "transient" | "periodic"): Trial {
  const transient = study !== "steady";
  const chemistry = draw.pick("none", "none", "trace", "decay", "chain", "equilibrium");
  const end = draw.pick(
    "edge",
    "edge",
    "edge",
    "open",
    "open",
    ...(transient || chemistry === "decay" ? (["centre"] as const) : []),
  );
  // Nothing steady can flow to infinity in a plane, unless it decays on the way.
  const shape = drawShape(draw, {
    end,
    powers: end === "open" && !transient && chemistry !== "decay" ? [2] : undefined,
  });
  const names = chemistry === "none" || chemistry === "decay" ? ["A"] : ["A", "B"];
  const diffusivity = draw.decades(-13, -7);
  const diffusivities = names.map((_, k) =>
    k === 0 || draw.chance(0.2) ? diffusivity : diffusivity * draw.decades(-2, 2),
  );
  const time = shape.length ** 2 / diffusivity;
  const span = time * draw.group();
  const forward = draw.group() / time;
  const backward = chemistry === "equilibrium" ? forward * draw.group() : 0;
  const reaction =
    chemistry === "none" || chemistry === "trace" ? undefined : { forward, backward, product: chemistry !== "decay" };
  const plenty = draw.decades(-6, 3);
  const bulk = (reaction && !backward) || draw.chance(0.3) ? 0 : plenty;
  const second = backward ? (bulk * forward) / backward : draw.chance(0.3) ? 0 : plenty * draw.decades(-10, 0);
  const bulks = [bulk, second].slice(0, names.length);
  const holds = end === "edge" && (!transient || draw.chance(0.5));
  const settles = holds || (end === "open" && shape.power === 2) || chemistry === "decay";
  if (study === "periodic" && !settles) return diffusion(draw, study);
  const reach = (t: number): number => Math.sqrt(diffusivity * Math.min(t, reaction ? 1 / forward : t));
  const bath: Bath = {
    shape,
    names,
    bulks,
    medium: { metric: shape, near: shape.faces[0], far: shape.faces[1], diffusivities, reaction },
    held: names.map(() => holds),
    ...drawPlaces(
      draw,
      shape,
      reach(transient ? span / 1e3 : 1e3 * time),
      10 * Math.sqrt(diffusivity * (transient ? span : 1e3 * time)),
    ),
  };

  // A trace species has a condition of its own. Any other second species is only made by the reaction.
  const kinds = listOf(chemistry === "trace" ? 2 : 1, () => draw.pick("concentration", "flux", "wall"));
  const rates = kinds.map((_, k) => (draw.group() * diffusivities[k]) / shape.length);
  const conditionOf = (k: number, input: number): Condition => {
    if (kinds[k] === "concentration") return { at: "near", values: only(k), input };
    const values = kinds[k] === "wall" ? only(k, rates[k]) : [];
    return {
      at: "near",
      inflows: only(k, 1 / shape.nearArea),
      values,
      input: kinds[k] === "wall" ? input * rates[k] : input,
    };
  };
  const transfers = kinds.map(
    (_, driven): Transfer =>
      (s) =>
        bathOutputs(
          bath,
          names.map((_, k) => conditionOf(k, Number(k === driven))),
          s,
        ),
  );
  if (study === "periodic" && kinds[0] === "wall") return diffusion(draw, study);
  const gains = transfers.map((transfer) =>
    study === "transient" ? transfer(real(1 / span)).map(({ re }) => re) : steadyGain(transfer, time, true),
  );

  const levels = kinds.map((kind, k) => (kind === "flux" ? 0 : bulks[k]));
  const sizes = kinds.map((kind, k) => {
    const departure = bulks[k] === 0 ? plenty * (k ? draw.decades(-10, 0) : 1) : bulks[k] * draw.sign() * draw.share();
    // A flux that varies may not take, since a short pulse of it could take more than there is.
    if (kind === "flux") return (transient ? Math.abs(departure) : departure) / speciesOf(bath, gains[k], k).surface;
    return departure;
  });
  const unitOf = (kind: string): string => (kind === "flux" ? "mol/(m2 s)" : "mol/m3");
  const range = { level: levels[0], size: sizes[0], span, unit: unitOf(kinds[0]), oneSided: true };
  const cycle = study === "periodic" ? drawCycle(draw, range) : undefined;
  const drives = kinds.map((kind, k): Drive => {
    if (!transient || k > 0 || kind === "wall") return constantDrive(levels[k] + sizes[k]);
    return cycle ?? drawDrive(draw, { ...range, settles: settles && chemistry !== "trace" });
  });
  const times = study === "transient" ? drawTimes(draw, span, drives[0]) : [];

  const inputs = drives.map(({ signal }, k) => ({ transfer: transfers[k], signal: lowered(signal, levels[k]) }));
  const { outputs, floors } = cycle ? cycleResponseOf(inputs, cycle) : responseOf(inputs, times, time);
  const exact = (fine: boolean): Exact[] => withMeans(bathNumbers(bath, outputs(fine), floors, true), cycle);

  const near: Record<string, Record<string, unknown>> = {};
  kinds.forEach((kind, k) => {
    const key = kind === "wall" ? "flux" : kind;
    const value = kind === "wall" ? `(${rates[k]} m/s)*(${drives[k].spec} mol/m3 - ${names[k]})` : drives[k].spec;
    near[key] = { ...near[key], [names[k]]: value };
  });
  const tolerance = draw.tolerance(drives[0].dear === true || shape.method === "fd");
  const spec = { tolerance, ...bathSpec(bath, near), study: cycle?.study ?? studyOf(study, times) };
  return { spec, exact, files: drives[0].files, onSwitch: times.map((t) => drives[0].switches.includes(t)) };
}
