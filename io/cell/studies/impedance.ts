import { object, oneOf, optional, text } from "../../case/schema.ts";
import { readFrequencies, type SequenceSpec, sequence } from "../../case/sequence.ts";
import { readStudied, type StudyKind } from "./study.ts";

export interface ImpedanceStudy {
  readonly type: "impedance";
  readonly electrode?: string;
  /** In Hz, in any order. */
  readonly frequencies: SequenceSpec;
  /** The probe against which the potential is measured. */
  readonly reference?: string;
}

export const impedance: StudyKind<ImpedanceStudy> = {
  schema: object<ImpedanceStudy>({
    type: oneOf("impedance"),
    electrode: optional(text),
    frequencies: sequence,
    reference: optional(text),
  }),
  resolve: ({ type, electrode, frequencies, reference }, reader, context) => ({
    type,
    electrode: readStudied(electrode, reader, context),
    frequencies: readFrequencies(frequencies, reader.at("frequencies")),
    reference: reference === undefined ? undefined : reader.at("reference").name(reference, context.probes, "probe"),
  }),
};
