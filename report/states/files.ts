import type { Detail, Frame, Profile, SurfacePath } from "../../physics/detail/types.ts";
import { namesOf } from "../figures/field-names.ts";
import { heading, type Table } from "../files/csv.ts";
import type { OutputFile } from "../files/file.ts";
import { vtkSeries } from "../files/vtk.ts";
import { placesOf } from "./layers.ts";

function profileColumns(profile: Profile): [string, Float64Array][] {
  const columns: [string, Float64Array][] = [];
  const add = (label: string, unit: string, values: Float64Array | undefined): void => {
    if (values) columns.push([heading(label, unit), values]);
  };
  add("current density", "A/m²", profile.currentDensity);
  add("E - phi", "V", profile.drop);
  for (const { name, currentDensity } of profile.reactions) add(`current density of ${name}`, "A/m²", currentDensity);
  for (const { name, values } of profile.concentrations ?? []) add(`concentration of ${name}`, "mol/m³", values);
  add("current efficiency", "", profile.efficiency);
  add("growth rate", "m/s", profile.growthRate);
  add("net deposit", "m", profile.thickness);
  return columns;
}

/** The heading of the column that tells frames apart, if there is one. */
function frameHeading({ time, mode }: Frame): string[] {
  return time !== undefined ? [heading("time", "s")] : mode !== undefined ? ["mode"] : [];
}

function frameCells({ time, mode }: Frame): number[] {
  return time !== undefined ? [time] : mode !== undefined ? [mode + 1] : [];
}

/** The fields of a cell of layers against x, and a table for each of its surfaces with a row for each wetted side. */
function layerTables(detail: Detail): Table[] {
  const { drawing, mesh, surfaces, frames } = detail;
  const x = placesOf(detail);
  const leading = [...frameHeading(frames[0]), heading("x", "m")];
  const labels = frames[0].fields
    .map(namesOf)
    .flatMap(({ noun, unit, flow }) => [heading(noun, unit), ...(flow ? [heading(flow.noun, flow.unit)] : [])]);
  const fields: Table = {
    name: "profiles",
    heading: [...leading, "layer", ...labels],
    *rows() {
      for (const frame of frames) {
        for (let k = 0; k < x.length; k++) {
          const cells = frame.fields.flatMap(({ values, flux }) =>
            flux.length > 0 ? [values[k], flux[2 * k]] : values[k],
          );
          yield [...frameCells(frame), x[k], drawing.regions[mesh.region[k]].names[0], ...cells];
        }
      }
    },
  };
  const faces = surfaces.map(
    (path, index): Table => ({
      name: `surface ${path.name}`,
      heading: [...leading, ...profileColumns(frames[0].profiles[index]).map(([label]) => label)],
      rows: () =>
        frames.flatMap((frame) => {
          const columns = [path.x, ...profileColumns(frame.profiles[index]).map(([, values]) => values)];
          return path.runs.map((k) => [...frameCells(frame), ...columns.map((values) => values[k])]);
        }),
    }),
  );
  return [fields, ...faces];
}

/** Some columns along a path, for each frame in turn. */
function pathTable(
  name: string,
  { x, y, distance }: SurfacePath,
  frames: readonly Frame[],
  columnsOf: (frame: Frame) => [label: string, values: Float64Array][],
): Table {
  return {
    name,
    heading: [
      ...frameHeading(frames[0]),
      ...["distance", "x", "y"].map((label) => heading(label, "m")),
      ...columnsOf(frames[0]).map(([label]) => label),
    ],
    *rows() {
      for (const frame of frames) {
        const columns = [distance, x, y, ...columnsOf(frame).map(([, values]) => values)];
        const when = frameCells(frame);
        for (let k = 0; k < x.length; k++) yield [...when, ...columns.map((values) => values[k])];
      }
    },
  };
}

function profileTables({ surfaces, fieldPaths = [], frames }: Detail): Table[] {
  return [
    ...surfaces.map((path, k) =>
      pathTable(`profile ${path.name}`, path, frames, ({ profiles }) => profileColumns(profiles[k])),
    ),
    ...fieldPaths.map((path, k) =>
      pathTable(`field ${path.field} ${path.name}`, path, frames, ({ alongPaths = [] }) => [
        [heading(path.field, path.unit), alongPaths[k]],
      ]),
    ),
  ];
}

/** The profiles of some states. */
export function stateTables(detail: Detail): Table[] {
  return detail.drawing.layers ? layerTables(detail) : profileTables(detail);
}

export function stateVtkFiles({ mesh: { points, triangles, region }, frames }: Detail): OutputFile[] {
  const steps = frames.map(({ time, mode }) => (mode === undefined ? time : mode + 1));
  return vtkSeries(steps, (k) => ({
    points,
    corners: 3,
    cells: triangles,
    onPoints: frames[k].fields.flatMap((field) => {
      const { key, flow } = namesOf(field);
      return [
        { name: key, values: field.values },
        ...(flow ? [{ name: flow.key, values: field.flux, vector: true }] : []),
      ];
    }),
    onCells: [{ name: "region", values: new Int32Array(triangles.length / 3).map((_, t) => region[triangles[3 * t]]) }],
  }));
}
