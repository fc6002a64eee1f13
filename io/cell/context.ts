import type { Species } from "../../physics/transport/model.ts";
import type { ResolveOptions } from "../case/common.ts";

/** What the parts of a cell may refer to. */
export interface CellContext {
  readonly options: ResolveOptions;
  /** The type of the study. */
  readonly study: string;
  readonly edges: ReadonlySet<string>;
  readonly electrodes: ReadonlySet<string>;
  readonly probes: ReadonlySet<string>;
  readonly species: readonly Species[];
  /** Collects what was assumed or mended in the files that the case names. */
  readonly warnings: Set<string>;
}
