import { InputError } from "../../base/errors.ts";
import { formatPoint, formatQuantity } from "../../base/format.ts";
import { type Tip, valueAt } from "../../forms/terms.ts";
import { pointOf } from "../../mesh/mesh.ts";
import { coarseMeshOf } from "../../mesh/refined/coarse-mesh.ts";
import { asWaveform, waveformAt } from "../../studies/waveform.ts";
import { filmAt } from "../film/surfaces.ts";
import { type Cell, groundedDrive } from "../model.ts";
import { isLinear, readsSpecies } from "./laws/index.ts";
import type { Terminal } from "./terminal.ts";

/** No mesh follows a feature smaller than this part of the cell. */
const SMALLEST_FEATURE = 1e-80;

/** The least and greatest potentials that a terminal is held at against ground; none if it is driven otherwise. */
function heldPotentials({ electrode }: Terminal): number[] {
  const drive = groundedDrive(electrode);
  if (!drive) return [];
  const waveform = asWaveform(drive.value);
  const values = waveform.kind === "pieces" ? waveform.pieces.map(({ value }) => value) : [waveformAt(waveform, 0)];
  const before = waveform.before ?? values[0];
  return [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b), before));
}

/**
 * Where an ideal electrode touches one with a steep law, the whole voltage between them falls across that law. The law
 * limits the current only within the distance κ/(di/dη) of the point, so the first mesh must resolve that distance. A
 * coarser mesh gives a current that is far too large, yet looks smooth, so the estimate would miss it.
 */
export function contactTips({ mesh }: Cell, terminals: readonly Terminal[]): Tip[] {
  const ideals = terminals.filter(({ isIdeal }) => isIdeal);
  const idealAt = new Map(ideals.flatMap((ideal) => ideal.surface.vertices.map((vertex) => [vertex, ideal] as const)));
  return terminals.flatMap((terminal) => {
    const { name, exchange, electrode, surface } = terminal;
    if (!exchange || electrode.reactions.every(isLinear) || electrode.reactions.some(readsSpecies)) return [];
    return surface.vertices.flatMap((vertex): Tip[] => {
      const ideal = idealAt.get(vertex);
      if (!ideal) return [];
      const [x, y] = pointOf(mesh, vertex);
      const drops = heldPotentials(terminal).flatMap((own) =>
        heldPotentials(ideal).map((other) => own - other + valueAt(ideal.electrode.equilibrium, x, y)),
      );
      const slopes = drops.map((drop) => Math.abs(exchange.flowAt(drop, x, y).slope));
      const size = surface.conductivity / Math.max(0, ...slopes) + surface.conductivity * filmAt(electrode, [x, y]);
      if (!(size < SMALLEST_FEATURE * coarseMeshOf(mesh).size)) return size < surface.length ? [{ vertex, size }] : [];
      throw new InputError(
        `"${name}" touches the ideal electrode "${ideal.name}" at ${formatPoint(x, y)} with ${formatQuantity(Math.max(...drops.map(Math.abs)), "V")} between them. Its law then limits nothing there, and they are as good as shorted. Leave an insulating gap.`,
        ["electrodes", name],
      );
    });
  });
}
