import type { Sampling } from "../../forms/sampling.ts";
import { type Field, valueAt } from "../../forms/terms.ts";
import type { Snapshot } from "../../studies/equations.ts";
import type { CellEquations } from "../cell/equations.ts";
import { conductionOf } from "../conduction/index.ts";
import { FARADAY, thermalVoltage } from "../constants.ts";
import type { Material, Property } from "../model.ts";
import { solutesOf } from "../species/solutes.ts";
import type { FieldMap } from "./types.ts";

type Read = ReturnType<Sampling["read"]>;

/** Reads a cell's fields, and the flows that they drive, at the points of a sampling. */
export class FieldReader {
  /** 1 for each region that is a resistive metal. */
  private readonly metal: Uint8Array;

  constructor(
    private readonly equations: CellEquations,
    private readonly sampling: Sampling,
  ) {
    const { materials, interfaces = [] } = equations.cell;
    this.metal = new Uint8Array(materials.length);
    for (const region of interfaces.flatMap(({ metal }) => metal)) this.metal[region] = 1;
  }

  maps({ x, mode }: Snapshot): FieldMap[] {
    const conduction = this.equations.need(conductionOf);
    const { solution } = conduction;
    const read = (field: Field): Read => this.sampling.read(field, x, mode !== undefined);
    const potential = solution.kind === "field" ? read(solution) : undefined;
    const species = this.concentrations(read, mode !== undefined, potential);
    if (!potential) return species;
    const whole = this.conducted("potential", potential, ({ conductivity }) => conductivity);
    const matrix = conduction.matrix && read(conduction.matrix);
    // A metal's own map shows the small drop in it, which the jump at its surface would hide.
    const metals = this.metal.includes(1) ? [this.within({ ...whole, name: "metal potential" }, 1)] : [];
    const electrolyte = metals.length > 0 ? this.within(whole, 0) : whole;
    const { balancing = -1, species: ions = [] } = this.equations.need(solutesOf) ?? {};
    if (balancing >= 0 && mode === undefined) {
      const carried = (i: number): number => species.reduce((sum, { flux }, k) => sum + ions[k].charge * flux[i], 0);
      electrolyte.flux = electrolyte.flux.map((_, i) => FARADAY * carried(i));
    }
    const solid = matrix ? [this.conducted("matrix potential", matrix, ({ porous }) => porous?.conductivity)] : [];
    return [...species, electrolyte, ...metals, ...solid];
  }

  private conducted(
    name: string,
    { values, gradients }: Read,
    of: (material: Material) => Property | undefined,
  ): FieldMap {
    const { points, region } = this.sampling;
    const conductivities = this.equations.cell.materials.map((material) => of(material) ?? 0);
    const flux = new Float64Array(gradients.length);
    for (let i = 0; i < flux.length; i++) {
      flux[i] = -gradients[i] * valueAt(conductivities[region[i >> 1]], points[i & ~1], points[i | 1]);
    }
    return { kind: "potential", name, values, flux };
  }

  private within(map: FieldMap, metal: number): FieldMap {
    const keep = (value: number, point: number): number =>
      this.metal[this.sampling.region[point]] === metal ? value : Number.NaN;
    return { ...map, values: map.values.map(keep), flux: map.flux.map((value, i) => keep(value, i >> 1)) };
  }

  /** N = −D∇c − zDc∇φ F/RT + cv. For a mode, it is the change in c and the diffusion that this drives. */
  private concentrations(read: (field: Field) => Read, isChange: boolean, potential?: Read): FieldMap[] {
    const solutes = this.equations.need(solutesOf);
    if (!solutes) return [];
    const { species, fields, solved, balancing, cell } = solutes;
    const { points } = this.sampling;
    const departures = fields.map(read);
    const neutralising = (part: keyof Read): Float64Array =>
      departures[0][part].map(
        (_, i) =>
          -solved.reduce((sum, k, f) => sum + species[k].charge * departures[f][part][i], 0) /
          species[balancing].charge,
      );
    const thermal = thermalVoltage(cell.temperature);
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
