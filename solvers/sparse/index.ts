export { SingularMatrixError } from "../systems/singular.ts";
export { analyse, type Elimination } from "./analyse.ts";
export { factoriseComplex } from "./complex-factor.ts";
export { factorise, type SparseFactor } from "./factor.ts";
export type { BlockPattern } from "./pattern.ts";
