// The public entry `galvafem/node`: the library on the file system.
export { inspectFile, type LoadedCase, loadCase, solveFile } from "./cases.ts";
