import type { Memory, StudyPass } from "../../forms/discretisation.ts";
import type { CellEquations } from "../cell/equations.ts";
import type { Findings } from "../cell/state.ts";
import type { ImpedanceResult, ModesResult, SteadyResult, TransientResult } from "../result.ts";
import { impedanceStudy } from "./impedance.ts";
import type { Study, StudyType } from "./keys.ts";
import { modesStudy } from "./modes.ts";
import { steadyStudy } from "./steady.ts";
import { transientStudy } from "./transient/index.ts";

export type CellResult = SteadyResult | TransientResult | ImpedanceResult | ModesResult;

interface Setting {
  /** The method is finite elements, and not finite differences. */
  readonly adaptive: boolean;
  readonly memory?: Memory;
  /** Is told, now and then, how far a long run of time steps has come. */
  readonly onTime?: (time: number) => void;
}

type CellPass = StudyPass<Findings<CellResult>>;

/** One for each type in `keys.ts`. */
const STUDIES: { [T in StudyType]: (equations: CellEquations, study: Study<T>, setting: Setting) => CellPass } = {
  steady: (equations, _, { memory }) => steadyStudy(equations, memory),
  transient: (equations, { times }, { adaptive, onTime }) => transientStudy(equations, times, adaptive, onTime),
  impedance: impedanceStudy,
  modes: modesStudy,
};

/** Making a study checks that it can be run. */
export function makeStudy<T extends StudyType>(equations: CellEquations, study: Study<T>, setting: Setting): CellPass {
  return STUDIES[study.type](equations, study, setting);
}
