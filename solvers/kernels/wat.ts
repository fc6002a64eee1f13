/** Helpers that write WebAssembly text in its folded form. They run when the kernels are generated, never in a solve. */

/** WebAssembly text, the name of a local, or an integer constant. */
export type Operand = string | number;
export type Code = string | readonly Code[];
type ValueType = "i32" | "f64" | "v128";
type Declarations = Partial<Record<ValueType, string>>;

function text(operand: Operand): string {
  if (typeof operand === "number") return `(i32.const ${operand})`;
  return operand.startsWith("(") ? operand : `(local.get $${operand})`;
}

function lines(code: Code): string {
  return typeof code === "string" ? code : code.map(lines).join("\n");
}

export function op(instruction: string, ...operands: Operand[]): string {
  return `(${instruction} ${operands.map(text).join(" ")})`;
}

export function set(local: string, value: Operand): string {
  return op(`local.set $${local}`, value);
}

export function add(a: Operand, b: Operand): string {
  return op("i32.add", a, b);
}

export function times(a: Operand, b: Operand): string {
  return op("i32.mul", a, b);
}

export function advance(local: string, step: Operand): string {
  return set(local, add(local, step));
}

/** Turns locals that count doubles into byte counts. */
export function toBytes(locals: string): Code {
  return locals.split(" ").map((local) => set(local, op("i32.shl", local, 3)));
}

export function load(type: ValueType, address: Operand, offset: number = 0): string {
  return op(`${type}.load offset=${offset}`, address);
}

export function store(type: ValueType, address: Operand, offset: number, value: Operand): string {
  return op(`${type}.store offset=${offset}`, address, value);
}

export function when(condition: string, body: Code): string {
  return `(if ${condition} (then\n${lines(body)}))`;
}

/** Runs `body` until `local`, which moves on by `step` each time, is no longer below `end`. */
export function loop(local: string, end: Operand, step: Operand, body: Code): string {
  const more = op("i32.lt_u", local, end);
  return when(more, `(loop\n${lines([body, advance(local, step), op("br_if 0", more)])})`);
}

/** The integers from `start` up to but not including `end`, for unrolling. */
export function range(start: number, end: number): number[] {
  return Array.from({ length: end - start }, (_, i) => start + i);
}

function declare(kind: "param" | "local", declarations: Declarations): Code {
  return Object.entries(declarations).flatMap(([type, names]) =>
    names.split(" ").map((name) => `(${kind} $${name} ${type})`),
  );
}

/** An exported function. Parameters and locals are space-separated names, by type. */
export function func(
  name: string,
  signature: { params: Declarations; result?: ValueType; locals?: Declarations },
  body: Code,
): string {
  const { params, result, locals = {} } = signature;
  const head = [declare("param", params), result ? `(result ${result})` : [], declare("local", locals)];
  return `(func $${name} (export "${name}")\n${lines([head, body])})`;
}
