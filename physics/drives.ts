import type { Cell } from "./model.ts";
import { asWaveform, type Timing, type Waveform } from "./waveform.ts";

/** The waveforms of a cell's electrodes, and then those of its boundaries. */
export function waveformsOf({ electrodes, transport }: Cell): Waveform[] {
  return [
    ...electrodes.map(({ drive }) => asWaveform(drive?.value ?? 0)),
    ...(transport?.boundaries ?? []).flatMap(({ waveforms = [] }) => waveforms.flatMap((each) => each ?? [])),
  ];
}

/** The courses of the expressions in a cell's drives and fluxes that are not straight pieces. */
export function timingsOf(cell: Cell): Timing[] {
  const fluxes = (cell.transport?.boundaries ?? []).flatMap(({ flux }) => flux);
  return [...waveformsOf(cell), ...fluxes].flatMap((each) => (each && "timing" in each && each.timing) || []);
}

/** Whether any drive has a `before`, so that a transient starts from the steady state under those values. */
export function startsSteady(cell: Cell): boolean {
  const fluxes = (cell.transport?.boundaries ?? []).flatMap(({ flux }) => flux);
  return [...waveformsOf(cell), ...fluxes].some((each) => each?.before !== undefined);
}
