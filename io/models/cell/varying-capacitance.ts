import { InputError } from "../../../base/errors.ts";
import type { Capacitance } from "../../../physics/double-layer/model.ts";
import type { Cell } from "../../../physics/model.ts";
import { namesIn } from "../../case/parameters.ts";
import { POSITION, POSITIVE, type Reader } from "../../case/reader.ts";
import { mentions, substitute } from "../../quantity/expression.ts";
import { KINDS } from "../../quantity/kinds.ts";
import type { Quantity } from "../../quantity/quantity.ts";
import { type CapacitanceSpec, readCapacitance } from "./capacitance.ts";
import type { CellContext } from "./context.ts";
import { dependentOf, whereOf } from "./dependent.ts";
import { localFormulaOf, type Named, ON_SURFACE, PHI, readLocal } from "./local.ts";

const [DROP] = ON_SURFACE;

function readVarying(spec: Quantity, zeroCharge: number, reader: Reader, { locals }: CellContext): Capacitance {
  const kind = KINDS.areaCapacitance;
  const isFree = ({ variable }: Named): boolean => !reader.parameters.declares(variable.name);
  const known = [...locals.fields, ...locals.species, DROP, PHI].filter(isFree);
  const written = readLocal(spec, kind, reader, known, locals, POSITION).expression;
  const isElectrical = (name: string): boolean =>
    known.some((each) => each.variable.name === name && [DROP, PHI].includes(each));
  if (isElectrical("phi") && mentions(written, "phi") && !mentions(written, "E"))
    throw reader.error("A capacitance depends on the potential across it. Write E - phi in place of phi.");
  const at = (drop?: number) => {
    const expression = substitute(written, (name) => (!isElectrical(name) ? undefined : name === "phi" ? 0 : drop));
    return localFormulaOf(
      expression,
      known.map(({ variable }) => variable),
    );
  };
  const formula = at();
  return {
    value: dependentOf(
      at(zeroCharge),
      known,
      kind,
      { ...POSITIVE, wanted: 'positive at the potential of "zeroCharge"' },
      reader,
    ),
    alpha: 1,
    varying: {
      formula,
      zeroCharge,
      charge: { kind: "internal", name: "charge", index: 0, initial: 0 },
      outOfRange: (value, values) => reader.outOfRange(value, kind, POSITIVE, whereOf(formula, values, known)),
    },
  };
}

/**
 * A capacitance that may read the potential, the adsorbates, the species and the fields. A text that has a meaning without
 * those keeps it. `reader` is at the surface.
 */
export function readDoubleLayer(
  { capacitance, zeroCharge }: { readonly capacitance?: CapacitanceSpec; readonly zeroCharge?: Quantity },
  reader: Reader,
  context: CellContext,
): Capacitance | undefined {
  const here = reader.at("capacitance");
  const isPlain = typeof capacitance === "function" || (typeof capacitance === "object" && "Q" in capacitance);
  if (zeroCharge !== undefined) {
    if (capacitance === undefined || isPlain)
      throw reader
        .at("zeroCharge")
        .keyError('"zeroCharge" needs a "capacitance" that is a number or an expression. Give one, or take it out.');
    return readVarying(capacitance, reader.at("zeroCharge").number(zeroCharge, KINDS.potential), here, context);
  }
  try {
    return capacitance === undefined ? undefined : readCapacitance(capacitance, here);
  } catch (error) {
    if (capacitance === undefined || isPlain || !(error instanceof InputError)) throw error;
    const { fields, species } = context.locals;
    const names = ["E", "phi", "T", ...[...fields, ...species].map(({ variable }) => variable.name)];
    if (!namesIn(capacitance).some((name) => names.includes(name) && !reader.parameters.declares(name))) throw error;
    return readVarying(capacitance, 0, here, context);
  }
}

/** Finite differences have no field on an edge, which the charge of a capacitance that varies is. */
export function refuseOnGrid(cell: Pick<Cell, "electrodes" | "interfaces">, reader: Reader): void {
  for (const group of ["electrodes", "interfaces"] as const) {
    const face = cell[group]?.find(({ capacitance }) => capacitance?.varying);
    if (face)
      throw reader
        .at(group, face.name, "capacitance")
        .error('Finite differences take no capacitance that varies on an edge. Use "method: fem".');
  }
}
