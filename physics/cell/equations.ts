import { Equations } from "../../studies/equations.ts";
import { startsAtRest } from "../drives.ts";
import type { Cell } from "../model.ts";
import { type CellOutput, type CellPhysics, type Maker, type Need, needFor } from "../piece.ts";

/** A cell as a weak form: the sum of its pieces of physics. */
export class CellEquations extends Equations<CellOutput> {
  declare readonly pieces: readonly CellPhysics[];
  /** Gives one piece, or something that pieces share, to code that reads more than the outputs. */
  readonly need: Need;

  constructor(
    readonly cell: Cell,
    makers: readonly Maker<CellPhysics | undefined>[],
  ) {
    const { mesh, axisymmetric, depth, tolerance, reads, study } = cell;
    const need = needFor(cell);
    const pieces = makers.flatMap((maker) => need(maker) ?? []);
    super(
      { mesh, axisymmetric, depth, reads, breaksSymmetry: study.type === "modes" },
      pieces,
      tolerance,
      startsAtRest(cell),
    );
    this.need = need;
  }

  /** The warnings that follow from the case alone, with no solve. */
  warnings(): string[] {
    return this.pieces.flatMap((piece) => piece.warnings?.() ?? []);
  }

  /** Throws if the drives allow no steady state. */
  checkSteady(): void {
    for (const piece of this.pieces) piece.checkSteady?.();
  }
}
