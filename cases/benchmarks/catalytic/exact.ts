/** i/(nFc) of a sphere on its catalytic plateau: steady diffusion, and the reaction layer of a plane. */
export function catalyticRate(radius: number, diffusivity: number, rateConstant: number): number {
  return diffusivity / radius + Math.sqrt(diffusivity * rateConstant);
}
