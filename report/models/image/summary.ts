import { formatQuantity } from "../../../base/format.ts";
import type { ImageResult, ImageSummary } from "../../../physics/image/index.ts";
import { formatPercent, writer } from "../../digits.ts";
import { formatTable } from "../../table.ts";

/** What was counted in an image. */
export function imageTables(image: ImageSummary | ImageResult): string[] {
  const { pixels, size, closedPores, closedPorosity, wettedPerimeter, smoothedPerimeter } = image;
  const counted = [
    ["size", size.map((length) => formatQuantity(length, "m")).join(" × "), `${pixels.join(" × ")} pixels`],
    [
      "porosity",
      formatPercent(image.porosity),
      "connectedPorosity" in image ? `${formatPercent(image.connectedPorosity)} connected` : "",
    ],
    ["closed pores", String(closedPores), closedPores > 0 ? `${formatPercent(closedPorosity)} of the area` : ""],
    ["wetted perimeter", formatQuantity(wettedPerimeter, "m"), `${formatQuantity(smoothedPerimeter, "m")} smoothed`],
  ];
  const phases = Object.entries(image.phases).map(([name, phase]) => [
    name,
    formatPercent(phase.fraction),
    String(phase.pieces),
    (["x", "y"] as const).filter((axis) => phase.connects[axis]).join(", ") || "neither",
    "connectedPorosity" in image ? formatPercent(image.phases[name].currentShare) : "",
  ]);
  return [
    formatTable(["image", "", ""], counted, [0, 1, 2]),
    formatTable(["phase", "area", "pieces", "connects along", "current"], phases),
  ];
}

export function effectiveTables(result: ImageResult): string[] {
  const { effectiveConductivity, tortuosityFactor, bounds, direction, errorEstimate } = result;
  const own = (value: number, unit: string): string =>
    writer(unit, value, Math.min(errorEstimate, 1e-3))(value).trimEnd();
  const rows = [
    ["effective conductivity", own(effectiveConductivity, "S/m")],
    ["bounds", bounds.map((bound) => formatQuantity(bound, "S/m", 6)).join(" to ")],
    ["tortuosity factor", tortuosityFactor === null ? "infinite" : own(tortuosityFactor, "")],
  ];
  return [formatTable([`along ${direction}`, ""], rows, [0, 1]), ...imageTables(result)];
}
