import type { Memory } from "../../forms/discretisation.ts";
import type { Corners } from "../corners.ts";
import type { DiffusionPart } from "../diffusion.ts";
import type { Layout } from "../layout.ts";
import type { Space } from "../space.ts";
import type { History } from "./plan.ts";
import { MOST_REMEMBERED_GROWTH } from "./tuning.ts";

/** What a finished solve leaves for the next. */
export interface Kept {
  readonly space: Space;
  readonly corners: Corners;
  /** The diffusion matrices. Their factorisation is cached with them, so keeping them keeps it. */
  readonly diffusions: readonly DiffusionPart[];
  readonly history: History;
  /** The mesh has stretched elements, which the problem need not have asked for. */
  readonly layered: boolean;
  readonly tolerance: number;
  /** The unknowns of the last solve that started afresh. */
  readonly freshSize: number;
}

const store = new WeakMap<Memory, Kept>();

/** A key that is equal for two problems if they have the same numbering of unknowns and the same first mesh. */
export function structureOf({ problem, scalars, fields, borderSize }: Layout): string {
  return JSON.stringify([
    problem.axisymmetric,
    problem.varies,
    borderSize,
    [...scalars.keys()].map(({ name }) => name),
    fields.map(({ field, part, cut, coupled, constraints }) => [
      field.name,
      ...[part, cut, coupled].map((list) => list.join()),
      constraints.map(({ segments }) => segments?.join()),
    ]),
  ]);
}

/** Takes out what is kept, if it suits the problem. A solve that fails thus leaves nothing behind. */
export function recall(memory: Memory | undefined, layout: Layout, tolerance: number): Kept | undefined {
  const kept = memory && store.get(memory);
  if (!memory || !kept) return undefined;
  store.delete(memory);
  const { space, freshSize } = kept;
  const hasGrown = space.size > MOST_REMEMBERED_GROWTH * freshSize;
  if (space.layout.coarse !== layout.coarse || tolerance > kept.tolerance || hasGrown) return undefined;
  return structureOf(space.layout) === structureOf(layout) ? kept : undefined;
}

export function remember(memory: Memory | undefined, kept: Kept): void {
  if (memory) store.set(memory, kept);
}
