import type { ChangeDesc } from "@codemirror/state";
import { byId, make } from "./dom.ts";
import type { Replacement } from "./editor/editor.ts";
import type { Knob } from "./protocol.ts";
import { positionOf, type Travel, travelOf, valueAt } from "./travel.ts";

const STEPS = 200;

const spell = (value: number): string => String(Number(value.toPrecision(12)));

class Slider {
  readonly element: HTMLElement;
  knob: Knob;
  private travel: Travel;
  private steps = STEPS;
  /** Whether the slider gives whole numbers only, as for a count or an index. */
  private whole = false;
  private readonly range = make("input", { type: "range", min: "0" });
  private readonly box = make("input", { type: "text", inputMode: "decimal", spellcheck: false });
  private readonly unit = make("span", { className: "unit" });

  constructor(knob: Knob, write: (replacement: Replacement) => void) {
    this.knob = knob;
    this.travel = travelOf(knob);
    this.range.ariaLabel = knob.name;
    this.box.ariaLabel = `Value of ${knob.name}`;
    const name = make("span", { className: "name" }, knob.name);
    this.element = make("div", { className: "slider" }, name, this.box, this.unit, this.range);
    this.range.oninput = () => {
      const value = valueAt(this.travel, this.range.valueAsNumber / this.steps, this.whole);
      this.knob = { ...this.knob, value };
      this.label();
      write(this.replacement(value));
    };
    this.box.onchange = () => {
      // With three digits after it, a comma may as well part thousands.
      const value = Number(
        this.box.value
          .replace(/,(?!\d{3}$)/, ".")
          .replace("−", "-")
          .trim() || Number.NaN,
      );
      this.box.ariaInvalid = String(!Number.isFinite(value));
      if (Number.isFinite(value)) write(this.replacement(value));
    };
    this.centre();
  }

  replacement(value: number): Replacement {
    const { from, to, before, after } = this.knob;
    return { from, to, insert: before + spell(value) + after };
  }

  /** The travel stays as it is while the value is the slider's own, or it would run away under the pointer. */
  update(knob: Knob): void {
    const same = (["unit", "min", "max"] as const).every((key) => knob[key] === this.knob[key]);
    const moved = !same || spell(knob.value) !== spell(this.knob.value);
    this.knob = knob;
    if (moved) this.centre();
    else this.element.classList.toggle("derived", knob.derived);
  }

  private centre(): void {
    const { value, unit, derived } = this.knob;
    this.travel = travelOf(this.knob);
    const { low, high, log } = this.travel;
    this.whole = unit === "" && !log && [low, value, high].every(Number.isInteger) && high - low > 2;
    this.steps = this.whole ? Math.min(STEPS, high - low) : STEPS;
    this.range.max = String(this.steps);
    this.range.valueAsNumber = this.steps * positionOf(this.travel, value);
    this.range.title = `${spell(low)} to ${spell(high)} ${unit}${derived ? ". Moving it replaces its formula" : ""}`;
    this.element.classList.toggle("derived", derived);
    this.label();
  }

  private label(): void {
    const { value, unit, derived } = this.knob;
    this.box.value = spell(derived ? Number(value.toPrecision(5)) : value);
    this.box.ariaInvalid = "false";
    this.unit.textContent = unit;
    this.range.ariaValueText = `${this.box.value} ${unit}`;
  }
}

/** A slider for each parameter. It writes its number into the case's text. */
export class Sliders {
  private sliders = new Map<string, Slider>();
  private readonly element = byId<HTMLFieldSetElement>("sliders");
  private readonly write: (replacements: Replacement[]) => void;

  constructor(write: (replacements: Replacement[]) => void) {
    this.write = write;
  }

  /** Without knobs the text cannot be read, so the sliders that there are stay, but cannot be moved. */
  show(knobs: readonly Knob[] | undefined): void {
    this.element.disabled = !knobs;
    if (!knobs) return;
    const old = this.sliders;
    const create = (knob: Knob): Slider => new Slider(knob, (replacement) => this.write([replacement]));
    this.sliders = new Map(knobs.map((knob) => [knob.name, old.get(knob.name) ?? create(knob)]));
    for (const knob of knobs) this.sliders.get(knob.name)?.update(knob);
    byId("no-sliders").hidden = knobs.length > 0;
    if ([...old.keys()].join() === [...this.sliders.keys()].join()) return;
    this.element.replaceChildren(...[...this.sliders.values()].map(({ element }) => element));
  }

  /** Keeps each slider on its own piece of the text. */
  follow(changes: ChangeDesc): void {
    for (const slider of this.sliders.values()) {
      const { from, to } = slider.knob;
      slider.knob = { ...slider.knob, from: changes.mapPos(from, -1), to: changes.mapPos(to, 1) };
    }
  }

  /** Writes values that are in SI units. Returns false if the case does not have them all. */
  apply(values: readonly (readonly [name: string, value: number])[]): boolean {
    const replacements = values.flatMap(([name, value]) => {
      const slider = this.sliders.get(name);
      if (!slider) return [];
      const { scale, offset, min = -Infinity, max = Infinity } = slider.knob;
      return slider.replacement(Math.min(max, Math.max(min, Number(((value - offset) / scale).toPrecision(6)))));
    });
    if (this.element.disabled || replacements.length < values.length) return false;
    this.write(replacements);
    return true;
  }
}
