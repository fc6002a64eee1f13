import { join } from "node:path";
import type { Inspection } from "../api/index.ts";
import { InputError } from "../base/errors.ts";
import { writeFolder } from "../node/folder.ts";
import { geometryFigure } from "../report/figures/geometry.ts";
import { measurementFigures } from "../report/figures/measurement.ts";
import { svgFile } from "../report/files/file.ts";
import { printMessage } from "./output.ts";

/** Draws a geometry with its names, or plots a measurement. */
export function drawInspection(folder: string, file: string, found: Inspection): void {
  const drawn = "drawing" in found && found.drawing ? [geometryFigure(found.drawing)] : [];
  const files = (found.kind === "measurement" ? measurementFigures(found) : drawn).map(svgFile);
  if (files.length === 0) {
    throw new InputError("This file has no outline or curve to draw. Leave out --out.", [], { file });
  }
  writeFolder(folder, "inspect", files);
  printMessage(`Wrote ${files.map(({ name }) => join(folder, name)).join(", ")}.`);
}
