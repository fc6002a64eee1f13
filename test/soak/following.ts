/** The cells of other families with properties that follow fields. Those settle where they change nothing, so the answers stay. */
import type { Draw } from "./draw.ts";
import type { Trial } from "./judge.ts";

const SCALED = new Set([
  "conductivity",
  "diffusivity",
  "i0",
  "k0",
  "resistance",
  "film",
  "limit",
  "forward",
  "backward",
  "i",
]);

/** Multiplies each property of a part of a case by a field. */
function scaled(part: unknown): unknown {
  if (Array.isArray(part)) return part.map(scaled);
  if (typeof part !== "object" || part === null) return part;
  const entries = Object.entries(part).map(([key, value]) => {
    const isValue = SCALED.has(key) && value !== 0 && (typeof value === "number" || typeof value === "string");
    return [key, isValue ? `(${value})*factor` : key === "series" ? value : scaled(value)];
  });
  return Object.fromEntries(entries);
}

/** Each field begins away from its true value, so any part of the solve that reads the initial properties is wrong. */
export function followingFields(generate: (draw: Draw) => Trial): (draw: Draw) => Trial {
  return (draw) => {
    const trial = generate(draw);
    const { materials, species, electrodes, interfaces, reactions, geometry, study, temperature = 298.15 } = trial.spec;
    // Far beyond an open boundary a field keeps its initial value.
    const isOpen = JSON.stringify(geometry).includes('"open"');
    // A run from rest begins at the rest potentials of the initial temperature.
    const isTimed = Object(study).type === "transient";
    const fields = {
      factor: { initial: isOpen ? 1 : draw.between(0.5, 2), storage: 0, source: "1 - factor" },
      warmth: {
        unit: "K",
        initial: Number(temperature) * (isOpen || isTimed ? 1 : draw.between(0.9, 1.1)),
        storage: 0,
        source: `${temperature} K - warmth`,
      },
    };
    const parts = scaled({ materials, species, electrodes, interfaces, reactions }) as object;
    return { ...trial, fields: undefined, spec: { ...trial.spec, ...parts, fields, temperature: "warmth" } };
  };
}
