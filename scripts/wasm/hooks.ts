import { readFileSync } from "node:fs";
import type { LoadHook } from "node:module";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { compileKernels } from "./plugin.ts";

export const load: LoadHook = async (url, context, next) => {
  if (!url.startsWith("file:") || !url.endsWith(".ts")) return next(url, context);
  const path = fileURLToPath(url);
  const compiled = await compileKernels(readFileSync(path, "utf8"), path);
  if (compiled === undefined) return next(url, context);
  const source = ts.transpile(compiled, { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext });
  return { format: "module", source, shortCircuit: true };
};
