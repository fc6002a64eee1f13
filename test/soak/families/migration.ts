/** Ions that migrate: a steady layer with any supporting salt, and a binary salt in time and frequency. */
import { FARADAY, THERMAL_VOLTAGE } from "../../../cases/maths/constants.ts";
import { bisect } from "../../../cases/maths/convergence.ts";
import { gaussLegendre } from "../../../cases/maths/quadrature.ts";
import { type Bath, bathNumbers, bathSpec, drawPlaces } from "../bath.ts";
import { drawCouple, SOLID } from "../couple.ts";
import { type Draw, listOf } from "../draw.ts";
import type { Exact, Trial } from "../judge.ts";
import { type Complex, real } from "../maths/complex.ts";
import { constant, signalAt, type Transfer } from "../maths/laplace.ts";
import { areaAt, HELD, profile, resistanceOf } from "../maths/layer.ts";
import { currentsOf, densityOf, drawFrequencies, potentialOf, returnOf, spectrumOf, studyOf } from "../numbers.ts";
import { responseOf } from "../response.ts";
import { drawShape } from "../shapes.ts";
import { drawDrive, drawTimes } from "../waveforms.ts";

/** The metal ion O deposits at the near edge. X is the anion, and M the cation of a supporting salt. */
function drawSalt(draw: Draw, open: boolean, supported: boolean, dynamic: boolean) {
  const shape = drawShape(draw, open ? { end: "open", powers: [2] } : {});
  const names = supported ? ["O", "X", "M"] : ["O", "X"];
  const charges = [draw.pick(1, 2, 3), draw.pick(-1, -2), draw.pick(1, 2)].slice(0, names.length);
  const metal = draw.decades(-4, 2);
  const support = supported ? metal * draw.group() : 0;
  const bulks = [metal, -(charges[0] * metal + (supported ? charges[2] * support : 0)) / charges[1], support].slice(
    0,
    names.length,
  );
  const diffusivities = names.map(() => draw.decades(-10, -8));
  const span = (draw.group() * shape.length ** 2) / diffusivities[0];
  const reach = dynamic ? Math.sqrt(diffusivities[0] * span) : shape.length;
  const medium = { metric: shape, near: shape.faces[0], far: shape.faces[1], diffusivities };
  const bath: Bath = {
    shape,
    names,
    bulks,
    medium,
    held: names.map(() => !open),
    ...drawPlaces(draw, shape, reach / 30, 10 * reach),
  };
  const couple = drawCouple(
    draw,
    (diffusivities[0] * metal) / (SOLID ** 0.5 * metal ** 0.5 * Math.min(reach, shape.length)),
    true,
    charges[0],
  );

  /** `fields` holds φ at each of the bath's places. */
  const numbers = (
    outputs: number[][],
    floors: number[],
    currents: number[],
    fields: number[][],
    least: number,
  ): Exact[] => {
    const at = bath.places.indexOf(medium.near);
    const surface = outputs[2 + at];
    const etas = currents.map((current, k) =>
      couple.overpotential(current / (couple.charge * shape.nearArea), metal + surface[k], SOLID),
    );
    return [
      potentialOf(
        ["electrodes", "near", "potential"],
        etas.map((eta, k) => eta + fields[at][k]),
        couple.formal,
      ),
      potentialOf(false, fields[at]),
      potentialOf(
        false,
        currents.map(() => 0),
      ),
      ...Object.keys(bath.probes).map((name, j) => potentialOf(["probes", name, "potential"], fields[j])),
      ...currentsOf(["electrodes", "near"], currents, least),
      ...returnOf(open, currents),
      ...(bath.probes.surface ? [densityOf("surface", currents, shape.nearArea, least)] : []),
      {
        path: ["electrodes", "near", "concentration", "O"],
        scale: "concentration of O",
        values: surface,
        datum: metal,
      },
      ...bathNumbers(bath, outputs, floors, false),
    ];
  };
  const specOf = (electrode: object, study: object, dear: boolean) => ({
    tolerance: draw.tolerance(dear || shape.method === "fd"),
    ...bathSpec(bath),
    species: Object.fromEntries(
      names.map((name, k) => [name, { diffusivity: diffusivities[k], bulk: bulks[k], charge: charges[k] }]),
    ),
    electrodes: { near: { ...electrode, kinetics: couple.spec }, far: open ? undefined : { potential: 0 } },
    study,
  });
  return { bath, charges, couple, span, reach, numbers, specOf };
}

/** Ions that do not react follow Boltzmann's law, and the sum of all concentrations is harmonic (Eucken 1907). */
export function migrationSteady(draw: Draw): Trial {
  const { bath, charges, couple, numbers, specOf } = drawSalt(draw, draw.chance(0.3), draw.chance(0.7), false);
  const { shape, bulks, medium, places } = bath;
  const departuresAt = (psi: number): number[] => {
    const inert = bulks.slice(1).map((bulk, k) => bulk * Math.expm1(-charges[k + 1] * psi));
    return [-inert.reduce((total, each, k) => total + charges[k + 1] * each, 0) / charges[0], ...inert];
  };
  const totalAt = (psi: number): number => departuresAt(psi).reduce((total, each) => total + each);
  const change = bulks[0] * (draw.chance(0.2) ? draw.decades(-5, 2) : -draw.share());
  const atSurface = bisect((psi) => departuresAt(psi)[0] - change, -40, 40);
  const whole = resistanceOf(shape, medium.near, medium.far);
  const rate = (totalAt(atSurface) * medium.diffusivities[0]) / whole;
  const psis = places.map((r) => {
    const target = (totalAt(atSurface) * resistanceOf(shape, r, medium.far)) / whole;
    return r === medium.near ? atSurface : target && bisect((psi) => totalAt(psi) - target, 0, atSurface);
  });
  const outputs = bulks.flatMap((_, k) => [
    k === 0 ? rate : 0,
    k === 0 ? -rate : 0,
    ...psis.map((psi) => departuresAt(psi)[k]),
  ]);
  const current = couple.charge * rate;
  const exact = numbers(
    outputs.map((value) => [value]),
    outputs.map(() => 0),
    [current],
    psis.map((psi) => [psi * THERMAL_VOLTAGE]),
    0,
  );
  const drive = draw.chance(0.5) ? { current } : { potential: couple.formal + exact[0].values[0] };
  return { spec: specOf(drive, { type: "steady" }, false), exact: () => exact };
}

