import { groundedDrive } from "../model.ts";
import type { CellOutput } from "../piece.ts";
import type { Solutes } from "../species/solutes.ts";

/**
 * Whether the steady state is plainly an equilibrium: nothing reacts, and every reservoir holds the bulk at one potential.
 * Nothing flows then, and it would take a very fine mesh to show that drift and diffusion cancel.
 */
export function isAtEquilibrium({ cell, model }: Solutes): boolean {
  const { study, electrodes, circuit, localTemperature } = cell;
  if (study.type === "transient" || study.type === "periodic") return false;
  if (circuit.length > 0 || localTemperature || model.homogeneous.length > 0) return false;
  if (electrodes.some(({ reactions }) => reactions.length > 0)) return false;
  const holdsBulk = model.boundaries.every(
    ({ concentration, flux }) =>
      !flux.some(Boolean) && model.species.every(({ bulk }, k) => (concentration[k] ?? bulk) === bulk),
  );
  const levels = electrodes.flatMap((electrode) => {
    const { capacitance, drive, equilibrium } = electrode;
    if (capacitance) return [];
    if (typeof equilibrium !== "number") return Number.NaN;
    if (!drive || (drive.kind !== "potential" && drive.value === 0)) return [];
    return Number(groundedDrive(electrode)?.value) - equilibrium;
  });
  // Beyond an open boundary lies one more reservoir, at zero.
  if (cell.mesh.segments.some(({ open }) => open)) levels.push(0);
  return holdsBulk && levels.every((level) => level === levels[0]);
}

export function isFlow({ kind }: CellOutput): boolean {
  return kind === "current" || kind === "anodic" || kind === "density" || kind === "flux";
}
