import type { Sample } from "../../../forms/discretisation.ts";
import { termsOf } from "../../../forms/terms.ts";
import { gaussRule } from "../../../solvers/numerics/gauss.ts";
import { CHANNELS, Integrands } from "../integrands.ts";
import type { TensorSpace } from "../space.ts";
import { groupsOf } from "../volume.ts";
import { wavelength } from "./tails.ts";
import { MOST_REACTION_WEIGHT } from "./tuning.ts";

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
  /** By test and trial channel. `cap` makes them sizes. */
  readonly entries: Float64Array;
  private readonly readers: Reader[];
  /** The part of the entries between values that is storage, and for each field the factor that its reactions are cut by. */
  private readonly stored: Float64Array;
  private readonly cut: Float64Array;

  constructor(private readonly space: TensorSpace) {
    const { layout, grid, fields } = space;
    this.count = CHANNELS * fields.length;
    this.entries = new Float64Array(this.count ** 2);
    this.stored = new Float64Array(this.count ** 2);
    this.cut = new Float64Array(fields.length);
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
    const { entries, stored, count } = this;
    entries.fill(0);
    stored.fill(0);
    for (const { integrands, fills, timeOrder, channels } of this.readers) {
      const factor = timeOrder ? rate ** timeOrder : 1;
      if (!fills[element] || factor === 0) continue;
      integrands.evaluate(element, state, time, true);
      for (const pair of integrands.pairs) {
        const test = channels[(pair / channels.length) | 0];
        const trial = channels[pair % channels.length];
        if (test >= 0 && trial >= 0)
          (timeOrder ? stored : entries)[test * count + trial] +=
            factor * integrands.jacobians[integrands.pairAt[pair]];
      }
    }
    this.cap(element);
  }

  /**
   * A reaction that is much faster than transport across an element only holds its species at equilibrium there. Their
   * errors then cancel in its rate, and what is left is limited by transport. So its weight is capped in that proportion.
   */
  private cap(element: number): void {
    const { entries, stored, count, cut, space } = this;
    for (let k = 0; k < entries.length; k++) entries[k] = Math.abs(entries[k]);
    for (let f = 0, value = 0; f < cut.length; f++, value += CHANNELS) {
      let transport = Math.abs(stored[value * count + value]);
      for (let axis = 0; axis < 2; axis++) {
        const slope = value + 1 + axis;
        const length = wavelength(space.grid.order(element, axis));
        transport += (entries[slope * count + slope] / length + entries[value * count + slope]) / length;
      }
      const reaction = entries[value * count + value];
      cut[f] = transport > 0 ? Math.min(1, (MOST_REACTION_WEIGHT * transport) / reaction) : 1;
    }
    for (let f = 0; f < cut.length; f++)
      for (let g = 0; g < cut.length; g++) entries[CHANNELS * (f * count + g)] *= Math.min(cut[f], cut[g]);
    for (let k = 0; k < entries.length; k++) entries[k] += Math.abs(stored[k]);
  }
}
