export { SingularMatrixError } from "../singular.ts";
export { type ComplexDenseLu, type DenseLu, luFactor, luFactorComplex } from "./lu.ts";
export { multiplyTransposed } from "./multiply.ts";
