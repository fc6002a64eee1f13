import { heightOf, type Span } from "../parametric/span.ts";
import { type Curve, distance } from "./curve.ts";

const CURVES_PER_BUCKET = 4;

/** A rectangle turned to fit a run of curves. Upright boxes around long slanting neighbours would all overlap. */
interface Strip {
  readonly first: number;
  readonly end: number;
  readonly x: number;
  readonly y: number;
  readonly cos: number;
  readonly sin: number;
  readonly halfLength: number;
  readonly halfWidth: number;
  readonly halves: readonly [Strip, Strip] | null;
}

/** How far some spans reach behind and beyond their chord, and to its left and right, in lengths of that chord. */
function reachOf({ a, b }: Curve, spans: readonly Span[]): number[] {
  const [dx, dy, length] = [b.x - a.x, b.y - a.y, distance(a, b)];
  const reach = [0, 1, 0, 0];
  for (const span of spans) {
    const height = heightOf(span) / length;
    for (const { x, y } of [span.a, span.b]) {
      const place = [(x - a.x) * dx + (y - a.y) * dy, (x - a.x) * dy - (y - a.y) * dx].map(
        (part) => part / length ** 2,
      );
      for (const k of [0, 2]) reach[k] = Math.min(reach[k], place[k >> 1] - height);
      for (const k of [1, 3]) reach[k] = Math.max(reach[k], place[k >> 1] + height);
    }
  }
  return reach;
}

/** Four points for each curve, whose hull holds it. */
function hullsOf(curves: readonly Curve[]): Float64Array {
  const hulls = new Float64Array(8 * curves.length);
  curves.forEach((curve, k) => {
    const { a, b, sweep, spans } = curve;
    const reach = spans && reachOf(curve, spans);
    const [dx, dy] = [b.x - a.x, b.y - a.y];
    const rise = Math.tan(sweep / 4) / 2;
    const overhang = Math.abs(sweep) > Math.PI ? (1 / Math.abs(Math.sin(sweep / 2)) - 1) / 2 : 0;
    for (let corner = 0; corner < 4; corner++) {
      const along = reach ? reach[corner & 1] : corner & 1 ? 1 + overhang : -overhang;
      const across = reach ? reach[2 + (corner >> 1)] : corner & 2 ? rise : 0;
      hulls[8 * k + 2 * corner] = a.x + along * dx + across * dy;
      hulls[8 * k + 2 * corner + 1] = a.y + along * dy - across * dx;
    }
  });
  return hulls;
}

function principalAngle(hulls: Float64Array, first: number, end: number): number {
  let [sx, sy, sxx, sxy, syy] = [0, 0, 0, 0, 0];
  for (let k = 8 * first; k < 8 * end; k += 2) {
    const x = hulls[k] - hulls[8 * first];
    const y = hulls[k + 1] - hulls[8 * first + 1];
    sx += x;
    sy += y;
    sxx += x * x;
    sxy += x * y;
    syy += y * y;
  }
  const count = 4 * (end - first);
  return Math.atan2(2 * (count * sxy - sx * sy), count * (sxx - syy) - sx * sx + sy * sy) / 2;
}

function buildStrip(hulls: Float64Array, first: number, end: number): Strip {
  const angle = principalAngle(hulls, first, end);
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  const x0 = hulls[8 * first];
  const y0 = hulls[8 * first + 1];
  let [back, front, low, high] = [0, 0, 0, 0];
  for (let k = 8 * first; k < 8 * end; k += 2) {
    const u = (hulls[k] - x0) * cos + (hulls[k + 1] - y0) * sin;
    const v = (hulls[k + 1] - y0) * cos - (hulls[k] - x0) * sin;
    if (u < back) back = u;
    if (u > front) front = u;
    if (v < low) low = v;
    if (v > high) high = v;
  }
  const middle = (first + end) >> 1;
  return {
    first,
    end,
    x: x0 + ((back + front) * cos - (low + high) * sin) / 2,
    y: y0 + ((back + front) * sin + (low + high) * cos) / 2,
    cos,
    sin,
    halfLength: (front - back) / 2,
    halfWidth: (high - low) / 2,
    halves: end - first > CURVES_PER_BUCKET ? [buildStrip(hulls, first, middle), buildStrip(hulls, middle, end)] : null,
  };
}

/** True if a side of p has all of q beyond it. */
function parts(p: Strip, q: Strip, reach: number): boolean {
  const cos = Math.abs(p.cos * q.cos + p.sin * q.sin);
  const sin = Math.abs(p.cos * q.sin - p.sin * q.cos);
  const along = Math.abs((q.x - p.x) * p.cos + (q.y - p.y) * p.sin);
  const across = Math.abs((q.y - p.y) * p.cos - (q.x - p.x) * p.sin);
  return (
    along > reach + p.halfLength + cos * q.halfLength + sin * q.halfWidth ||
    across > reach + p.halfWidth + sin * q.halfLength + cos * q.halfWidth
  );
}

/**
 * Visits once each pair of curves that may come within `reach` of each other, using a strip tree (Ballard 1981).
 * It is fast when neighbours in the list are neighbours in the plane.
 */
export function forNearPairs<C extends Curve>(curves: readonly C[], reach: number, visit: (p: C, q: C) => void): void {
  const descend = (p: Strip, q: Strip): void => {
    if (p === q && p.halves) {
      descend(p.halves[0], p.halves[0]);
      descend(p.halves[0], p.halves[1]);
      descend(p.halves[1], p.halves[1]);
    } else if (parts(p, q, reach) || parts(q, p, reach)) return;
    else if (p.halves && (!q.halves || p.halfWidth > q.halfWidth)) for (const half of p.halves) descend(half, q);
    else if (q.halves) for (const half of q.halves) descend(p, half);
    else {
      for (let i = p.first; i < p.end; i++) {
        for (let j = Math.max(q.first, i + 1); j < q.end; j++) {
          if (mayMeet(curves[i], curves[j], reach)) visit(curves[i], curves[j]);
        }
      }
    }
  };
  if (curves.length === 0) return;
  const root = buildStrip(hullsOf(curves), 0, curves.length);
  descend(root, root);
}

/** An arc of up to a half turn lies in the disk on its chord, and so does one span. */
function mayMeet(p: Curve, q: Curve, reach: number): boolean {
  if (Math.max(Math.abs(p.sweep), Math.abs(q.sweep)) > Math.PI || p.spans?.[1] || q.spans?.[1]) return true;
  const dx = p.a.x + p.b.x - q.a.x - q.b.x;
  const dy = p.a.y + p.b.y - q.a.y - q.b.y;
  return dx * dx + dy * dy <= (distance(p.a, p.b) + distance(q.a, q.b) + 4 * reach) ** 2;
}
