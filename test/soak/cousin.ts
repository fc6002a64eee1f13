import { Draw } from "./draw.ts";

/** The keys whose numbers may be multiplied without making most cases invalid. */
const VALUES =
  /^(conductivity|diffusivity|i0|k0|resistance|capacitance|Q|current|currentDensity|potential|forward|backward|depth|area|times|frequencies)$/;
const POINTS = /^(outline|to|center|probes)$/;

/** A copy of a case with other values, and perhaps another size, shape and probes. It may be invalid. */
export function cousinOf<Spec>(spec: Spec, seed: number): Spec {
  const draw = new Draw(seed ^ 0x5eed);
  const decades = draw.pick(1e-6, 0.05, 0.3, 0.3, 1, 3);
  const factor = (): number => (draw.chance(0.5) ? draw.decades(-decades, decades) : 1);
  const size = factor();
  const stretch = [size * (draw.chance(0.4) ? factor() : 1), size];
  const times = (value: unknown, by: number): unknown =>
    Array.isArray(value) ? value.map((each) => times(each, by)) : typeof value === "number" ? value * by : value;
  const change = (value: unknown, key: string, isPoint: boolean): unknown => {
    if (isPoint && Array.isArray(value) && typeof value[0] === "number")
      return value.map((each, axis) => times(each, stretch[axis]));
    if (key === "thickness" || key === "radius") return times(value, stretch[0]);
    if (VALUES.test(key) && (typeof value === "number" || Array.isArray(value))) return times(value, factor());
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return value.map((each) => change(each, key, isPoint));
    const entries = Object.entries(value).filter(() => key !== "probes" || draw.chance(0.8));
    return Object.fromEntries(entries.map(([name, each]) => [name, change(each, name, isPoint || POINTS.test(name))]));
  };
  return change(spec, "", false) as Spec;
}
