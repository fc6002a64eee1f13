import type { ChangeDesc } from "@codemirror/state";
import { readBox, spell } from "./box.ts";
import { make, say } from "./dom.ts";
import type { Replacement } from "./editor/editor.ts";
import type { Knob } from "./protocol.ts";
import { positionOf, type Travel, travelOf, valueAt } from "./travel.ts";

export interface SliderHost {
  /** The writes of one gesture are one step to undo. */
  write(replacements: readonly Replacement[], gesture?: symbol): void;
  /** A box shows something that the case does not have, so the results are not for it. */
  hold(reason: string): void;
  /** The box shows the case's own value again. */
  resume(): void;
}

const STEPS = 200;

/** The slider and the box of one parameter. */
export class Slider {
  readonly element: HTMLFieldSetElement;
  /** Whether the box holds something that the case does not have. */
  pending = false;
  private travel: Travel;
  private steps = STEPS;
  /** Whether the slider gives whole numbers only, as for a count or an index. */
  private whole = false;
  /** One drag, or one run of key presses. */
  private gesture = Symbol();
  private readonly range = make("input", { type: "range", min: "0" });
  private readonly box = make("input", { type: "text", spellcheck: false, autocapitalize: "off" });
  private readonly unit = make("span", { className: "unit" });
  private readonly fault = make("p", { className: "error", role: "alert", hidden: true });

  constructor(
    public knob: Knob,
    private readonly host: SliderHost,
  ) {
    this.travel = travelOf(knob);
    this.range.ariaLabel = knob.name;
    this.box.ariaLabel = `Value of ${knob.name}`;
    const name = make("span", { className: "name" }, knob.name);
    this.element = make("fieldset", { className: "slider" }, name, this.box, this.unit, this.range, this.fault);
    this.range.onpointerdown = this.range.onblur = () => {
      this.gesture = Symbol();
    };
    this.range.oninput = () => {
      const value = valueAt(this.travel, this.range.valueAsNumber / this.steps, this.whole);
      this.knob = { ...this.knob, value, derived: false };
      this.label();
      host.write([this.replacement(value)], this.gesture);
    };
    this.box.oninput = () => {
      this.pending = true;
      host.hold("Press Enter to use the value");
    };
    this.box.onblur = () => this.commit();
    this.box.onkeydown = ({ key, ctrlKey, metaKey }) => {
      if (key === "Enter" && !ctrlKey && !metaKey) this.commit();
      if (key !== "Escape" || !this.pending) return;
      this.revert();
      host.resume();
    };
    this.centre();
  }

  replacement(value: number): Replacement {
    const { from, to, before, after } = this.knob;
    return { from, to, insert: before + spell(value) + after };
  }

  /** Writes what was typed in the box into the case, or says why it cannot. */
  commit(): void {
    if (!this.pending) return;
    const outcome = readBox(this.box.value, this.knob);
    if ("problem" in outcome) {
      this.showFault(outcome.problem.message);
      this.host.hold(`The value of ${this.knob.name} has a mistake`);
      return;
    }
    this.knob = { ...this.knob, value: outcome.value, derived: false };
    this.pending = false;
    this.centre();
    this.host.write([this.replacement(outcome.value)]);
  }

  /** Drops what was typed in the box. */
  revert(): void {
    if (!this.pending) return;
    this.pending = false;
    this.label();
  }

  /** Keeps the slider still until `update` says where its value stands. */
  lock(): void {
    this.revert();
    this.element.disabled = true;
  }

  /** Tracks the place of the slider's number through an edit. Typing within the number locks the slider. */
  follow(changes: ChangeDesc): void {
    const { from, to } = this.knob;
    changes.iterChangedRanges((start, end) => {
      if (start <= to && end >= from && (start !== from || end !== to)) this.lock();
    });
    this.knob = { ...this.knob, from: changes.mapPos(from, -1), to: changes.mapPos(to, 1) };
  }

  /** The range is kept if the new value came from this slider, or it would shift under the pointer during a drag. */
  update(knob: Knob): void {
    const same = (["unit", "min", "max", "derived"] as const).every((key) => knob[key] === this.knob[key]);
    const moved = !same || spell(knob.value) !== spell(this.knob.value);
    this.knob = knob;
    this.element.disabled = false;
    if (moved) this.centre();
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
    this.label();
  }

  private label(): void {
    const { value, unit, derived } = this.knob;
    const shown = spell(derived ? Number(value.toPrecision(5)) : value);
    this.element.classList.toggle("derived", derived);
    this.unit.textContent = unit;
    this.range.ariaValueText = `${shown} ${unit}`;
    if (this.pending) return;
    this.box.value = shown;
    this.showFault(undefined);
  }

  private showFault(message: string | undefined): void {
    this.box.ariaInvalid = String(message !== undefined);
    say(this.fault, message);
  }
}
