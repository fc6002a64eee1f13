import type { StripLine } from "../../../physics/strip-line/index.ts";
import type { ResolveOptions } from "../../case/common.ts";
import { type Found, valueWarnings } from "../../case/warnings.ts";
import type { StripLineCase } from "./strip-line.ts";

/** Warnings for the values of a line that lie outside the range of real ones. */
export function stripLineWarnings(spec: StripLineCase, line: StripLine, options: ResolveOptions): string[] {
  const values: Found[] = [
    ...(["width", "gap", "length"] as const).flatMap((key): Found[] =>
      Number.isFinite(line[key]) ? [["extent", line[key], [key]]] : [],
    ),
    ["metalResistivity", line.metal.resistivity, ["metal", "resistivity"]],
    ["electrolyteResistivity", line.electrolyte.resistivity, ["electrolyte", "resistivity"]],
    ["capacitance", line.interface.capacitance || undefined, ["interface", "capacitance"]],
  ];
  const ofFile = line.study.type === "transient" ? (line.study.warnings ?? []) : [];
  return [...ofFile, ...valueWarnings(values, spec, options)];
}
