import { formatQuantity } from "../../../base/format.ts";
import { THERMAL_VOLTAGE } from "../../maths/constants.ts";
import { edited, type Finding, type Solve, type Variant } from "../benchmark.ts";
import source from "./case.yaml";
import { DROPS } from "./converged.ts";
import { microporeDrop } from "./exact.ts";

type Name = keyof typeof DROPS;

const BULK = 7200;
/** t₊/(FD): the concentration gradient for each A/m². */
const GRADIENT = 0.22 / (96485.33212 * 2.4e-9);
const [WALL_CURRENT, CONDUCTIVITY, TAFEL_SLOPE] = [0.66, 64, THERMAL_VOLTAGE / 0.6];
/** Half a unit in the fifth digit, at worst. */
const ACCURACY = 5e-5;
const PROBES = ["entrance", "tip", "end"] as const;

const BEND = [
  [0.55, 0.5],
  [0.55, 0.7],
  [1.45, 0.7],
  [1.45, 0.8],
  [0.45, 0.8],
  [0.45, 0.5],
  [0, 0.5],
];
const parallel = edited(source, {
  "geometry.regions.pore.outline": [
    [0, 0],
    [2, 0],
    { to: [2, 0.5], name: "deeper" },
    ...BEND.map((to) => ({ to, name: "wall" })),
    { to: [0, 0], name: "mouth" },
  ],
  "probes.entrance": [0.5, 0.5],
  "probes.tip": [1.45, 0.75],
});

const SLITS: Record<Name, { text: string; gap: number; length: number }> = {
  perpendicular: { text: source, gap: 1e-7, length: 1e-6 },
  parallel: { text: parallel, gap: 1e-7, length: 1.2e-6 },
  narrow: { text: source, gap: 1e-8, length: 1e-6 },
  "narrow and short": { text: source, gap: 1e-8, length: 1e-7 },
};

/** c0 − c at each probe. */
function deficits(solve: Solve, name: Name, J: number): number[] {
  const { text, gap, length } = SLITS[name];
  const { probes } = solve(text, { gap, length, J });
  return PROBES.map((probe) => BULK - (probes[probe].concentration?.KOH ?? Number.NaN));
}

function shape(solve: Solve, name: Name): Finding[] {
  const { gap, length } = SLITS[name];
  const estimate = GRADIENT * WALL_CURRENT * microporeDrop(gap, length);
  return ([0, 600] as const).flatMap((J) => {
    const found = deficits(solve, name, J);
    const expected = DROPS[name][J];
    const probes = PROBES.map((probe, k) => ({
      quantity: `c0 − c at the ${probe}, J = ${J}`,
      computed: found[k],
      expected: expected[k],
      scale: Math.max(...expected),
      accuracy: ACCURACY,
    }));
    const drop = {
      quantity: "entrance − tip (mol/m³)",
      computed: found[1] - found[0],
      expected: DROPS[name].drop,
      accuracy: ACCURACY,
      note: `1-D: ${estimate.toPrecision(5)}`,
    };
    return J === 0 ? [drop, ...probes] : probes;
  });
}

function claims(solve: Solve): Finding[] {
  const [wide, narrow, small] = (["perpendicular", "narrow", "narrow and short"] as const).map((name) => {
    const [entrance, tip] = deficits(solve, name, 0);
    return tip - entrance;
  });
  const along = deficits(solve, "perpendicular", 600)[2];
  // The potential obeys the same equation and conditions, with 1/κ in the place of t₊/(FD).
  const ohmic = (drop: number): number => drop / GRADIENT / CONDUCTIVITY;
  const unevenness = (drop: number): number => ohmic(drop) / TAFEL_SLOPE;
  const inFifthPlace = (part: number): boolean => part >= 1e-5 && part < 1e-4;
  const isTenfold = (factor: number): boolean => Math.abs(factor / 10 - 1) < 0.1;
  const brief = (value: number): string => value.toExponential(1);
  return [
    {
      claim: "Concentration varies in the fifth place, with the macropore's own gradient",
      confirmed: inFifthPlace(along / 2 / BULK),
      note: `±${brief(along / 2 / BULK)} at J = 600 A/m²`,
    },
    {
      claim: "The micropore alone makes it vary in the fifth place",
      confirmed: inFifthPlace(wide / BULK),
      holds: false,
      note: brief(wide / BULK),
    },
    {
      claim: "Potential and current are uniform to four figures in the micropore",
      confirmed: unevenness(wide) < 1e-4,
      note: `${formatQuantity(ohmic(wide), "V", 2)}, and ${brief(unevenness(wide))} in i`,
    },
    {
      claim: "They are so along 2 µm of the macropore too",
      confirmed: unevenness(along) / 2 < 1e-4,
      holds: false,
      note: `marginal: ${formatQuantity(ohmic(along), "V", 2)}, and ±${brief(unevenness(along) / 2)} in i`,
    },
    {
      claim: "A ten times narrower pore has ten times the variation",
      confirmed: isTenfold(narrow / wide),
      note: `${(narrow / wide).toFixed(2)} times, at the same length and wall current`,
    },
    {
      claim: "So has a pore that is ten times smaller in every direction",
      confirmed: isTenfold(small / wide),
      holds: false,
      note: `${(small / wide).toFixed(2)} times`,
    },
  ];
}

export const micropore: Variant[] = [
  ...(Object.keys(SLITS) as Name[]).map((label) => ({ label, run: (solve: Solve) => shape(solve, label) })),
  { label: "claims", derived: true as const, run: claims },
].map((variant) => ({ ...variant, tolerance: 1e-5, tightest: 1e-6 }));
