import { InputError } from "../../base/errors.ts";
import { type Field, type Initial, valueAt } from "../../forms/terms.ts";
import { addedEquationsOf } from "../added/terms.ts";
import { startsAtRest, timingsOf } from "../drives.ts";
import { DERIVATIVE_ERROR } from "../local/coupling.ts";
import { isUneven, type Variable } from "../local/model.ts";
import { localVariablesOf } from "../local/variables.ts";
import type { Cell } from "../model.ts";
import type { CellPhysics, Maker } from "../piece.ts";
import { place } from "../place.ts";
import { solutesOf, stateOf } from "../species/solutes.ts";
import { checkWhatIsRead, undetermined, undeterminedPlace } from "./checks.ts";
import { dependentPropertiesOf } from "./dependents.ts";
import { FieldEquation } from "./equation.ts";
import { layersOf, reachOf, settlingRates } from "./layers.ts";
import { diffuses, givensOf, type OwnField } from "./model.ts";
import { FieldScales, fieldOutputs } from "./outputs.ts";
import { type FieldUnknown, fieldUnknownsOf, reachesInfinity, sizesOf } from "./unknowns.ts";
import { Validity } from "./validity.ts";

/** A value that varies along a held edge is lifted into the elements beside it, so even a uniform start must be projected. */
function initialOf({ model, field }: FieldUnknown): [Field, Initial][] {
  const { initial, base, conditions } = model;
  const isLifted = conditions.some(({ kind, given }) => kind === "value" && given?.readsPosition);
  return isLifted || typeof initial !== "number" ? [[field, (x, y) => valueAt(initial, x, y) - base]] : [];
}

function varies(field: OwnField): boolean {
  const coefficients = field.balances.flatMap(({ storage, diffusion }) => [storage, diffusion]);
  return [field.initial, ...coefficients].some(isUneven) || givensOf(field).some(([given]) => given.readsPosition);
}

/** A small signal or a transient may start from a state in which a field has nowhere to settle, and so is as it was given. */
function mayFreeze({ study }: Cell): boolean {
  return study.type === "impedance" || (study.type === "transient" && !study.unrolls);
}

/** A field that only adds up what the cell does has a steady state only if it can stop that. */
function accumulationHints(cell: Cell): string[] {
  return (cell.fields ?? []).flatMap((field) => {
    const isReadByItself = givensOf(field).some(([given]) => given.variables.includes(field.variable));
    if (field.frozen || field.balances.some(diffuses) || isReadByItself) return [];
    const fix = mayFreeze(cell)
      ? `To start from its initial value, give it "frozen: true"`
      : "A transient study follows it";
    return `"${field.name}" is steady only where its source has died away, which may never be. ${fix}.`;
  });
}

/** The equations that a case states under `fields`, and the care of every property that reads a field or a species. */
export const fieldsOf: Maker<CellPhysics | undefined> = (cell, need) => {
  const isCoupled = dependentPropertiesOf(cell).length > 0;
  if (!cell.fields && !isCoupled) return undefined;
  checkWhatIsRead(cell);
  const { fields = [], study, tolerance } = cell;
  // These studies give the Jacobian's own response, so the differences in it count.
  const ofDifferences = isCoupled && (study.type === "impedance" || study.type === "modes") ? DERIVATIVE_ERROR : 0;
  if (tolerance < ofDifferences) {
    throw new InputError(
      `Where properties read fields or species, a study of ${study.type} reaches ${ofDifferences} at best. Ask for no less.`,
      ["tolerance"],
    );
  }
  const [unknowns, sizes, state, solutes] = [need(fieldUnknownsOf), need(sizesOf), need(stateOf), need(solutesOf)];
  const isAffine = ({ kind, index }: Variable): boolean =>
    kind === "species" ? Boolean(solutes?.departureOf(index)) : kind !== "i" && kind !== "joule";
  const setting = { cell, state, variables: need(localVariablesOf), isAffine };
  const added = need(addedEquationsOf)?.effects;
  const free = unknowns.map((each) =>
    each.model.frozen || added?.couples(each.field, each.field) ? undefined : undeterminedPlace(cell, each),
  );
  const isFed = (k: number): boolean => Boolean(added?.touches(unknowns[k].field));
  const isFrozen = fields.map(
    ({ frozen, balances }, k) =>
      frozen ||
      (free[k] !== undefined && !isFed(k) && mayFreeze(cell) && balances.every(({ storage }) => storage !== 0)),
  );
  const checkDetermined = (isNeeded: (field: OwnField) => boolean): void => {
    for (const [k, field] of fields.entries())
      if (free[k] && !isFrozen[k] && isNeeded(field)) throw undetermined(field, free[k]);
  };
  const equations = unknowns.map((each, k) => new FieldEquation(setting, each, isFrozen[k]));
  const validity = new Validity(state);
  const reaches = fields.flatMap((each) => (reachesInfinity(cell, each) ? reachOf(cell, sizes, each) : []));
  const stores = fields.some(({ balances }) => balances.some(({ storage }) => storage !== 0));
  return {
    varies: fields.some(varies),
    initial: new Map(unknowns.flatMap(initialOf)),
    keepsToStart: fields.some(({ initial }) => typeof initial !== "number"),
    layers: fields.flatMap((each) => layersOf(cell, sizes, each)),
    reach: Math.max(0, ...reaches.filter(Number.isFinite)),
    inTime: {
      sources: equations.flatMap(({ drives }) => [...drives.values()].flatMap(({ sources }) => sources)),
      timings: timingsOf(cell),
      switchesOn: isFrozen.includes(true),
      needsSteps: fields.some(({ carrier }) => carrier),
      feedsBack: true,
      watch: (on) => validity.watch(on),
    },
    terms: () => equations.flatMap((each) => each.terms()),
    outputs: () => [
      ...unknowns.flatMap((each) => fieldOutputs(cell, each)),
      ...equations.flatMap((each) => each.fluxOutputs()),
    ],
    scales: (outputs) => new FieldScales(cell, unknowns, outputs),
    ...(stores && { diffusionRates: () => fields.flatMap((each) => settlingRates(cell, sizes, each)) }),
    checkSteady: () => checkDetermined(() => true),
    checkTransient: () => checkDetermined(({ balances }) => balances.every(({ storage }) => storage === 0)),
    explainFailure: () => [...validity.explain(), ...(startsAtRest(cell) ? [] : accumulationHints(cell))],
    checkStates(on, states, before) {
      validity.check(on, study.type === "transient" && !study.unrolls ? (before ? [before] : []) : states);
      return [];
    },
    complete(result) {
      for (const { name, unit } of fields) place(result, ["fields", name, "unit"], unit);
      result.errorEstimate = Math.max(result.errorEstimate, ofDifferences);
    },
  };
};
