export { SingularMatrixError } from "../systems/singular.ts";
export { luFactor, luFactorComplex } from "./lu.ts";
export { multiplyTransposed } from "./multiply.ts";
