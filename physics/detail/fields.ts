import type { Sampling } from "../../forms/sampling.ts";
import { type Field, valueAt } from "../../forms/terms.ts";
import type { Snapshot } from "../../studies/equations.ts";
import type { CellEquations } from "../cell/equations.ts";
import { conductionOf } from "../conduction/index.ts";
import { FARADAY } from "../constants.ts";
import { metalsOf } from "../model.ts";
import { solutesOf } from "../species/solutes.ts";
import type { FieldMap } from "./types.ts";

type Read = ReturnType<Sampling["read"]>;

/** Reads a cell's fields, and the flows that they drive, at the points of a sampling. */
export class FieldReader {
  private readonly metals: ReadonlySet<number>;

  constructor(
    private readonly equations: CellEquations,
    private readonly sampling: Sampling,
  ) {
    this.metals = metalsOf(equations.cell);
  }

  maps({ x, mode }: Snapshot): FieldMap[] {
    const { solution, matrix } = this.equations.need(conductionOf);
    const read = (field: Field): Read => this.sampling.read(field, x, mode !== undefined);
    const potential = solution.kind === "field" ? read(solution) : undefined;
    const species = this.concentrations(read, mode !== undefined, potential);
    if (solution.kind !== "field" || !potential) return species;
    const whole = this.conducted("potential", potential, solution);
    // A metal's own map shows the small drop in it, which the jump at its surface would hide.
    const metals = this.metals.size > 0 ? [this.within({ ...whole, name: "metal potential" }, true)] : [];
    const electrolyte = metals.length > 0 ? this.within(whole, false) : whole;
    const { balancing = -1, species: ions = [] } = this.equations.need(solutesOf) ?? {};
    if (balancing >= 0 && mode === undefined) {
      const carried = (i: number): number => species.reduce((sum, { flux }, k) => sum + ions[k].charge * flux[i], 0);
      electrolyte.flux = electrolyte.flux.map((_, i) => FARADAY * carried(i));
    }
    const solid = matrix ? [this.conducted("matrix potential", read(matrix), matrix)] : [];
    return [...species, electrolyte, ...metals, ...solid];
  }

  private conducted(name: string, { values, gradients }: Read, of: Field): FieldMap {
    const { points, region } = this.sampling;
    const { cell, need } = this.equations;
    const conductivities = cell.materials.map((material) => need(conductionOf).conductivity(of, material) ?? 0);
    const flux = new Float64Array(gradients.length);
    for (let i = 0; i < flux.length; i++) {
      flux[i] = -gradients[i] * valueAt(conductivities[region[i >> 1]], points[i & ~1], points[i | 1]);
    }
    return { kind: "potential", name, values, flux };
  }

  private within(map: FieldMap, inMetal: boolean): FieldMap {
    const keep = (value: number, point: number): number =>
      this.metals.has(this.sampling.region[point]) === inMetal ? value : Number.NaN;
    return { ...map, values: map.values.map(keep), flux: map.flux.map((value, i) => keep(value, i >> 1)) };
  }

  /** N = −D∇c − zDc∇φ F/RT + cv. For a mode, it is the change in c and the diffusion that this drives. */
  private concentrations(read: (field: Field) => Read, isChange: boolean, potential?: Read): FieldMap[] {
    const solutes = this.equations.need(solutesOf);
    if (!solutes) return [];
    const { species, fields, solved, balancing, thermal } = solutes;
    const { points } = this.sampling;
    const departures = fields.map(read);
    const neutralising = (part: keyof Read): Float64Array =>
      departures[0][part].map(
        (_, i) =>
          -solved.reduce((sum, k, f) => sum + species[k].charge * departures[f][part][i], 0) /
          species[balancing].charge,
      );

    const velocity = new Float64Array(2);
    return species.map(({ name, bulk, charge, diffusivity }, k) => {
      const own = departures[solved.indexOf(k)] ?? {
        values: neutralising("values"),
        gradients: neutralising("gradients"),
      };
      const values = isChange ? own.values : own.values.map((departure) => bulk + departure);
      const flux = own.gradients.map((gradient, i) => {
        const x = points[i & ~1];
        const y = points[i | 1];
        const carried = isChange ? 0 : values[i >> 1];
        const field = potential ? potential.gradients[i] : 0;
        if (i % 2 === 0) solutes.velocity?.(x, y, velocity);
        return (
          carried * velocity[i & 1] - valueAt(diffusivity, x, y) * (gradient + (charge * carried * field) / thermal)
        );
      });
      return { kind: "concentration", name, values, flux };
    });
  }
}
