import { SolveError } from "../../base/errors.ts";
import { add, type Complex, complex, exp, log, modulus, over, scaled, times } from "../../solvers/numerics/complex.ts";
import { type Estimate, invertOnLine, lineCost } from "../../solvers/time/index.ts";
import { characteristicImpedance, dispersion, inputImpedance, reflection, sectionAt, wavefront } from "./line.ts";
import type { Line } from "./model.ts";

/** A wave that has lost this many nepers is gone. */
const EXTINCTION_NEPERS = 23;
/** Values of the impedance that one study may ask for: some tens of seconds. */
const MOST_WORK = 4e7;
const MOST_WORK_AT_ONE_TIME = 1e6;

/** How fast ringing at an angular frequency dies: nepers lost in a round trip, and the time that one takes. */
interface RoundTrip {
  readonly frequency: number;
  readonly loss: number;
  readonly duration: number;
}

/** In descending frequency. */
function roundTrips(line: Line): RoundTrip[] {
  const trips: RoundTrip[] = [];
  for (let frequency = 1e20; frequency > 1e-9; frequency /= 1.25) {
    const section = sectionAt(line, complex(0, frequency));
    const { re, im } = section.propagation;
    const kept = Math.min(1, modulus(reflection(line, characteristicImpedance(section))));
    const loss = 2 * line.length * re - Math.log(kept);
    const rise = sectionAt(line, complex(0, 1.001 * frequency)).propagation.im - im;
    if (loss < EXTINCTION_NEPERS)
      trips.push({ frequency, loss, duration: (2 * line.length * Math.max(im, 1000 * rise)) / frequency });
  }
  return trips;
}

/**
 * The loss after a unit step (order 1) or a unit ramp (order 2) of current.
 *
 * Soon after a switch, a finite line's loss is a few sharp echoes. Each is smooth once its delay is taken out, so they
 * are inverted one by one. Later there are many, but they have lost their high frequencies, and the whole impedance
 * is inverted at once. Whichever is cheaper is used.
 */
export class Response {
  private readonly trips: RoundTrip[];
  private readonly echoTime: number;
  private work = 0;

  constructor(private readonly line: Line) {
    const endless = line.length === Number.POSITIVE_INFINITY;
    this.trips = endless ? [] : roundTrips(line);
    this.echoTime = endless ? line.length : 2 * line.length * wavefront(line).slowness;
  }

  at(t: number, order: 1 | 2): Estimate {
    const { line, echoTime } = this;
    if (t === 0) return { value: order === 1 ? wavefront(line).impedance : 0, error: 0 };
    const ringing = this.trips.find(({ loss, duration }) => loss * t < EXTINCTION_NEPERS * duration);
    const bandwidth = 1.25 * (ringing?.frequency ?? 0);
    const [whole, byEcho] = [lineCost(t, bandwidth), Math.ceil(t / echoTime) * lineCost(t, 0)];
    if (byEcho <= Math.min(whole, MOST_WORK_AT_ONE_TIME)) return this.echoes(t, order);
    const impedance = (s: Complex): Complex => inputImpedance(line, sectionAt(line, s));
    if (whole <= MOST_WORK_AT_ONE_TIME) return this.invert(impedance, t, order, bandwidth);
    // Too many echoes, too little attenuated. What is left out is at most a wavefront's height.
    const { value, error } = this.invert(impedance, t, order, 0.01 * (MOST_WORK_AT_ONE_TIME / t));
    return { value, error: error + wavefront(line).impedance * (order === 1 ? 1 : echoTime) };
  }

  /** Z = Z₀ (1 + 2 Σ Γⁿ exp(−2nγℓ)). */
  private echoes(t: number, order: 1 | 2): Estimate {
    const { line, echoTime } = this;
    let { value, error } = this.invert((s) => characteristicImpedance(sectionAt(line, s)), t, order);
    const scale = Math.abs(value);
    for (let n = 1; n * echoTime < t; n++) {
      const impedance = (s: Complex): Complex => {
        const section = sectionAt(line, s);
        const characteristic = characteristicImpedance(section);
        const trip = add(log(reflection(line, characteristic)), scaled(dispersion(line, s, section), -2 * line.length));
        return times(scaled(characteristic, 2), exp(scaled(trip, n)));
      };
      const echo = this.invert(impedance, t - n * echoTime, order, 0, scale);
      value += echo.value;
      error += echo.error;
    }
    return { value, error };
  }

  private invert(impedance: (s: Complex) => Complex, t: number, order: 1 | 2, bandwidth = 0, scale = 0): Estimate {
    if (this.work > MOST_WORK) {
      throw new SolveError(
        "The line rings for too long to follow at so many times. Ask for fewer times or fewer switches.",
      );
    }
    const realPart = (re: number, im: number): number => {
      const s = complex(re, im);
      this.work++;
      return over(impedance(s), order === 1 ? s : times(s, s)).re;
    };
    return invertOnLine(realPart, t, bandwidth, scale);
  }
}
