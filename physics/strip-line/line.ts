import {
  add,
  type Complex,
  complex,
  cothExcess,
  ONE,
  over,
  scaled,
  sqrt,
  times,
} from "../../solvers/numerics/complex.ts";
import { VACUUM_PERMITTIVITY } from "../constants.ts";
import type { Line } from "./model.ts";

/** H/m. */
const VACUUM_PERMEABILITY = 4e-7 * Math.PI;

/** The line at one complex frequency s, with Re s ≥ 0. */
export interface Section {
  /** Both electrodes' own impedance, in Ω/m. */
  readonly metal: Complex;
  /** The same with the gap's inductance. */
  readonly series: Complex;
  /** One interface, and the electrolyte layer, in Ω m². */
  readonly face: Complex;
  readonly layer: Complex;
  /** From one electrode to the other, in Ω m. */
  readonly shunt: Complex;
  readonly propagation: Complex;
}

function inductance({ gap, width }: Line): number {
  return (VACUUM_PERMEABILITY * gap) / width;
}

function metalImpedance({ metal, width }: Line, s: Complex): Complex {
  const { resistivity, thickness, skin } = metal;
  if (resistivity === 0) return complex(0);
  const square = scaled(s, VACUUM_PERMEABILITY / resistivity);
  const wavenumber = sqrt(square);
  const thick = !(wavenumber.re * thickness <= 20);
  const inverseDepth = thick
    ? wavenumber
    : scaled(cothExcess(scaled(wavenumber, thickness), scaled(square, thickness ** 2)), 1 / thickness, 1 / thickness);
  const own = scaled(inverseDepth, (2 * resistivity) / width);
  return skin === "causal" ? own : complex(own.re);
}

export function sectionAt(line: Line, s: Complex): Section {
  const { capacitance, resistance } = line.interface;
  const { resistivity, permittivity } = line.electrolyte;
  const metal = metalImpedance(line, s);
  const series = add(metal, scaled(s, inductance(line)));
  const face = resistance === 0 ? complex(0) : over(ONE, scaled(s, capacitance, 1 / resistance));
  const layer = over(complex(line.gap), scaled(s, permittivity * VACUUM_PERMITTIVITY, 1 / resistivity));
  const shunt = scaled(add(scaled(face, 2), layer), 1 / line.width);
  return { metal, series, face, layer, shunt, propagation: sqrt(over(series, shunt)) };
}

export function characteristicImpedance({ series, shunt }: Section): Complex {
  return sqrt(times(series, shunt));
}

/** Written in x·coth(x) − 1, so that a short line is its lumped circuit with every digit of both parts. */
export function inputImpedance({ length, end }: Line, section: Section): Complex {
  const { series, shunt, propagation } = section;
  if (!(propagation.re * length <= 20)) return characteristicImpedance(section);
  const along = scaled(series, length);
  const across = scaled(shunt, 1 / length);
  const ratio = scaled(cothExcess(scaled(propagation, length), over(along, across)), 1, 1);
  const open = times(across, ratio);
  if (end === Number.POSITIVE_INFINITY) return open;
  return over(scaled(over(along, ratio), 1, end), scaled(over(complex(end), open), 1, 1));
}

/** The share of a wave that the far end sends back. */
export function reflection({ end }: Line, characteristic: Complex): Complex {
  if (end === Number.POSITIVE_INFINITY) return ONE;
  return over(scaled(characteristic, -1, end), scaled(characteristic, 1, end));
}

/** The reciprocal of the capacitance per area that a wavefront sees; infinite if a bare resistance is in series. */
function elastance(line: Line): number {
  const faces = line.interface.resistance === 0 ? 0 : 2 / line.interface.capacitance;
  return faces + line.gap / (line.electrolyte.permittivity * VACUUM_PERMITTIVITY);
}

/** The impedance at infinite frequency, and the time that a wavefront takes per metre. */
export function wavefront(line: Line): { impedance: number; slowness: number } {
  const capacitance = line.width / elastance(line);
  return { impedance: Math.sqrt(inductance(line) / capacitance), slowness: Math.sqrt(inductance(line) * capacitance) };
}

/** γ − s·slowness: the propagation constant without the wavefront's delay, formed from the losses alone. */
export function dispersion(line: Line, s: Complex, { metal, face, layer, shunt, propagation }: Section): Complex {
  const { capacitance, resistance } = line.interface;
  const { resistivity, permittivity } = line.electrolyte;
  const leak = add(
    scaled(face, resistance === 0 ? 0 : 2 / (resistance * capacitance)),
    scaled(layer, 1 / (resistivity * permittivity * VACUUM_PERMITTIVITY)),
  );
  const losses = add(metal, scaled(times(s, leak), inductance(line) / elastance(line)));
  return over(over(losses, shunt), add(propagation, scaled(s, wavefront(line).slowness)));
}
