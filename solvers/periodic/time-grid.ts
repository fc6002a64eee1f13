/**
 * The steps across one interval between switches, as shares of it. Two backward Euler steps cover `start`, and need no
 * consistent state. All shares are 3/2^k or 1/2^k, so they add up exactly, and steps of one length share their factors.
 */
export interface IntervalGrid {
  start: number;
  steps: number[];
}

/** For each interval of a cycle. One that is missing is laid out when it is first crossed. */
export type TimeGrid = IntervalGrid[];

/** Shortens the Euler steps fourfold, and covers what they leave by one more step. */
export function startSooner(grid: IntervalGrid): void {
  grid.steps.unshift(0.75 * grid.start);
  grid.start /= 4;
}

/** Steps that grow fourfold from a start of at most this share. */
export function gradedGrid(start: number): IntervalGrid {
  const grid = { start: 0.25, steps: [0.375, 0.375] };
  while (grid.start > start) startSooner(grid);
  return grid;
}

/** Halves every step. The Euler steps are quartered, since their order is lower. */
export function refined(grid: TimeGrid): TimeGrid {
  return grid.map(({ start, steps }) => {
    const finer = { start, steps: [...steps] };
    startSooner(finer);
    return { start: finer.start, steps: finer.steps.flatMap((step) => [step / 2, step / 2]) };
  });
}

export function stepCount(grid: TimeGrid): number {
  return grid.reduce((sum, { steps }) => sum + steps.length, 0);
}
