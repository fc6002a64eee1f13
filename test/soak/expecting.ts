/** The cells of other families, with their exact answers written under `expect`. Every check must then pass. */
import { type Draw, listOf } from "./draw.ts";
import { scalesOf, type Trial } from "./judge.ts";

const OWNERS = ["electrodes", "interfaces", "probes", "boundaries"];
const KEYS = ["potential", "current", "currentDensity", "concentration", "flux"];

/** With `areWhole`, the family's exact fields are expected in place of its numbers. */
export function expecting(generate: (draw: Draw) => Trial, areWhole = false): (draw: Draw) => Trial {
  return (draw) => {
    const trial = generate(draw);
    // A grid's field converges too slowly for the tolerances that are drawn.
    if (areWhole) return { ...trial, spec: { ...trial.spec, method: "fem", expect: trial.fields } };
    const { onSwitch = [] } = trial;
    const numbers = trial.exact(true);
    const scales = scalesOf(numbers, onSwitch);
    const entries = numbers.flatMap(({ path = [], scale, values, datum = 0 }): [string, object][] => {
      const [group, owner, ...rest] = path.map(String);
      if (!OWNERS.includes(group) || !KEYS.includes(rest[0]) || onSwitch.includes(true)) return [];
      const value = values.map((each) => datum + each);
      const size = Math.max(scales.get(scale) ?? 0, ...value.map(Math.abs));
      const isTimed = /transient|periodic/.test(Object(trial.spec.study).type);
      const expected = { value: isTimed ? value : value[0], scale: size, accuracy: Number(trial.spec.tolerance) / 10 };
      return size > 0 ? [[[group, `'${owner}'`, ...rest].join("."), expected]] : [];
    });
    const { impedance, rates } = Object.fromEntries(numbers.map(({ path = [] }) => [path[0], true]));
    const listed = (...path: string[]): number[] =>
      numbers.flatMap((each) => (path.every((key, k) => each.path?.[k] === key) ? each.values : []));
    if (impedance)
      entries.push(["impedance", listed("impedance", "re").map((re, k) => [re, listed("impedance", "im")[k]])]);
    // A family may know only the first of the modes.
    const modes = listOf(Object(trial.spec.study).count ?? 0, (k) => listed("rates")[k] ?? null);
    if (rates) entries.push(["rates", modes]);
    return { ...trial, spec: { ...trial.spec, expect: Object.fromEntries(entries) } };
  };
}
