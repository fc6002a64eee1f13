import { startsBare } from "../film/surfaces.ts";
import type { Cell, Electrode, Reaction } from "../model.ts";
import { startsWithout } from "../species/media/places.ts";
import { isNernstian, lawOf } from "./laws/index.ts";

/** A film that grows from nothing has none `atStart`. */
export function hasResistance(cell: Cell, electrode: Electrode, atStart = true): boolean {
  const hasFilm = atStart ? !startsBare(electrode) : electrode.film !== undefined;
  return cell.ohmic !== false || electrode.series.resistance > 0 || hasFilm;
}

/**
 * The couples that start behind a resistance, under a potential, with one of their species absent. Their rest potential is
 * infinite, so the first current grows with the logarithm of the ceiling, and has no limit.
 */
export function oneSidedCouples(cell: Cell, electrode: Electrode): Reaction[] {
  if (electrode.drive?.kind !== "potential" || !hasResistance(cell, electrode)) return [];
  const isAbsent = (k: number): boolean => startsWithout(cell, k, electrode.name);
  return electrode.reactions.filter((each) => isNernstian(each) && lawOf(each).species?.some(isAbsent));
}
