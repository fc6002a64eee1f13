import { unlessInvalid } from "../../base/errors.ts";
import type { Discretisation, Measure } from "../../forms/discretisation.ts";
import { integral } from "../../forms/quantities.ts";
import { extentOf } from "../../mesh/measure.ts";
import type { Mesh, Point } from "../../mesh/mesh.ts";
import type { Snapshot } from "../../studies/equations.ts";
import { resistanceOf } from "./laws.ts";
import type { SheetPlates, SheetResult } from "./model.ts";
import { GRADIENTS, NEGATIVE, POSITIVE, type SheetForms } from "./sheet-forms.ts";

type SheetMaps = Pick<SheetResult, "x" | "y" | "current" | "charge" | "potential" | "heat">;

/** The middles of `count` equal cells across the mesh, along x (0) or y (1). */
function middles(mesh: Mesh, axis: number, count: number): number[] {
  const [low, high] = extentOf(mesh, axis);
  return Array.from({ length: count }, (_, k) => low + ((k + 0.5) * (high - low)) / count);
}

/** Reads states on the raster of the maps. */
export function sheetMaps(
  plates: SheetPlates,
  forms: SheetForms,
  elements: Discretisation,
  states: readonly Snapshot[],
): SheetMaps {
  const x = middles(plates.mesh, 0, plates.map.columns);
  const y = middles(plates.mesh, 1, plates.map.rows).reverse();
  const found: (number | null)[] = [];
  const readerAt = (point: Point): Measure | undefined => {
    const everything = integral({
      over: { point },
      of: [...forms.operands, ...forms.gradients],
      integrand(at, gradient) {
        const [current, charge] = [forms.currentAt(at, gradient), forms.chargeAt(at)];
        const heat = forms.conduction.reduce(
          (sum, { law }, k) => sum + at.value[GRADIENTS + k] ** 2 / resistanceOf(law, charge, current),
          forms.element.resistance * current ** 2,
        );
        found.splice(0, 5, current, charge, at.value[POSITIVE], at.value[NEGATIVE], heat);
        return 0;
      },
    });
    // A point off the active area has no measure.
    return unlessInvalid(() => elements.measure(everything));
  };
  const maps = [0, 1, 2, 3, 4].map(() => states.map(() => y.map(() => x.map((): number | null => null))));
  for (let row = 0; row < y.length; row++) {
    for (let column = 0; column < x.length; column++) {
      const read = readerAt([x[column], y[row]]);
      for (let k = 0; read && k < states.length; k++) {
        read(states[k].x, 0);
        for (let kind = 0; kind < maps.length; kind++) maps[kind][k][row][column] = found[kind];
      }
    }
  }
  const [current, charge, positive, negative, heat] = maps;
  return { x, y, current, charge, potential: { positive, negative }, heat };
}
