/** Space charge: Gouy–Chapman–Stern layers, Macdonald's blocking electrodes, Frumkin's effect, and charged pores. */
import { FARADAY, THERMAL_VOLTAGE } from "../../../cases/maths/constants.ts";
import { gaussLegendre } from "../../../cases/maths/quadrature.ts";
import { type Draw, listOf } from "../draw.ts";
import type { Exact, Trial } from "../judge.ts";
import { type Complex, ONE } from "../maths/complex.ts";
import { Electrolyte, type Ion } from "../maths/diffuse-layer.ts";
import { drawFrequencies, potentialOf, spectrumOf } from "../numbers.ts";
import { responseOf } from "../response.ts";
import { drawDrive, drawTimes } from "../waveforms.ts";

const NAMES = ["A", "B", "C"];

/** A salt, or two with the same anion. */
function drawElectrolyte(draw: Draw, charges: readonly number[]) {
  const first = draw.decades(-2, 3);
  const added = charges.length > 2 ? first * draw.decades(-3, 1) : 0;
  const bulks = [first, -(charges[0] * first + (charges[2] ?? 0) * added) / charges[1], added];
  const slowest = draw.decades(-11, -8);
  const factors = [1, draw.decades(0.1, 1) ** draw.sign(), draw.decades(-1, 1)];
  const ions = charges.map((charge, k): Ion => ({ charge, bulk: bulks[k], diffusivity: slowest * factors[k] }));
  const permittivity = draw.pick(78.5, draw.decades(0.3, 2));
  const species: Record<string, Ion> = Object.fromEntries(ions.map((ion, k) => [NAMES[k], ion]));
  return { electrolyte: new Electrolyte(ions, permittivity), species, spaceCharge: { permittivity } };
}

function drawCharges(draw: Draw, most: number): number[] {
  return [draw.pick(1, 1, 2, 3), draw.pick(-1, -1, -2), draw.pick(1, 2)].slice(0, draw.whole(2, most));
}

/** A drop at which the counter-ions of the highest charge are enriched by up to exp(most). */
function drawDrop(draw: Draw, { ions }: Electrolyte, most: number): number {
  const sign = draw.sign();
  const highest = Math.max(...ions.map(({ charge }) => -sign * charge));
  return (sign * (draw.chance(0.2) ? draw.decades(-4, 0) : draw.between(1, most))) / highest;
}

/** A slab between the edges `left` and `right`, as a layer or as a drawing. */
function drawSlab(draw: Draw, width: number) {
  const area = draw.decades(-8, 0);
  if (draw.chance(0.7))
    return { area, geometry: { layers: [{ name: "bath", thickness: width }], area }, probes: { surface: [0] } };
  const height = width * draw.decades(-1, 1);
  const outline = [
    [0, 0],
    [width, 0],
    { to: [width, height], name: "right" },
    [0, height],
    { to: [0, 0], name: "left" },
  ];
  return {
    area,
    geometry: { regions: { bath: { outline } }, depth: area / height },
    probes: { surface: [0, height / 3] },
  };
}

const RESERVOIR = { boundaries: { right: { concentration: "bulk" } } };

function chargeOf(values: readonly number[], floor = 0): Exact {
  return { path: ["electrodes", "left", "charge"], scale: "charge", values, floor };
}

/** φ and Boltzmann's concentrations at a probe. A depleted ion is held to a thousandth of its bulk, or in time to all of it. */
function stateAt(probe: string, { ions }: Electrolyte, psi: number, count = 0): Exact[] {
  const repeated = (value: number): number[] => listOf(Math.max(1, count), () => value);
  return [
    potentialOf(["probes", probe, "potential"], repeated(psi * THERMAL_VOLTAGE)),
    ...ions.map(({ charge, bulk }, k) => ({
      path: ["probes", probe, "concentration", NAMES[k]],
      scale: `${NAMES[k]} at ${probe}`,
      values: repeated(bulk * Math.exp(-charge * psi)),
      floor: (count > 0 ? 1 : 1e-3) * bulk,
    })),
  ];
}

