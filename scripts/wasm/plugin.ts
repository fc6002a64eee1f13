/**
 * Compiles each function or method tagged `@wasm` to WebAssembly, and puts a call to that at the head of its body. The
 * body stays, and runs wherever WebAssembly cannot. CONTRIBUTING.md says what such a function may hold.
 */
import { readFileSync } from "node:fs";
import { dirname, relative } from "node:path";
import { fileURLToPath } from "node:url";
import type { Options } from "tsup";
import ts from "typescript";
import loadWabt from "wabt";
import { Frame } from "./frame.ts";
import { type Callable, Translator } from "./translate.ts";
import { typeName } from "./values.ts";

const RUNTIME = fileURLToPath(new URL("../../base/wasm.ts", import.meta.url));
const TAG = /\*.*@wasm\b(?!`)(?: in ([\w.]+))?/;
/** Names alone are looked up, so no library of types is read. */
const OPTIONS: ts.CompilerOptions = { noLib: true, types: [], target: ts.ScriptTarget.ES2022, strict: true };

const parsed = new Map<string, ts.SourceFile>();
let wabt: ReturnType<typeof loadWabt> | undefined;

function programOf(path: string, text: string): ts.Program {
  const host = ts.createCompilerHost(OPTIONS);
  const main = path.replaceAll("\\", "/");
  host.getSourceFile = (name) => {
    if (name.includes("/node_modules/") && name !== main) return undefined;
    const now = name === main ? text : readFileSync(name, "utf8");
    if (parsed.get(name)?.text !== now) parsed.set(name, ts.createSourceFile(name, now, ts.ScriptTarget.ES2022, true));
    return parsed.get(name);
  };
  return ts.createProgram([path], OPTIONS, host);
}

function translate(kernel: Callable, checker: ts.TypeChecker): { frame: Frame; text: string } {
  const reals = new Set<string>();
  for (;;) {
    const before = reals.size;
    const frame = new Frame(checker, reals);
    const body = new Translator(frame, kernel, "", { kind: "holder", source: "this" }).call((parameter) =>
      frame.argument(ts.isIdentifier(parameter.name) ? parameter.name.text : "", parameter),
    );
    if (reals.size > before) continue;
    const text = [
      '(module (import "host" "memory" (memory 1)) (import "host" "handOver" (func $handOver))',
      ...[...frame.imports].map(
        ([name, count]) => `(import "Math" "${name}" (func $${name} (param${" f64".repeat(count)}) (result f64)))`,
      ),
      ...frame.foreign,
      '(func (export "run")',
      ...frame.parameters,
      body.kind === "void" ? "" : `(result ${body.kind})`,
      ...frame.locals,
      ...frame.prologue,
      `${body.code}))`,
    ];
    return { frame, text: text.join("\n") };
  }
}

/** One line of JavaScript that copies the arrays in, makes the call, and copies out those that it may have written. */
function callOf(name: string, { arguments: all, written }: Frame, result: string | undefined, arena?: string): string {
  const sizes = ["0"];
  const [before, values, after]: string[][] = [[], [], []];
  for (const [source, value] of all) {
    if (value.kind !== "list") {
      values.push(source);
      continue;
    }
    const [address, { view, shift }] = [`$at${before.length}`, value.element];
    sizes.push(arena ? `$arena.outside(${source})` : `(${source}?.length ?? 0) * ${1 << shift}`);
    before.push(`const ${address} = $arena.copyIn(${source}, ${view}, ${shift});`);
    values.push(address, `${source}?.length ?? 0`);
    if (written.has(source)) after.push(`$arena.copyOut(${source}, ${view}, ${shift}, ${address});`);
  }
  const call = `const $result = $run($arena.free, ${values.join(", ")});`;
  const finish = result === "boolean" ? "return $result !== 0;" : "return $result;";
  // After a hand-over nothing has been copied out, so the body can start afresh, unless it worked in place.
  const handedOver = "catch ($error) { if (!($error instanceof $wasm.HandOver)) throw $error; }";
  const attempt = `{ ${[...before, call, ...after, finish].join(" ")} }`;
  const begin = `const $arena = ${arena ?? "$wasm.standingArena()"}, $run = $arena.begin(${name}, ${sizes.join(" + ")});`;
  return `${begin} if ($run) ${arena ? attempt : `try ${attempt} ${handedOver}`}`;
}

/** The file with its kernels compiled, line for line, or undefined if it has none. */
export async function compileKernels(text: string, path: string): Promise<string | undefined> {
  if (!path.endsWith(".ts") || !TAG.test(text)) return undefined;
  wabt ??= loadWabt();
  const assembler = await wabt;
  const program = programOf(path, text);
  const kernels: Callable[] = [];
  const visit = (node: ts.Node): void => {
    const isCallable = ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node);
    if (isCallable && TAG.test(text.slice(node.pos, node.getStart()))) kernels.push(node);
    else node.forEachChild(visit);
  };
  program.getSourceFile(path)?.forEachChild(visit);
  if (kernels.length === 0) return undefined;
  let head = `import * as $wasm from "./${relative(dirname(path), RUNTIME).replaceAll("\\", "/")}";`;
  let compiled = text;
  for (const kernel of kernels.reverse()) {
    const { frame, text: source } = translate(kernel, program.getTypeChecker());
    const module = assembler.parseWat(path, source, { simd: true, bulk_memory: true, sat_float_to_int: true });
    module.validate();
    const name = `$${kernel.name?.getText()}${kernel.pos}`;
    head += ` const ${name} = /* @__PURE__ */ new $wasm.Kernel("${Buffer.from(module.toBinary({}).buffer).toString("base64")}");`;
    module.destroy();
    const at = (kernel.body?.getStart() ?? 0) + 1;
    const arena = TAG.exec(text.slice(kernel.pos, kernel.getStart()))?.[1];
    compiled = compiled.slice(0, at) + callOf(name, frame, typeName(kernel.type), arena) + compiled.slice(at);
  }
  return head + compiled;
}

export const wasmPlugin: NonNullable<Options["esbuildPlugins"]>[number] = {
  name: "wasm",
  setup({ onLoad }) {
    onLoad({ filter: /\.ts$/ }, async ({ path }) => {
      const contents = await compileKernels(readFileSync(path, "utf8"), path);
      return contents === undefined ? undefined : { contents, loader: "ts" };
    });
  },
};
