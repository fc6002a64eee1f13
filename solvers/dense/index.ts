export { SingularMatrixError } from "../singular.ts";
export { luFactor, luFactorComplex } from "./lu.ts";
export { multiplyTransposed } from "./multiply.ts";
