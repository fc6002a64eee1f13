export { SingularMatrixError } from "../singular.ts";
export { type Cholesky, cholesky } from "./cholesky.ts";
export { type SymmetricEigen, symmetricEigen } from "./eigen.ts";
export { type ComplexDenseLu, type DenseLu, luFactor, luFactorComplex } from "./lu.ts";
export { multiplyTransposed } from "./multiply.ts";
