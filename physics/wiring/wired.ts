import { type AddedEquations, addedEquationsOf } from "../added/terms.ts";
import { conductionOf } from "../conduction/index.ts";
import { startsAtRest } from "../drives.ts";
import type { Face } from "../kinetics/face.ts";
import { kineticsOf } from "../kinetics/index.ts";
import type { Terminal } from "../kinetics/terminal.ts";
import type { Cell } from "../model.ts";
import type { Maker } from "../piece.ts";
import { porousOf } from "../porous/index.ts";
import { checkOpenLayer, checkPotentiostats } from "./check-currents.ts";
import { checkElectrodes } from "./check-electrodes.ts";
import { Circuit } from "./circuit.ts";
import { Network } from "./network.ts";

/** A cell's electrodes, and all that joins them: the solution inside it and the circuit outside. */
export interface Wired {
  readonly cell: Cell;
  readonly terminals: readonly Terminal[];
  /** The terminals, then the interfaces. */
  readonly faces: readonly Face[];
  readonly circuit: Circuit;
  readonly network: Network;
  /** The terms that a program has added, and whether they may feed or draw a current, which no check then knows of. */
  readonly added: AddedEquations | undefined;
  readonly hasAddedCurrents: boolean;
  /** The study is a transient in which no drive has a `before`. */
  readonly startsAtRest: boolean;
}

export const wiredOf: Maker<Wired> = (cell, need) => {
  const { terminals, junctions, faces } = need(kineticsOf);
  const circuit = new Circuit(cell, terminals);
  checkElectrodes(cell, circuit);
  const network = new Network(cell, circuit, need(conductionOf), junctions, need(porousOf)?.byRegion ?? new Map());
  const added = need(addedEquationsOf);
  const { solution, matrix = solution } = need(conductionOf);
  const hasAddedCurrents = [solution, matrix, ...terminals.map(({ metal }) => metal)].some((each) =>
    added?.effects.fed.has(each),
  );
  if (added) network.addCouplings(added.effects.couplings);
  if (!hasAddedCurrents) checkOpenLayer(network, cell.transport !== undefined);
  checkPotentiostats(network);
  return { cell, terminals, faces, circuit, network, added, hasAddedCurrents, startsAtRest: startsAtRest(cell) };
};
