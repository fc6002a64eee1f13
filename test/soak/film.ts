/** The cells of other families with a film on their working surfaces. */
import type { Draw } from "./draw.ts";
import type { Trial } from "./judge.ts";

/** A film's resistance within five decades of a given one, and now and then next to none. Zero if the family has no films. */
export function drawFilm(draw: Draw, typical: number): number {
  return draw.isFilmed ? typical * (draw.chance(0.1) ? draw.decades(-14, -5) : draw.group()) : 0;
}

export function withFilms(generate: (draw: Draw) => Trial): (draw: Draw) => Trial {
  return (draw) => {
    draw.isFilmed = true;
    const trial = generate(draw);
    // A grid has no unknowns on edges, and so takes only the films of porous regions.
    const { electrodes, interfaces } = trial.spec;
    const isOnEdge = JSON.stringify([electrodes, interfaces]).includes('"film"');
    return isOnEdge ? { ...trial, spec: { ...trial.spec, method: undefined } } : trial;
  };
}
