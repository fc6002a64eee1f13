import { object, oneOf } from "../../case/schema.ts";
import { readTimes, type SequenceSpec, sequence } from "../../case/sequence.ts";
import type { StudyKind } from "./study.ts";

export interface TransientStudy {
  readonly type: "transient";
  /** When to report, in increasing order. */
  readonly times: SequenceSpec;
}

export const transient: StudyKind<TransientStudy> = {
  schema: object<TransientStudy>({ type: oneOf("transient"), times: sequence }),
  resolve: ({ type, times }, reader) => ({ type, times: readTimes(times, reader.at("times")) }),
};
