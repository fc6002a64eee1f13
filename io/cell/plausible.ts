import type { CasePath } from "../../base/errors.ts";
import { formatQuantity } from "../../base/format.ts";
import { rootsOf } from "../../mesh/refined/roots.ts";
import { isDimensionless } from "../../physics/advice/dimensionless.ts";
import type { Cell, Interface, Property } from "../../physics/model.ts";
import type { ResolveOptions } from "../case/common.ts";
import { isMap } from "../case/schema.ts";
import type { CellCase } from "./cell.ts";

type Span = readonly [least: number, most: number];

/** Where a kind of value lies in real cells. One that is written with its unit is believed over the wider span. */
interface Expectation {
  readonly noun: string;
  readonly unit: string;
  readonly usual: Span;
  readonly possible?: Span;
  readonly compare: string;
}

const EXPECTED = {
  temperature: {
    noun: "temperature",
    unit: "K",
    usual: [150, 2500],
    possible: [1, 4000],
    compare: "Room temperature is 25 degC",
  },
  electrolyte: {
    noun: "conductivity",
    unit: "S/m",
    usual: [1e-6, 1000],
    compare: "Pure water has 5.5 µS/m, strong acids 80 S/m and molten salts a few hundred",
  },
  conductor: {
    noun: "conductivity",
    unit: "S/m",
    usual: [1e-18, 1e8],
    compare: "Glass has about 1 pS/m, and silver 63 MS/m",
  },
  capacitance: {
    noun: "capacitance",
    unit: "F/m²",
    usual: [1e-4, 10],
    possible: [1e-9, 1e5],
    compare: "A double layer has about 0.2 F/m², or 20 uF/cm2",
  },
  alpha: {
    noun: "transfer coefficient",
    unit: "",
    usual: [0.01, 6],
    compare: "0.5 is usual, which is a slope of 118 mV",
  },
  equilibrium: {
    noun: "equilibrium potential",
    unit: "V",
    usual: [-10, 10],
    compare: "Real couples lie within a few volts of each other",
  },
  solute: {
    noun: "diffusivity",
    unit: "m²/s",
    usual: [1e-22, 1e-7],
    possible: [1e-30, 1e-6],
    compare: "A solute in water has about 1e-9 m²/s, or 1e-5 cm2/s",
  },
  anySpecies: {
    noun: "diffusivity",
    unit: "m²/s",
    usual: [1e-22, 1e-7],
    possible: [1e-30, 1e-3],
    compare: "A solute in water has about 1e-9 m²/s, or 1e-5 cm2/s",
  },
  concentration: {
    noun: "bulk concentration",
    unit: "mol/m³",
    usual: [0, 2e5],
    compare: "Water itself has 55 kmol/m³, or 55 M",
  },
} satisfies Record<string, Expectation>;

/** A value, with its place in the case. The second step of the path names its owner. */
type Found = readonly [kind: keyof typeof EXPECTED, value: Property | undefined, path: CasePath];

/** In metres. A cell without a unit of length is doubted from `UNITLESS` up. */
const SIZES: Span = [1e-9, 5000];
const UNITLESS = 20;
const LENGTH_UNIT = /[\d.)] *([nuµμmcdk]?m|in|ft)\b/;

function surfaceValues({ reactions, capacitance }: Interface, path: CasePath): Found[] {
  const values = reactions.flatMap(({ rate, equilibrium, path }): Found[] => {
    const branches = rate.kind === "linear" ? rate.linearises : rate.kind === "exponential" ? rate : undefined;
    return [
      ["equilibrium", equilibrium, [...path, "equilibrium"]],
      // A branch may be switched off with a zero.
      ["alpha", branches?.alphaA || undefined, path],
      ["alpha", branches?.alphaC || undefined, path],
    ];
  });
  if (capacitance?.alpha === 1) values.push(["capacitance", capacitance.value, [...path, "capacitance"]]);
  return values;
}

