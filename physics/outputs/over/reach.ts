import { extent } from "d3-array";
import type { Pointwise } from "../../../forms/pointwise.ts";
import { ratesOf } from "../../species/model.ts";
import type { Solutes } from "../../species/solutes.ts";

/** At this many times √(Dt) from its source, a step in concentration has faded to 1e-16. */
const FADED = 12;

/**
 * A concentration in a run from rest, taken as its bulk beyond the reach of diffusion. The elements out there are vast, so
 * an integral would otherwise have to refine them until the mere error of the mesh had faded too.
 */
export function withinReach(source: Pointwise, bulk: number, solutes: Solutes | undefined): Pointwise {
  if (!solutes || solutes.velocity || solutes.balancing >= 0 || ratesOf(solutes.model).some(({ local }) => local))
    return source;
  const fastest = Math.max(
    ...solutes.species.map(({ diffusivity }) => (typeof diffusivity === "number" ? diffusivity : Number.NaN)),
  );
  if (!(fastest > 0) || solutes.cell.fields?.length) return source;
  const { points } = solutes.cell.mesh;
  const [[left = 0, right = 0], [low = 0, high = 0]] = [0, 1].map((axis) =>
    extent(points.filter((_, k) => k % 2 === axis)),
  );
  return {
    of: source.of,
    integrand(at, gradient) {
      const distance = Math.hypot(Math.max(0, left - at.x, at.x - right), Math.max(0, low - at.y, at.y - high));
      const beyond = Math.min(1, distance / (FADED * Math.sqrt(fastest * at.t)) - 1);
      const value = source.integrand(at, gradient);
      if (!(beyond > 0)) return value;
      const share = Math.cos((Math.PI / 2) * beyond) ** 2 * Number(beyond < 1);
      for (let k = 0; k < gradient.length; k++) gradient[k] *= share;
      return bulk + share * (value - bulk);
    },
  };
}
