import { openCase, type ResolveOptions } from "../../../io/case/common.ts";
import type { Parameter } from "../../../io/case/parameters.ts";
import { type CellCase, resolveCell, resolveGeometry, UndrivenError } from "../../../io/models/cell/cell.ts";
import { doubtCell } from "../../../io/models/cell/warnings.ts";
import type { Point } from "../../../mesh/mesh.ts";
import { checkCell, solveCell } from "../../../physics/index.ts";
import type { Drive, Electrode } from "../../../physics/model.ts";
import type { CellResult } from "../../../physics/result.ts";
import type { StudyType } from "../../../physics/studies/keys.ts";
import { type DrawingOption, describeGeometry, type GeometrySummary } from "../../geometry.ts";
import type { Model } from "../index.ts";

export interface ElectrodeSummary {
  /** What the source holds. "none" is a floating or a counter electrode. */
  drive: Drive["kind"] | "none";
  surface: "ideal" | "uniform" | "blocking" | "kinetics";
}

/** What a cell's case holds, in SI units. */
export interface CellInspection extends GeometrySummary {
  format: 1;
  kind: "cell";
  title?: string;
  coordinates: "planar" | "axisymmetric";
  /** Of a planar cell. */
  depth?: number;
  study: StudyType;
  parameters: Record<string, Parameter>;
  electrodes: Record<string, ElectrodeSummary>;
  probes: Record<string, Point>;
  /** What was assumed or mended in the files that the case names, and what is legal but probably wrong. */
  warnings: string[];
}

function describeElectrode({ drive, reactions, capacitance, uniform }: Electrode): ElectrodeSummary {
  let surface: ElectrodeSummary["surface"] = uniform ? "uniform" : "ideal";
  if (capacitance) surface = "blocking";
  if (reactions.length > 0) surface = "kinetics";
  return { drive: drive?.kind ?? "none", surface };
}

/** A case is often inspected to learn the names of its edges, before it has an electrode. That alone is only a warning. */
function review(
  spec: CellCase,
  options: ResolveOptions,
  withLimits?: boolean,
): { resolved?: ReturnType<typeof resolveCell>; advice: string[] } {
  try {
    const resolved = resolveCell(spec, options);
    return { resolved, advice: [...doubtCell(spec, resolved, options), ...checkCell(resolved, withLimits)] };
  } catch (error) {
    if (error instanceof UndrivenError) return { advice: [`The case cannot be run yet. ${error.message}`] };
    throw error;
  }
}

function inspectCell(spec: CellCase, options: ResolveOptions & DrawingOption, withLimits?: boolean): CellInspection {
  const reader = openCase(spec, options);
  const { resolved, advice } = review(spec, options, withLimits);
  const { mesh, axisymmetric, warnings } = resolved ?? resolveGeometry(spec, reader, options);
  return {
    format: 1,
    kind: "cell",
    ...(spec.title !== undefined && { title: spec.title }),
    coordinates: axisymmetric ? "axisymmetric" : "planar",
    ...(resolved && !axisymmetric && { depth: resolved.depth }),
    study: spec.study?.type ?? "steady",
    parameters: Object.fromEntries(reader.parameters.resolved),
    ...describeGeometry(resolved ?? { mesh, axisymmetric }, options),
    electrodes: Object.fromEntries(resolved?.electrodes.map((each) => [each.name, describeElectrode(each)]) ?? []),
    probes: Object.fromEntries(resolved?.probes.map(({ name, at }) => [name, at]) ?? []),
    warnings: [...warnings, ...advice],
  };
}

export const cell: Model<CellCase, CellResult, CellInspection> = {
  solve(spec, options) {
    const resolved = resolveCell(spec, options);
    const result = solveCell(resolved, {
      detail: options.detail,
      onProgress: options.onProgress,
      memory: options.memory,
    });
    return {
      ...result,
      warnings: [...resolved.warnings, ...doubtCell(spec, resolved, options), ...result.warnings],
    };
  },
  inspect: inspectCell,
};
