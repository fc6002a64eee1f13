import { formatQuantity } from "../../../base/format.ts";
import type { StripLineSpectrum } from "../../../physics/strip-line/index.ts";
import { edited, type Finding, type Solve, type Variant } from "../benchmark.ts";
import source from "../strip-line/case.yaml";

export type Line = { readonly rhoMetal: number; readonly rhoElectrolyte: number; readonly u: number };

const COPPER = 1.7e-8;
const FIG_4: Line = { rhoMetal: COPPER, rhoElectrolyte: 1e8, u: 1e-4 };
const FIG_5: Line = { ...FIG_4, u: 1e-3 };
const FIG_7: Line = { rhoMetal: 3.5e-5, rhoElectrolyte: 1, u: 1e-3 };
const fig6 = (rhoElectrolyte: number): Line => ({ ...FIG_5, rhoElectrolyte });
const resistive = (line: Line): Line => ({ ...line, rhoMetal: 1.7e-3 });

interface Reading {
  readonly modulus: number;
  /** In degrees. */
  readonly phase: number;
  /** Of log |Z| against log f. */
  readonly slope: number;
  readonly penetration: number;
}

type Read = (line: Line, frequency: number, edits?: Record<string, unknown>) => Reading;

function reader(solve: Solve): Read {
  return (line, frequency, edits = {}) => {
    const text = edited(source, { ...edits, "study.frequencies": [frequency, 1.001 * frequency] });
    const { impedance, penetration } = solve<StripLineSpectrum>(text, line);
    const [modulus, next] = impedance.re.map((re, k) => Math.hypot(re, impedance.im[k]));
    const phase = (180 / Math.PI) * Math.atan2(impedance.im[0], impedance.re[0]);
    return { modulus, phase, slope: Math.log(next / modulus) / Math.log(1.001), penetration: penetration[0] };
  };
}

/** As closely as a figure can be read. */
const near = (value: number, printed: number): boolean => Math.abs(Math.log(value / printed)) < 0.25;
const runs = ({ slope, phase }: Reading, wanted: number, degrees: number): boolean =>
  Math.abs(slope - wanted) < 0.06 && Math.abs(phase - degrees) < 6;
const ohms = (value: number): string => formatQuantity(value, "Ω", 3);
const fold = (value: number): string => `${Number(value.toPrecision(3))}-fold`;

function insulatingGap(read: Read): Finding[] {
  // The plateau's formula leaves out the double layer, which is in series with the gap.
  const [plateau, wide] = [FIG_4, FIG_5].map((line) => read(line, 1e20, { interface: undefined }).modulus);
  const rise = (line: Line, frequency: number, level: number): number => read(line, frequency).modulus / level;
  const reach = (a: Line, b: Line, frequency: number): number =>
    read(a, frequency).penetration / read(b, frequency).penetration;
  const [low, high] = [100, 1e8].map((frequency) => reach(FIG_4, resistive(FIG_4), frequency));
  const longer = reach(FIG_5, FIG_4, 100);
  return [
    { quantity: "Fig. 4 plateau (Ω)", computed: plateau, expected: 0.4185892, accuracy: 2e-7, printed: 5 },
    { quantity: "Fig. 5 plateau (Ω)", computed: wide, expected: 4.185892, accuracy: 2e-7 },
    {
      claim: "Fig. 4 levels off near 5 Ω",
      confirmed: near(plateau, 5),
      holds: false,
      note: `${ohms(plateau)} for its gap; ${ohms(wide)} belongs to 0.1 cm`,
    },
    {
      claim: "Fig. 4, copper: Z rises below about 1 MHz",
      confirmed: rise(FIG_4, 1e7, plateau) < 1.05 && rise(FIG_4, 1e5, plateau) > 1.4,
    },
    {
      claim: "At low frequency the slope is −1/4 and the phase −45°",
      confirmed: runs(read(FIG_4, 300), -0.25, -45),
      note: `for the paper's skin term; the causal one gives ${read(FIG_4, 300, { "metal.skin": "causal" }).phase.toFixed(0)}°`,
    },
    {
      claim: "Thin electrodes would give a slope of −1/2",
      confirmed: runs(read(FIG_4, 300, { "metal.thickness": 1e-5 }), -0.5, -45),
    },
    {
      claim: "Penetration falls under 10-fold over six decades of metal resistivity",
      confirmed: low < 10,
      holds: false,
      note: `${fold(low)} over five, at 100 Hz`,
    },
    {
      claim: "Penetration hardly depends on the metal at high frequency",
      confirmed: high < 2,
      holds: false,
      note: `${fold(high)} at 100 MHz`,
    },
    {
      claim: "Fig. 5 is Fig. 4 moved up and to the left, with longer penetration",
      confirmed: near(wide / plateau, 10) && near(rise(FIG_5, 1e3, wide), rise(FIG_4, 1e5, plateau)) && longer > 1,
      note: `up 10-fold, left 100-fold; penetration ${fold(longer)} at 100 Hz`,
    },
  ];
}

