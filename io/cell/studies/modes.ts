import { LIMITS } from "../../../base/limits.ts";
import { object, oneOf, optional, text } from "../../case/schema.ts";
import { quantity } from "../../case/values.ts";
import type { Quantity } from "../../quantity/quantity.ts";
import { readStudied, type StudyKind } from "./study.ts";

export interface ModesStudy {
  readonly type: "modes";
  readonly electrode?: string;
  /** How many of the slowest modes; 5 by default. */
  readonly count?: Quantity;
}

export const modes: StudyKind<ModesStudy> = {
  schema: object<ModesStudy>({ type: oneOf("modes"), electrode: optional(text), count: optional(quantity) }),
  resolve: ({ type, electrode, count = 5 }, reader, context) => ({
    type,
    // Diffusion alone has modes too.
    electrode:
      electrode === undefined && context.electrodes.size === 0 && context.species.length > 0
        ? undefined
        : readStudied(electrode, reader, context),
    count: reader.at("count").count(count, 1, LIMITS.modes),
  }),
};
