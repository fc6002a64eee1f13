import { type Field, field } from "../../forms/terms.ts";
import type { Maker } from "../piece.ts";
import type { OwnField } from "./model.ts";

/** A user's field as an unknown, which is its departure from `model.base`. */
export interface FieldUnknown {
  readonly model: OwnField;
  readonly field: Field;
  readonly scale: number;
}

export const fieldUnknownsOf: Maker<readonly FieldUnknown[]> = ({ fields = [] }) =>
  fields.map((model) => ({ model, field: field(model.name), scale: 1 }));