function conductingGap(read: Read): Finding[] {
  // Perfect metal leaves the gap's inductance and the double layer.
  const lower = read({ ...fig6(1e-12), rhoMetal: 0 }, 1e4).modulus;
  const ratio = read(fig6(10), 1e20).modulus / lower;
  const inductive = (rho: number, frequency: number): boolean => runs(read(fig6(rho), frequency), 0.5, 45);
  const shortens = (line: Line): boolean => {
    const reach = [1e-4, 1e-2, 1].map((rhoElectrolyte) => read({ ...line, rhoElectrolyte }, 1e7).penetration);
    return reach[0] < reach[1] && reach[1] < reach[2];
  };
  const phases = [100, 1e4, 1e8, 1e11].map((frequency) => read(FIG_7, frequency).phase);
  const carbon = read(fig6(1), 100).penetration / read(FIG_7, 100).penetration;
  const excess = [2, 3].map((count) => {
    const { modulus, penetration } = read(FIG_7, 1e4);
    return Math.abs(read(FIG_7, 1e4, { length: count * penetration }).modulus / modulus - 1);
  });
  return [
    { quantity: "Fig. 6 lower plateau (Ω)", computed: lower, expected: 0.007089815, accuracy: 2e-7, printed: 0.002 },
    {
      claim: "Fig. 6 has a band of slope +1/2 and phase +45°, lower in frequency for a more resistive electrolyte",
      confirmed: inductive(10, 1e6) && !inductive(1e-4, 1e6) && inductive(1e-4, 1e8) && !inductive(10, 1e8),
    },
    {
      claim: "Fig. 6 has a lower plateau near 0.002 Ω, where the metal's resistance outweighs the inductance",
      confirmed: near(lower, 0.002) && Math.abs(read(fig6(1e-4), 100).phase) < 10,
      holds: false,
      note: `${ohms(lower)} for its gap, and caused by the inductance with the double layer`,
    },
    {
      claim: "Fig. 6's upper plateau is almost 100 times higher",
      confirmed: near(ratio, 100),
      holds: false,
      note: fold(ratio),
    },
    {
      claim: "Figs. 6 and 7: penetration shortens as the electrolyte's resistivity falls",
      confirmed: shortens(fig6(1)) && shortens(FIG_7),
      note: "above the double layer's corner frequency",
    },
    {
      claim: "Fig. 7 is capacitive, resistive, inductive and then flat as the frequency rises",
      confirmed: phases[0] < -30 && Math.abs(phases[1]) < 5 && phases[2] > 20 && Math.abs(phases[3]) < 5,
      note: "the band of zero phase has a slope of +1/4, and the flat part needs 1 GHz",
    },
    {
      claim: "Fig. 7: carbon shortens the low-frequency penetration only slightly",
      confirmed: carbon < 2,
      holds: false,
      note: `${fold(carbon)} against copper`,
    },
    {
      claim: "Two to three penetration lengths act as an endless line",
      confirmed: excess[0] < 0.04 && excess[1] < 0.006,
      note: "to within 3.7 % and 0.5 %",
    },
  ];
}

export const stripLineClaims: Variant[] = [insulatingGap, conductingGap].map((claims) => ({
  run: (solve) => claims(reader(solve)),
}));
