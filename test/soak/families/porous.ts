/** A porous slab with a Tafel law, whose matrix and electrolyte both resist (Newman and Tobias 1962). */
import { THERMAL_VOLTAGE } from "../../../cases/maths/constants.ts";
import { bisect } from "../../../cases/maths/convergence.ts";
import type { Draw } from "../draw.ts";
import type { Trial } from "../judge.ts";
import { currentsOf, potentialOf, returnOf } from "../numbers.ts";
import { drawShape } from "../shapes.ts";

export function porousTafel(draw: Draw): Trial {
  const shape = drawShape(draw, { layers: 2, powers: [0] });
  const [near, face, far] = shape.faces;
  const thickness = Math.abs(face - near);
  const kappa = draw.decades(-4, 2);
  const [sigma, beyond] = [kappa * draw.group(), kappa * draw.decades(-1, 3)];
  const [sign, alpha, wetted] = [draw.sign(), draw.between(0.2, 1.8), draw.decades(-1, 4) / thickness];
  const slope = THERMAL_VOLTAGE / alpha;
  const resistivity = 1 / sigma + 1 / kappa;
  const density = (draw.decades(-6, 4) * slope) / (thickness * resistivity);
  const i0 = (density * draw.decades(-9, 1)) / (wetted * thickness);

  // With y = η/slope, y″ is proportional to exp(y), and y′ = 2θ tan(θx − phase).
  const angleAt = (theta: number, conductivity: number): number =>
    Math.atan(density / (2 * theta * conductivity * slope));
  const theta = bisect((each) => each * thickness - angleAt(each, sigma) - angleAt(each, kappa), 0, 4 / thickness);
  const etaAt = (x: number): number => {
    const secant = 1 / Math.cos(theta * x - angleAt(theta, sigma));
    return slope * Math.log((2 * slope * (theta * secant) ** 2) / (resistivity * wetted * i0));
  };
  const atFace = (density * Math.abs(far - face)) / beyond;
  const phiAt = (x: number): number =>
    atFace + (density * (thickness - x) + sigma * (etaAt(thickness) - etaAt(x))) / (sigma + kappa);
  const matrixAt = (x: number): number => sign * (phiAt(x) + etaAt(x));
  const share = draw.between(0.02, 0.98);
  const current = sign * density * shape.nearArea;

  const exact = [
    potentialOf(["electrodes", "near", "potential"], [matrixAt(0)]),
    potentialOf(["electrodes", "far", "potential"], [0]),
    potentialOf(["probes", "inside", "potential"], [sign * phiAt(share * thickness)]),
    potentialOf(["probes", "inside", "matrixPotential"], [matrixAt(share * thickness)]),
    ...currentsOf(["electrodes", "near"], [current]),
    ...returnOf(false, [current]),
  ];
  const kinetics = { law: "tafel", i0, [sign > 0 ? "alphaA" : "alphaC"]: alpha };
  const spec = {
    method: shape.method,
    tolerance: draw.tolerance(shape.method === "fd"),
    geometry: shape.geometry,
    materials: {
      layer0: { conductivity: kappa, porous: { conductivity: sigma, area: wetted, kinetics } },
      layer1: { conductivity: beyond },
    },
    electrodes: {
      near: { contact: "matrix", ...(draw.chance(0.5) ? { current } : { potential: matrixAt(0) }) },
      far: { potential: 0 },
    },
    probes: { inside: shape.point(near + share * (face - near), draw.between(0, 1)) },
  };
  return { spec, exact: () => exact };
}
