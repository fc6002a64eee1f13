import { defineConfig, type Options } from "tsup";
import tsconfig from "./tsconfig.json" with { type: "json" };

const shared: Options = { format: "esm", target: "node20", splitting: true, loader: { ".yaml": "text" } };

/** Has its dependencies inside it, which starts several times faster than resolving them. */
export const command: Options = {
  ...shared,
  entry: { galvafem: "cli/main.ts", "command/sweep-worker": "node/sweep/worker.ts" },
  noExternal: [/./],
  // The CommonJS packages in the bundle require Node's own modules.
  banner: { js: 'import { createRequire as _r } from "node:module"; const require = _r(import.meta.url);' },
  esbuildOptions(options) {
    options.chunkNames = "command/[name]-[hash]";
    options.minifyWhitespace = true;
    // These are the packages' ES modules, from which unused code can be dropped.
    options.alias = {
      yaml: "./node_modules/yaml/browser/index.js",
      "ml-matrix": "./node_modules/ml-matrix/src/index.js",
    };
  },
};

/** One entry for each public name in tsconfig.json, and one for the threads of a sweep. */
const library: Options = {
  ...shared,
  entry: Object.fromEntries([
    ...Object.entries(tsconfig.compilerOptions.paths).map(([name, [file]]) => [name.split("/")[1] ?? "index", file]),
    ["sweep-worker", "node/sweep/worker.ts"],
  ]),
  dts: { compilerOptions: { ignoreDeprecations: "6.0" } },
};

export default defineConfig(process.env.GALVAFEM_BUILD === "command" ? command : [command, library]);
