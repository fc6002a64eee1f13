import {
  BINARY,
  binary,
  conditional,
  type Expression,
  isSame,
  UNARY,
  type UnaryOperator,
  unary,
} from "./expression.ts";

/** Why an expression's course in time cannot be followed. The message names the cause and the fix. */
export class TimingError extends Error {}

/** A smooth expression in t with its present value. A branch stays valid while its guards stay within their bounds. */
export interface Guard {
  readonly expression: Expression;
  readonly value: number;
  readonly low: number;
  readonly high: number;
}

/** An expression in which every choice that depends on t alone has been made. */
export interface Branch {
  readonly smooth: Expression;
  /** The value at the present time, unless the expression depends on other variables too. */
  readonly value: number;
  readonly readsTime: boolean;
  readonly readsOthers: boolean;
}

const ENDLESS = Number.POSITIVE_INFINITY;
const JUMPING: readonly string[] = ["floor", "ceil", "sign", "step", "<", "<=", "if"];

/** An inverse function of a circular one is a line in its argument, shifted by this angle, over each half turn. */
const FOLDS = new Map([
  ["asin sin", { phase: 0, level: 0, sign: 1 }],
  ["asin cos", { phase: Math.PI / 2, level: 0, sign: 1 }],
  ["acos sin", { phase: 0, level: Math.PI / 2, sign: -1 }],
  ["acos cos", { phase: Math.PI / 2, level: Math.PI / 2, sign: -1 }],
  ["atan tan", { phase: 0, level: 0, sign: 0 }],
]);

function constant(value: number): Branch {
  return { smooth: value, value, readsTime: false, readsOthers: false };
}

function joined(smooth: Expression, value: number, ...parts: Branch[]): Branch {
  if (typeof smooth === "number") return constant(smooth);
  const [readsTime, readsOthers] = [parts.some((part) => part.readsTime), parts.some((part) => part.readsOthers)];
  return { smooth, value, readsTime, readsOthers };
}

function arithmetic(operator: keyof typeof BINARY, a: Branch, b: Branch): Branch {
  return joined(binary(operator, a.smooth, b.smooth), BINARY[operator](a.value, b.value), a, b);
}

/** Decides an expression's conditions at one time, and collects the guards under which those decisions stay valid. */
export class Chooser {
  readonly guards: Guard[] = [];
  /** A `tan` or an `atan2` is left in the expression, which may then jump although it is written alike on both sides. */
  hasCut = false;

  constructor(private readonly t: number) {}

  branchOf(expression: Expression): Branch {
    if (typeof expression === "number") return constant(expression);
    if (expression.kind === "variable") {
      const readsTime = expression.name === "t";
      return { smooth: expression, value: this.t, readsTime, readsOthers: !readsTime };
    }
    if (expression.kind === "unary") return this.ofUnary(expression.operator, expression.a);
    if (expression.kind === "binary") {
      const start = this.guards.length;
      const a = this.branchOf(expression.a);
      // A factor that is multiplied by zero is not searched for events, as with pulses after their burst has ended.
      if (expression.operator === "*" && a.smooth === 0) return a;
      const middle = this.guards.length;
      const b = this.branchOf(expression.b);
      if (expression.operator === "*" && b.smooth === 0) this.guards.splice(start, middle - start);
      return this.ofBinary(expression.operator, a, b);
    }
    const test = this.branchOf(expression.test);
    if (this.decides("if", test) && test.value === 0) this.guard(test, 0, 0);
    if (!test.readsOthers) return this.branchOf(test.value ? expression.a : expression.b);
    const [a, b] = [this.branchOf(expression.a), this.branchOf(expression.b)];
    return joined(conditional(test.smooth, a.smooth, b.smooth), Number.NaN, test, a, b);
  }

  /** Whether an argument depends on time alone. Throws for a jump that depends on more, as its time cannot be found. */
  private decides(operator: string, { readsTime, readsOthers }: Branch): boolean {
    if (!(readsTime && readsOthers && JUMPING.includes(operator))) return readsTime && !readsOthers;
    const name = operator.startsWith("<") ? "A comparison" : `"${operator}"`;
    throw new TimingError(
      `${name} here reads t together with a position or a concentration, so the moment of its jump cannot be found. Compare t on its own, as in (t > 1 s)*(x < 2 mm), or smooth the jump with tanh.`,
    );
  }

  private guard({ smooth, value }: Branch, low: number, high: number): void {
    this.guards.push({ expression: smooth, value, low, high });
  }

  private guardSign(a: Branch, isPositive: boolean): void {
    this.guard(a, isPositive ? 0 : -ENDLESS, isPositive ? ENDLESS : 0);
  }

  /** The number of the half turn, centred on a multiple of π, in which an angle lies. */
  private halfTurn(angle: Branch): number {
    const k = Math.round(angle.value / Math.PI);
    const turns = arithmetic("/", angle, constant(Math.PI));
    this.guard(turns, k - 0.5, k + 0.5);
    return k;
  }

  private ofUnary(operator: UnaryOperator, argument: Expression): Branch {
    const folded = this.ofFold(operator, argument);
    if (folded) return folded;
    const a = this.branchOf(argument);
    const value = UNARY[operator](a.value);
    const kept = (): Branch => joined(unary(operator, a.smooth), value, a);
    if (!this.decides(operator, a)) return kept();
    if (operator === "tan") {
      this.halfTurn(a);
      this.hasCut = true;
    }
    if (operator === "floor") this.guard(a, value, value + 1);
    else if (operator === "ceil") this.guard(a, value - 1, value);
    else if (operator === "sign" && value === 0) this.guard(a, 0, 0);
    else if (operator === "sign" || operator === "step" || operator === "abs") this.guardSign(a, a.value >= 0);
    else return kept();
    if (operator !== "abs") return constant(value);
    return a.value >= 0 ? a : joined(unary("negate", a.smooth), value, a);
  }

  /** Triangles and sawteeth are often written as asin(sin(…)) and atan(tan(…)). */
  private ofFold(operator: UnaryOperator, argument: Expression): Branch | undefined {
    if (typeof argument === "number" || argument.kind !== "unary") return undefined;
    const fold = FOLDS.get(`${operator} ${argument.operator}`);
    const angle = fold && arithmetic("+", this.branchOf(argument.a), constant(fold.phase));
    if (!fold || !angle?.readsTime || angle.readsOthers) return undefined;
    const k = this.halfTurn(angle);
    const slope = fold.sign === 0 ? 1 : fold.sign * (-1) ** k;
    const line = arithmetic("*", constant(slope), arithmetic("-", angle, constant(k * Math.PI)));
    return arithmetic("+", line, constant(fold.level));
  }

  private ofBinary(operator: keyof typeof BINARY, a: Branch, b: Branch): Branch {
    const kept = arithmetic(operator, a, b);
    // The angle jumps where the point crosses the negative axis.
    if (operator === "atan2" && this.decides(operator, a)) {
      this.guardSign(a, a.value >= 0);
      this.hasCut = true;
    }
    const compares = operator === "<" || operator === "<=";
    if (!(compares || operator === "min" || operator === "max")) return kept;
    if (isSame(a.smooth, b.smooth)) return compares ? constant(Number(operator === "<=")) : a;
    const excess = arithmetic("-", a, b);
    if (!this.decides(operator, excess)) return kept;
    const isAbove = compares ? kept.value === 0 : a.value >= b.value;
    this.guardSign(excess, isAbove);
    if (compares) return constant(kept.value);
    return isAbove === (operator === "max") ? a : b;
  }
}
