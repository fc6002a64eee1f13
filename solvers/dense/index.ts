export { SingularMatrixError } from "../singular.ts";
export { cholesky } from "./cholesky.ts";
export { symmetricEigen } from "./eigen.ts";
export { luFactor, luFactorComplex } from "./lu.ts";
export { multiplyTransposed } from "./multiply.ts";
