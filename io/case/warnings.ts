import type { CasePath } from "../../base/errors.ts";
import { formatQuantity } from "../../base/format.ts";
import type { Property } from "../../physics/model.ts";
import type { CommonCase, ResolveOptions } from "./common.ts";
import { isMap } from "./schema.ts";

type Span = readonly [least: number, most: number];

/** The range of a quantity in real cells: `usual` for a bare number, and the wider `possible` for one with a unit. */
type Expectation = readonly [noun: string, unit: string, example: string, usual: Span, possible?: Span];

const SOLUTE_EXAMPLE = "A solute in water has about 1e-9 m²/s, or 1e-5 cm2/s";

const EXPECTED = {
  temperature: ["temperature", "K", "Room temperature is 25 degC", [150, 2500], [1, 4000]],
  electrolyte: [
    "conductivity",
    "S/m",
    "Pure water has 5.5 µS/m, strong acids 80 S/m and molten salts a few hundred",
    [1e-6, 1000],
  ],
  conductor: ["conductivity", "S/m", "Glass has about 1 pS/m, and silver 63 MS/m", [1e-18, 1e8]],
  capacitance: ["capacitance", "F/m²", "A double layer has about 0.2 F/m², or 20 uF/cm2", [1e-4, 10], [1e-9, 1e5]],
  alpha: ["transfer coefficient", "", "0.5 is usual, which is a slope of 118 mV", [0.01, 6]],
  equilibrium: ["equilibrium potential", "V", "Real couples lie within a few volts of each other", [-10, 10]],
  solute: ["diffusivity", "m²/s", SOLUTE_EXAMPLE, [1e-22, 1e-7], [1e-30, 1e-6]],
  anySpecies: ["diffusivity", "m²/s", SOLUTE_EXAMPLE, [1e-22, 1e-7], [1e-30, 1e-3]],
  concentration: ["bulk concentration", "mol/m³", "Water itself has 55 kmol/m³, or 55 M", [0, 2e5]],
  cationExchanger: ["fixed charge", "mol/m³", "A cation exchanger has about −1.2 M", [-2e4, -10], [-2e4, 0]],
  anionExchanger: ["fixed charge", "mol/m³", "An anion exchanger has about 1.2 M", [10, 2e4], [0, 2e4]],
  potential: ["potential", "V", "Most cells work within a few volts", [-20, 20], [-1e6, 1e6]],
  overpotential: [
    "potential",
    "V",
    "With no ohmic drop it lies wholly across the surface, which holds a few volts at most",
    [-10, 10],
  ],
  molarMass: ["molar mass", "kg/mol", "Copper has 63.5 g/mol", [1e-3, 1], [1e-3, 1e3]],
  density: ["density", "kg/m³", "Copper has 8.96 g/cm3", [100, 25_000], [1, 25_000]],
  viscosity: ["kinematic viscosity", "m²/s", "Water has 1e-6 m²/s, or 0.01 cm2/s", [5e-8, 2e-3], [1e-8, 1]],
  rotation: ["speed of rotation", "rad/s", "1600 rpm is 168 rad/s", [0, 99], [0, 1e4]],
  metalResistivity: [
    "resistivity",
    "Ω m",
    "Copper has 1.7e-6 ohm cm, and graphite a thousand times that",
    [0, 1e-3],
    [0, 1],
  ],
  electrolyteResistivity: ["resistivity", "Ω m", "Strong acids have about 1 ohm cm", [1e-3, 1e6], [1e-3, 1e18]],
  extent: ["size", "m", "Few cells are that large", [0, 5], [0, 5000]],
} satisfies Record<string, Expectation>;

/** A value with its path in the case. A warning names path[1] as its owner, or path[0] if the path has two steps. */
export type Found = readonly [kind: keyof typeof EXPECTED, value: Property | undefined, path: CasePath];

/** Whether the value at a path is a number with no unit, or a parameter that is one. */
export function isBare(spec: CommonCase, path: CasePath, { set }: ResolveOptions): boolean {
  const entry = (within: unknown, key: string | number): unknown =>
    typeof within === "object" && within !== null ? Reflect.get(within, key) : undefined;
  let value = path.reduce(entry, spec);
  if (typeof value === "string") {
    const name = value.replace(/^- */, "");
    value = entry(set, name) ?? entry(spec.parameters, name) ?? value;
  }
  if (isMap(value)) value = value.value;
  return Number.isFinite(Number(value));
}

/** Warns of values that no real cell has, which are most often slips of units: once for each kind. */
export function valueWarnings(values: readonly Found[], spec: CommonCase, options: ResolveOptions): string[] {
  const warnings = new Map<string, string>();
  for (const [kind, value, path] of values) {
    const [noun, unit, example, usual, possible = usual]: Expectation = EXPECTED[kind];
    if (typeof value !== "number" || warnings.has(kind) || (value >= usual[0] && value <= usual[1])) continue;
    const bare = isBare(spec, path, options);
    if (!bare && value >= possible[0] && value <= possible[1]) continue;
    const subject = path.length === 1 ? path[0] : `${noun} of "${path[path.length > 2 ? 1 : 0]}"`;
    const shown = /[ g]/.test(unit) ? `${formatQuantity(value, "", 3)} ${unit}` : formatQuantity(value, unit, 3);
    const fix = bare ? `A bare number is in ${unit}: write its unit.` : "Check its unit.";
    warnings.set(kind, `The ${subject} is ${shown}. ${example}. ${fix}`);
  }
  return [...warnings.values()];
}

/** Whether a value lies where those of its kind usually do. */
export function isUsual(kind: Found[0], value: number): boolean {
  const [, , , [least, most]] = EXPECTED[kind];
  return value >= least && value <= most;
}
