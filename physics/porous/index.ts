import { pointValue } from "../../forms/quantities.ts";
import type { Field, Layer } from "../../forms/terms.ts";
import { valueAt } from "../../forms/terms.ts";
import { coarseMeshOf } from "../../mesh/refined/coarse-mesh.ts";
import { locate } from "../../mesh/refined/locate.ts";
import { conductionOf, potentialOutput } from "../conduction/index.ts";
import { Exchange } from "../kinetics/exchange.ts";
import { conditionsOf, Exchanges } from "../kinetics/exchanges.ts";
import type { Cell, Property } from "../model.ts";
import type { CellOutput, Maker } from "../piece.ts";
import { centreOf } from "../surface.ts";
import { penetrationLayers } from "./penetration.ts";

/** Regions in which a conducting matrix and the solution exchange current throughout. */
export class PorousRegions extends Exchanges {
  constructor(
    cell: Cell,
    private readonly matrix: Field,
    readonly byRegion: ReadonlyMap<number, Exchange>,
  ) {
    const exchanges = [...byRegion.values()];
    super(
      cell,
      exchanges,
      exchanges.map(({ surface }) => surface),
    );
  }

  get layers(): Layer[] {
    return penetrationLayers(this.cell, this.byRegion);
  }

  outputs(): CellOutput[] {
    const { mesh, probes } = this.cell;
    return probes
      .filter(({ at }) => locate(coarseMeshOf(mesh), at, (root) => this.byRegion.has(mesh.region[root])))
      .map(({ name, at }) => potentialOutput(["probes", name, "matrixPotential"], pointValue(this.matrix, at)));
  }

  /** κ/(a C ℓ²) for each region with a double layer. */
  chargingRates(): number[] {
    const { mesh, materials } = this.cell;
    return materials.flatMap(({ conductivity, porous }, region) => {
      if (!porous?.capacitance) return [];
      const at = (property: Property): number => valueAt(property, ...centreOf(mesh, mesh.region.indexOf(region)));
      return at(conductivity) / (at(porous.capacitance.value) * at(porous.area) * coarseMeshOf(mesh).size ** 2);
    });
  }
}

export const porousOf: Maker<PorousRegions | undefined> = (cell, need) => {
  const { solution, matrix } = need(conductionOf);
  if (solution.kind !== "field" || !matrix) return undefined;
  const byRegion = new Map<number, Exchange>();
  for (const [region, { porous }] of cell.materials.entries()) {
    const over = { regions: (k: number) => k === region };
    if (porous) byRegion.set(region, new Exchange(porous, need(conditionsOf), over, [solution, matrix], porous.area));
  }
  return new PorousRegions(cell, matrix, byRegion);
};
