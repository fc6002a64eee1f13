#!/usr/bin/env node
/** Runs the bundled command from the bytecode that the build kept, which spares each start the compiling. */
import { createRequire } from "node:module";

// Importing Node's modules would load all that they export.
const load = createRequire(import.meta.url);
const { existsSync, readFileSync, writeFileSync }: typeof import("node:fs") = load("node:fs");
const { Script }: typeof import("node:vm") = load("node:vm");

const bundle = new URL("command/main.js", import.meta.url);
const bytecode = new URL("command/main.bytecode", import.meta.url);
// V8 ignores bytecode that another version of it made.
const cachedData = existsSync(bytecode) ? readFileSync(bytecode) : undefined;
const script = new Script(readFileSync(bundle, "latin1"), { filename: bundle.href, cachedData });
if (process.env.GALVAFEM_BUILD === "bytecode")
  process.on("exit", () => writeFileSync(bytecode, script.createCachedData()));
script.runInThisContext()(load, bundle.href);
