/** Von Kármán's flow toward a rotating disk, by Taylor series from the wall. */

/** F, F′, G, G′ and H at the wall, with the slopes for which the flow dies away. A test checks that it does. */
const WALL = [0, 0.510232618867, 1, -0.615922014399, 0];
const SPACING = 0.25;
const TERMS = 26;

/** The series of F, G and H about a point, from F″ = F² − G² + HF′, G″ = 2FG + HG′ and H′ = −2F. */
function seriesFrom([f0, f1, g0, g1, h0]: readonly number[]): number[][] {
  const [f, g, h] = [[f0, f1], [g0, g1], [h0]];
  for (let n = 0; n < TERMS; n++) {
    let [radial, turning] = [0, 0];
    for (let j = 0; j <= n; j++) {
      radial += f[j] * f[n - j] - g[j] * g[n - j] + h[j] * (n - j + 1) * f[n - j + 1];
      turning += 2 * f[j] * g[n - j] + h[j] * (n - j + 1) * g[n - j + 1];
    }
    f.push(radial / ((n + 1) * (n + 2)));
    g.push(turning / ((n + 1) * (n + 2)));
    h.push((-2 * f[n]) / (n + 1));
  }
  return [f, g, h];
}

function moved([f, g, h]: readonly number[][], by: number): number[][] {
  const value = (terms: number[]): number => terms.reduceRight((total, term) => total * by + term, 0);
  const slope = (terms: number[]): number => value(terms.slice(1).map((term, n) => (n + 1) * term));
  return seriesFrom([value(f), slope(f), value(g), slope(g), value(h)]);
}

const table = [seriesFrom(WALL)];

/** The Taylor coefficients of the axial velocity H about a height ζ. They serve half a unit to either side. */
export function axialSeries(zeta: number): number[] {
  const below = Math.floor(zeta / SPACING);
  while (table.length <= below) table.push(moved(table[table.length - 1], SPACING));
  return moved(table[below], zeta - below * SPACING)[2];
}
