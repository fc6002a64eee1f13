import { type Coefficient, type Scalar, valueAt } from "../../forms/terms.ts";
import { asWaveform, rangeOf } from "../../studies/waveform.ts";
import { endOf } from "../drives.ts";
import type { Terminal } from "../kinetics/terminal.ts";
import type { Solutes } from "../species/solutes.ts";
import { centreOf, Surface } from "../surface.ts";
import type { ChargedWall, SpaceCharge } from "./model.ts";
import { Screening } from "./screening.ts";

/** In V: how far a current is expected to move an electrode from its rest. */
const POLARIZATION = 0.25;
/** Continuation ends where a Stern layer lacks this part of its charge. */
const LEAST_EASING = 0.1;

export interface SternLayer {
  readonly name: string;
  readonly metal: Scalar;
  readonly capacitance: Coefficient;
  /** About the most by which the metal's potential will differ from that beyond the diffuse layer, in V. */
  readonly voltage: number;
  /** About the most charge per area that it will hold. */
  readonly charge: number;
}

function restOf({ exchange, electrode, surface: { point } }: Terminal): number {
  return exchange
    ? (exchange.rest(...point) ?? exchange.meanEquilibrium(...point))
    : valueAt(electrode.equilibrium, ...point);
}

/** Roughly the values that E − φ may take on an electrode, with φ read beyond its diffuse layer. */
function voltagesOf(terminal: Terminal, terminals: readonly Terminal[], end: number): number[] {
  const heldAt = ({ electrode: { drive } }: Terminal): number[] =>
    drive?.kind === "potential" ? rangeOf(asWaveform(drive.value), end) : [];
  const { drive } = terminal.electrode;
  const others = terminals.filter((each) => each !== terminal);
  if (drive?.kind !== "potential") {
    const all = [0, ...others.flatMap(heldAt)];
    const swing = Math.max(Math.max(...all) - Math.min(...all), drive?.value ? POLARIZATION : 0);
    return [-swing, swing].map((change) => restOf(terminal) + change);
  }
  const counter = others.find(({ name }) => name === drive.counter);
  const reservoirs = others.filter((each) => each.isIdeal && heldAt(each).length > 0);
  let levels = (reservoirs.length > 0 ? reservoirs : others).flatMap((each) =>
    heldAt(each).map((potential) => potential - restOf(each)),
  );
  if (counter) levels = [-restOf(counter)];
  if (drive.reference !== undefined || levels.length === 0) levels = [0];
  // Two blocking electrodes share the voltage between them, but either may take nearly all of it.
  return [restOf(terminal), ...heldAt(terminal).flatMap((potential) => levels.map((level) => potential - level))];
}

/** The charges that the ions screen, with how large they are expected to be. Continuation brings them in by degrees. */
export class Charges {
  readonly walls: readonly ChargedWall[];
  readonly fixed: readonly number[];
  readonly layers: SternLayer[] = [];
  readonly screening: Screening;
  /** The least Debye length on each charged edge, by its name. */
  readonly lengths = new Map<string, number>();
  /** The least Debye length in the regions that hold a fixed charge. */
  readonly donnanLength: number;
  /** How many times the largest charge exceeds one whose layer is still linear. */
  readonly excess: number;
  /** While this is set, there are no charges. */
  isOff = false;
  private readonly linearCharge: number;

  constructor(
    private readonly solutes: Solutes,
    model: SpaceCharge,
    terminals: readonly Terminal[],
  ) {
    const { cell, species, given } = solutes;
    const ions = species.map(({ charge }, k) => [charge, given[k]] as const);
    const screening = new Screening(cell, ions, centreOf(cell.mesh, 0));
    [this.walls, this.fixed, this.screening] = [model.walls, model.fixed, screening];
    this.linearCharge = screening.capacitance * screening.thermal;
    const all: number[] = [];
    const note = (name: string, drops: readonly number[]): void => {
      const lengths = [0, ...drops].map((drop) => screening.length(drop));
      this.lengths.set(name, Math.min(this.lengths.get(name) ?? Number.POSITIVE_INFINITY, ...lengths));
      all.push(...drops);
    };
    for (const { name, charge } of model.walls) {
      const values = valuesAlong(new Surface(cell, name), charge);
      note(
        name,
        values.map((value) => screening.dropWhere((drop) => screening.charge(drop), value)),
      );
    }
    for (const terminal of terminals) {
      const { name, metal, electrode, surface } = terminal;
      if (!electrode.capacitance) continue;
      const [, most] = valuesAlong(surface, electrode.capacitance.value);
      const voltages = voltagesOf(terminal, terminals, endOf(cell));
      const across = (drop: number): number => drop * screening.thermal + screening.charge(drop) / most;
      const drops = voltages.map((voltage) => screening.dropWhere(across, voltage));
      note(name, drops);
      this.layers.push({
        name,
        metal,
        capacitance: electrode.capacitance.value,
        voltage: Math.max(screening.thermal, ...voltages.map(Math.abs)),
        charge: Math.max(this.linearCharge, ...drops.map((drop) => Math.abs(screening.charge(drop)))),
      });
    }
    const steps = model.fixed.map((charge) => screening.dropWhere((drop) => -screening.density(drop), charge));
    this.donnanLength = Math.min(...steps.map((drop) => screening.length(drop)));
    this.excess = Math.max(
      1,
      ...all.map((drop) => Math.abs(screening.charge(drop)) / this.linearCharge),
      (screening.length() / this.donnanLength) ** 2,
    );
  }

  /** Whether any wall or region holds a charge. */
  get hasImmobile(): boolean {
    return this.walls.length > 0 || this.fixed.some(Boolean);
  }

  /** The part of the charge of the walls and regions that is there at the moment. */
  readonly share = (): number => (this.isOff ? 0 : this.excess ** -this.solutes.regularisation.now.ease);

  /** A Stern layer's capacitance at the moment. Continuation puts a smaller one in series, and takes that away. */
  capacitanceOf({ capacitance, voltage, charge }: SternLayer, x: number, y: number): number {
    const { ease } = this.solutes.regularisation.now;
    const own = this.isOff ? 0 : valueAt(capacitance, x, y);
    if (ease === 0) return own;
    const series = (this.linearCharge ** ease * (charge / LEAST_EASING) ** (1 - ease)) / voltage;
    return (own * series) / (own + series);
  }
}

/** The least and the greatest that a value is along a surface. */
function valuesAlong(surface: Surface, value: Coefficient): [number, number] {
  const range: [number, number] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  surface.integrate((x, y) => {
    const here = valueAt(value, x, y);
    range[0] = Math.min(range[0], here);
    range[1] = Math.max(range[1], here);
    return 0;
  });
  return range;
}