/** A blocking electrode at equilibrium: its charge, and its capacitance from a slow signal. */
export function sternLayer(draw: Draw, study: "steady" | "impedance"): Trial {
  const { electrolyte, ...solution } = drawElectrolyte(draw, drawCharges(draw, 3));
  const psi = drawDrop(draw, electrolyte, 12);
  const width = electrolyte.length() * draw.decades(1.6, 6);
  const { area, ...slab } = drawSlab(draw, width);
  const diffuse = electrolyte.capacitance(psi);
  const capacitance = diffuse * draw.decades(-1.5, 2);
  const charge = electrolyte.charge(psi);
  const [level, drop] = [draw.pick(0, draw.between(-1, 1)), psi * THERMAL_VOLTAGE + charge / capacitance];
  // The slowest process is the supply of the ions that the layer holds.
  const times = electrolyte.ions.map(
    (ion) => (width * (width + electrolyte.length() * Math.exp(Math.abs(ion.charge * psi)))) / ion.diffusivity,
  );
  const frequency = 1e-7 / Math.max(...times);
  const reactance = -(1 / diffuse + 1 / capacitance) / (2 * Math.PI * frequency * area);
  const spec = {
    tolerance: draw.tolerance(false),
    ...slab,
    ...solution,
    ...RESERVOIR,
    electrodes: { left: { potential: level + drop, capacitance }, right: { potential: level } },
    study: study === "steady" ? undefined : { type: study, electrode: "left", frequencies: [frequency] },
  };
  const [potential, ...concentrations] = stateAt("surface", electrolyte, psi);
  const spectrum: Exact = { path: ["impedance", "im", 0], scale: "impedance", values: [reactance] };
  const numbers = [
    chargeOf([charge * area], 1e-3 * Math.abs(drop) * area * Math.min(capacitance, electrolyte.capacitance(1e-6))),
    potentialOf(false, [0, drop], level),
    { ...potential, datum: level },
    ...concentrations,
  ];
  return { spec, exact: () => (study === "steady" ? numbers : [...numbers, spectrum]) };
}

/** A small signal on a blocking electrode, which faces a reservoir or a second one like itself. */
export function blockingElectrodes(draw: Draw, study: "impedance" | "transient"): Trial {
  const { electrolyte, ...solution } = drawElectrolyte(draw, drawCharges(draw, 2));
  const debye = electrolyte.length();
  const [half, count] = [debye * draw.decades(-1, 6), draw.pick(1, 2)];
  const { area, geometry } = drawSlab(draw, count * half);
  const capacitance = (electrolyte.permittivity / debye) * draw.decades(-2, 2);
  const span =
    (debye ** 2 * (1 + half / debye) ** draw.between(0, 2) * draw.decades(-1, 1)) / electrolyte.ions[0].diffusivity;
  const elastance = (s: Complex): Complex =>
    electrolyte
      .elastance(s, half)
      .plus(1 / capacitance)
      .times(count / area);
  const specOf = (potential: unknown, own: object) => ({
    tolerance: draw.tolerance(study === "transient"),
    geometry,
    ...solution,
    ...(count === 1 && RESERVOIR),
    electrodes: {
      left: { potential, capacitance },
      right: { potential: 0, capacitance: count === 2 ? capacitance : undefined },
    },
    study: { type: study, ...own },
  });
  if (study === "impedance") {
    const frequencies = drawFrequencies(draw, span);
    return {
      spec: specOf(0, { electrode: "left", frequencies }),
      exact: () => spectrumOf(["impedance"], frequencies, (s) => elastance(s).over(s)),
    };
  }
  // So small a signal is linear to the last digit that is asked for.
  const drive = drawDrive(draw, { level: 0, size: 1e-10, span, unit: "V", periods: 3 });
  const times = drawTimes(draw, span, drive);
  const transfer = (s: Complex): Complex[] => [ONE, s].map((factor) => factor.over(elastance(s)));
  const response = responseOf([{ transfer, signal: drive.signal }], times, span);
  const exact = (fine: boolean): Exact[] => {
    const [charges, currents] = response.outputs(fine);
    return [
      { ...chargeOf(charges, response.floors[0]), jumps: true },
      {
        path: ["electrodes", "left", "current"],
        scale: "current",
        values: currents,
        floor: response.floors[1],
        jumps: true,
      },
    ];
  };
  return {
    spec: specOf(drive.spec, { times }),
    exact,
    files: drive.files,
    onSwitch: times.map((t) => drive.switches.includes(t)),
  };
}

