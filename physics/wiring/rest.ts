import { type Field, type Scalar, type Start, valueAt } from "../../forms/terms.ts";
import { coarseMeshOf } from "../../mesh/refined/coarse-mesh.ts";
import { driveAt } from "../../studies/waveform.ts";
import type { Conduction } from "../conduction/index.ts";
import { thermalVoltage } from "../constants.ts";
import { startUnder } from "../film/surfaces.ts";
import { type Cell, groundedDrive } from "../model.ts";
import type { Network } from "./network.ts";

/**
 * A uniform solution with each metal at rest against it. Newton's method starts here and brings the drives in by
 * degrees, so no exponential is ever far from where it was linearised.
 */
export function restState(
  cell: Cell,
  { solution, matrix }: Conduction,
  network: Network,
  startsAtRest: boolean,
): Map<Field | Scalar, Start> {
  const { terminals } = network.circuit;
  const media = cell.transport?.media;
  const donnan = (region: number): number => (media?.[region].donnan ?? 0) * thermalVoltage(cell.temperature);
  const above = new Map<number, number>();
  for (const { ends, exchange, point } of network.crossings) {
    if (ends[0] < terminals.length || !exchange || above.has(ends[0])) continue;
    above.set(ends[0], donnan(exchange.region) + (exchange.rest(...point) ?? exchange.meanEquilibrium(...point)));
  }
  const bases = terminals.map(({ surface }, k) => above.get(network.touches[k][0]) ?? donnan(surface.regions[0]));
  const rests = terminals.map(({ exchange, electrode, surface }) =>
    exchange ? exchange.rest(...surface.point) : valueAt(electrode.equilibrium, ...surface.point),
  );
  const anchors = terminals.flatMap(({ electrode, blocks, isIdeal }, k) => {
    const [drive, rest] = [groundedDrive(electrode), rests[k]];
    if (!drive || rest === null) return [];
    return { level: driveAt(drive.value, null) - rest - bases[k], rank: Number(isIdeal) - Number(blocks) };
  });
  const { region: regions, innerCount } = coarseMeshOf(cell.mesh);
  const far = innerCount < regions.length ? 0 - donnan(regions[innerCount]) : 0;
  const level = network.drains.length > 0 ? far : (anchors.sort((a, b) => b.rank - a.rank)[0]?.level ?? 0);

  const state = new Map<Field | Scalar, Start>();
  for (const potential of matrix ? [solution, matrix] : [solution]) {
    const nodes = network.nodesOf(potential);
    const inRegion = (region: number): number =>
      level + (above.get(nodes[cell.mesh.region.indexOf(region)]) ?? donnan(region));
    const isUneven = potential.kind === "field" && (above.size > 0 || media);
    state.set(potential, isUneven ? inRegion : level);
  }
  terminals.forEach(({ metal, potential, even, exchange, surface, electrode: { drive } }, k) => {
    const base = level + bases[k];
    let value = base + (rests[k] ?? exchange?.meanEquilibrium(...surface.point) ?? 0);
    // With no rest potential, an electrode starts charged to its first one.
    if (rests[k] === null && drive?.kind === "potential" && startsAtRest) {
      value = driveAt(drive.value, null) + ((drive.reference ?? drive.counter) === undefined ? 0 : base);
    }
    state.set(metal, value).set(potential, value);
    if (even) state.set(even.potential, base);
  });
  for (const { exchange, name } of network.crossings) {
    if (!exchange?.film) continue;
    const metal = cell.interfaces?.find((each) => each.name === name)?.metal[0];
    startUnder(exchange.film, state, metal ?? cell.materials.findIndex(({ porous }) => porous === exchange.surface));
  }
  return state;
}
