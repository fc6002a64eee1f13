export { openCase, type ResolveOptions } from "./case/common.ts";
export { caseJsonSchema, checkCase } from "./case/index.ts";
export type { Parameter } from "./case/parameters.ts";
export { resolveCell } from "./models/cell/cell.ts";
