import { InputError } from "../../base/errors.ts";
import { formatQuantity } from "../../base/format.ts";
import { newSite } from "../../forms/patches.ts";
import { isVolume, regionsOf, selectRegions } from "../../forms/selection.ts";
import { type Field, type Operand, type Scalar, unknownOf, type WeakForm } from "../../forms/terms.ts";
import type { Point } from "../../mesh/mesh.ts";
import { coarseMeshOf } from "../../mesh/refined/coarse-mesh.ts";
import { triangleOf } from "../../mesh/refined/topology.ts";
import { placesOn } from "../../studies/written/trials.ts";
import { conductionOf } from "../conduction/index.ts";
import { endOf } from "../drives.ts";
import type { Cell } from "../model.ts";
import type { Need } from "../piece.ts";
import { farPointOf } from "../species/checks.ts";
import { solutesOf } from "../species/solutes.ts";
import { TERMS } from "./stand-ins.ts";
import type { AddedEquations } from "./terms.ts";

const MOST_SWITCHES = 8;

/** Like a cell's own reactions, added terms must leave the bulk at rest where the solution goes on for ever. */
export function checkAddedFarRest(cell: Cell, { terms, switches }: AddedEquations, need: Need): void {
  const { mesh } = cell;
  const [far, fields, { solution }] = [farPointOf(mesh), need(solutesOf)?.fields, need(conductionOf)];
  if (!far || !fields) return;
  const open = mesh.segments.findIndex((segment) => segment.open);
  const region = mesh.region[triangleOf(coarseMeshOf(mesh).sideOf[open])];
  const reaching = terms.filter(
    (term): term is WeakForm =>
      term.kind === "form" &&
      !term.timeOrder &&
      isVolume(term.over) &&
      selectRegions(mesh, regionsOf(term.over))[region] === 1,
  );
  // What other unknowns are out there is not known before the solve, so nor is a balance that reads them.
  const known = new Set<Field | Scalar>([...fields, solution]);
  const forms = reaching.filter(({ of }) => of.every((operand) => known.has(unknownOf(operand))));
  const unsure = new Set<Operand>(reaching.flatMap((form) => (forms.includes(form) ? [] : form.of)));
  /** The net loss in each balance, and the sizes of its parts. The unknowns are departures, so zeros are the bulk. */
  const lossesAt = ([x, y]: Point, t: number): { net: number; gross: number }[] => {
    const losses = fields.map(() => ({ net: 0, gross: 0 }));
    for (const { of, integrand } of forms) {
      const n = of.length;
      const site = {
        ...newSite(n, (length) => new Float64Array(length)),
        x,
        y,
        t,
        region,
        shift: 0,
        wantsJacobian: true,
      };
      const [residual, jacobian] = [n, n * n].map((length) => new Float64Array(length));
      integrand(site, residual, jacobian);
      for (const [i, operand] of of.entries()) {
        const loss = operand.kind === "field" && losses[fields.indexOf(operand)];
        if (!loss) continue;
        loss.net += residual[i];
        loss.gross += of.reduce((sum, by, j) => sum + Math.abs(jacobian[i * n + j]) * (unknownOf(by).scale ?? 1), 0);
      }
    }
    return losses;
  };
  const end = endOf(cell);
  const moments = [0, ...switches.slice(0, MOST_SWITCHES), end].flatMap((t, k, all) => [
    t,
    (t + (all[k + 1] ?? t)) / 2,
  ]);
  for (const t of new Set(moments.filter((each) => each <= end))) {
    for (const [f, { net, gross }] of lossesAt(far, t).entries()) {
      if (unsure.has(fields[f]) || !(Math.abs(net) > 1e-9 * gross)) continue;
      const near = placesOn(mesh, "everywhere").map(({ at }) => Math.abs(lossesAt(at, t)[f].net));
      if (Math.abs(net) <= 1e-9 * Math.max(...near)) continue;
      throw new InputError(
        `The terms change "${fields[f].name}" by ${formatQuantity(-net, "")} mol/(m³ s) in the bulk, which an open boundary holds still. Make them vanish at the bulk concentrations or far away, or close the cell.`,
        TERMS,
      );
    }
  }
}
