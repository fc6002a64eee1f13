export { openCase, type ResolveOptions, readTolerance, type Variant } from "./case/common.ts";
export { readNamedFile } from "./case/files.ts";
export { type Case, caseJsonSchema, checkCase } from "./case/index.ts";
export type { Parameter } from "./case/parameters.ts";
export { NOT_NEGATIVE, POSITIVE, Reader } from "./case/reader.ts";
export { readFrequencies, readTimes } from "./case/sequence.ts";
export { readWaveform } from "./case/waveform.ts";
export { type CellCase, resolveCell } from "./cell/cell.ts";
export { KINDS } from "./quantity/kinds.ts";
