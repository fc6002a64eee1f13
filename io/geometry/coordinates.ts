import type { Point } from "../../mesh/mesh.ts";
import { numberOf } from "../case/parameters.ts";
import type { Reader, Variables } from "../case/reader.ts";
import type { PointSpec } from "../case/values.ts";
import { isDimensionless, sameDimension } from "../quantity/dimension.ts";
import { binary, type Expression } from "../quantity/expression.ts";
import { KINDS } from "../quantity/kinds.ts";
import type { Quantity, Wanted } from "../quantity/quantity.ts";
import { scale, type Unit } from "../quantity/units.ts";
import type { Value } from "../quantity/value.ts";

const COORDINATE: Wanted = {
  ...KINDS.length,
  accepts: ({ dimension }) => isDimensionless(dimension) || sameDimension(dimension, KINDS.length.dimension),
};

/** Squares of lengths must not overflow. */
const LARGEST_COORDINATE = 1e30;

function readLength(spec: Quantity, reader: Reader, unit: Unit, variables?: Variables): Value {
  const value = reader.value(spec, COORDINATE, variables);
  if (value.mixed && scale(1, unit) !== 1) {
    throw reader.error(
      "This adds a bare number to a length, so it could be in metres or geometry.unit. Give it a unit.",
    );
  }
  return value;
}

function inMetres(spec: Quantity, reader: Reader, unit: Unit): number {
  if (typeof spec === "number" && Number.isFinite(spec)) return scale(spec, unit);
  const value = readLength(spec, reader, unit);
  return isDimensionless(value.dimension) ? scale(numberOf(value), unit) : numberOf(value);
}

/** A coordinate in metres that depends on some variables. One without a dimension is in `unit`. */
export function readVaryingCoordinate(spec: Quantity, reader: Reader, unit: Unit, variables: Variables): Expression {
  const { expression, dimension } = readLength(spec, reader, unit, variables);
  if (!isDimensionless(dimension)) return expression;
  return typeof expression === "number" ? scale(expression, unit) : binary("*", scale(1, unit), expression);
}

/** A coordinate or a radius in metres. One without a dimension is in `unit`. */
export function readCoordinate(spec: Quantity, reader: Reader, unit: Unit): number {
  const metres = inMetres(spec, reader, unit);
  if (Math.abs(metres) <= LARGEST_COORDINATE) return metres + 0;
  throw reader.error(
    `This is ${metres} m, beyond the limit of ${LARGEST_COORDINATE} m. Check the number and its unit.`,
  );
}

export function readPoint(spec: PointSpec, reader: Reader, unit: Unit): Point {
  return [readCoordinate(spec[0], reader.at(0), unit), readCoordinate(spec[1], reader.at(1), unit)];
}
