import { describe, expect, it } from "vitest";
import { solve } from "../../../api/index.ts";
import { FARADAY, thermalVoltage } from "../../../physics/constants.ts";
import { D, transient } from "./cells.ts";

const A = 1e-5;
const EULER = 0.5772156649015329;
const center = [0, 0];

/** A quarter of a cylinder or half of a sphere, named w, inside an open arc of so many radii. */
function round(coordinates, arc, from = [1, 0]) {
  const at = (radius) => from.map((part) => part * radius);
  const outline = [
    at(A),
    at(arc * A),
    { to: [0, arc * A], center, open: true },
    [0, A],
    { to: at(A), center, clockwise: true, name: "w" },
  ];
  return { coordinates, depth: coordinates === "planar" ? 1 : undefined, regions: { bath: { outline } } };
}

function expectWithin(result, value, exact) {
  expect(Math.abs(value / exact - 1)).toBeLessThan(result.errorEstimate);
}

const taken = { species: { O: { diffusivity: D, bulk: 1 } }, boundaries: { w: { concentration: { O: 0 } } } };
const given = { species: { O: { diffusivity: D } }, boundaries: { w: { concentration: { O: 1 } } } };

describe.each([1.3, 20])("with the open arc at %d radii", (arc) => {
  it.each([0.1, 30, 3e3, 1e6])("a sphere's flux has its Cottrell term at a diffusion length of %d radii", (length) => {
    const t = (length * A) ** 2 / D;
    const result = solve({ tolerance: 1e-7, geometry: round("axisymmetric", arc), ...taken, study: transient(t) });
    const exact = -2 * Math.PI * A * A * D * (1 / A + 1 / Math.sqrt(Math.PI * D * t));
    expectWithin(result, result.boundaries.w.flux.O[0], exact);
  });

  // The second number is x K₁(x)/K₀(x), at x = 1/length.
  it.each([
    [3, 0.70722751821523],
    [1e4, 0.10722397546939],
    [1e9, 0.047986493101425],
  ])("a cylinder feeds a reaction whose length is %d radii", (length, bessel) => {
    const reactions = [{ reactants: ["O"], forward: D / (length * A) ** 2 }];
    const result = solve({ tolerance: 1e-5, geometry: round("planar", arc), ...given, reactions });
    expectWithin(result, result.boundaries.w.flux.O, (Math.PI / 2) * D * bessel);
  });

  it("a cylinder in a very slow flow has Oseen's flux", () => {
    const peclet = 1e-5;
    const [u, r4] = [(peclet * D) / A, "(x^2 + y^2)^2"];
    const velocity = [`-2*${u * A * A}*x*y/${r4}`, `${u}*(1 + ${A * A}*(x^2 - y^2)/${r4})`];
    const result = solve({ tolerance: 1e-3, geometry: round("planar", arc, [0, -1]), ...taken, flow: { velocity } });
    expectWithin(result, result.boundaries.w.flux.O, (-Math.PI * D) / (Math.log(4 / peclet) - EULER));
  });

  it.each([0.3, 1e4])("an endless porous bed takes current over a depth of %d radii", (depth) => {
    const [kappa, sigma, area] = [2, 50, 1e5];
    const i0 = thermalVoltage(298.15) / ((1 / kappa + 1 / sigma) * area * (depth * A) ** 2);
    const porous = { conductivity: sigma, area, kinetics: { law: "linear", i0, alphaA: 0.5, alphaC: 0.5 } };
    const result = solve({
      tolerance: 1e-7,
      geometry: round("axisymmetric", arc),
      materials: { bath: { conductivity: kappa, porous } },
      electrodes: { w: { potential: 0.01 } },
    });
    const resistance = (1 + sigma / kappa / (1 + 1 / depth)) / (kappa + sigma) / (2 * Math.PI * A);
    expectWithin(result, result.electrodes.w.current, 0.01 / resistance);
  });

  it("a cylinder's impedance keeps its logarithm at a low frequency", () => {
    const [k0, omega] = [0.01, 1e-9];
    const result = solve({
      geometry: round("planar", arc),
      species: { O: { diffusivity: D, bulk: 1 }, Rd: { diffusivity: D, bulk: 1 } },
      electrodes: { w: { potential: 0, kinetics: { law: "redox", oxidized: "O", reduced: "Rd", k0 } } },
      study: { type: "impedance", frequencies: [omega / (2 * Math.PI)] },
    });
    const unit = thermalVoltage(298.15) / FARADAY / ((Math.PI / 2) * A);
    const re = unit * (1 / k0 + ((2 * A) / D) * (Math.log((2 / A) * Math.sqrt(D / omega)) - EULER));
    const im = (-unit * Math.PI * A) / (2 * D);
    const error = Math.hypot(result.impedance.re[0] - re, result.impedance.im[0] - im) / Math.hypot(re, im);
    expect(error).toBeLessThan(result.errorEstimate);
  });
});