/** A binary salt diffuses as one species (Newman, Electrochemical Systems, section 11.4). */
export function migrationDynamic(draw: Draw, study: "transient" | "impedance"): Trial {
  const { bath, charges, couple, span, reach, numbers, specOf } = drawSalt(draw, false, false, true);
  const { shape, bulks, medium, places } = bath;
  const { near, far, diffusivities } = medium;
  const [[z, w], [plus, minus], [bulk]] = [charges, diffusivities, bulks];
  const mobility = z * plus - w * minus;
  const [salt, transference] = [(plus * minus * (z - w)) / mobility, (z * plus) / mobility];
  /** The conductivity is this times the metal ion's concentration. */
  const molar = (FARADAY * z * mobility) / THERMAL_VOLTAGE;
  const junction = (THERMAL_VOLTAGE * (minus - plus)) / mobility;

  // The resistance is an integral of 1/c, on panels that shrink toward the electrode, where the salt may run out.
  const width = Math.abs(far - near);
  const cuts = [0, ...places.map((r) => Math.abs(r - near))];
  for (let depth = 1e-7 * Math.min(reach, width, shape.power ? near : width); depth < width; depth *= 4)
    cuts.push(depth);
  if (shape.power > 0) for (let r = 2 * far; r < near; r *= 2) cuts.push(near - r);
  const edges = [...new Set(cuts)].sort((a, b) => a - b);
  const [rough, finer] = [5, 7].map((count) =>
    edges.slice(1).flatMap((to, k) =>
      gaussLegendre(count).map(({ x, weight }) => ({
        r: near + Math.sign(far - near) * (edges[k] + x * (to - edges[k])),
        weight: weight * (to - edges[k]),
      })),
    ),
  );
  const transferAt =
    (sampled: readonly number[]): Transfer =>
    (s) => {
      const at = profile(shape, s.over(salt).sqrt(), near, far, HELD);
      const amplitude = real((1 - transference) / (couple.charge * salt)).over(at(near)[1]);
      const leaving = at(far)[1].times(amplitude).times(salt);
      const departures = sampled.map((r) => at(r)[0].times(amplitude));
      const own = departures.slice(0, places.length);
      const cation = [real(1 / couple.charge), leaving.plus(transference / couple.charge).times(-1), ...own];
      const anion = [
        real(0),
        leaving.minus((1 - transference) / couple.charge).times(z / w),
        ...own.map((each) => each.times(-z / w)),
      ];
      return [...cation, ...anion, ...departures.slice(places.length)];
    };
  const [transfer, surface, count] = [transferAt(places), 2 + places.indexOf(near), 2 * (places.length + 2)];

  if (study === "impedance") {
    const frequencies = drawFrequencies(draw, span);
    const eta = couple.overpotential(0, bulk, SOLID);
    const exchange = couple.factors(eta).cathodic * bulk;
    const perVolt = (couple.electrons * exchange) / THERMAL_VOLTAGE;
    const impedance = (s: Complex): Complex =>
      transfer(s)
        [surface].times((exchange / perVolt + junction) / bulk)
        .plus(
          couple.slowness / (couple.charge * shape.nearArea * perVolt) +
            resistanceOf(shape, near, far) / (molar * bulk),
        );
    const drive = draw.chance(0.5) ? { current: 0 } : { potential: couple.formal + eta };
    return {
      spec: specOf(drive, studyOf(study, [], frequencies), false),
      exact: () => spectrumOf(["impedance"], frequencies, impedance),
    };
  }

  const [used] = responseOf([{ transfer, signal: constant(1) }], [0.999 * span], span).outputs(true)[surface];
  const size = (-draw.share() * bulk) / used;
  const drive = drawDrive(draw, { level: 0, size, span, unit: "A", oneSided: true, periods: 3 });
  const times = drawTimes(draw, span, drive);
  const currents = times.map((t) => signalAt(drive.signal, t));
  const exact = (fine: boolean): Exact[] => {
    const rule = fine ? finer : rough;
    const response = responseOf(
      [{ transfer: transferAt([...places, ...rule.map(({ r }) => r)]), signal: drive.signal }],
      times,
      span,
    );
    const outputs = response.outputs(fine);
    const fields = places.map((place, j) =>
      listOf(times.length, (k) => {
        const resistance = rule.reduce(
          (total, { r, weight }, i) =>
            Math.abs(r - near) < Math.abs(place - near)
              ? total
              : total + weight / (areaAt(shape, r) * molar * (bulk + outputs[count + i][k])),
          0,
        );
        return currents[k] * resistance + junction * Math.log1p(outputs[2 + j][k] / bulk);
      }),
    );
    return numbers(outputs, response.floors, currents, fields, 1e-3 * Math.abs(size));
  };
  return {
    spec: specOf({ current: drive.spec }, studyOf(study, times), true),
    exact,
    files: drive.files,
    onSwitch: times.map((t) => drive.switches.includes(t)),
  };
}
