import { cached } from "../../base/cached.ts";
import type { Discretisation } from "../../forms/discretisation.ts";
import { valueAt } from "../../forms/terms.ts";
import { coarseMeshOf } from "../../mesh/refined/coarse-mesh.ts";
import { FARADAY } from "../constants.ts";
import type { Face } from "../kinetics/face.ts";
import type { Phase } from "../species/media/phases.ts";
import type { Solutes } from "../species/solutes.ts";

/** What rounding leaves unknown of a concentration or a flux, as a part of the terms that it is the sum of. */
export const ROUNDING = 1e-13;
/** The scale of a flux is at least this part of what the species' departure would drive across the cell. */
export const LEAST_FLUX_SHARE = 1e-3;
/** A flux below this part of what the departures could drive is their rounding. */
export const NEGLIGIBLE_FLUX = 1e-10;

/** Each species' largest departure from its bulk, and the potentials and currents that such departures could bring about. */
export class Departures {
  readonly largest: Float64Array;
  private readonly visitors = new WeakMap<Discretisation, (x: Float64Array) => void>();

  constructor(
    private readonly solutes: Solutes,
    private readonly faces: readonly Face[],
  ) {
    this.largest = new Float64Array(solutes.species.length);
  }

  add(k: number, concentration: number, region = -1): void {
    this.addIn(this.solutes.phases[region] ?? this.solutes.free, k, concentration);
  }

  addField(on: Discretisation, x: Float64Array): void {
    const { largest, solutes } = this;
    const sums = solutes.species.map((_, k) => solutes.fieldSumOf(k));
    for (const [k, sum] of sums.entries())
      if (sum) largest[k] = Math.max(largest[k], ...on.range(sum, x).map(Math.abs));
    if (sums.every(Boolean)) return;
    const visit = (concentrations: Float64Array, phase: Phase): void => {
      for (let k = 0; k < sums.length; k++) if (!sums[k]) this.addIn(phase, k, concentrations[k]);
    };
    cached(this.visitors, on, () => solutes.visitor(on, visit))(x);
  }

  /** A departure counts as that of a free solution, so that a medium which takes much up does not set the scale for all. */
  private addIn({ rest, factors, enrichments }: Phase, k: number, concentration: number): void {
    // A concentration holds the bulk too, and with it the bulk's rounding.
    const departure = Math.abs(concentration - rest[k]) - ROUNDING * rest[k];
    if (factors[k] > 0) this.largest[k] = Math.max(this.largest[k], departure / Math.max(factors[k], enrichments[k]));
  }

  /** The diffusion potential that the departures would raise, if no ion's part cancelled another's. */
  get diffusionPotential(): number {
    const { solutes, faces } = this;
    if (solutes.balancing < 0) return 0;

    let [separating, conducting] = [0, 0];
    solutes.species.forEach(({ charge, diffusivity, bulk }, k) => {
      const mobile = Math.abs(charge) * valueAt(diffusivity, ...(faces[0]?.surface.point ?? [0, 0]));
      separating += mobile * this.largest[k];
      conducting += mobile * Math.abs(charge) * (bulk + this.largest[k]);
    });
    return (solutes.thermal * separating) / conducting || 0;
  }

  /**
   * A closed cell at equilibrium has moved from its bulk, but carries no current. Its currents are then measured against
   * a part of what those departures would drive, which this returns for each face. Otherwise it returns zeros.
   */
  equilibriumScales(net: number, gross: Float64Array): number[] {
    const { faces } = this;
    const { cell, species, scales, regularisation } = this.solutes;
    const { ceiling, now } = regularisation;
    const { size } = coarseMeshOf(cell.mesh);
    return faces.map(({ electrode, surface }, owner) => {
      let [natural, noise] = [0, 0];
      for (const { produces = [] } of electrode.reactions) {
        produces.forEach((moles, k) => {
          const charge = moles === 0 ? 0 : (FARADAY * surface.area) / Math.abs(moles);
          const speed = valueAt(species[k].diffusivity, ...surface.point) / size;
          natural = Math.max(natural, charge * speed * this.largest[k]);
          noise = Math.max(noise, (ROUNDING * charge * scales[k] * ceiling) / now.ceiling);
        });
      }
      return net < NEGLIGIBLE_FLUX * natural && gross[owner] < Math.max(noise, NEGLIGIBLE_FLUX * natural)
        ? LEAST_FLUX_SHARE * natural
        : 0;
    });
  }
}
