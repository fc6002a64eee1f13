import type { Point } from "../../../mesh/mesh.ts";
import { distance, type Weighted } from "./arcs.ts";
import type { DxfRecord } from "./dxf-records.ts";
import type { Pen } from "./pen.ts";
import { interpolate, splineSpans } from "./spline.ts";
import { compose, scaling, type Transform } from "./transform.ts";

const CLOSED = 1;
const POLYLINE_IN_SPACE = 8;
const SPLINE_FRAME_VERTEX = 16;
const HIGHEST_DEGREE = 25;

/** 1 if the entity is seen from above, −1 if from below, as mirroring in CAD leaves it. */
function facing(entity: DxfRecord, pen: Pen): number {
  const z = entity.number(230, 1);
  if (Math.hypot(...entity.point(210)) > 1e-6 * Math.abs(z)) {
    pen.fail(`This ${entity.type} does not lie in the x–y plane. Rotate the drawing into that plane, or flatten it.`);
  }
  return z < 0 ? -1 : 1;
}

/** Arcs, flat polylines and blocks have their own coordinates, whose x runs backward when seen from below. */
export function ownCoordinates(entity: DxfRecord, pen: Pen): Transform {
  return compose(pen.transform, scaling(facing(entity, pen), 1));
}

/** The anticlockwise angle from one direction to another, in degrees. The same direction is a whole turn. */
function turn(start: number, end: number): number {
  const angle = (((end - start) % 360) + 360) % 360;
  // Files round 2π to as few as six decimals.
  return angle < 1e-4 || angle > 360 - 1e-4 ? 360 : angle;
}

function drawArc(entity: DxfRecord, pen: Pen): void {
  pen.transform = ownCoordinates(entity, pen);
  const [radius, start, end] = [entity.number(40), entity.number(50), entity.number(51, 360)];
  if (radius < 0) pen.fail(`This ${entity.type} has a negative radius. Draw it again.`);
  if (start !== end) pen.ellipse([radius, 0, 0, radius, ...entity.point(10)], start, turn(start, end));
}

function drawEllipse(entity: DxfRecord, pen: Pen): void {
  const [x, y] = entity.point(11);
  const ratio = entity.number(40, 1) * facing(entity, pen);
  const [start, end] = [entity.number(41), entity.number(42, 2 * Math.PI)].map((angle) => (angle * 180) / Math.PI);
  pen.ellipse([x, y, -ratio * y, ratio * x, ...entity.point(10)], start, turn(start, end));
}

function drawChain(points: readonly Point[], bulges: readonly number[], entity: DxfRecord, pen: Pen): void {
  const edges = entity.number(70) & CLOSED ? points.length : points.length - 1;
  for (let i = 0; i < edges; i++) {
    pen.arc({ from: points[i], to: points[(i + 1) % points.length], bulge: bulges[i] ?? 0 });
  }
}

function drawLightPolyline(entity: DxfRecord, pen: Pen): void {
  pen.transform = ownCoordinates(entity, pen);
  const bulges: number[] = [];
  for (const [index, code] of entity.codes.entries()) {
    if (code === 10) bulges.push(0);
    if (code === 42 && bulges.length > 0) bulges[bulges.length - 1] = entity.numberAt(index);
  }
  drawChain(entity.points(10), bulges, entity, pen);
}

function drawPolyline(entity: DxfRecord, pen: Pen): void {
  if (!(entity.number(70) & POLYLINE_IN_SPACE)) pen.transform = ownCoordinates(entity, pen);
  const vertices = entity.children.filter((vertex) => !(vertex.number(70) & SPLINE_FRAME_VERTEX));
  const points = vertices.map((vertex) => vertex.point(10));
  const bulges = vertices.map((vertex) => vertex.number(42));
  drawChain(points, bulges, entity, pen);
}

function drawSpline(entity: DxfRecord, pen: Pen): void {
  const points = entity.points(10);
  if (points.length === 0) {
    const [start, end] = [12, 13].map((code) => entity.points(code).find(([x, y]) => x !== 0 || y !== 0));
    const through = entity.points(11);
    const closed = through.length > 2 && (entity.number(70) & CLOSED) !== 0;
    for (const span of interpolate(through, { closed, start, end })) pen.bezier(span);
    return;
  }
  const [degree, knots, weights] = [entity.number(71, 3), entity.numbers(40), entity.numbers(41)];
  if (degree < 1 || degree > HIGHEST_DEGREE || degree >= points.length || knots.length !== points.length + degree + 1) {
    const counts = `degree ${degree}, ${points.length} control points and ${knots.length} knots`;
    pen.fail(`This SPLINE has ${counts}, which make no curve. Draw it again, or convert it to a polyline.`);
  }
  if (knots.some((knot, i) => knot < knots[i - 1]) || weights.some((weight) => weight <= 0)) {
    pen.fail("This SPLINE has falling knots or a weight that is not positive. Draw it again.");
  }
  const controls = points.map(([x, y], i): Weighted => {
    const weight = weights[i] ?? 1;
    return [weight * x, weight * y, weight];
  });
  for (const span of splineSpans(controls, knots)) pen.bezier(span);
}

/** The corners of a filled SOLID or TRACE, which the file lists in a zigzag. A triangle repeats its last. */
export function solidCorners(entity: DxfRecord): Point[] {
  const corners = [10, 11, entity.codes.includes(13) ? 13 : 12, 12].map((code) => entity.point(code));
  return corners.filter((corner, k) => distance(corner, corners[(k + 1) % corners.length]) > 0);
}

function drawSolid(entity: DxfRecord, pen: Pen): void {
  pen.transform = ownCoordinates(entity, pen);
  const corners = solidCorners(entity);
  for (const [k, corner] of corners.entries()) pen.line(corner, corners[(k + 1) % corners.length]);
}

/** The entities that can be part of an outline. */
export const DXF_SHAPES = new Map<string, (entity: DxfRecord, pen: Pen) => void>([
  ["LINE", (entity, pen) => pen.line(entity.point(10), entity.point(11))],
  ["ARC", drawArc],
  ["CIRCLE", drawArc],
  ["ELLIPSE", drawEllipse],
  ["LWPOLYLINE", drawLightPolyline],
  ["POLYLINE", drawPolyline],
  ["SPLINE", drawSpline],
  ["SOLID", drawSolid],
  ["TRACE", drawSolid],
]);
