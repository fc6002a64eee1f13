import { Arena } from "../../base/wasm.ts";
import { SHELF_DOUBLES, shelf, workspace } from "../kernels/workspace.ts";

/** A factor's numbers, where compiled functions can read them in place. */
export interface Placed {
  readonly arena: Arena;
  readonly data: Float64Array;
}

/** The small factor that now lies on the *shelf*, a region of the kernels' memory that all small factors share. */
let shelved: Placed | undefined;

/** Keeps a factor. A large one has its own arena. A small one is copied to the shelf whenever it is used. */
export class FactorStorage {
  private readonly placed: Placed;
  private readonly copy: Float64Array | undefined;

  /** `write` fills the factor in. */
  constructor(doubles: number, write: (data: Float64Array) => void) {
    const small = doubles <= SHELF_DOUBLES;
    // A sweep copies in its vector and the fronts' rows.
    const arena = small ? workspace(0).arena : new Arena(8 * doubles, 4 * doubles);
    this.placed = { arena, data: small ? shelf(doubles) : arena.take(Float64Array, doubles) };
    if (small) shelved = this.placed;
    write(this.placed.data);
    if (small) this.copy = this.placed.data.slice();
  }

  /** Valid until another factor is made or opened. */
  open(): Placed {
    if (this.copy && shelved !== this.placed) {
      this.placed.data.set(this.copy);
      shelved = this.placed;
    }
    return this.placed;
  }
}
