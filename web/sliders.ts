import { byId } from "./dom.ts";
import type { Knob } from "./protocol.ts";
import { Slider, type SliderHost } from "./slider.ts";

/** A slider for each parameter. It writes its number into the case's text. */
export class Sliders {
  private sliders = new Map<string, Slider>();
  private readonly element = byId("sliders");

  constructor(private readonly host: SliderHost) {}

  get all(): Slider[] {
    return [...this.sliders.values()];
  }

  /** Whether a box holds something that the case does not have. */
  get pending(): boolean {
    return this.all.some(({ pending }) => pending);
  }

  show(knobs: readonly Knob[]): void {
    const old = this.sliders;
    this.sliders = new Map(knobs.map((knob) => [knob.name, old.get(knob.name) ?? new Slider(knob, this.host)]));
    for (const knob of knobs) this.sliders.get(knob.name)?.update(knob);
    // A box that is removed while it has the focus would otherwise write its number into a text that is not its own.
    for (const [name, slider] of old) if (!this.sliders.has(name)) slider.lock();
    byId("no-sliders").hidden = knobs.length > 0;
    if ([...old.keys()].join() === [...this.sliders.keys()].join()) return;
    this.element.replaceChildren(...this.all.map(({ element }) => element));
  }

  /** Writes values that are in SI units. Returns false if the case does not have them all. */
  apply(values: readonly (readonly [name: string, value: number])[]): boolean {
    const replacements = values.flatMap(([name, value]) => {
      const slider = this.sliders.get(name);
      if (!slider || slider.element.disabled) return [];
      const { scale, offset, min = -Infinity, max = Infinity } = slider.knob;
      return slider.replacement(Math.min(max, Math.max(min, Number(((value - offset) / scale).toPrecision(6)))));
    });
    if (replacements.length < values.length) return false;
    this.host.write(replacements);
    return true;
  }
}
