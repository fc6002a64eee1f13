import type { Study } from "../../../physics/model.ts";
import type { Variant } from "../../case/common.ts";
import type { Reader } from "../../case/reader.ts";
import type { CellContext } from "../context.ts";

export type StudyKind<Spec> = Variant<Spec, CellContext, Study>;

/** The electrode that a study looks at. It may be left out when the cell has only one. */
export function readStudied(name: string | undefined, reader: Reader, { electrodes }: CellContext): string {
  if (name !== undefined) return reader.at("electrode").name(name, electrodes, "electrode");
  if (electrodes.size === 1) return [...electrodes][0];
  throw reader.error('The key "electrode" is missing. Add it, with the name of the electrode to study.');
}
