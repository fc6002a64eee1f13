import type { Study } from "../../../physics/model.ts";
import type { SpecOf } from "../../case/common.ts";
import type { Reader } from "../../case/reader.ts";
import { tagged } from "../../case/schema.ts";
import type { CellContext } from "../context.ts";
import { impedance } from "./impedance.ts";
import { modes } from "./modes.ts";
import { steady } from "./steady.ts";
import type { StudyKind } from "./study.ts";
import { transient } from "./transient.ts";

/** What a study's `type:` may say. */
const STUDIES = {
  steady,
  transient,
  impedance,
  modes,
};

export type StudySpec = SpecOf<typeof STUDIES>;
export type StudyType = StudySpec["type"];

export const studySchema = tagged<StudySpec>("type", STUDIES, "a study, such as { type: steady }");

export function readStudy(spec: StudySpec, reader: Reader, context: CellContext): Study {
  const kind: StudyKind<StudySpec> = STUDIES[spec.type];
  return kind.resolve(spec, reader, context);
}