function valuesOf(cell: Cell): Found[] {
  const { mesh, materials, electrodes, interfaces = [], transport } = cell;
  const nameOf = (region: number): string => mesh.regionNames[region][0] ?? "*";
  const surfaces: (readonly [Interface, CasePath])[] = [
    ...electrodes.map((each) => [each, ["electrodes", each.name]] as const),
    ...interfaces.map((each) => [each, ["interfaces", each.name]] as const),
    ...materials.flatMap(({ porous }, k) => (porous ? [[porous, ["materials", nameOf(k), "porous"]] as const] : [])),
  ];
  const values: Found[] = [["temperature", cell.temperature, ["temperature"]]];
  // Beside the electrolyte there may be metals and coatings, so one plausible conductivity clears them all.
  const wet =
    mesh.segments.some(({ open }) => open) || surfaces.some(([each]) => each.capacitance || each.reactions.length > 0);
  const kind = wet ? "electrolyte" : "conductor";
  const [least, most] = EXPECTED[kind].usual;
  const levels = materials.map(({ conductivity }) => (typeof conductivity === "number" ? conductivity : 1));
  if (cell.ohmic !== false && !levels.some((level) => level >= least && level <= most)) {
    const k = levels.reduce((best, level, j) => (level < levels[best] ? j : best), 0);
    values.push([kind, levels[k], ["materials", nameOf(k), "conductivity"]]);
  }
  const dissolved = surfaces.some(([{ reactions }]) => reactions.some(({ rate }) => rate.kind === "redox"));
  for (const { name, diffusivity, bulk } of transport?.species ?? []) {
    values.push([dissolved ? "solute" : "anySpecies", diffusivity, ["species", name, "diffusivity"]]);
    values.push(["concentration", bulk, ["species", name, "bulk"]]);
  }
  return [...values, ...surfaces.flatMap(([surface, path]) => surfaceValues(surface, path))];
}

/** Whether the value at a path is a number with no unit, or a parameter that is one. */
function isBare(spec: CellCase, path: CasePath, { set }: ResolveOptions): boolean {
  const entry = (within: unknown, key: string | number): unknown =>
    typeof within === "object" && within !== null ? Reflect.get(within, key) : undefined;
  let value = path.reduce(entry, spec);
  if (typeof value === "string") value = entry(set, value) ?? entry(spec.parameters, value) ?? value;
  if (isMap(value)) value = value.value;
  return Number.isFinite(Number(value));
}

/** No length of the geometry says what it is in. Drawings and images have their own rules. */
function isUnitless({ geometry, parameters }: CellCase, { image }: Cell, { set }: ResolveOptions): boolean {
  if (image || geometry.unit !== undefined || /\.(dxf|svg)$/i.test(geometry.file ?? "")) return false;
  return !LENGTH_UNIT.test(JSON.stringify([geometry.regions, parameters, set]));
}

/** Warns of values that no real cell has, which are most often slips of units: once for each kind. */
export function implausibleValues(spec: CellCase, cell: Cell, options: ResolveOptions): string[] {
  if (isDimensionless(cell)) return [];
  const { size } = rootsOf(cell.mesh);
  const unitless = size >= 0.5 && isUnitless(spec, cell, options);
  if (unitless && size <= UNITLESS) return [];
  const warnings = new Map<string, string>();
  if (unitless || size < SIZES[0] || size > SIZES[1]) {
    const fix = unitless
      ? "since bare coordinates are in metres. Set geometry.unit: to mm, say, or to m if that is meant."
      : `which is ${size < 1 ? "the size of a molecule" : "larger than nearly any real one"}. Check the units of its lengths.`;
    warnings.set("size", `The cell is about ${formatQuantity(size, "m", 2)} across, ${fix}`);
  }
  for (const [kind, value, path] of valuesOf(cell)) {
    const { noun, unit, usual, possible = usual, compare }: Expectation = EXPECTED[kind];
    if (typeof value !== "number" || warnings.has(kind) || (value >= usual[0] && value <= usual[1])) continue;
    const bare = isBare(spec, path, options);
    if (!bare && value >= possible[0] && value <= possible[1]) continue;
    const owner = path.length > 1 ? ` of "${path[1]}"` : "";
    const fix = bare ? `A bare number is in ${unit}: write its unit.` : "Check its unit.";
    warnings.set(kind, `The ${noun}${owner} is ${formatQuantity(value, unit, 3)}. ${compare}. ${fix}`);
  }
  return [...warnings.values()];
}
