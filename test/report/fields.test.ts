import { expect, test } from "vitest";
import { figuresOf } from "../../report/figures/index.ts";
import { reportFiles } from "../../report/files/index.ts";
import { detailed, slab } from "./cells.ts";

const textOf = (result, name) =>
  [
    ...reportFiles(result)
      .find((each) => each.name === name)
      .pieces(),
  ].join("");

function columnOf(result, name, heading) {
  const [headings, ...rows] = textOf(result, name)
    .trim()
    .split("\n")
    .map((row) => row.split(","));
  expect(headings).toContain(heading);
  return rows.map((row) => Number(row[headings.indexOf(heading)]));
}

test("a field has a map and an array in the VTU file, and one on an edge has a profile", () => {
  const fields = {
    u: { unit: "K", initial: 300, diffusion: "1 W/(m K)", source: "joule" },
    h: { unit: "m", on: "left", source: "(y - h)/(1 s)" },
  };
  const boundaries = { left: { value: { u: 300 } } };
  const result = detailed(slab({ potential: 1 }, { potential: 0 }, { fields, boundaries }));
  const names = figuresOf(result).map(({ name }) => name);
  expect(names.filter((name) => name.startsWith("field"))).toEqual(["field-u", "field-h-left"]);
  expect(textOf(result, "fields.vtu")).toContain('Name="field u"');
  const [y, h] = ["y (m)", "h (m)"].map((heading) => columnOf(result, "field-h-left.csv", heading));
  expect(h).toEqual(y.map((value) => expect.closeTo(value, 8)));
});

test("the table of layers has a field in its own unit, and not its departure", () => {
  const result = detailed({
    geometry: { layers: [{ name: "bath", thickness: 1 }] },
    fields: { u: { unit: "K", initial: 300, diffusion: "1 m2/s", source: "2 K/s" } },
    boundaries: { left: { value: { u: 300 } }, right: { value: { u: 300 } } },
  });
  const [x, u] = ["x (m)", "u (K)"].map((heading) => columnOf(result, "profiles.csv", heading));
  expect(u).toEqual(x.map((at) => expect.closeTo(300 + at * (1 - at), 8)));
});

test("the profile of a named couple is its current density, and not its total", () => {
  const species = { O: { diffusivity: 1e-9, bulk: 1 }, P: { diffusivity: 1e-9 } };
  const kinetics = { law: "redox", name: "couple", oxidized: "O", reduced: "P", formal: 0 };
  const result = detailed({
    geometry: { layers: [{ name: "bath", thickness: 1e-4 }], area: 1e-4 },
    species,
    electrodes: { left: { potential: 0, kinetics } },
    boundaries: { right: { concentration: "bulk" } },
  });
  expect(columnOf(result, "surface-left.csv", "current density of couple (A/m²)")).toEqual([
    expect.closeTo(-0.4824266606, 6),
  ]);
});
