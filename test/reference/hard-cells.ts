/** What the cells of bench/hard/ should give. None of it comes from galvafem: README.md says where it does. */
import derived from "./hard-cells.json" with { type: "json" };

/** A value, what its error is relative to, and about how far it may itself be off. */
interface Known {
  readonly value: number;
  readonly scale: number;
  readonly change: number;
}

const FARADAY = 96485.33212331;
/** Sand's time for the salt, whose diffusivity is 4/3 · 1e-10 m²/s and whose cation carries a third of the current. */
const SAND = (Math.PI / 4) * (4e-10 / 3) * ((FARADAY * 1000) / (2000 * (2 / 3))) ** 2;

export const HARD_CELLS: Record<string, Record<string, Known>> = {
  ...derived,
  carbonate: { "probes.s.concentration.CO2": { value: 26.1306, scale: 6.707, change: 2.5e-5 } },
  crevice: {
    "probes.tip.pH": { value: 3.097, scale: 1, change: 2.5e-4 },
    "probes.tip.potential": { value: 3.559e-3, scale: 0.1, change: 2.5e-7 },
  },
  "salt-depletion": { "stopped.time": { value: SAND, scale: SAND, change: 0 } },
  "salt-stagnation": { "electrodes.w.concentration.Ag": { value: 1, scale: 9, change: 1e-7 } },
};

export function fileOf(name: string): URL {
  return new URL(`../../bench/hard/${name}.${name === "salt-stagnation" ? "json" : "yaml"}`, import.meta.url);
}

/** The largest error of a result that the known values are sure of, relative to its scale. */
export function errorOf(name: string, result: object): number {
  const errors = Object.entries(HARD_CELLS[name]).map(([path, { value, scale, change }]) => {
    const found = path.split(".").reduce<unknown>((node, key) => (node as Record<string, unknown>)[key], result);
    return (Math.abs(Number(found) - value) - Math.max(2 * change, 1e-7 * Math.abs(value))) / scale;
  });
  return Math.max(0, ...errors);
}
