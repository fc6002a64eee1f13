import { bisect, extrapolatedSum } from "../../maths/convergence.ts";

export interface CooledPlate {
  /** u/u0, for y not too near the held side. */
  value(x: number, y: number): number;
  /** The flux through the held side, over k u0. */
  readonly flux: number;
}

/**
 * A rectangle held at u0 on y = 0, insulated on x = 0 and cooled on the other sides with h/k = `cooling`,
 * by separation of variables: u/u0 = Σ A cos(βx) Y(y), with β tan(β·width) = h/k.
 */
export function cooledPlate(width: number, height: number, cooling: number): CooledPlate {
  const modes = Array.from({ length: 512 }, (_, n) => {
    const phase = bisect((t) => (n * Math.PI + t) * Math.tan(t) - cooling * width, 0, Math.PI / 2);
    const beta = (n * Math.PI + phase) / width;
    const integral = ((-1) ** n * Math.sin(phase)) / beta;
    const amplitude = integral / (width / 2 + Math.sin(2 * phase) / (4 * beta));
    // Y is a wave that decays from y = 0 plus its reflection in the far side, so nothing overflows.
    const reflected = (y: number): number => ((beta - cooling) / (beta + cooling)) * Math.exp(-beta * (2 * height - y));
    const profile = (y: number): number => (Math.exp(-beta * y) + reflected(y)) / (1 + reflected(0));
    const flux = (amplitude * integral * beta * (1 - reflected(0))) / (1 + reflected(0));
    return { beta, amplitude, profile, flux };
  });
  const fluxes = modes.map(({ flux }) => flux);
  return {
    value: (x, y) =>
      modes.reduce((sum, { beta, amplitude, profile }) => sum + amplitude * Math.cos(beta * x) * profile(y), 0),
    flux: extrapolatedSum(fluxes, 8, 2),
  };
}
