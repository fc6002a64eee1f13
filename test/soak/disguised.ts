/** The cells of other families, restated as media whose properties cancel, so that the answers stay. */
import type { Draw } from "./draw.ts";
import type { Trial } from "./judge.ts";

interface Given {
  readonly diffusivity?: unknown;
  readonly bulk?: unknown;
  readonly charge?: unknown;
}

/** Each species' own diffusivity is then wrong, and so is its bulk if it has a partition. Any part of the solve that reads those is wrong too. */
export function inMedia(generate: (draw: Draw) => Trial): (draw: Draw) => Trial {
  return (draw) => {
    const trial = generate(draw);
    const { materials = { "*": {} }, species, reactions, study, boundaries } = trial.spec;
    const all = Object.entries((species ?? {}) as Record<string, Given | undefined>).flatMap(([name, given]) =>
      given?.diffusivity === undefined ? [] : [[name, given] as const],
    );
    if (all.length === 0) return trial;
    // A porosity also slows storage and reactions.
    const isStill = (Object(study).type ?? "steady") === "steady" && reactions === undefined;
    const [porosity, tortuosity, shared] = [isStill ? draw.decades(-2, 0) : 1, draw.decades(0, 2), draw.decades(-2, 2)];
    const mayPart = !JSON.stringify([reactions, boundaries]).includes('"equilibrium"');
    // All ions share one partition, so that the bulk stays electroneutral.
    const partitions = all.map(([, { bulk, charge }]) =>
      !mayPart || (typeof bulk !== "number" && bulk !== undefined) ? 1 : charge ? shared : draw.decades(-3, 3),
    );
    const hasBulks = all.every(([, { bulk }]) => typeof bulk === "number");
    const byName = (make: (given: Given, k: number) => unknown): object =>
      Object.fromEntries(all.map(([name, given], k) => [name, make(given, k)]));
    const medium = {
      porosity,
      tortuosity,
      diffusivity: byName(({ diffusivity }) => `(${diffusivity})*${tortuosity / porosity}`),
      partition: hasBulks ? byName((_, k) => partitions[k]) : undefined,
    };
    const own = byName((given, k) => ({
      ...given,
      diffusivity: draw.decades(-10, -8),
      bulk: hasBulks ? Number(given.bulk) / partitions[k] : given.bulk,
    }));
    const restated = Object.entries(materials as object).map(([name, material]) => [name, { ...material, ...medium }]);
    return {
      ...trial,
      spec: { ...trial.spec, species: { ...Object(species), ...own }, materials: Object.fromEntries(restated) },
    };
  };
}
