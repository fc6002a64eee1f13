import { type Field, type Scalar, type Start, valueAt } from "../../forms/terms.ts";
import { driveAt } from "../../studies/waveform.ts";
import type { Conduction } from "../conduction/index.ts";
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
  const above = new Map<number, number>();
  for (const { ends, exchange, point } of network.crossings) {
    if (ends[0] < terminals.length || !exchange || above.has(ends[0])) continue;
    above.set(ends[0], exchange.rest(...point) ?? exchange.meanEquilibrium(...point));
  }
  const bases = terminals.map((_, k) => above.get(network.touches[k][0]) ?? 0);
  const rests = terminals.map(({ exchange, electrode, surface }) =>
    exchange ? exchange.rest(...surface.point) : valueAt(electrode.equilibrium, ...surface.point),
  );
  const anchors = terminals.flatMap(({ electrode, blocks, isIdeal }, k) => {
    const [drive, rest] = [groundedDrive(electrode), rests[k]];
    if (!drive || rest === null) return [];
    return { level: driveAt(drive.value, null) - rest - bases[k], rank: Number(isIdeal) - Number(blocks) };
  });
  const level = network.drains.length > 0 ? 0 : (anchors.sort((a, b) => b.rank - a.rank)[0]?.level ?? 0);

  const state = new Map<Field | Scalar, Start>();
  for (const potential of matrix ? [solution, matrix] : [solution]) {
    const nodes = network.nodesOf(potential);
    const inRegion = (region: number): number => level + (above.get(nodes[cell.mesh.region.indexOf(region)]) ?? 0);
    state.set(potential, above.size > 0 ? inRegion : level);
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
  return state;
}