/** A trace of a couple crosses the diffuse layer of a 1:1 salt, and reacts with the drop across the Stern layer (Frumkin 1933). */
export function frumkin(draw: Draw): Trial {
  const { electrolyte, species, spaceCharge } = drawElectrolyte(draw, [1, -1]);
  const z = draw.pick(-2, -1, 0, 1, 2, 3);
  const psi = drawDrop(draw, electrolyte, 10 / Math.max(1, Math.abs(z), Math.abs(z - 1)));
  const debye = electrolyte.length();
  const width = debye * draw.decades(1.6, 6);
  const { area, geometry } = drawSlab(draw, width);
  const [capacitance, charge] = [electrolyte.capacitance(psi) * draw.decades(-1, 1), electrolyte.charge(psi)];
  const trace = 1e-14 * species.A.bulk;
  const [bulks, charges] = [
    [trace, draw.pick(0, trace * draw.decades(-1, 1))],
    [z, z - 1],
  ];
  const diffusivities = listOf(2, () => species.A.diffusivity * draw.decades(-1, 0));
  const [alpha, eta] = [draw.between(0.2, 0.8), draw.sign() * draw.between(0.5, 10)];
  const k0 = (diffusivities[0] / width) * draw.decades(-4, 4);
  const couple = listOf(2, (k) => ({ charge: charges[k], bulk: bulks[k], diffusivity: diffusivities[k] }));
  // The salt makes up for the charge of the traces.
  const salt = { ...species.B, bulk: species.B.bulk + z * bulks[0] + (z - 1) * bulks[1] };
  const stern = charge / capacitance;
  const kinetics = {
    law: "redox",
    oxidized: "O",
    reduced: "R",
    k0,
    alphaC: alpha,
    formal: stern - (eta - psi) * THERMAL_VOLTAGE,
  };
  const spec = {
    tolerance: draw.tolerance(false),
    geometry,
    species: { A: species.A, B: salt, O: couple[0], R: couple[1] },
    spaceCharge,
    ...RESERVOIR,
    electrodes: { left: { potential: psi * THERMAL_VOLTAGE + stern, capacitance, kinetics }, right: { potential: 0 } },
  };
  const exact = (fine: boolean): Exact[] => {
    // Each species meets the resistance ∫ exp(zψ) dx/D, and dx = λ dψ/(2 sinh(ψ/2)).
    const resistances = charges.map((own, k) => {
      const excess = gaussLegendre(fine ? 40 : 30).reduce(
        (sum, { x, weight }) => sum + (weight * psi * Math.expm1(own * x * psi)) / (2 * Math.sinh((x * psi) / 2)),
        0,
      );
      return (width + debye * excess) / diffusivities[k];
    });
    const [cathodic, anodic] = [-alpha, 1 - alpha].map((a, k) => k0 * Math.exp(a * (eta - psi) - charges[k] * psi));
    const hindrance = 1 + cathodic * resistances[0] + anodic * resistances[1];
    const current = (FARADAY * area * (anodic * bulks[1] - cathodic * bulks[0])) / hindrance;
    return [
      { path: ["electrodes", "left", "current"], scale: "current", values: [current] },
      chargeOf([charge * area]),
    ];
  };
  return { spec, exact };
}

/** A slit, a cylinder or a sphere with a charged wall, in equilibrium with the bulk. A run from rest must stay there. */
export function chargedPore(draw: Draw): Trial {
  const { electrolyte, ...solution } = drawElectrolyte(draw, drawCharges(draw, 3));
  const isDrawn = draw.chance(0.25);
  const power = isDrawn ? draw.pick(1, 2) : draw.pick(0, 1, 2);
  // It may be filled with an ion exchanger, whose Donnan potential then takes the place of zero.
  const donnan = draw.chance(0.3) ? drawDrop(draw, electrolyte, 5) : 0;
  const fixedCharge = -electrolyte.ions.reduce(
    (sum, ion) => sum + ion.charge * ion.bulk * Math.expm1(-ion.charge * donnan),
    0,
  );
  electrolyte.fixedCharge = fixedCharge;
  const target = drawDrop(draw, electrolyte, isDrawn || donnan ? 5 : 10);
  const centre = donnan + target * draw.pick(draw.between(0.1, 0.9), draw.decades(donnan ? -4 : -8, -1));
  const steps: number[] = [];
  const outward = (count: number): number[] => {
    let [r, state] = [0, [centre, 0]];
    for (let k = 0; count === 1 ? Math.abs(state[0] - donnan) < Math.abs(target) : k < steps.length; r += steps[k++]) {
      steps[k] ??= 0.05 * electrolyte.length(state[0]);
      state = electrolyte.advance(power, r, state, steps[k], count);
    }
    return [r, ...state];
  };
  const [[radius], rough, finer] = [1, 8, 16].map(outward);
  const wall = { right: { surfaceCharge: electrolyte.permittivity * THERMAL_VOLTAGE * finer[2] } };
  const outline = [[0, 0], [radius, 0], { to: [0, radius], center: [0, 0], name: "right" }];
  const times = draw.chance(0.3) ? [0, (draw.group() * radius ** 2) / electrolyte.ions[0].diffusivity] : [];
  const spec = {
    tolerance: draw.tolerance(isDrawn || times.length > 0),
    geometry: isDrawn
      ? { coordinates: power === 2 ? "axisymmetric" : "planar", regions: { bath: { outline } } }
      : { coordinates: ["planar", "cylindrical", "spherical"][power], layers: [{ name: "bath", thickness: radius }] },
    ...solution,
    materials: donnan ? { bath: { fixedCharge } } : undefined,
    boundaries: wall,
    probes: isDrawn ? { centre: [0, 0], wall: [radius, 0] } : { centre: [0], wall: [radius] },
    study: times.length > 0 ? { type: "transient", times } : undefined,
  };
  const exact = (fine: boolean): Exact[] => [
    ...stateAt("centre", electrolyte, centre, times.length),
    ...stateAt("wall", electrolyte, (fine ? finer : rough)[1], times.length),
  ];
  return { spec, exact };
}
