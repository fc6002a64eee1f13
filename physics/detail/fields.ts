import type { Sampling } from "../../forms/sampling.ts";
import { type Field, valueAt } from "../../forms/terms.ts";
import type { Snapshot } from "../../studies/equations.ts";
import type { CellEquations } from "../cell/equations.ts";
import { conductionOf } from "../conduction/index.ts";
import { FARADAY } from "../constants.ts";
import { metalsOf } from "../model.ts";
import { Mixture } from "../species/equilibria/mixture.ts";
import { type Solutes, solutesOf } from "../species/solutes.ts";
import type { FieldMap } from "./types.ts";

type Read = ReturnType<Sampling["read"]>;

/** Each species' departure from its bulk, and its gradient, under equilibria. A change is taken `about` a steady state. */
function speciated(solutes: Solutes, fields: readonly Read[], about?: readonly Read[]): Read[] {
  const mixture = new Mixture(solutes);
  const { length } = fields[0].values;
  const all = solutes.species.map(() => ({
    values: new Float64Array(length),
    gradients: new Float64Array(2 * length),
  }));
  const here = new Float64Array(fields.length);
  for (let i = 0; i < length; i++) {
    for (let f = 0; f < here.length; f++) here[f] = (about ?? fields)[f].values[i];
    mixture.solve(here, 0, 1);
    for (const [k, { values, gradients }] of all.entries()) {
      values[i] = about ? 0 : mixture.departures[k];
      for (const [f, field] of fields.entries()) {
        const slope = mixture.slopes[k * fields.length + f];
        if (about) values[i] += slope * field.values[i];
        for (let axis = 0; axis < 2; axis++) gradients[2 * i + axis] += slope * field.gradients[2 * i + axis];
      }
    }
  }
  return all;
}

/** N = −D∇c − zDc∇φ F/RT + cv. For a mode, it is the change in c and the diffusion that this drives. */
function concentrationMaps(
  solutes: Solutes,
  sampling: Sampling,
  { x: state, mode, about }: Snapshot,
  potential?: Read,
): FieldMap[] {
  const { species, fields, solved, balancing, thermal } = solutes;
  const { points } = sampling;
  const isChange = mode !== undefined;
  const departures = fields.map((field) => sampling.read(field, state, isChange));
  const neutralising = (part: keyof Read): Float64Array =>
    departures[0][part].map(
      (_, i) =>
        -solved.reduce((sum, k, f) => sum + species[k].charge * departures[f][part][i], 0) / species[balancing].charge,
    );

  const reacted = solutes.hasEquilibria
    ? speciated(solutes, departures, about && fields.map((field) => sampling.read(field, about, false)))
    : [];
  const velocity = new Float64Array(2);
  return species.map(({ name, bulk, charge, diffusivity }, k) => {
    const own = reacted[k] ??
      departures[solved.indexOf(k)] ?? {
        values: neutralising("values"),
        gradients: neutralising("gradients"),
      };
    const values = isChange ? own.values : own.values.map((departure) => Math.max(0, bulk + departure));
    const flux = own.gradients.map((gradient, i) => {
      const x = points[i & ~1];
      const y = points[i | 1];
      const carried = isChange ? 0 : values[i >> 1];
      const field = potential ? potential.gradients[i] : 0;
      if (i % 2 === 0) solutes.velocity?.(x, y, velocity);
      return carried * velocity[i & 1] - valueAt(diffusivity, x, y) * (gradient + (charge * carried * field) / thermal);
    });
    return { kind: "concentration", name, values, flux };
  });
}

/** A cell's fields, and the flows that they drive, at the points of a sampling. */
export function fieldMaps({ cell, need }: CellEquations, sampling: Sampling, snapshot: Snapshot): FieldMap[] {
  const [conduction, solutes, metals] = [need(conductionOf), need(solutesOf), metalsOf(cell)];
  const { solution, matrix } = conduction;
  const { points, region } = sampling;
  const read = (field: Field): Read => sampling.read(field, snapshot.x, snapshot.mode !== undefined);
  const conducted = (of: Field, { values, gradients }: Read): FieldMap => {
    const conductivities = cell.materials.map((material) => conduction.conductivity(of, material) ?? 0);
    const flux = new Float64Array(gradients.length);
    for (let i = 0; i < flux.length; i++) {
      flux[i] = -gradients[i] * valueAt(conductivities[region[i >> 1]], points[i & ~1], points[i | 1]);
    }
    return { kind: "potential", name: of.name, values, flux };
  };
  const within = (map: FieldMap, inMetal: boolean): FieldMap => {
    const keep = (value: number, point: number): number => (metals.has(region[point]) === inMetal ? value : Number.NaN);
    return { ...map, values: map.values.map(keep), flux: map.flux.map((value, i) => keep(value, i >> 1)) };
  };
  const potential = solution.kind === "field" ? read(solution) : undefined;
  const species = solutes ? concentrationMaps(solutes, sampling, snapshot, potential) : [];
  if (solution.kind !== "field" || !potential) return species;
  const whole = conducted(solution, potential);
  // A metal's own map shows the small drop in it, which the jump at its surface would hide.
  const ofMetals = metals.size > 0 ? [within({ ...whole, name: "metal potential" }, true)] : [];
  const electrolyte = metals.size > 0 ? within(whole, false) : whole;
  if (solutes && solutes.balancing >= 0 && snapshot.mode === undefined) {
    const ions = solutes.species;
    const carried = (i: number): number => species.reduce((sum, { flux }, k) => sum + ions[k].charge * flux[i], 0);
    electrolyte.flux = electrolyte.flux.map((_, i) => FARADAY * carried(i));
  }
  return [...species, electrolyte, ...ofMetals, ...(matrix ? [conducted(matrix, read(matrix))] : [])];
}
