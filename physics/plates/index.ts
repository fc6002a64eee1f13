export { checkGridPlates, solveGridPlates } from "./grid.ts";
export type * from "./model.ts";
export { checkSheetPlates, solveSheetPlates } from "./sheets.ts";
