import { object, oneOf } from "../../case/schema.ts";
import type { StudyKind } from "./study.ts";

export interface SteadyStudy {
  readonly type: "steady";
}

export const steady: StudyKind<SteadyStudy> = {
  schema: object<SteadyStudy>({ type: oneOf("steady") }),
  resolve: () => ({ type: "steady" }),
};
