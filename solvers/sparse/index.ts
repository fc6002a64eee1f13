export { SingularMatrixError } from "../singular.ts";
export { analyse, type Elimination } from "./analyse.ts";
export { type ComplexSparseFactor, factoriseComplex } from "./complex-factor.ts";
export { type FactorOptions, factorise, type SparseFactor } from "./factor.ts";
export type { BlockPattern } from "./pattern.ts";
