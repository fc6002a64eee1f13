import { InputError } from "../../base/errors.ts";
import { formatQuantity } from "../../base/format.ts";
import { coarseMeshOf } from "../../mesh/refined/coarse-mesh.ts";
import type { Solutes } from "../species/solutes.ts";
import { Surface } from "../surface.ts";
import type { Wired } from "../wiring/wired.ts";
import type { Charges } from "./charges.ts";

/** No mesh follows a layer that is thinner than this part of the cell. */
const THINNEST = 1e-10;
/** Of the conductance across a diffuse layer to that across the cell. Rounding grows with it. */
const TROUBLESOME_CONTRAST = 1e14;
const HOPELESS_CONTRAST = 1e16;

/** Throws for an edge on which Poisson's equation has no condition, or two. */
export function checkEdges({ cell, model }: Solutes, { walls }: Charges): void {
  for (const { name, concentration } of model.boundaries) {
    const surface = new Surface(cell, name);
    const electrode = cell.electrodes.find((each) => each.name === name);
    if (!electrode && surface.segments.some((segment) => surface.neighbours(segment).length > 1)) {
      throw new InputError(
        `"${name}" lies inside the solution. With "spaceCharge", only an electrode may. Draw the wall with a thickness, as a hole.`,
        ["boundaries", name],
      );
    }
    if (!concentration.some((held, k) => held !== undefined && model.species[k].charge !== 0)) continue;
    const isWall = walls.some((each) => each.name === name);
    if (!isWall && !electrode?.capacitance) continue;
    throw new InputError(
      `The ions on "${name}" are held, so it has no diffuse layer and can carry no charge. Take out its "${isWall ? "surfaceCharge" : "capacitance"}", or its "concentration".`,
      isWall ? ["boundaries", name, "surfaceCharge"] : ["electrodes", name, "capacitance"],
    );
  }
}

/** Throws if a diffuse layer is too thin for any mesh of the cell. */
export function checkThickness({ cell }: Solutes, { lengths }: Charges): void {
  const { size } = coarseMeshOf(cell.mesh);
  for (const [name, length] of lengths) {
    if (length >= THINNEST * size) continue;
    throw new InputError(
      `The diffuse layer on "${name}" would be only ${formatQuantity(length, "m", 2)} thick, which a cell of ${formatQuantity(size, "m", 2)} cannot resolve. Check its potential, capacitance and charge, make the cell smaller, or take out "spaceCharge".`,
      ["spaceCharge"],
    );
  }
}

/** A lone electrode that faces held ions was most likely meant to be set against them. */
export function floatingWarnings({ cell, model }: Solutes, { network }: Wired): string[] {
  const [lone, second] = cell.electrodes;
  const held = model.boundaries.find(({ concentration }) =>
    model.species.some(({ charge }, k) => charge && concentration[k]),
  );
  if (!lone?.capacitance || second || !held || network.drains.length > 0) return [];
  return [
    `No current can leave through "${held.name}", so the solution floats with "${lone.name}", which cannot charge. To make that edge a reservoir, add it to the electrodes with potential: 0 V.`,
  ];
}

/** The diffuse layers of a run from rest are found against the bulk, so nothing else may shape its start. */
export function checkUniformStart({ model: { species, boundaries } }: Solutes): void {
  const cause = 'With "spaceCharge", a surface that is charged at rest starts in equilibrium with the bulk.';
  const given = species.find(({ initial }) => initial !== undefined);
  if (given)
    throw new InputError(`${cause} So no species can have an "initial". Take it out.`, [
      "species",
      given.name,
      "initial",
    ]);
  const uneven = boundaries.find(({ concentration }) => concentration.some((held) => typeof held === "function"));
  if (!uneven) return;
  throw new InputError(
    `${cause} So a held concentration cannot vary along its edge. Make it uniform, or give some drive a "before".`,
    ["boundaries", uneven.name, "concentration"],
  );
}

/** Says why a solve may have failed if a diffuse layer conducts so well that the rest of the cell is lost in its rounding. */
export function explainRounding({ cell }: Solutes, { lengths, screening }: Charges): string[] {
  const { size } = coarseMeshOf(cell.mesh);
  return [...lengths].flatMap(([name, length]) => {
    const enrichment = (screening.length() / length) ** 2;
    const contrast = (enrichment * size) / length;
    if (contrast < TROUBLESOME_CONTRAST) return [];
    const cause = `The ions on "${name}" would be about ${formatQuantity(enrichment, "", 1)} times as concentrated as in the bulk, which leaves too few digits for the rest of the cell. Lower its potential, its charge or its capacitance, or make the cell smaller.`;
    if (contrast < HOPELESS_CONTRAST) return cause;
    throw new InputError(cause, ["spaceCharge"]);
  });
}
