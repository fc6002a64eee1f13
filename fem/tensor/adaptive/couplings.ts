import type { Sample } from "../../../forms/discretisation.ts";
import { termsOf } from "../../../forms/terms.ts";
import { gaussRule } from "../../../solvers/numerics/gauss.ts";
import { CHANNELS, Integrands } from "../integrands.ts";
import type { TensorSpace } from "../space.ts";
import { groupsOf } from "../volume.ts";

interface Reader {
  readonly integrands: Integrands;
  /** 1 for each element that it fills. */
  readonly fills: Uint8Array;
  readonly timeOrder: number;
  /** For each of its channels, that among the channels of all fields, or −1 for a scalar's. */
  readonly channels: Int32Array;
}

/** The linearised weak form at the centre of one element: how strongly each channel of a field tests each of another. */
export class Couplings {
  readonly count: number;
  /** By trial and test channel. */
  readonly entries: Float64Array;
  private readonly readers: Reader[];

  constructor(space: TensorSpace) {
    const { layout, grid, fields } = space;
    this.count = CHANNELS * fields.length;
    this.entries = new Float64Array(this.count ** 2);
    const terms = layout.problem.terms.filter((term) => termsOf("dynamic")(term) || termsOf("steady")(term));
    this.readers = groupsOf(space, terms).map(({ forms, elements }) => {
      const integrands = new Integrands(space, forms, () => gaussRule(1));
      const fills = new Uint8Array(grid.count);
      for (const element of elements) fills[element] = 1;
      const channels = new Int32Array(CHANNELS * integrands.fields.length).map((_, k) => {
        const field = integrands.fields[Math.floor(k / CHANNELS)];
        return field ? CHANNELS * fields.indexOf(field) + (k % CHANNELS) : -1;
      });
      return { integrands, fills, timeOrder: forms[0].timeOrder ?? 0, channels };
    });
  }

  moveTo(element: number, { primal, state = primal[0], time = 0, rate = 0 }: Sample): void {
    const { entries, count } = this;
    entries.fill(0);
    for (const { integrands, fills, timeOrder, channels } of this.readers) {
      const factor = timeOrder ? rate ** timeOrder : 1;
      if (!fills[element] || factor === 0) continue;
      integrands.evaluate(element, state, time, true);
      for (const pair of integrands.pairs) {
        const test = channels[(pair / channels.length) | 0];
        const trial = channels[pair % channels.length];
        if (test >= 0 && trial >= 0)
          entries[trial * count + test] += factor * integrands.jacobians[integrands.pairAt[pair]];
      }
    }
  }
}
