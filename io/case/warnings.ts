import type { CasePath } from "../../base/errors.ts";
import { formatQuantity } from "../../base/format.ts";
import type { Property } from "../../physics/model.ts";
import type { CommonCase, ResolveOptions } from "./common.ts";
import { isMap } from "./schema.ts";

type Span = readonly [least: number, most: number];

/** The range of a quantity in real cells: `usual` for a bare number, and the wider `possible` for one with a unit. */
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
  potential: {
    noun: "potential",
    unit: "V",
    usual: [-20, 20],
    possible: [-1e6, 1e6],
    compare: "Most cells work within a few volts",
  },
  overpotential: {
    noun: "potential",
    unit: "V",
    usual: [-10, 10],
    compare: "With no ohmic drop it lies wholly across the surface, which holds a few volts at most",
  },
  molarMass: {
    noun: "molar mass",
    unit: "kg/mol",
    usual: [1e-3, 1],
    possible: [1e-3, 1e3],
    compare: "Copper has 63.5 g/mol",
  },
  density: {
    noun: "density",
    unit: "kg/m³",
    usual: [100, 25_000],
    possible: [1, 25_000],
    compare: "Copper has 8.96 g/cm3",
  },
  viscosity: {
    noun: "kinematic viscosity",
    unit: "m²/s",
    usual: [5e-8, 2e-3],
    possible: [1e-8, 1],
    compare: "Water has 1e-6 m²/s, or 0.01 cm2/s",
  },
  rotation: {
    noun: "speed of rotation",
    unit: "rad/s",
    usual: [0, 99],
    possible: [0, 1e4],
    compare: "1600 rpm is 168 rad/s",
  },
  metalResistivity: {
    noun: "resistivity",
    unit: "Ω m",
    usual: [0, 1e-3],
    possible: [0, 1],
    compare: "Copper has 1.7e-6 ohm cm, and graphite a thousand times that",
  },
  electrolyteResistivity: {
    noun: "resistivity",
    unit: "Ω m",
    usual: [1e-3, 1e6],
    possible: [1e-3, 1e18],
    compare: "Strong acids have about 1 ohm cm",
  },
  extent: { noun: "size", unit: "m", usual: [0, 5], possible: [0, 5000], compare: "Few cells are that large" },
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
    const { noun, unit, usual, possible = usual, compare }: Expectation = EXPECTED[kind];
    if (typeof value !== "number" || warnings.has(kind) || (value >= usual[0] && value <= usual[1])) continue;
    const bare = isBare(spec, path, options);
    if (!bare && value >= possible[0] && value <= possible[1]) continue;
    const subject = path.length === 1 ? path[0] : `${noun} of "${path[path.length > 2 ? 1 : 0]}"`;
    const shown = /[ g]/.test(unit) ? `${formatQuantity(value, "", 3)} ${unit}` : formatQuantity(value, unit, 3);
    const fix = bare ? `A bare number is in ${unit}: write its unit.` : "Check its unit.";
    warnings.set(kind, `The ${subject} is ${shown}. ${compare}. ${fix}`);
  }
  return [...warnings.values()];
}

/** Whether a value lies where those of its kind usually do. */
export function isUsual(kind: Found[0], value: number): boolean {
  const [least, most] = EXPECTED[kind].usual;
  return value >= least && value <= most;
}
